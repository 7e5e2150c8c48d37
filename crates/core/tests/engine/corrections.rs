//! Wrong pictures are put right, and right ones and recipes are left alone.

use fernery_core::scene::{
    Affine, Bounds, Color, Coloring, Interpolation, Map, Palette, Point, Region, Samples, Scene,
    Size, System, Variation,
};
use fernery_core::{Backend, Plan, Shard};

use crate::support::{gasket, histogram, pixels, totals};

/// The share of a scene's points that land in its picture.
fn kept(scene: &Scene) -> f64 {
    let plan = Plan::new(scene).unwrap();
    totals(&plan, &histogram(&plan, Shard::WHOLE)).hits() as f64 / plan.iterations() as f64
}

/// The scene as a recipe has it, which is never corrected.
fn pinned(scene: &Scene) -> Scene {
    let mut scene = scene.clone();
    scene.settings.sampler = Some(1);
    scene
}

fn recipe(scene: &Scene) -> Scene {
    Plan::new(scene).unwrap().scene().clone()
}

fn is_corrected(scene: &Scene) -> bool {
    recipe(scene) != recipe(&pinned(scene))
}

/// A Cantor set from `from` to `to`, in a view of the square from (`low`, `low`) with sides of 1.
fn cantor(from: [f64; 2], to: [f64; 2], low: f64) -> Scene {
    let towards = |[x, y]: [f64; 2]| {
        let (third, [e, f]) = (1.0 / 3.0, [x, y].map(|at| (at + low) * 2.0 / 3.0));
        Map::new(Affine::new([third, 0.0, 0.0, third, e, f]), 1.0)
    };
    let mut scene = Scene::new(System::new(vec![towards(from), towards(to)]).unwrap());
    scene.camera.show(Bounds::from_corners([low, low, low + 1.0, low + 1.0]).unwrap());
    scene.settings.size = Some(Size::new(81, 81));
    scene.settings.samples = Some(Samples::Iterations(20_000));
    scene
}

/// The scene as pieces, as an affine and a nonlinear pool, as one walker and as a depth.
fn every_sampler(scene: &Scene) -> [Scene; 5] {
    let mut scenes = [(); 5].map(|()| scene.clone());
    let [_, xaos, nonlinear, walker, depth] = &mut scenes;
    xaos.system = scene.system.clone().with_xaos(vec![vec![1.0, 2.0], vec![2.0, 1.0]]).unwrap();
    // With its defaults, `bent2` moves nothing.
    let bent = |map: &Map| {
        let mut map = map.clone();
        map.variations = vec![Variation::new("bent2", 1.0).unwrap()];
        map
    };
    nonlinear.system = System::new(scene.system.maps().iter().map(bent).collect()).unwrap();
    walker.settings.start = Some(Point::new(0.3, 0.3));
    depth.settings.samples = Some(Samples::Depth(9));
    scenes
}

#[test]
fn points_on_any_edge_are_kept_and_only_wrong_pictures_change() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let cameras = [(0.0, 0.0, false), (0.3, 90.0, false), (-7.1, 180.0, true), (0.0, -90.0, true)];
    let mut corrected = 0;
    for (side, (low, rotate, y_down)) in (0..4).flat_map(|side| cameras.map(|c| (side, c))) {
        let mut scene = cantor(corners[side], corners[(side + 1) % 4], low);
        scene.camera.rotate = rotate;
        scene.camera.y_down = y_down;
        for (sampler, scene) in every_sampler(&scene).iter().enumerate() {
            let case = format!("side {side} from {low}, turned {rotate}, sampler {sampler}");
            // A few points come within rounding of the far end of the side, which is no real mass.
            assert!(kept(scene) > 0.998, "{case}: {}", kept(scene));
            if is_corrected(scene) {
                assert!(kept(&pinned(scene)) < 0.9995, "{case} was right as it was");
                corrected += 1;
            }
        }
    }
    assert!((40..80).contains(&corrected), "{corrected}");
}

#[test]
fn opposite_edges_a_deep_zoom_and_a_thin_line_are_kept_too() {
    // One map flattens the plane onto the bottom edge, and the other onto the top.
    let mut lines = cantor([0.0, 0.0], [1.0, 0.0], 0.0);
    let map = |e, f| Map::new(Affine::new([1.0 / 3.0, 0.0, 0.0, 0.0, e, f]), 1.0);
    lines.system = System::new(vec![map(0.0, 0.0), map(2.0 / 3.0, 1.0)]).unwrap();
    let lines = every_sampler(&lines);
    assert!(lines.iter().any(|scene| kept(&pinned(scene)) < 0.51));
    assert!(lines.iter().all(|scene| kept(scene) > 0.999));

    let mut zoomed = cantor([0.0, 0.0], [1.0, 0.0], 0.0);
    zoomed.camera.show(Bounds::from_corners([0.0, 0.0, 1e-9, 1e-9]).unwrap());
    assert!(kept(&pinned(&zoomed)) == 0.0 && kept(&zoomed) > 0.9);

    // One map in a hundred flattens the gasket onto the right edge.
    let mut stem = gasket(100);
    let mut maps = stem.system.maps().to_vec();
    maps.push(Map::new(Affine::new([0.0, 0.0, 0.0, 0.5, 1.0, 0.25]), 0.03));
    stem.system = System::new(maps).unwrap();
    stem.camera.show(Bounds::from_corners([0.0, 0.0, 1.0, 1.0]).unwrap());
    // Uncorrected, rounding puts about half of those points outside.
    assert!(kept(&pinned(&stem)) < 0.996 && kept(&stem) > 0.9995);
}

