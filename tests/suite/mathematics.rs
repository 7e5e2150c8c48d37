//! Histograms against what is known of their measures.

use std::collections::BTreeSet;

use fernery::ndarray::{Array2, Axis};
use fernery::{
    Affine, Bounds, Map, Plan, Point, Renderer, Samples, Scene, Size, System, Variation, presets,
};

use crate::support::{Folder, assert_near};

/// The mean of x and y, the variance of x, the covariance and the variance of y.
const MOMENTS: [(&str, [f64; 5]); 8] = [
    ("sierpinski", [0.5, 0.288675, 0.055556, 0.0, 0.055556]),
    ("sierpinski-game", [0.0, 0.577350, 0.222222, 0.0, 0.222222]),
    ("fern", [0.796833, 6.167579, 1.436309, 1.297832, 6.249628]),
    ("fern-low", [0.516542, 4.973257, 1.201620, 1.150556, 6.231688]),
    ("fern-unit", [0.505932, 0.139798, 0.001649, -0.000949, 0.013390]),
    ("maple", [-0.085750, -0.587918, 1.230710, 0.082956, 1.860961]),
    ("spiral", [-1.341178, 5.155853, 8.843972, -0.415116, 4.546289]),
    ("dragon", [0.4, 0.2, 0.14, -0.03, 0.06]),
];

fn render(mut scene: Scene, side: u32, iterations: u64) -> (Plan, Array2<u64>) {
    scene.settings.size = Some(Size::new(side, side));
    scene.settings.samples = Some(Samples::Iterations(iterations));
    let plan = Plan::new(&scene).unwrap();
    let hits = Renderer::new().hits(&plan).unwrap();
    (plan, hits)
}

fn assert_moments(name: &str, scene: Scene, expected: [f64; 5]) {
    let iterations = 20_000_000;
    let (plan, hits) = render(scene, 1000, iterations);
    assert_eq!(hits.sum(), iterations, "{name} is clipped");
    let (view, pixel) = (plan.view(), plan.view().width() / 1000.0);
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        let at = |(row, column): (usize, usize)| {
            term(
                view.min.x + (column as f64 + 0.5) * pixel,
                view.max.y - (row as f64 + 0.5) * pixel,
            )
        };
        hits.indexed_iter().map(|(place, &count)| count as f64 * at(place)).sum::<f64>()
            / iterations as f64
    };
    let (mx, my) = (mean(&|x, _| x), mean(&|_, y| y));
    let found = [
        mx,
        my,
        mean(&|x, _| x * x) - mx * mx,
        mean(&|x, y| x * y) - mx * my,
        mean(&|_, y| y * y) - my * my,
    ];
    // Binning moves a point by at most half a pixel, and sampling moves a mean by far less.
    let spread = expected[2].max(expected[4]).sqrt();
    for (index, (found, expected)) in found.into_iter().zip(expected).enumerate() {
        assert_near(
            found,
            expected,
            if index < 2 { pixel / 2.0 } else { pixel * spread },
            &format!("{name}, moment {index}"),
        );
    }
}

#[test]
fn presets_have_their_exact_moments() {
    for (name, expected) in MOMENTS {
        assert_moments(name, presets::load(name).unwrap(), expected);
    }
}

#[test]
fn the_nonlinear_path_has_them_too() {
    for (name, expected) in [MOMENTS[2], MOMENTS[7]] {
        let mut scene = presets::load(name).unwrap();
        let bounds = scene.system.bounds().unwrap();
        let mut maps = scene.system.maps().to_vec();
        maps[0].variations = [("linear", 1.0), ("sinusoidal", 1e-9)]
            .map(|(name, weight)| Variation::new(name, weight).unwrap())
            .into();
        scene.system = System::new(maps).unwrap();
        scene.camera.show(bounds);
        scene.camera.zoom = 0.9;
        assert_eq!(Plan::new(&scene).unwrap().pieces(), None);
        assert_moments(name, scene, expected);
    }
}

