//! The tuned words against their twin, which plots one word at a time.

use crate::game::{Words, depth_start};
use crate::geometry::{Affine, Bounds};
use crate::grid::{ColorTable, Frame, Grid, Margin};
use crate::histogram::{Layout, Strip, Totals};
use crate::scene::{Coloring, Map, Scene, Size, System};
use crate::simd::Dispatch;
use crate::walk::{Sampler, twin};

const DRAGON: [[f64; 6]; 2] = [[0.5, -0.5, 0.5, 0.5, 0.0, 0.0], [-0.5, -0.5, 0.5, -0.5, 1.0, 0.0]];
const FERN: [[f64; 6]; 4] = [
    [0.85, 0.04, -0.04, 0.85, 0.0, 0.16],
    [0.2, -0.26, 0.23, 0.22, 0.0, 0.16],
    [-0.15, 0.28, 0.26, 0.24, 0.0, 0.044],
    [0.0, 0.0, 0.0, 0.16, 0.0, 0.0],
];
/// Its points fall exactly on the edges of cells.
const GASKET: [[f64; 6]; 3] = [
    [0.5, 0.0, 0.0, 0.5, 0.0, 0.0],
    [0.5, 0.0, 0.0, 0.5, 0.5, 0.0],
    [0.5, 0.0, 0.0, 0.5, 0.0, 0.5],
];
const WHOLE: [f64; 4] = [-0.5, -0.5, 1.5, 1.5];

fn maps(rows: &[[f64; 6]], color_speed: f64) -> Vec<Map> {
    let map = |&row| {
        let mut map = Map::new(Affine::new(row), 1.0);
        map.color_speed = color_speed;
        map
    };
    rows.iter().map(map).collect()
}

fn system(rows: &[[f64; 6]], color_speed: f64) -> System {
    System::new(maps(rows, color_speed)).unwrap()
}

/// Compares at sizes that make a group fit one cell, crowd a few, fill a tally and scatter.
fn check(system: System, coloring: Coloring, depth: u32, view: [f64; 4]) {
    check_sizes(system, coloring, depth, view, &[2, 32, 256, 1024]);
}

/// Compares the histograms of `view` on every back end, with each of these `sides` in pixels.
fn check_sizes(system: System, coloring: Coloring, depth: u32, view: [f64; 4], sides: &[u32]) {
    let mut scene = Scene::new(system);
    scene.look.coloring = coloring;
    scene.camera.show(Bounds::from_corners(view).unwrap());
    let frame = Frame::new(&scene.camera, |_| scene.system.bounds()).unwrap();
    let table = ColorTable::new(&scene);
    for &side in sides {
        let grid = Grid::new(&frame, Size::new(side, side), 1, None, Margin::default()).unwrap();
        let words = Words::new(&scene.system, depth, depth_start(&scene)).unwrap();
        let (sampler, layout) = (Sampler::of_words(words, grid.to_cells), Layout::new(grid.window));
        let totals = |strips: Vec<Strip>| {
            let mut totals = Totals::for_grid(&grid, table.unit);
            totals.add(&strips);
            (totals.hits(), totals.digest())
        };
        let expected = totals(twin::histogram(&sampler, &layout, &table));
        assert!(expected.0 > 0, "nothing shows at {side} pixels");
        for dispatch in Dispatch::all() {
            let found = totals(sampler.histogram(dispatch, &layout, &table));
            assert_eq!(found, expected, "{dispatch:?} at {side} pixels");
        }
    }
}

#[test]
fn words_equal_their_twin() {
    check(system(&DRAGON, 0.5), Coloring::Map, 5, WHOLE);
    check(system(&DRAGON, 0.5), Coloring::Map, 17, WHOLE);
    check(system(&FERN, 0.5), Coloring::Map, 9, WHOLE);
    check(system(&GASKET, 0.5), Coloring::Density, 11, WHOLE);
}

#[test]
fn words_in_several_batches_equal_their_twin_in_a_close_view() {
    check_sizes(system(&DRAGON, 0.5), Coloring::Map, 22, [0.2, 0.2, 0.23, 0.23], &[64]);
}

#[test]
fn blended_words_equal_their_twin() {
    for speed in [0.0, 0.1, 0.5, 0.9] {
        check(system(&FERN, speed), Coloring::Blend, 8, WHOLE);
    }
}

#[test]
fn words_of_many_maps_equal_their_twin() {
    let row = |i: u32| [0.1, 0.02, -0.02, 0.1, f64::from(i % 9) / 9.0, f64::from(i / 9) / 9.0];
    check(system(&(0..70).map(row).collect::<Vec<_>>(), 0.5), Coloring::Blend, 3, WHOLE);
}

#[test]
fn words_under_xaos_and_a_final_map_equal_their_twin() {
    let rows = [[1.0, 0.0, 1.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]].map(Vec::from).into();
    let mut last = Map::new(Affine::new([0.8, 0.6, -0.6, 0.8, 0.1, 0.3]), 1.0);
    last.color = Some(0.9);
    let system = system(&GASKET, 0.7).with_xaos(rows).unwrap().with_final_map(last).unwrap();
    check(system, Coloring::Blend, 12, WHOLE);
}

#[test]
fn words_that_fly_far_out_equal_their_twin() {
    let rows = [DRAGON[0], DRAGON[1], [1e8, 0.0, 0.0, -1e8, 0.3, 0.2]];
    check(system(&rows, 0.5), Coloring::Map, 10, WHOLE);
}
