//! Strange attractors against the same maps in plain `f64`, and against published exponents.

use fernery::ndarray::Array2;
use libm::{cos, sin, sqrt};

use crate::support::{Folder, assert_near};

type Step = fn([f64; 2]) -> [f64; 2];

const DE_JONG: &str = "x = 'sin(1.4*y) - cos(-2.3*x)'\ny = 'sin(2.4*x) - cos(-2.1*y)'";
const HENON: &str = "x = '1 - a*x^2 + y'\ny = '0.3*x'\n[parameters]\na = 1.4";
const HOPALONG: &str = "x = 'y - sign(x)*sqrt(abs(8.44*x - 2.56))'\ny = '7.17 - x'";

fn de_jong([x, y]: [f64; 2]) -> [f64; 2] {
    [sin(1.4 * y) - cos(-2.3 * x), sin(2.4 * x) - cos(-2.1 * y)]
}

fn henon([x, y]: [f64; 2]) -> [f64; 2] {
    [1.0 - 1.4 * (x * x) + y, 0.3 * x]
}

/// A folder in which `a.toml` is the lone map with these keys.
fn with_map(keys: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.toml", format!("[[map]]\n{keys}"));
    folder
}

/// The hits of one orbit in `f64` on `side`² cells, in a square `view` given as x0, y0, x1, y1.
fn reference(
    step: Step,
    start: [f64; 2],
    count: usize,
    view: [f64; 4],
    side: usize,
) -> Array2<u64> {
    let mut hits = Array2::zeros((side, side));
    let scale = side as f64 / (view[2] - view[0]);
    let orbit = std::iter::successors(Some(start), |&point| Some(step(point)));
    for [x, y] in orbit.skip(1000).take(count) {
        let (column, row) = ((x - view[0]) * scale, (view[3] - y) * scale);
        if column >= 0.0
            && row >= 0.0
            && let Some(cell) = hits.get_mut((row as usize, column as usize))
        {
            *cell += 1;
        }
    }
    hits
}

fn rendered(folder: &Folder, count: usize, [x0, y0, x1, y1]: [f64; 4], side: usize) -> Array2<u64> {
    let flags =
        format!("-n {count} --view={x0},{y0},{x1},{y1} --size {side}x{side} --supersample 1");
    folder.hits(&format!("render a.toml {flags}"))
}

fn total_variation(ours: &Array2<u64>, theirs: &Array2<u64>) -> f64 {
    let shares = |hits: &Array2<u64>| hits.mapv(|count| count as f64) / hits.sum() as f64;
    (shares(ours) - shares(theirs)).mapv(f64::abs).sum() / 2.0
}

#[test]
fn densities_agree_with_f64() {
    let tinkerbell: Step =
        |[x, y]| [x * x - y * y + 0.9 * x - 0.6013 * y, 2.0 * x * y + 2.0 * x + 0.5 * y];
    let ikeda: Step = |[x, y]| {
        let turn = 0.4 - 6.0 / (1.0 + x * x + y * y);
        [1.0 + 0.9 * (x * cos(turn) - y * sin(turn)), 0.9 * (x * sin(turn) + y * cos(turn))]
    };
    let icon: Step = |[x, y]| {
        let (square_x, square_y) = (x * x - y * y, 2.0 * x * y);
        let factor = 1.56 - (x * x + y * y) + 0.1 * (square_x * x - square_y * y);
        [factor * x - 0.82 * square_x, factor * y + 0.82 * square_y]
    };
    let mira: Step = |[x, y]| {
        let g = |x: f64| -0.496 * x + 2.992 * x * x / (1.0 + x * x);
        let next = y + 0.008 * (1.0 - 0.05 * y * y) * y + g(x);
        [next, g(next) - x]
    };
    let mira_text = "let = 'u = y + 0.008*(1 - 0.05*y^2)*y - 0.496*x + 2.992*x^2/(1 + x^2)'\n\
                     x = 'u'\ny = '-0.496*u + 2.992*u^2/(1 + u^2) - x'";
    // Most have a small basin, and Ikeda's lies beside that of a fixed point. No start is given.
    for (keys, step, start, reach) in [
        (DE_JONG, de_jong as Step, [0.1, 0.1], 2.1),
        (HENON, henon, [0.0, 0.0], 1.4),
        (
            "formula = 'z^2 + complex(0.9*x - 0.6013*y, 2*x + 0.5*y)'",
            tinkerbell,
            [-0.72, -0.64],
            1.7,
        ),
        ("formula = '1 + 0.9*z*exp(i*(0.4 - 6/(1 + abs(z)^2)))'", ikeda, [0.0, 0.0], 2.4),
        (
            "formula = '(1.56 - abs(z)^2 + 0.1*re(z^3))*z - 0.82*conj(z)^2'",
            icon,
            [0.01, 0.003],
            1.5,
        ),
        (mira_text, mira, [0.0, 1.0], 30.0),
    ] {
        let (count, view) = (4_000_000, [-reach, -reach, reach, reach]);
        let ours = rendered(&with_map(keys), count, view, 32);
        assert_eq!(ours.sum(), count as u64, "{keys}");
        let distance = total_variation(&ours, &reference(step, start, count, view, 32));
        assert!(distance < 0.015, "{keys}: {distance}");
    }
}

