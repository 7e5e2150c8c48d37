//! Degenerate variations and orbits that repeat are named.

use std::collections::HashSet;

use fernery_core::scene::{Affine, Map, Point, Samples, Scene, Size, System, Variation};
use fernery_core::{Plan, Points, Warning};

use crate::support::gasket;

fn map(name: &str, parameters: &[(&str, f64)]) -> Map {
    let mut variation = Variation::new(name, 1.0).unwrap();
    for &(parameter, value) in parameters {
        variation = variation.with(parameter, value).unwrap();
    }
    let mut map = Map::new(Affine::IDENTITY, 1.0);
    map.variations = vec![variation];
    map
}

fn scene(maps: Vec<Map>, iterations: u64) -> Scene {
    let mut scene = Scene::new(System::new(maps).unwrap());
    scene.settings.size = Some(Size::new(64, 64));
    scene.settings.samples = Some(Samples::Iterations(iterations));
    scene
}

fn de_jong() -> Map {
    map("pdj", &[("a", -2.7), ("b", -0.1), ("c", -0.9), ("d", -2.2)])
}

#[test]
fn a_degenerate_parameter_is_named_with_its_map() {
    let mut unused = map("ngon", &[("sides", 0.0)]);
    unused.weight = 0.0;
    let mut scene = scene(vec![unused, de_jong(), map("julian", &[("power", 0.0)])], 1000);
    scene.system = scene.system.with_final_map(map("cell", &[("size", 0.0)])).unwrap();
    let plan = Plan::new(&scene).unwrap();
    let [first, second] = plan.warnings() else { panic!("{:?}", plan.warnings()) };
    assert!(first.starts_with("julian_power is 0 in map 3,"), "{first}");
    assert!(second.starts_with("cell_size is 0 in the final map,"), "{second}");
    assert_eq!(Points::new(&scene).unwrap().warnings(), plan.diagnostics());
}

#[test]
fn points_warn_from_the_very_step_that_repeats_one() {
    // With no scatter, `crop` draws random numbers and makes no use of them.
    let mut cropped = de_jong();
    cropped.variations.push(Variation::new("post_crop", 1.0).unwrap());
    for map in [de_jong(), cropped] {
        let mut scene = scene(vec![map], 3_000_000);
        scene.settings.burn_in = Some(0);
        let (mut points, mut seen) = (Points::new(&scene).unwrap(), HashSet::new());
        let bits = |point: Point| [point.x.to_bits(), point.y.to_bits()];
        while seen.insert(bits(points.next().unwrap().unwrap().point)) {}
        let [Warning::OrbitRepeats { steps, .. }] = points.warnings()[..] else { panic!("none") };
        assert_eq!(steps, seen.len() as u64 + 1);

        scene.settings.samples = Some(Samples::Iterations(steps - 1));
        let mut fewer = Points::new(&scene).unwrap();
        assert_eq!(fewer.by_ref().count(), seen.len());
        assert_eq!(fewer.warnings(), []);
    }
}

#[test]
fn a_game_of_chance_never_counts_as_a_cycle() {
    // This walker rests on the first map's fixed point for thousands of steps at a time.
    let mut resting = gasket(64);
    resting.system = resting.system.with_weights(&[1e4, 1.0, 1.0]).unwrap();
    for scene in [resting, scene(vec![map("julia", &[])], 200_000)] {
        let mut points = Points::new(&scene).unwrap();
        assert_eq!(points.by_ref().count(), 200_000);
        assert_eq!(points.warnings(), []);
        assert_eq!(Plan::new(&scene).unwrap().diagnostics(), []);
    }
}

#[test]
fn a_render_warns_once_its_cycle_would_show() {
    let repeats = |scene: &Scene| {
        matches!(Plan::new(scene).unwrap().diagnostics(), [Warning::OrbitRepeats { .. }])
    };
    let mut short = scene(vec![de_jong()], 2_000_000);
    assert!(!repeats(&short), "a pool's walkers start afresh");
    assert!(repeats(&scene(vec![de_jong()], 10_000_000_000)));
    short.settings.start = Some(Point::new(0.1, 0.1));
    assert!(repeats(&short));

    // Xaos can force the choice among several maps.
    let mut forced = scene(vec![de_jong(), de_jong()], 10_000_000_000);
    forced.system = forced.system.with_xaos(vec![vec![0.0, 1.0], vec![1.0, 0.0]]).unwrap();
    assert!(repeats(&forced));
}
