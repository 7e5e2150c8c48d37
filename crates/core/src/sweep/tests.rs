use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::histogram::Totals;
use crate::scene::{
    Affine, Coloring, DepthTerms, Formula, Layer, Map, Paint, Parameters, Part, Samples, Scene,
    Size, System, UserVariation, Variation,
};
use crate::simd::Backend;
use crate::walk::twin;

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(7);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Affine,
    Xaos,
    Nonlinear,
}

fn map(kind: Kind) -> impl Strategy<Value = Map> {
    // Among them are random variations, and some that often give bad values.
    let names = ["linear", "swirl", "julian", "spherical", "blur", "exp", "tangent", "pre_blur"];
    let variations = prop::sample::subsequence(names.to_vec(), 1..=2);
    let matrix = prop::array::uniform4(-0.45..0.45);
    let looks = (0.05..1.0, 0.1..1.0, prop::sample::select(vec![1.0, 1.0, 1.0, 0.6]));
    (matrix, prop::array::uniform2(-1.0..1.0), looks, variations).prop_map(
        move |([a, b, c, d], [e, f], (weight, speed, opacity), variations)| {
            let mut map = Map::new(Affine::new([a, b, c, d, e, f]), weight);
            (map.color_speed, map.opacity) = (speed, opacity);
            if let Kind::Nonlinear = kind {
                map.variations =
                    variations.iter().map(|name| Variation::new(name, 0.8).unwrap()).collect();
            }
            map
        },
    )
}

fn scene(kind: Kind, maps: Range<usize>, side: Range<u32>) -> impl Strategy<Value = Scene> {
    let final_map = prop::option::of(map(kind));
    let coloring = prop::sample::select(vec![Coloring::Map, Coloring::Blend, Coloring::Density]);
    let camera = (-180.0..180.0, prop::sample::select(vec![1.0, 1.0, 3.0]));
    let parts =
        (prop::collection::vec(map(kind), maps), final_map, coloring, camera, side, any::<u64>());
    parts.prop_map(move |(maps, final_map, coloring, (rotate, zoom), side, seed)| {
        let count = maps.len();
        let mut system = System::new(maps).unwrap();
        if let Kind::Xaos = kind {
            let row = |i: usize| (0..count).map(|j| ((i + 2 * j + 1) % 3) as f64).collect();
            system = system.with_xaos((0..count).map(row).collect()).unwrap();
        }
        if let Some(final_map) = final_map {
            let opacity = if let Kind::Affine = kind { 1.0 } else { final_map.opacity };
            system = system.with_final_map(Map { opacity, color: Some(0.3), ..final_map }).unwrap();
        }
        let mut scene = Scene::new(system);
        (scene.look.coloring, scene.camera.rotate, scene.camera.zoom) = (coloring, rotate, zoom);
        (scene.settings.size, scene.settings.seed) = (Some(Size::new(side, side + 7)), seed);
        scene
    })
}

fn any_scene(maps: Range<usize>, side: Range<u32>) -> impl Strategy<Value = Scene> {
    let kinds = prop::sample::select(vec![Kind::Affine, Kind::Affine, Kind::Xaos, Kind::Nonlinear]);
    kinds.prop_flat_map(move |kind| scene(kind, maps.clone(), side.clone()))
}

fn plan(scene: &Scene, iterations: u64) -> Plan {
    let mut scene = scene.clone();
    scene.settings.samples = Some(Samples::Iterations(iterations));
    Plan::new(&scene).unwrap()
}

fn digest(plan: &Plan, strips: &[Strip]) -> u64 {
    let mut totals = Totals::new(plan);
    totals.add(strips);
    totals.digest()
}

fn finish(mut sweep: Sweep) -> Vec<Strip> {
    let mut all = Vec::new();
    while let Step::Strips(strips) = sweep.advance(|_| ControlFlow::Continue(())) {
        all.extend(strips);
    }
    all
}

