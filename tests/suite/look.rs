//! Tone mapping.

use fernery::ndarray::{Array3, Axis};

use crate::support::{Folder, assert_near};

fn mean(picture: &Array3<f64>) -> f64 {
    picture.mean().unwrap()
}

fn distance(a: &Array3<f64>, b: &Array3<f64>) -> f64 {
    mean(&(a - b).mapv(f64::abs))
}

/// A system whose measure is uniform on the unit square.
fn with_square(folder: Folder) -> Folder {
    folder.write("square.csv", ".5,0,0,.5,0,0\n.5,0,0,.5,.5,0\n.5,0,0,.5,0,.5\n.5,0,0,.5,.5,.5\n");
    folder
}

#[test]
fn more_iterations_give_less_noise_at_the_same_brightness() {
    let folder = Folder::new();
    for preset in ["fern", "dragon", "maple", "sierpinski", "dahlia"] {
        let render = |count, seed| {
            folder.picture(&format!("render {preset} --size 200x200 -n {count} --seed {seed}"))
        };
        let (few, many) = (render("1e6", 1), render("1e7", 1));
        assert_near(mean(&few) / mean(&many), 1.0, 0.02, preset);
        assert!(
            distance(&many, &render("1e7", 2)) < 0.7 * distance(&few, &render("1e6", 2)),
            "{preset}"
        );
    }
}

#[test]
fn a_preview_predicts_the_poster() {
    let folder = Folder::new();
    let [small, large] = ["400x280", "1600x1120"]
        .map(|size| folder.picture(&format!("render dragon --size {size} --quality 50")));
    assert_near(mean(&small) / mean(&large), 1.0, 0.02, "the ratio of their brightness");
}

#[test]
fn a_transparent_picture_over_any_background_is_the_opaque_one() {
    let folder = Folder::new();
    let scene = "render maple --size 200x200 -n 2e6";
    for (bits, tolerance) in [(8, 2.0), (16, 0.01)] {
        let clear = folder.picture(&format!("{scene} --bits {bits} --transparent"));
        for (name, background) in
            [("black", [0.0; 3]), ("white", [255.0; 3]), ("#204080", [32.0, 64.0, 128.0])]
        {
            let opaque = folder.picture(&format!("{scene} --bits {bits} --background {name}"));
            assert_eq!([0, 1, 2].map(|channel| opaque[(0, 0, channel)]), background);
            for ((row, column, channel), &level) in opaque.indexed_iter() {
                let alpha = clear[(row, column, 3)] / 255.0;
                assert_near(
                    alpha * clear[(row, column, channel)] + (1.0 - alpha) * background[channel],
                    level,
                    tolerance,
                    name,
                );
            }
        }
    }
}

#[test]
fn faint_edges_keep_their_full_colour() {
    let clear =
        Folder::new().picture("render fern --size 150x250 -n 1e6 --transparent --palette #40c080");
    let pixels = clear.lanes(Axis(2)).into_iter().filter(|pixel| pixel[3] > 0.0);
    let faint = pixels.inspect(|pixel| {
        (0..3).for_each(|i| assert_near(pixel[i], [64.0, 192.0, 128.0][i], 1.0, "a channel"))
    });
    assert!(faint.filter(|pixel| pixel[3] < 60.0).count() > 100);
}

#[test]
fn dithering_keeps_the_mean_between_two_levels() {
    let folder = with_square(Folder::new());
    // The picture is so dim and even that every pixel lies between the same two levels.
    let scene = "render square.csv --view 0,0,1,1 --size 64x64 --depth 9 --start .5,.5 --palette white --gamma 1 --brightness 0.013";
    let (deep, shallow) = (folder.picture(&format!("{scene} --bits 16")), folder.picture(scene));
    assert!(deep.iter().all(|level| (3.2..3.4).contains(level)));
    assert_near(mean(&shallow), mean(&deep), 0.03, "the mean level");
}