#[test]
fn coverage_keeps_growing_as_it_does_in_f64() {
    // In `f32` alone this orbit closes, and the count of lit cells comes to a stop.
    let (folder, view) = (with_map(DE_JONG), [-0.8, -0.8, 0.2, 0.2]);
    let lit = |hits: Array2<u64>| hits.iter().filter(|&&count| count > 0).count() as f64;
    let mut before = 0.0;
    for count in [1_000_000, 5_000_000, 25_000_000] {
        let ours = lit(rendered(&folder, count, view, 3000));
        let exact = lit(reference(de_jong, [0.1, 0.1], count, view, 3000));
        assert_near(ours / exact, 1.0, 0.02, "lit cells");
        assert!(ours > 3.0 * before, "{ours} after {before}");
        before = ours;
    }
}

#[test]
fn maps_that_run_out_of_bits_still_fill_their_square() {
    // Doubling is exact, so without noise every walker would reach the origin in 24 steps.
    let folder = with_map("x = '2*x % 1'\ny = '(y + floor(2*x))/2'");
    let hits = rendered(&folder, 1_000_000, [0.0, 0.0, 1.0, 1.0], 8);
    assert!(total_variation(&hits, &Array2::ones((8, 8))) < 0.015);
}

#[test]
fn a_start_chooses_the_orbit_of_a_map_that_keeps_areas() {
    // This map turns each circle about the origin by its own angle.
    let folder = with_map("formula = 'z*exp(i*(1 + abs(z)))'");
    for radius in [0.5, 1.5] {
        let flags = format!("-n 1e6 --size 80x80 --view=-2,-2,2,2 --start {radius},0");
        let hits = folder.hits(&format!("render a.toml {flags}"));
        assert_eq!(hits.sum(), 1_000_000);
        for ((row, column), _) in hits.indexed_iter().filter(|cell| *cell.1 > 0) {
            let distance = libm::hypot(column as f64 - 39.5, row as f64 - 39.5) / 20.0;
            assert_near(distance, radius, 0.05, "the radius");
        }
    }
}

#[test]
fn hopalong_spreads_as_far_as_a_long_orbit_does() {
    let step: Step = |[x, y]| [y - x.signum() * sqrt((8.44 * x - 2.56).abs()), 7.17 - x];
    // Orbits differ widely in how far they get, so ours is held to the range of a dozen.
    let reach = |number: u32| {
        let start = [0.1, 0.01 * f64::from(number)];
        let orbit = std::iter::successors(Some(start), |&point| Some(step(point)));
        orbit.take(2_000_000).map(|[x, _]| x).fold(0.0, f64::max)
    };
    let mut reaches: Vec<f64> = (0..12).map(reach).collect();
    reaches.sort_by(f64::total_cmp);
    let folder = with_map(HOPALONG);
    let right = folder.json("info a.toml")["bounds"][2].as_f64().unwrap();
    assert!((reaches[0]..reaches[11]).contains(&right), "{right} for {reaches:?}");
    assert!(folder.hits("render a.toml -n 2e6 --size 100x100").sum() > 1_990_000);
}

#[test]
fn points_are_the_orbit_in_f64() {
    let (listed, _) = with_map(HENON).run("points a.toml --start 0.1,0.2 --burn-in 0 -n 200");
    let mut point = [0.1, 0.2];
    assert_eq!(listed.lines().count(), 201);
    for line in listed.lines().skip(1) {
        point = henon(point);
        assert_eq!(line, format!("{:?},{:?},1", point[0], point[1]));
    }
}