/// The maps halve the unit square towards its corners, so a pixel's place spells the last maps.
fn square() -> Scene {
    let corner = |(x, y)| Map::new(Affine::new([0.5, 0.0, 0.0, 0.5, x, y]), 1.0);
    let mut scene = Scene::new(
        System::new([(0.0, 0.5), (0.5, 0.5), (0.0, 0.0), (0.5, 0.0)].map(corner).into()).unwrap(),
    );
    scene.camera.show(Bounds { min: Point::new(0.0, 0.0), max: Point::new(1.0, 1.0) });
    scene
}

#[test]
fn a_uniform_measure_has_poisson_noise() {
    let (_, hits) = render(square(), 512, 100 * 512 * 512);
    let dispersion =
        hits.mapv(|count| (count as f64 - 100.0) * (count as f64 - 100.0)).mean().unwrap() / 100.0;
    assert_near(dispersion, 1.0, 0.015, "the variance over the mean");
}

#[test]
fn xaos_follows_its_markov_chain() {
    let mut scene = square();
    // Each column sums to what each row does, so all four maps are equally common.
    let factor = |earlier: usize, later: usize| [0.0, 1.0, 2.0, 5.0][(later + 4 - earlier) % 4];
    scene.system = scene
        .system
        .with_xaos((0..4).map(|i| (0..4).map(|j| factor(i, j)).collect()).collect())
        .unwrap();
    let (_, hits) = render(scene, 4, 4_000_000);
    for ((row, column), &count) in hits.indexed_iter() {
        let (later, earlier) = (row / 2 * 2 + column / 2, row % 2 * 2 + column % 2);
        assert_near(count as f64 / 1e6, factor(earlier, later) / 8.0, 0.005, "the share of a pair");
    }
}

#[test]
fn no_point_strays_off_the_attractor() {
    let mut scene = square();
    scene.system = scene.system.subset(&[0, 2, 3]).unwrap();
    let with_xaos = scene.system.clone().with_xaos(vec![vec![1.0, 2.0, 1.0]; 3]).unwrap();
    for system in [scene.system.clone(), with_xaos] {
        scene.system = system;
        let (_, hits) = render(scene.clone(), 64, 3_000_000);
        // A pixel's column and its height share no bit, unless rounding takes a point across a side.
        let is_on = |row: usize, column: usize| (63 - row.min(63)) & column == 0;
        let is_near = |row: usize, column: usize| {
            (row.max(1) - 1..=row + 1)
                .any(|row| (column.max(1) - 1..=column + 1).any(|column| is_on(row, column)))
        };
        assert!(
            hits.indexed_iter().all(|((row, column), &count)| count == 0 || is_near(row, column))
        );
        assert!(
            hits.indexed_iter().all(|((row, column), &count)| count > 0 || !is_on(row, column))
        );
    }
}

#[test]
fn a_deep_zoom_is_as_clean_as_the_whole() {
    let mut scene = square();
    scene.system = scene.system.subset(&[0, 2, 3]).unwrap().with_weights(&[0.2, 0.5, 0.3]).unwrap();
    // The margin keeps the sides of pixels off the lines on which the measure piles up.
    let around = |x: f64, y: f64, side: f64| Bounds {
        min: Point::new(x - 0.0137 * side, y - 0.0137 * side),
        max: Point::new(x + 1.0291 * side, y + 1.0291 * side),
    };
    scene.camera.show(around(0.0, 0.0, 1.0));
    let (_, whole) = render(scene.clone(), 32, 5_000_000);
    // This square, a billionth as wide, holds an exact copy of the attractor, and its margin holds
    // a little of the next copies.
    scene.camera.show(around(0.75, 0.125, 1.0 / f64::from(1 << 30)));
    let (_, zoomed) = render(scene, 32, 5_000_000);
    assert!(zoomed.sum() > 4_000_000, "{}", zoomed.sum());
    let inner = |hits: &Array2<u64>| -> Vec<u64> {
        let pixels = hits
            .indexed_iter()
            .filter(|((row, column), _)| (2..30).contains(row) && (2..30).contains(column));
        pixels.map(|(_, &count)| count).collect()
    };
    let (whole, zoomed) = (inner(&whole), inner(&zoomed));
    let scale = whole.iter().sum::<u64>() as f64 / zoomed.iter().sum::<u64>() as f64;
    for (&whole, &zoomed) in whole.iter().zip(&zoomed) {
        assert_near(
            zoomed as f64 * scale,
            whole as f64,
            8.0 * (whole as f64).sqrt() + 20.0,
            "a pixel's hits",
        );
    }
}