fn assert_equals_twin(plan: &Plan, backends: impl Iterator<Item = Backend>) {
    let expected =
        digest(plan, &twin::histogram(plan.sampler(), plan.layout(), plan.color_table()));
    for backend in backends {
        let machine = Machine::new(3, backend, 1 << 30).unwrap();
        let strips = finish(Sweep::new(plan, &machine, Shard::WHOLE).unwrap());
        assert_eq!(digest(plan, &strips), expected, "{backend}");
    }
}

/// Plans in which the heaviest piece gets one iteration less than a batch, a batch, and one more.
fn plans_around_a_batch(scene: &Scene) -> [Plan; 3] {
    let share = |plan: &Plan| {
        let batches = &plan.sampler().batches;
        (0..batches.pieces()).map(|piece| batches.iterations_of(piece)).max().unwrap()
    };
    let probe = plan(scene, 1 << 40);
    let size = probe.sampler().source.batch_size();
    [size - 1, size, size + 1].map(|wanted| {
        let near = ((1u64 << 40) as f64 * wanted as f64 / share(&probe) as f64) as u64;
        (near - 4..near + 8)
            .map(|total| plan(scene, total))
            .find(|plan| share(plan) == wanted)
            .unwrap()
    })
}

fn copy(plan: &Plan, strip: &Strip) -> Strip {
    let mut copy = plan.blank_strip(strip.index());
    copy.add_encoded(|column| Ok::<_, Error>(strip.encode_tile(column))).unwrap();
    copy
}

/// A machine with the least memory that `plan` can do with, and `spare` strips more.
fn cramped(plan: &Plan, spare: u64) -> Machine {
    let none = Machine::new(2, Backend::best(), 0).unwrap();
    let Err(Error::Memory { needed, .. }) = Budget::new(plan, &none) else {
        panic!("it needs none")
    };
    Machine::new(2, Backend::best(), needed + spare * plan.layout().strip_bytes()).unwrap()
}

/// A map with a formula or users' variations. Between them they draw random numbers, use depth and
/// colour, escape, and share a sum with built-in variations.
fn typed_map() -> impl Strategy<Value = Map> {
    let formulas: [&[(Part, &str)]; 5] = [
        &[(Part::X, "sin(1.4*y) - cos(2.3*x)"), (Part::Y, "sin(2.4*x) - cos(2.1*y)")],
        &[(Part::Complex, "sqrt(z - 0.3i)")],
        &[(Part::X, "sin(3*y) - depth"), (Part::Y, "cos(2*x)"), (Part::Depth, "sin(x)")],
        &[(Part::Complex, "sin(z)/3 + normal()/9"), (Part::Color, "fract(color + x)")],
        &[(Part::X, "sqrt(random() - 0.02) + sin(y)"), (Part::Y, "sin(3*x)")],
    ];
    let none = Parameters::default();
    let own = UserVariation::new("own", formulas[3].to_vec(), &none, &none).unwrap();
    let names =
        vec!["own", "pre_own", "post_own", "linear", "julia", "pre_sinusoidal", "post_bubble"];
    let parts = prop::sample::select(formulas.to_vec());
    (map(Kind::Affine), parts, prop::sample::subsequence(names, 0..=3)).prop_map(
        move |(map, parts, names)| {
            let own = std::slice::from_ref(&own);
            Map {
                affine: Affine::scaling(1.0 + map.affine.a, 1.0),
                formula: Some(Formula::new(parts.to_vec(), &none).unwrap()),
                variations: names
                    .iter()
                    .map(|name| Variation::named(name, 0.8, own).unwrap())
                    .collect(),
                ..map
            }
        },
    )
}

