//! The stages through their public interface: adding strips, types of channel, and stopping.

use std::ops::ControlFlow;

use fernery_core::scene::{BitDepth, Bounds, Coloring, Flam3Tone, Samples, Tone};
use fernery_core::{Backend, ChannelType, Plan, Shard, Strip, ToneMapper};

use crate::support::{gasket, histogram, machine, pixels, totals};

#[test]
fn the_strips_of_two_shards_add_up_to_the_whole() {
    let plan = Plan::new(&gasket(300)).unwrap();
    let mut sum: Vec<Strip> = (0..plan.strips()).map(|index| plan.blank_strip(index)).collect();
    for number in [1, 2] {
        let part = histogram(&plan, Shard::new(number, 2).unwrap());
        assert!(totals(&plan, &part).hits() < 200_000);
        sum.iter_mut().zip(&part).for_each(|(sum, part)| sum.add(part).unwrap());
    }
    let (sum, whole) = (totals(&plan, &sum), totals(&plan, &histogram(&plan, Shard::WHOLE)));
    assert_eq!((sum.hits(), sum.digest()), (200_000, whole.digest()));
    assert_eq!(sum.cells_hit(), (whole.coverage() * 600.0 * 600.0).round() as u64);

    let narrower = Plan::new(&gasket(299)).unwrap();
    assert!(plan.blank_strip(0).add(&plan.blank_strip(1)).is_err());
    assert!(plan.blank_strip(0).add(&narrower.blank_strip(0)).is_err());
}

#[test]
fn every_type_of_channel_holds_the_same_levels() {
    for (transparent, tone) in [(false, Tone::Auto), (true, Tone::Flam3(Flam3Tone::default()))] {
        let mut eight = gasket(141);
        eight.look.transparent = transparent;
        eight.look.tone = tone;
        let mut sixteen = eight.clone();
        sixteen.look.bits = BitDepth::Sixteen;
        let best = Backend::best();
        assert_eq!(pixels(&sixteen, best, Some(ChannelType::U8)), pixels(&eight, best, None));
        let words = pixels(&eight, best, Some(ChannelType::U16));
        assert_eq!(words, pixels(&sixteen, best, None));

        let floats = pixels(&eight, best, Some(ChannelType::F32));
        assert_eq!(floats.len(), 2 * words.len());
        for (float, word) in floats.as_chunks().0.iter().zip(words.as_chunks().0) {
            let (float, word) = (f32::from_ne_bytes(*float), u16::from_be_bytes(*word));
            assert!((0.0..=1.0).contains(&float));
            assert!((float * 65535.0 - f32::from(word)).abs() < 0.52, "{float} for {word}");
        }
        for backend in Backend::available() {
            assert!(pixels(&eight, backend, Some(ChannelType::F32)) == floats, "{backend}");
        }
    }
}

#[test]
fn tone_mapping_stops_inside_a_block_and_can_go_on() {
    // The whole picture is one block, in which every cell is spread over thousands.
    let mut scene = gasket(32);
    scene.camera.show(Bounds::from_corners([0.0, 0.0, 1.0, 1.0]).unwrap());
    scene.look.point_size = Some(30.0);
    let mut tone = Flam3Tone::default();
    tone.estimator.radius = 30.0;
    scene.look.tone = Tone::Flam3(tone);
    scene.settings.samples = Some(Samples::Iterations(3000));
    let (plan, machine) = (Plan::new(&scene).unwrap(), machine(Backend::best()));
    let mut mapper = ToneMapper::new(&plan, &machine).unwrap();

    let mut shares = Vec::new();
    let stopped = mapper.push_with(histogram(&plan, Shard::WHOLE), |share| {
        shares.push(share);
        ControlFlow::Break(())
    });
    assert_eq!(stopped.unwrap(), None);
    assert!(shares.len() == 1 && shares[0] < 0.5, "{shares:?}");

    shares.clear();
    let rows = mapper.push_with(Vec::new(), |share| {
        shares.push(share);
        ControlFlow::Continue(())
    });
    assert!(rows.unwrap().unwrap() == pixels(&scene, Backend::best(), None));
    assert!(shares.len() > 4 && shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn colourings_and_views_are_read_in_one_place() {
    for name in Coloring::names() {
        assert_eq!(name.to_uppercase().parse::<Coloring>().unwrap().name(), name);
    }
    assert!("blnd".parse::<Coloring>().unwrap_err().to_string().ends_with(r#"mean "blend"?"#));
    let corners = [-1.0, 2.0, 3.0, 4.0];
    assert_eq!(Bounds::from_corners(corners).unwrap().corners(), corners);
    for corners in [[0.0, 0.0, 0.0, 1.0], [0.0, 2.0, 1.0, 1.0], [f64::NAN, 0.0, 1.0, 1.0]] {
        assert!(Bounds::from_corners(corners).is_err());
    }
}
