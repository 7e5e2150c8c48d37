//! Flames of JWildfire's come out as the mathematics of its renderer says.

use fernery::ndarray::{Array3, Axis};

use crate::support::{Folder, assert_near};

/// The density of [`square`], in shares of the points to a unit of area.
const DENSITY: f64 = 1.0 / 16.0;

/// Xforms that fill the square from -2 to 2 evenly, with a palette of one `color`.
fn square(color: &str) -> String {
    let xform = |shift| format!(r#"<xform weight="1" linear="1" coefs="0.5 0 0 0.5 {shift}"/>"#);
    let xforms = ["-1 -1", "-1 1", "1 -1", "1 1"].map(xform).concat();
    format!(r#"{xforms}<palette count="256" format="RGB">{}</palette>"#, color.repeat(256))
}

/// The picture of the middle of that square, in a flame with these `attributes` and `children`.
fn picture(attributes: &str, children: &str) -> Array3<f64> {
    let folder = Folder::new();
    let flame = format!(
        r#"<jwf-flame version="JWildfire V9.00" size="16 16" scale="8" quality="4000" gamma="1"
           brightness="8" low_density_brightness="0" {attributes}>{children}</jwf-flame>"#
    );
    folder.write("a.flame", flame);
    folder.picture("render a.flame")
}

#[track_caller]
fn assert_levels(picture: &Array3<f64>, expected: [f64; 3]) {
    for (channel, wanted) in expected.into_iter().enumerate() {
        let mean = picture.index_axis(Axis(2), channel).mean().unwrap();
        assert_near(mean, wanted, 1.0, &format!("channel {channel}"));
    }
}

fn log_density(density: f64, contrast: f64) -> f64 {
    2.0 * 8.0 * contrast * libm::log10(1.0 + density / contrast)
}

/// The level of a channel at full strength, for this log density and white level.
fn level(log_density: f64, white: f64) -> f64 {
    255.0 * 200.0 / white * log_density
}

#[test]
fn the_tone_curve_follows_contrast_white_level_and_balance() {
    let plain = level(log_density(DENSITY, 1.0), 220.0);
    assert_levels(&picture("", &square("FF00FF")), [plain, 0.0, plain]);
    let changed = level(log_density(DENSITY, 0.05), 150.0);
    let attributes = r#"contrast="0.05" white_level="150" balancing_blue="0.5""#;
    assert_levels(&picture(attributes, &square("FF00FF")), [changed, 0.0, changed / 2.0]);
}

#[test]
fn a_layers_weight_scales_its_colour_and_not_its_density() {
    let layer = |attributes, color| format!("<layer {attributes}>{}</layer>", square(color));
    let layers =
        [(r#"weight="0.5""#, "FF0000"), (r#"weight="2""#, "0000FF"), (r#"visible="0""#, "00FF00")];
    let full = level(log_density(DENSITY, 1.0), 220.0);
    let children = layers.map(|(attributes, color)| layer(attributes, color)).concat();
    assert_levels(&picture("", &children), [full / 4.0, 0.0, full]);
}

#[test]
fn motion_blur_adds_moments_that_fade() {
    // The moments are at the frames 2, 2 and 1, and at frame 2 the view is far from the square.
    let curve = r#"centreXCurve_enabled="true" centreXCurve_point_count="2" centreXCurve_x0="1"
        centreXCurve_y0="0" centreXCurve_x1="2" centreXCurve_y1="100""#;
    let blur = r#"frame="2" motion_blur_length="2" motion_blur_timestep="1" motion_blur_decay="2""#;
    let blurred = picture(&format!("{curve} {blur}"), &square("FF0000"));
    // So only the second moment of the trail is seen, which has a third of the iterations.
    let fading = 1.0 - 0.07 * 2.0 * 4.0 / 2.0;
    let expected = level(3.0 * log_density(DENSITY / 9.0, 1.0), 220.0) * fading;
    assert_levels(&blurred, [expected, 0.0, 0.0]);
}

#[test]
fn a_background_is_shaded_between_its_corners() {
    let corners = r#"center="100 0" background_type="GRADIENT_2X2" background_ul="1 0 0"
        background_ur="1 1 0" background_ll="0 0 0" background_lr="0 1 0""#;
    let picture = picture(corners, &square("FFFFFF"));
    for step in 0..16 {
        let (down, across) = (picture[[step, 5, 0]], picture[[5, step, 1]]);
        assert_near(across, 17.0 * step as f64, 9.0, "green across");
        assert_near(down, 255.0 - across, 2.0, "red down");
    }
}

#[test]
fn a_flame_keeps_its_pixels_through_a_recipe_a_scene_file_and_a_flame() {
    let folder = Folder::new();
    let original = folder.picture("render layers.flame");
    folder.write("recipe.png", folder.read("out.png"));
    folder.run("convert layers.flame -o copy.toml");
    folder.run("convert layers.flame -o copy.flame");
    for copy in ["recipe.png", "copy.toml", "copy.flame", "layers.flame -j 1 --simd scalar"] {
        assert!(folder.picture(&format!("render {copy}")) == original, "{copy}");
    }
}