fn typed_scene() -> impl Strategy<Value = Scene> {
    let others = prop::collection::vec(prop_oneof![typed_map(), map(Kind::Nonlinear)], 0..3);
    let colorings = vec![Coloring::Blend, Coloring::StepLength, Coloring::StepDirection];
    let parts =
        (typed_map(), others, prop::option::of(typed_map()), prop::sample::select(colorings));
    parts.prop_map(|(first, others, final_map, coloring)| {
        let mut system = System::new([vec![first], others].concat()).unwrap();
        if let Some(final_map) = final_map {
            system = system.with_final_map(final_map).unwrap();
        }
        let mut scene = Scene::new(system);
        scene.look.coloring = coloring;
        scene.settings.size = Some(Size::new(300, 200));
        // A cycle's own frame can be too small for `f32`.
        scene.camera.center = Some(Default::default());
        scene.camera.frame = Some([5.0, 5.0]);
        scene
    })
}

/// A system with any paint, with up to three final maps, and with some maps that hide.
fn painted_system() -> impl Strategy<Value = System> {
    let toward = Paint::Toward { color: None, share: 0.6 };
    let paints = vec![
        Paint::Palette,
        Paint::Palette,
        Paint::Keep,
        Paint::Cycle(-0.3),
        toward,
        Paint::Distance(0.7),
    ];
    let painted = |kind| {
        let crop =
            Variation::new("pre_crop_away", 1.0).and_then(|it| it.with("zero", 1.0)).unwrap();
        let parts = (map(kind), prop::sample::select(paints.clone()), prop::bool::weighted(0.15));
        parts.prop_map(move |(mut map, paint, hides)| {
            map.variations.extend(hides.then(|| crop.clone()));
            Map { paint, ..map }
        })
    };
    let maps = |kind| prop::collection::vec(painted(kind), 1..4);
    let last = painted(Kind::Nonlinear).prop_map(|map| Map { opacity: 1.0, ..map });
    let parts =
        (prop_oneof![maps(Kind::Affine), maps(Kind::Nonlinear)], prop::collection::vec(last, 0..4));
    parts.prop_map(|(maps, finals)| System::new(maps).unwrap().with_final_maps(finals).unwrap())
}

