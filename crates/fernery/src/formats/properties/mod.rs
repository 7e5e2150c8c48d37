//! What holds for every input: round trips are exact, and damaged text is read or refused cleanly.

mod scenes;

use fernery_core::scene::Color;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::presets;

/// The one scene of `text`, read as a file would be.
fn reread(text: &str, format: Format) -> Scene {
    let text = decode(text.as_bytes()).unwrap();
    let mut entries = read(&text, format, &ReadOptions::default()).unwrap();
    assert_eq!(entries.len(), 1);
    entries.remove(0).scene.unwrap()
}

/// `text` with some characters replaced by pieces of syntax.
fn damaged(text: String) -> impl Strategy<Value = String> {
    let piece = "(?s)|.|[-{}\\[\\];,\"#=%/(\n\t 0-9]|1e308|1e-320|99999999999";
    vec((any::<Index>(), piece), 1..5).prop_map(move |edits| {
        let mut pieces: Vec<String> = text.chars().map(String::from).collect();
        for (place, piece) in edits {
            *place.get_mut(&mut pieces) = piece;
        }
        pieces.concat()
    })
}

fn damaged_preset() -> impl Strategy<Value = (String, Format)> {
    let formats = select(&[Format::Toml, Format::Ifs, Format::Table][..]);
    (select(presets::names().collect::<Vec<_>>()), formats).prop_flat_map(|(name, format)| {
        let scene = presets::load(name).unwrap();
        let is_affine = scene.system.maps().iter().all(|map| map.as_affine().is_some());
        let format = if is_affine { format } else { Format::Toml };
        (damaged(write(&scene, format).unwrap().text), Just(format))
    })
}

fn damaged_palette() -> impl Strategy<Value = String> {
    let samples = ["0 0 0 dusk\n9 9 9\n", "a {\nindex=0 color=1\nindex=399 color=2\n}\n"];
    select(samples.map(String::from).to_vec()).prop_flat_map(damaged)
}

fn assert_one_line(error: &ParseError) {
    assert!(!error.to_string().contains(char::is_control), "{error:?}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_scene_file_keeps_every_bit(scene in scenes::scene()) {
        let text = write(&scene, Format::Toml).unwrap().text;
        prop_assert_eq!(Format::sniff(&text), Format::Toml);
        // Unlike `==`, the debug form tells -0 from 0.
        prop_assert_eq!(format!("{:?}", reread(&text, Format::Toml)), format!("{scene:?}"));
    }

    #[test]
    fn a_table_keeps_the_system(system in scenes::plain_system()) {
        let scene = Scene::new(system);
        prop_assert_eq!(reread(&write(&scene, Format::Table).unwrap().text, Format::Table), scene);
    }

    #[test]
    fn an_ifs_keeps_the_maps_under_any_name(system in scenes::plain_system(), name in scenes::name()) {
        let mut scene = Scene::new(system);
        scene.name = Some(name);
        let written = write(&scene, Format::Ifs).unwrap();
        let again = reread(&written.text, Format::Ifs);
        let maps = |scene: &Scene| scene.system.maps().iter().map(|map| map.affine).collect::<Vec<_>>();
        let odds = |scene: &Scene| scene.system.probabilities(None);
        let lost = |part: &str| written.lost.iter().any(|lost| lost.contains(part));
        prop_assert_eq!(maps(&again), maps(&scene));
        prop_assert_eq!(lost("name"), again.name != scene.name);
        prop_assert_eq!(lost("odds"), odds(&again) != odds(&scene));
    }

    #[test]
    fn a_damaged_system_is_valid_or_refused_in_a_line((text, format) in damaged_preset()) {
        let scenes = match read(&text, format, &ReadOptions::default()) {
            Ok(entries) => entries.into_iter().map(|entry| entry.scene).collect(),
            Err(error) => vec![Err(error)],
        };
        prop_assert!(!scenes.is_empty());
        for scene in scenes {
            match scene {
                Ok(scene) => prop_assert_eq!(scene.validate(), Ok(())),
                Err(error) => assert_one_line(&error),
            }
        }
    }

    #[test]
    fn a_damaged_palette_is_read_or_refused_in_a_line(text in damaged_palette()) {
        let entries = palette::read(&text).unwrap_or_else(|error| vec![(String::new(), Err(error))]);
        prop_assert!(!entries.is_empty());
        entries.iter().filter_map(|(_, palette)| palette.as_ref().err()).for_each(assert_one_line);
    }

    #[test]
    fn every_palette_format_keeps_its_colours(colors in vec(any::<[u8; 3]>(), 1..20)) {
        let each = |show: fn(usize, [u8; 3]) -> String| -> Vec<String> {
            colors.iter().enumerate().map(|(index, &rgb)| show(index, rgb)).collect()
        };
        let map = each(|_, [r, g, b]| format!("{r} {g} {b}")).join("\n");
        let css = each(|_, [r, g, b]| format!("rgb({r},{g},{b})")).join(",");
        let stops = each(|i, [r, g, b]| format!("index={i} color={}", u32::from_be_bytes([0, b, g, r])));
        let first = |text: &str| palette::read(text).unwrap().remove(0).1.unwrap();
        let expected: Vec<_> = colors.iter().copied().map(Color::from_bytes).collect();
        for palette in [first(&map), first(&format!("g {{ {} }}", stops.join("\n"))), palette::parse_list(&css).unwrap()] {
            prop_assert_eq!(&palette.colors()[..expected.len()], &expected);
        }
    }

    #[test]
    fn decoded_text_decodes_to_itself(bytes in vec(any::<u8>(), 0..40), start in "[a-z\r\n]{200}") {
        if let Ok(text) = decode(&[start.as_bytes(), &bytes].concat()) {
            prop_assert!(!text.contains('\r'));
            prop_assert_eq!(decode(text.as_bytes()), Ok(text));
        }
    }

    #[test]
    fn numbers_and_counts_read_back_exactly(bits: u64) {
        let number = f64::from_bits(bits);
        let again = parse_number(&number::exact(number)).map(f64::to_bits);
        prop_assert_eq!(again.ok(), number.is_finite().then_some(bits));
        prop_assert_eq!(parse_count(&format!("{}.{:03}k", bits / 1000, bits % 1000)), Ok(bits));
    }
}