#[test]
fn lyapunov_exponents_are_the_known_ones() {
    for (keys, exponent, behavior) in [
        (HENON, 0.419, "chaotic"),
        ("x = '(2*x + y) % 1'\ny = '(x + y) % 1'", libm::log((3.0 + sqrt(5.0)) / 2.0), "chaotic"),
        ("x = '2*x % 1'\ny = 'x'", std::f64::consts::LN_2, "chaotic"),
        // The logistic map's cycle of two multiplies distances by 4 + 2r - r².
        ("x = '3.2*x*(1 - x)'\ny = '0'", libm::log(0.16) / 2.0, "periodic"),
        ("formula = 'z*exp(i*(1 + abs(z)))'", 0.0, "regular"),
    ] {
        let info = with_map(keys).json("info a.toml");
        assert_near(info["lyapunov"].as_f64().unwrap(), exponent, 0.005, keys);
        assert_eq!(info["orbit"]["behavior"], behavior, "{keys}");
    }
}

#[test]
fn a_periodic_or_diverging_choice_says_so() {
    let folder = with_map(HENON);
    let small = "--size 64x64 -n 1e5 -o out.png";
    let messages = |flags: &str| folder.run(&format!("render a.toml {small} {flags}")).1;
    assert!(!messages("").contains("warning"));
    assert!(messages("--set a=0.2").contains("fixed point"));
    assert!(messages("--set a=1").contains("cycle of 4 points"));
    assert!(messages("--set a=1.25").contains("cycle of 7 points"));
    folder.refuses(&format!("render a.toml {small} --set a=3"), 1, "from every start");
    folder.refuses(&format!("render a.toml {small} --start 5,5"), 1, "from (5, 5) escapes");
    for (keys, words) in [
        ("x = 'x + 2 + sin(y)'\ny = 'y'", "drifts"),
        ("x = 'ln(-1 - x^2)'\ny = 'y'", "not a number"),
    ] {
        with_map(keys).refuses(&format!("render a.toml {small}"), 1, words);
    }
    let (_, hint) = with_map("formula = '(z - 0.5i)^(1/3)'").run(&format!("render a.toml {small}"));
    assert!(hint.contains("random_root("), "{hint}");
}

#[test]
fn inverse_iteration_draws_a_julia_set() {
    // The Julia set of z² - 2 is the real line from -2 to 2, with the density of 2 cos θ.
    let lone = with_map("formula = 'sqrt(z + 2)'");
    let pair = with_map("formula = 'sqrt(z + 2)'\n[[map]]\nformula = '-sqrt(z + 2)'");
    for folder in [lone, pair, with_map("formula = 'random_root(z + 2, 2)'")] {
        let hits = folder.hits("render a.toml -n 1e6 --size 9x1 --view=-2.25,-0.25,2.25,0.25");
        for (column, &count) in hits.iter().enumerate() {
            let below = |edge: usize| libm::asin((edge as f64 / 4.0 - 1.125).clamp(-1.0, 1.0));
            let share = (below(column + 1) - below(column)) / std::f64::consts::PI;
            assert_near(count as f64 / 1e6, share, 0.003, "a column's share");
        }
    }
}

#[test]
fn colours_follow_the_length_or_the_direction_of_the_step() {
    // Each step is a chord of the unit circle, about as long as 1 + y/2 and always anticlockwise.
    let folder = with_map("formula = 'polar(1, arg(z) + 0.1 + 0.05*y + 0.001*random())'");
    let flags = "-n 1e6 --size 41x41 --view=-1.025,-1.025,1.025,1.025 --palette red,blue";
    let blueness = |coloring: &str, flags: &str| {
        let pixels = folder.picture(&format!("render a.toml {flags} --color {coloring}"));
        let at = |row: usize, column: usize| pixels[[row, column, 2]] - pixels[[row, column, 0]];
        [at(0, 20), at(40, 20)]
    };
    let [top, bottom] = blueness("step-length", flags);
    assert!(top > 100.0 && bottom < -100.0, "{top} {bottom}");
    // Leftwards is the start of the palette, and rightwards is half way round.
    let [top, bottom] = blueness("step-direction", flags);
    assert!(top < -100.0 && bottom > 100.0, "{top} {bottom}");
}