fn layered_scene() -> impl Strategy<Value = Scene> {
    let layers = prop::collection::vec(painted_system().prop_map(Layer::new), 0..3);
    (painted_system(), layers, any::<bool>()).prop_map(|(system, layers, is_hazy)| {
        let mut scene = Scene { layers, ..Scene::new(system) };
        (scene.look.coloring, scene.settings.size) = (Coloring::Blend, Some(Size::new(300, 400)));
        (scene.camera.center, scene.camera.frame) = (Some(Default::default()), Some([5.0, 5.0]));
        let haze = &mut scene.camera.projection.haze;
        (haze.density, haze.start) = (is_hazy.into(), 0.5);
        scene
    })
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn layers_and_paint_equal_the_twin_in_any_memory(scene in layered_scene(), iterations in 1..40_000u64) {
        let plan = plan(&scene, iterations);
        assert_equals_twin(&plan, Backend::available());
        let drawn = |spare| digest(&plan, &finish(Sweep::new(&plan, &cramped(&plan, spare), Shard::WHOLE).unwrap()));
        prop_assert_eq!(drawn(0), drawn(100));
    }

    #[test]
    fn formulas_equal_the_twin(scene in typed_scene(), iterations in 1..60_000u64) {
        // A lone map that escapes is refused, and there is nothing to compare.
        prop_assume!(!matches!(scene.system.formula_dynamics(None), Err(Error::Diverges(_))));
        assert_equals_twin(&plan(&scene, iterations), Backend::available());
    }

    #[test]
    fn every_back_end_equals_the_twin(scene in any_scene(2..7, 1..400), iterations in 1..60_000u64) {
        assert_equals_twin(&plan(&scene, iterations), Backend::available());
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn many_maps_equal_the_twin(scene in any_scene(7..150, 20..200), iterations in 1..60_000u64) {
        assert_equals_twin(&plan(&scene, iterations), Backend::available());
    }

    #[test]
    fn pausing_and_resuming_in_any_memory_changes_nothing(
        scene in any_scene(2..5, 150..300),
        spare_strips in prop::array::uniform3(0..9u64),
    ) {
        let plan = plan(&scene, if scene.system.xaos().is_some() { 6_000_000 } else { 300_000 });
        let roomy = Machine::new(2, Backend::best(), 1 << 30).unwrap();
        let expected = digest(&plan, &finish(Sweep::new(&plan, &roomy, Shard::WHOLE).unwrap()));

        let machines = spare_strips.map(|spare| cramped(&plan, spare));
        let (mut finished, mut cursor, mut live) = (Vec::new(), Cursor::default(), Vec::new());
        for machine in machines.iter().cycle() {
            let mut sweep = Sweep::new(&plan, machine, Shard::WHOLE).unwrap();
            sweep.resume(cursor, |index| Ok::<_, Error>(copy(&plan, &live[index - cursor.finished]))).unwrap();
            match sweep.advance(|_| ControlFlow::Break(())) {
                Step::Strips(strips) => finished.extend(strips),
                Step::Paused => {}
                Step::Done => break,
            }
            (cursor, live) = (sweep.cursor, sweep.live);
        }
        prop_assert_eq!(digest(&plan, &finished), expected);
    }
}

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn pieces_equal_the_twin_around_a_batch(mut scene in scene(Kind::Affine, 2..3, 8..30)) {
        scene.camera.zoom = 1.0;
        for plan in plans_around_a_batch(&scene) {
            prop_assert!(plan.pieces().is_some());
            assert_equals_twin(&plan, Backend::available().take(2));
        }
    }

    #[test]
    fn pools_equal_the_twin_around_a_batch(scene in scene(Kind::Nonlinear, 2..4, 8..300)) {
        for plan in plans_around_a_batch(&scene) {
            assert_equals_twin(&plan, Backend::available().take(2));
        }
    }
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn instalments_add_up_to_the_whole(scene in any_scene(2..4, 8..60)) {
        let [few, more, all] = [9_000_000, 17_000_000, 23_456_789].map(|count| plan(&scene, count));
        let machine = Machine::new(2, Backend::best(), 1 << 30).unwrap();
        let sweep = |plan| Sweep::new(plan, &machine, Shard::WHOLE).unwrap();
        let mut sum = finish(sweep(&all).without_full_batches_of(&more).unwrap());
        let second = sweep(&more).only_full_batches().without_full_batches_of(&few).unwrap();
        for instalment in [finish(sweep(&few).only_full_batches()), finish(second)] {
            sum.iter_mut().zip(&instalment).for_each(|(sum, part)| sum.add(part).unwrap());
        }
        prop_assert_eq!(digest(&all, &sum), digest(&all, &finish(sweep(&all))));
        prop_assert!(sweep(&few).without_full_batches_of(&all).is_err());
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn scenes_in_space_equal_their_twin(
        mut scene in any_scene(2..5, 20..60),
        terms in prop::array::uniform6(-0.3..0.3),
        [pitch, yaw, bank] in prop::array::uniform3(-90.0..90.0),
    ) {
        let [to_x, to_y, row @ ..] = terms;
        let mut maps = scene.system.maps().to_vec();
        maps[0].depth_terms = DepthTerms { to_point: [to_x, to_y], row };
        maps[1].post_depth_terms = maps[0].depth_terms;
        let last = Map { opacity: 0.6, ..maps[0].clone() };
        let system = System::new(maps).unwrap();
        let has_final = scene.system.final_map().is_some();
        scene.system = if has_final { system.with_final_map(last).unwrap() } else { system };
        let projection = &mut scene.camera.projection;
        (projection.pitch, projection.yaw, projection.bank) = (pitch, yaw, bank);
        (projection.perspective, projection.blur.amount) = (0.6, 0.1);
        scene.camera.symmetry.order = 3;
        assert_equals_twin(&plan(&scene, 30_011), Backend::available());
    }
}