#[test]
fn a_straight_side_that_holds_no_mass_changes_nothing() {
    for view in [[0.0, 0.0, 1.0, 1.0], [0.0, 0.0, 0.5, 0.5], [0.0, -1.0, 1.0, 0.0]] {
        for side in [1, 16, 600] {
            let mut scene = gasket(side);
            scene.camera.show(Bounds::from_corners(view).unwrap());
            assert!(!is_corrected(&scene), "{view:?} at {side}");
        }
    }
}

#[test]
fn a_correction_is_in_the_recipe_and_ignores_the_seed_the_iterations_and_the_region() {
    let mut scene = cantor([0.0, 0.0], [1.0, 0.0], 0.0);
    let first = recipe(&scene);
    assert_eq!(recipe(&first), first);
    assert_eq!(pixels(&first, Backend::best(), None), pixels(&scene, Backend::best(), None));
    // The view has only been shifted, so each third of the set still fills whole pixels.
    assert_eq!(first.camera.frame, scene.camera.frame);

    scene.settings.seed = 99;
    scene.settings.samples = Some(Samples::Iterations(3));
    scene.settings.region = Some(Region { x: 5, y: 5, width: 9, height: 9 });
    assert_eq!(recipe(&scene).camera, first.camera);
}

fn has_lit_border(scene: &Scene) -> bool {
    let Size { width, height } = scene.settings.size.unwrap();
    let pixels = pixels(scene, Backend::best(), None);
    (0..).zip(pixels.chunks(3)).any(|(index, pixel)| {
        let (x, y) = (index % width, index / width);
        (x == 0 || y == 0 || x == width - 1 || y == height - 1) && pixel != [0; 3]
    })
}

#[test]
fn an_automatic_frame_holds_whole_dots() {
    for (size, diameter, rotate) in
        [([256, 256], 30.0, 0.0), ([90, 70], 64.0, 20.0), ([20, 24], 5.0, 90.0)]
    {
        let mut scene = gasket(1);
        scene.settings.size = Some(Size::new(size[0], size[1]));
        scene.look.point_size = Some(diameter);
        scene.camera.rotate = rotate;
        assert!(has_lit_border(&pinned(&scene)) && !has_lit_border(&scene), "{size:?}");
    }
    let mut automatic = gasket(1);
    automatic.settings.size = Some(Size::new(6000, 40));
    automatic.settings.samples = Some(Samples::Depth(2));
    assert!(has_lit_border(&pinned(&automatic)) && !has_lit_border(&automatic));

    let mut scene = gasket(256);
    scene.look.point_size = Some(18.0);
    assert!(!is_corrected(&scene), "these dots fit");
    scene.look.point_size = Some(30.0);
    scene.camera.zoom = 2.0;
    assert!(!is_corrected(&scene), "a zoom is meant to crop");
}

#[test]
fn a_blend_of_one_colour_is_that_colour() {
    let colors = [0xff0000, 0x00ff00, 0x0000ff].map(Color::from_hex).to_vec();
    let scene = |color: f64, coloring, interpolation| {
        let mut scene = gasket(40);
        let mut maps = scene.system.maps().to_vec();
        maps.iter_mut().for_each(|map| map.color = Some(color));
        scene.system = System::new(maps).unwrap();
        scene.look.palette = Some(Palette::new(colors.clone(), interpolation).unwrap());
        scene.look.coloring = coloring;
        scene
    };
    let picture = |scene: &Scene| pixels(scene, Backend::best(), None);
    for (color, samples) in [(0.0, None), (0.5, None), (1.0, Some(Samples::Depth(3)))] {
        let [mut blend, mut by_map] =
            [Coloring::Blend, Coloring::Map].map(|by| scene(color, by, Interpolation::Smooth));
        blend.settings.samples = samples.or(blend.settings.samples);
        by_map.settings.samples = blend.settings.samples;
        assert!(picture(&blend) == picture(&by_map), "{color}");
        assert!(picture(&pinned(&blend)) != picture(&by_map), "{color}");
    }

    // The final map moves every point halfway from 0 to 1.
    let mut recolored = scene(0.0, Coloring::Blend, Interpolation::Smooth);
    let mut final_map = Map::new(Affine::IDENTITY, 1.0);
    final_map.color = Some(1.0);
    recolored.system = recolored.system.with_final_map(final_map).unwrap();
    assert!(picture(&recolored) == picture(&scene(0.5, Coloring::Map, Interpolation::Smooth)));

    assert!(!is_corrected(&scene(0.0, Coloring::Blend, Interpolation::Step)), "steps are exact");
}