#[test]
fn five_billion_hits_fit_one_pixel() {
    let folder = Folder::new();
    let report = folder.json("render dragon -n 5e9 --size 1x1 --supersample 1 --palette red,blue --brightness 9 -o one.hist");
    assert_eq!(
        (&report["iterations"], &report["hits"]),
        (&5_000_000_000u64.into(), &5_000_000_000u64.into())
    );
    assert_eq!(folder.hits("tone one.hist")[(0, 0)], 5_000_000_000);
    // Half of full light is level 187.5 in sRGB.
    for (level, expected) in
        folder.picture("tone one.hist --bits 16").into_iter().zip([187.516, 0.0, 187.516])
    {
        assert_near(level, expected, 0.02, "a channel");
    }
}

#[test]
fn a_depth_is_every_word_once() {
    let folder = Folder::new();
    assert_eq!(folder.hits("render dragon --depth 15 --start 0,0 --size 300x200").sum(), 32_768);
    let (csv, _) = folder.run("points dragon --depth 10 --start 0.25,0");
    let mut points = vec![(0.25, 0.0, 0)];
    for _ in 0..10 {
        let images = |&(x, y, _): &(f64, f64, u8)| {
            [((x - y) / 2.0, (x + y) / 2.0, 1), (1.0 - (x + y) / 2.0, (x - y) / 2.0, 2)]
        };
        points = points.iter().flat_map(images).collect();
    }
    let expected: BTreeSet<String> =
        points.iter().map(|(x, y, map)| format!("{x:?},{y:?},{map}")).collect();
    assert_eq!((csv.lines().next(), csv.lines().count()), (Some("x,y,map"), 1025));
    assert_eq!(csv.lines().skip(1).map(String::from).collect::<BTreeSet<_>>(), expected);
}

#[test]
fn an_orbit_halves_its_way_to_each_vertex() {
    let (csv, _) = Folder::new().run("points sierpinski-game --start 8,8 --burn-in 0 -n 50");
    let (vertices, mut last) = ([(-1.0, 0.0), (1.0, 0.0), (0.0, 3f64.sqrt())], (8.0, 8.0));
    assert_eq!(csv.lines().count(), 51);
    for line in csv.lines().skip(1) {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let vertex = vertices[cells[2] as usize - 1];
        assert_near(cells[0], f64::midpoint(last.0, vertex.0), 1e-12, "x");
        assert_near(cells[1], f64::midpoint(last.1, vertex.1), 1e-12, "y");
        last = (cells[0], cells[1]);
    }
}

#[test]
fn a_quarter_turn_is_anticlockwise_and_no_turn_clips() {
    let folder = Folder::new();
    let weight_by = |hits: &Array2<u64>, axis| {
        let sums = hits.sum_axis(Axis(axis));
        sums.indexed_iter().map(|(place, &count)| (place as f64 + 0.5) * count as f64).sum::<f64>()
            / hits.sum() as f64
    };
    let [upright, turned] = [0, 90].map(|angle| {
        folder.hits(&format!("render sierpinski --size 100x100 -n 1e6 --rotate {angle}"))
    });
    // The base, which is heavy, goes from the bottom to the right.
    assert!(weight_by(&upright, 1) > 60.0);
    assert_near(weight_by(&turned, 0), weight_by(&upright, 1), 0.2, "the centre of mass");
    for angle in [17, 135, -100] {
        assert_eq!(
            folder.hits(&format!("render spiral --size 90x70 -n 1e6 --rotate {angle}")).sum(),
            1_000_000
        );
    }
}
