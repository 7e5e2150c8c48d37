//! Layers, several final maps, paint, haze and hidden points, against what they must come to.

use std::ops::Range;

use fernery::ndarray::{Array2, Axis, Slice};

use crate::support::{Folder, assert_near};

/// The four maps that fill the square from -1 to 1 evenly, as tables called `table`. Each has its
/// own further `keys`: the left two first, and the lower before the upper.
fn square(table: &str, keys: [&str; 4]) -> String {
    let shifts = ["-0.5, -0.5", "-0.5, 0.5", "0.5, -0.5", "0.5, 0.5"];
    let map = |(shift, keys)| {
        format!("[[{table}]]\nscale = 0.5\nshift = [{shift}]\nweight = 1\n{keys}\n")
    };
    shifts.into_iter().zip(keys).map(map).collect()
}

/// A view of that square in 8 × 8 pixels, whose levels are 256 times their hits' mean colour.
fn view(look: &str, camera: &str) -> String {
    // A density of 1/4 then has the log density 1.
    let brightness = 256.0 / 268.0 / libm::log(1.25);
    format!(
        "[camera]\nview = [-1, -1, 1, 1]\n{camera}\n\
         [look]\ncolor = 'blend'\ngamma = 1\nbrightness = {brightness}\nfilter = {{ radius = 0 }}\n{look}\n\
         [look.flam3]\nestimator = {{ radius = 0 }}\n\
         [render]\nsize = [8, 8]\nsupersample = 1\niterations = 400000\n"
    )
}

/// The mean colour, from 0 to 1, of the left half of the picture of `scene` and of the right half.
fn halves(scene: String) -> [[f64; 3]; 2] {
    let folder = Folder::new();
    folder.write("a.toml", scene);
    let picture = folder.picture("render a.toml");
    [0..4, 4..8].map(|columns| {
        let half = picture.slice_axis(Axis(1), Slice::from(columns));
        [0, 1, 2].map(|channel| (half.index_axis(Axis(2), channel).mean().unwrap() + 0.5) / 256.0)
    })
}

#[track_caller]
fn assert_colors(found: [[f64; 3]; 2], expected: [[f64; 3]; 2]) {
    for (level, wanted) in found.as_flattened().iter().zip(expected.as_flattened()) {
        assert_near(*level, *wanted, 0.012, &format!("{found:?}"));
    }
}

fn hits(scene: String) -> Array2<u64> {
    let folder = Folder::new();
    folder.write("a.toml", scene);
    folder.hits("render a.toml")
}

fn within(hits: &Array2<u64>, rows: Range<usize>, columns: Range<usize>) -> f64 {
    hits.slice_axis(Axis(0), rows.into()).slice_axis(Axis(1), columns.into()).sum() as f64
}

#[test]
fn layers_share_the_iterations_and_each_has_its_own_colours() {
    let layer = "[[layer]]\nbrightness = 0.5\npalette = ['blue']\n";
    let scene = [square("map", [""; 4]), layer.into(), square("layer.map", [""; 4])].concat();
    assert_colors(halves(scene.clone() + &view("palette = ['red']", "")), [[0.5, 0.0, 0.25]; 2]);

    let placement = "placement = { scale = [0.5, 1], shift = [0.5, 0] }\nbrightness";
    let hits = hits(scene.replace("brightness", placement) + &view("", ""));
    assert_eq!(hits.sum(), 400_000);
    assert_near(within(&hits, 0..8, 0..4), 100_000.0, 1000.0, "the left half");
}

#[test]
fn final_maps_apply_in_their_order() {
    let finals = "[[final]]\nshift = [1, 1]\n[[final]]\nscale = 0.5\n";
    let hits = hits(square("map", [""; 4]) + finals + &view("", ""));
    // A few points are rounded onto the edge of the view.
    assert_near(within(&hits, 0..4, 4..8), 400_000.0, 20.0, "the top right");
}

