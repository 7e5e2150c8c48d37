//! Scenes as flames, and back.

use fernery_core::scene::{
    Affine, Color, Interpolation, Map, Palette, Point, Samples, Size, System, Variation,
};
use proptest::prelude::*;

use super::*;
use crate::formats::flame::write;

#[track_caller]
fn rewritten(original: &Scene) -> Scene {
    near_scene(&write(original).unwrap().text)
}

/// `scene` with every rule for depth stated, since one that variations imply is read back so.
fn with_stated_rules(mut scene: Scene) -> Scene {
    let stated = |maps: &[Map]| {
        let mut maps = maps.to_vec();
        maps.iter_mut().for_each(|map| map.depth_rule = map.depth_rule_in_force());
        maps
    };
    let mut system = System::new(stated(scene.system.maps())).unwrap();
    if let Some(xaos) = scene.system.xaos() {
        system = system.with_xaos(xaos.to_vec()).unwrap();
    }
    scene.system = system.with_final_maps(stated(scene.system.final_maps())).unwrap();
    scene
}

fn any_xform() -> impl Strategy<Value = String> {
    // Every xform below has `flatten` already.
    let names = Variation::names().filter(|&name| name != "flatten");
    let names = prop::sample::select(names.collect::<Vec<_>>());
    (names, prop::array::uniform12(0.01..2.0_f64)).prop_map(|(name, [a, b, c, d, e, f, g, h, i, j, k, l])| {
        let variation = Variation::new(name, 1.0).unwrap();
        let parameters: String =
            variation.parameters().map(|(parameter, _)| format!(" {name}_{parameter}=\"{l}\"")).collect();
        format!(
            r#"weight="{a}" {name}="{b}" flatten="1" coefs="{c} -{d} {e} {f} 0 1e-9" post="1 0 0 1 {g} 0"
               color="{h}" symmetry="{i}" opacity="{j}" chaos="{k}"{parameters}"#
        )
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_flame_survives_writing(
        name in "\\PC{0,8}[<>&\"'\n\t]{0,4}",
        (width, height) in (1..5000, 1..5000),
        (scale, zoom, rotate) in (1.0..1e4, -2.0..2.0, -360.0..360.0),
        xforms in prop::collection::vec(any_xform(), 2..5),
        count in prop::sample::select(vec![256_u32, 512, 1024]),
    ) {
        let view = format!(
            r#"size="{width} {height}" scale="{scale}" zoom="{zoom}" rotate="{rotate}" center="1 2"
               fuse="30" palette_mode="linear" filter_shape="box" vibrancy="0.5" background="0 0.5 1""#
        );
        let maps: String = xforms[1..].iter().map(|xform| format!("<xform {xform}/>")).collect();
        let colors: String = (0..count).map(|index| format!("{:06x}", index * 16_381)).collect();
        let children = format!(
            "{maps}<finalxform {}/><symmetry kind=\"3\"/><palette>{colors}</palette>",
            xforms[0]
        );
        let text = flame(&view, &children);
        // A final xform cannot be applied by chance in a flame that hides points.
        let refusal = only_entry(&text, &Options::default()).scene.err();
        prop_assume!(!refusal.is_some_and(|error| error.to_string().contains("hidden points")));
        let mut original = near_scene(&text);
        original.name = Some(name).filter(|name| !name.is_empty());
        prop_assert_eq!(with_stated_rules(rewritten(&original)), with_stated_rules(original));
    }
}

fn upright_scene(variations: &[&str]) -> Scene {
    let mut map = Map::new(Affine::new([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]), 1.0);
    map.variations = variations.iter().map(|name| Variation::new(name, 1.0).unwrap()).collect();
    let mut scene = Scene::new(System::new(vec![map.clone(), map]).unwrap());
    (scene.camera.center, scene.camera.rotate) = (Some(Point::new(1.0, 2.0)), 30.0);
    scene
}

#[test]
fn a_scene_with_y_up_is_mirrored() {
    let mirror = |point: Point| Point::new(point.x, -point.y);
    for variations in [&[][..], &["linear"]] {
        let original = upright_scene(variations);
        let flame = rewritten(&original);
        assert_eq!(
            (flame.camera.center, flame.camera.rotate),
            (Some(Point::new(1.0, -2.0)), -30.0)
        );
        let [before, after] = [original, flame].map(|s| s.system.maps()[0].as_affine().unwrap());
        let point = Point::new(3.0, 7.0);
        assert_eq!(after.apply(mirror(point)), mirror(before.apply(point)));
    }
}

#[test]
fn waves_keeps_its_coefficients_and_is_mirrored_last() {
    let original = upright_scene(&["waves"]);
    let system = rewritten(&original).system;
    assert_eq!(system.maps()[0].affine, original.system.maps()[0].affine);
    let last = system.final_map().unwrap();
    assert_eq!((last.as_affine(), last.color_speed), (Some(Affine::scaling(1.0, -1.0)), 0.0));
}

#[test]
fn an_ordinary_scene_is_put_in_flam3s_terms() {
    let mut original = upright_scene(&[]);
    original.settings.size = Some(Size::new(200, 100));
    original.settings.samples = Some(Samples::Iterations(60_000));
    (original.camera.frame, original.camera.zoom) = (Some([2.0, 2.0]), 2.0);
    let ramp = Palette::new(vec![Color::BLACK, Color::WHITE], Interpolation::Smooth);
    original.look.palette = Some(ramp.unwrap());
    let flame = rewritten(&original);
    assert_eq!(flame.camera.frame, Some([2.0, 1.0]));
    assert_eq!(flame.settings.samples, Some(Samples::Quality(3.0)));
    let colors: Vec<_> = flame.system.maps().iter().map(|m| (m.color, m.color_speed)).collect();
    assert_eq!(colors, [(Some(0.0), 1.0), (Some(1.0), 1.0)]);
    let greys = (0..=255).map(|grey| Color::from_bytes([grey; 3]));
    assert_eq!(flame.look.palette.unwrap().colors(), greys.collect::<Vec<_>>());
}

#[test]
fn what_flam3_cannot_hold_is_named() {
    let mut original = upright_scene(&["hemisphere", "swirl", "swirl"]);
    original.settings.seed = 2;
    assert_eq!(
        write(&original).unwrap().lost,
        [
            "the automatic exposure",
            "the seed",
            "the variation \"hemisphere\" (for flam3; fernery reads it)",
            "the variation \"swirl#1#\" (for flam3; fernery reads it)",
        ]
    );
    assert_eq!(write(&scene(&flame("", XFORM))).unwrap().lost, [""; 0]);
}

#[test]
fn a_flat_scene_stays_flat_in_3d_programs() {
    let original = scene(&xform(r#"hemisphere="1" spherical3D="1" flatten="1""#));
    assert_eq!(rewritten(&original), original);
}
