//! Flames come out as the programs that wrote them draw them.

use crate::support::{Folder, assert_near};

/// A flame that fills its view evenly, with one place in a palette whose entries `palette` gives.
fn square(attributes: &str, color: f64, palette: impl Fn(usize) -> &'static str) -> String {
    let xform = |shift| {
        let blend = format!(r#"color="{color}" color_speed="1""#);
        format!(r#"<xform weight="1" linear="1" {blend} coefs="0.5 0 0 0.5 {shift}"/>"#)
    };
    let xforms = ["-1 -1", "-1 1", "1 -1", "1 1"].map(xform).concat();
    let colors: String = (0..256).map(palette).collect();
    format!(
        r#"<flame size="16 16" scale="8" quality="400" estimator_radius="0" {attributes}>
           {xforms}<palette count="256" format="RGB">{colors}</palette></flame>"#
    )
}

/// The mean level of each channel.
fn mean(folder: &Folder, arguments: &str) -> [f64; 3] {
    let picture = folder.picture(&format!("render {arguments}"));
    [0, 1, 2].map(|channel| picture.index_axis(fernery::ndarray::Axis(2), channel).mean().unwrap())
}

#[test]
fn a_colour_is_looked_up_as_its_program_does() {
    let folder = Folder::new();
    // Of this colour, 255 times is 229.7 and 256 times is 230.6.
    let palette = |index| if index == 229 { "00FF00" } else { "FF0000" };
    for (version, flags, channel) in
        [("EMBER-1", "", 1), ("EMBER-1", "--dialect flam3", 0), ("Apophysis 7x", "", 0)]
    {
        let attributes = format!(r#"version="{version}" palette_mode="step""#);
        folder.write("a.flame", square(&attributes, 0.9008, palette));
        let levels = mean(&folder, &format!("a.flame {flags}"));
        assert!(levels[channel] > 100.0 && levels[1 - channel] == 0.0, "{version}: {levels:?}");
    }
}

#[test]
fn a_flat_area_has_its_exact_blend_of_two_sharply_different_colours() {
    let folder = Folder::new();
    // 255 times this colour is 100.23. The first map keeps the colour that the others give.
    let flame = square(r#"version="EMBER-1""#, 100.23 / 255.0, |i| ["FF0000", "00FF00"][i % 2]);
    let flame = flame.replacen(r#"color_speed="1""#, r#"color_speed="0" chaos="0""#, 1);
    folder.write("a.flame", flame);
    let [red, green, _] = mean(&folder, "a.flame --brightness 1");
    assert_near(green / (red + green), 0.23, 0.01, "the share of green");
}

#[test]
fn colour_curves_reshape_the_levels_and_repeat_from_the_recipe() {
    let folder = Folder::new();
    folder.write("plain.flame", square("", 0.0, |_| "808080"));
    let curves = r#"overall_curve="0 0 1 0.5" blue_curve="0 1 1 0""#;
    folder.write("curved.flame", square(curves, 0.0, |_| "808080"));
    let ([grey, ..], [red, _, blue]) =
        (mean(&folder, "plain.flame"), mean(&folder, "curved.flame"));
    assert!(grey > 50.0);
    assert_near(red, grey / 2.0, 0.3, "red");
    assert_near(blue, 255.0 - grey / 2.0, 0.3, "blue");

    folder.run("render curved.flame -o first.png");
    assert!(folder.picture("render first.png") == folder.decode("first.png"));
}

#[test]
fn curves_may_spare_the_background() {
    let folder = Folder::new();
    for (spares, level) in [(false, 204.0), (true, 51.0)] {
        let look = format!(
            "[look]\nbackground = '#333333'\n[look.curves]\nspare_background = {spares}\n\
             overall = [[0, 0], [0.2, 0.8], [1, 1]]"
        );
        folder.write("a.toml", format!("[[map]]\nscale = 0.5\n{look}"));
        let picture = folder.picture("render a.toml --size 40x40 -n 1000 --view -1,-1,1,1");
        assert_eq!(picture[[0, 0, 0]], level);
    }
}

#[test]
fn walkers_start_within_the_range_that_the_flame_gives() {
    let folder = Folder::new();
    // The map moves nothing, so every point is a start. The view is a quarter of their square.
    let flame = r#"<flame size="8 8" scale="4" rand_range="2"><xform weight="1" linear="1"/>
        <color index="0" rgb="255 0 0"/></flame>"#;
    folder.write("a.flame", flame);
    let share = folder.hits("render a.flame -n 1e7").sum() as f64 / 1e7;
    assert_near(share, 0.25, 0.05, "the share in view");
}

#[test]
fn a_picture_that_a_lenient_reading_empties_names_what_was_left_out() {
    let folder = Folder::new();
    let flame = r#"<flame size="64 64"><xform weight="1" nonesuch="1"/>
        <color index="0" rgb="255 0 0"/></flame>"#;
    folder.write("a.flame", flame);
    let (_, messages) = folder.run("render a.flame --lenient -n 1e5 -o a.png");
    assert!(messages.contains(r#"drawn without the unknown variation "nonesuch""#), "{messages}");
    assert!(!messages.contains("--point-size") && !messages.contains("cycle"), "{messages}");
}