#[test]
fn the_stem_shows_and_edges_are_smooth() {
    let folder = Folder::new();
    let fern = folder.picture("render fern --size 400x700 -n 2e7 --palette white");
    let brightest = fern.index_axis(Axis(0), 650).iter().copied().fold(0.0, f64::max);
    assert!(brightest > 128.0, "{brightest}");

    // A slanted side moves by the same small step in every row, where a jagged one jumps by a pixel.
    let square = with_square(folder)
        .picture("render square.csv --size 100x100 --rotate 10 -n 1e8 --palette white");
    let covered = |row: usize| {
        (0..25).map(|column| square[(row, column, 0)]).sum::<f64>() / square[(50, 50, 0)]
    };
    for row in 30..70 {
        assert_near(
            covered(row) - covered(row + 1),
            libm::tan(10f64.to_radians()),
            0.15,
            "the step of a side",
        );
    }
}

/// On a uniform measure of density 1 the log density is brightness × 268/256 × ln 2.
#[test]
fn flam3s_curve_follows_its_formula() {
    let folder = with_square(Folder::new());
    let scene = "render square.csv --view 0.25,0.25,0.75,0.75 --size 32x32 -n 2e7 --tone flam3 --palette #ff8000 --bits 16";
    let picture = folder.picture(&format!("{scene} --brightness 0.5 --gamma 2"));
    // Density estimation keeps 1 / (1 + 4 exp(-4.5)) of a dense cell, and a little less of one that is less so.
    let alpha = (0.5 * 268.0 / 256.0 * std::f64::consts::LN_2).sqrt();
    let red = picture.index_axis(Axis(2), 0).mean().unwrap();
    assert!((256.0 * alpha * 0.978 - 0.5..256.0 * alpha).contains(&red), "{red}");
    assert_near(
        picture.index_axis(Axis(2), 1).mean().unwrap() + 0.5,
        (red + 0.5) * 128.0 / 255.0,
        0.1,
        "green",
    );
}

#[test]
fn a_dot_has_the_size_asked_for() {
    let folder = Folder::new();
    let (_, warning) = folder.run("render fern --maps 1 --size 400x400 -n 1e5");
    assert!(warning.contains("nearly empty"), "{warning}");
    let dot = folder
        .picture("render fern --maps 1 --size 400x400 -n 1e5 --point-size 20 --palette white");
    let area = dot.index_axis(Axis(2), 0).iter().filter(|&&level| level > 200.0).count();
    assert_near(area as f64, 314.0, 35.0, "the area of a disc");
}

#[test]
fn both_ends_of_a_palette_file_are_reached() {
    let folder = Folder::new();
    folder.write("three.MAP", "255 0 0\r\n0 255 0\r\n0 0 255\r\n");
    let picture =
        folder.picture("render dragon --size 120x90 -n 1e6 --palette three.MAP --brightness 5");
    for color in [[255.0, 0.0, 0.0], [0.0, 0.0, 255.0]] {
        assert!(
            picture.lanes(Axis(2)).into_iter().any(|pixel| pixel.iter().eq(&color)),
            "{color:?}"
        );
    }
}

#[test]
fn a_colour_between_two_entries_of_a_linear_palette_is_exact() {
    let folder = Folder::new();
    // The place is three tenths of the way from the first of 256 entries to the second.
    let xform = |x| {
        format!(
            "<xform weight='1' color='{}' color_speed='1' linear='1' coefs='.5 0 0 .5 {x} 0'/>",
            0.3 / 256.0
        )
    };
    let colors = "<color index='0' rgb='200 0 0'/><color index='1' rgb='0 0 200'/>";
    let attributes = "size='9 9' scale='4' quality='1000' palette_mode='linear' brightness='0.01'";
    folder.write(
        "line.flame",
        format!("<flame {attributes}>{}{}{colors}</flame>", xform(0.5), xform(-0.5)),
    );
    let picture = folder.picture("render line.flame --transparent --bits 16");
    for (channel, expected) in [(0, 140.0), (2, 60.0)] {
        assert_near(picture[(4, 4, channel)], expected, 0.5, "a channel");
    }
}