#[test]
fn paint_mixes_colours_that_are_not_in_the_palette() {
    // Before a step the mean is m = (red + blue)/2. A step moves it three quarters of the way.
    let [red, blue] =
        ["red", "blue"].map(|it| format!("paint = {{ toward = '{it}', share = 0.75 }}"));
    let scene = square("map", [&red, &red, &blue, &blue]) + &view("palette = ['lime']", "");
    assert_colors(halves(scene), [[0.875, 0.0, 0.125], [0.125, 0.0, 0.875]]);

    // A map that keeps what is shown gives red, though it moves the walker to the blue end.
    let [red, keep] = ["color = 0\ncolor_speed = 1", "color = 1\ncolor_speed = 1\npaint = 'keep'"];
    let scene = square("map", [red, red, keep, keep]) + &view("palette = ['#c00', '#00c']", "");
    assert_colors(halves(scene), [[0.8, 0.0, 0.0]; 2]);
}

#[test]
fn a_cycle_wraps_round_the_palette() {
    // The right half is k ≥ 1 steps of a half from the first colour, with the odds 2^-k.
    let [reset, cycle] =
        ["color = 0.25\ncolor_speed = 1", "color_speed = 0\npaint = { cycle = 0.5 }"];
    let palette = "palette = ['#c00', '#00c']\ninterpolation = 'step'";
    let [left, right] = halves(square("map", [reset, reset, cycle, cycle]) + &view(palette, ""));
    assert_colors([left, right], [[0.8, 0.0, 0.0], [0.8 / 3.0, 0.0, 1.6 / 3.0]]);
}

#[test]
fn the_length_of_a_step_chooses_a_colour() {
    // The final map moves every point by 5, so it shows the place 0.1 + 5 × 0.3, less 1.
    let last = "[final]\nshift = [3, 4]\ncolor = 0.1\npaint = { distance = 0.3 }\n";
    let view = view("palette = ['black', 'red']", "").replace("-1, -1, 1, 1", "2, 3, 4, 5");
    assert_colors(halves(square("map", [""; 4]) + last + &view), [[0.6, 0.0, 0.0]; 2]);
}

#[test]
fn a_haze_takes_over_with_the_square_of_the_distance() {
    // The left half is 2 beyond the start of the haze, and the right half is in front of it.
    let last = "[final]\nx = 'x'\ny = 'y'\ndepth = '-1 if x < 0 else 3'\n";
    let haze = "haze = { density = 0.25, start = 1, color = 'blue' }";
    let clarity = libm::exp(-1.0);
    assert_colors(
        halves(square("map", [""; 4]) + last + &view("palette = ['#c00']", haze)),
        [[0.8 * clarity, 0.0, 1.0 - clarity], [0.8, 0.0, 0.0]],
    );
}

#[test]
fn a_hidden_walker_stays_so_until_a_variation_shows_it() {
    let crop = |edges| {
        format!("variations = [{{ name = 'crop_away', parameters = {{ zero = 1, {edges} }} }}]")
    };
    let hits_through_final =
        hits(square("map", [""; 4]) + "[final]\n" + &crop("left = 0") + "\n" + &view("", ""));
    assert_eq!(within(&hits_through_final, 0..8, 0..4), 0.0);
    assert_near(hits_through_final.sum() as f64, 200_000.0, 2000.0, "the right half");

    // One map hides every walker and one shows it, so half of those that the others move are seen.
    let (hides, shows) = (crop("left = 5, right = 6"), crop("left = -5"));
    let hits = hits(square("map", [&hides, &shows, "", ""]) + &view("", ""));
    assert_near(within(&hits, 0..8, 4..8), 100_000.0, 2500.0, "the right half");
    assert_near(within(&hits, 0..4, 0..4), 100_000.0, 2000.0, "the top left");
}

#[test]
fn points_that_are_not_plotted_are_not_listed() {
    let folder = Folder::new();
    let crop = "variations = [{ name = 'crop_away', parameters = { zero = 1, left = 0 } }]";
    for last in [crop, "x = 'sqrt(x)'\ny = 'y'"] {
        folder.write("a.toml", square("map", [""; 4]) + "[final]\n" + last);
        let (listed, _) = folder.run("points a.toml -n 4000");
        assert_near(listed.lines().count() as f64, 2000.0, 130.0, last);
    }
}

#[test]
fn what_needs_many_walkers_is_refused_for_one() {
    let folder = Folder::new();
    folder.write("a.toml", square("map", [""; 4]) + "[[layer]]\n" + &square("layer.map", [""; 4]));
    folder.refuses("render a.toml --depth 3 -o a.png", 2, "a scene with layers");
    folder.refuses("render a.toml --start 0,0 -o a.png", 2, "a scene with layers");
    folder.refuses("points a.toml -o a.csv", 2, "the number of layers");
}
