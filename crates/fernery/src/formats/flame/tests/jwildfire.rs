//! What JWildfire's attributes become in a scene.

use fernery_core::scene::{Affine, Color, Paint, Point, Scene};

use super::{XFORM, flame, refusal, scene};

const VERSION: &str = r#"version="JWildfire V9.00""#;

fn text_of_xform(attributes: &str) -> String {
    flame(VERSION, &format!(r#"<xform weight="1" {attributes}/>"#))
}

fn of_xform(attributes: &str) -> Scene {
    scene(&text_of_xform(&format!(r#"linear="1" {attributes}"#)))
}

#[test]
fn each_type_of_colouring_has_its_paint() {
    let orange = Some(Color::from_bytes([255, 128, 0]));
    for (kind, paint, speed) in [
        ("DIFFUSION", Paint::Palette, 0.25),
        ("NONE", Paint::Keep, 0.0),
        ("CYCLIC", Paint::Cycle(0.5), 0.0),
        ("TARGET", Paint::Toward { color: orange, share: 0.25 }, 0.0),
        ("TARGETG", Paint::Toward { color: None, share: 0.25 }, 0.25),
        ("DISTANCE", Paint::Distance(1.5 * 254.0 / 256.0), 0.0),
    ] {
        let scene =
            of_xform(&format!(r#"color_type="{kind}" symmetry="0.5" targetcolor="1 0.5 0""#));
        let map = &scene.system.maps()[0];
        assert_eq!((map.paint, map.color_speed), (paint, speed), "{kind}");
    }
    assert!(refusal(&text_of_xform(r#"color_type="PLAID""#)).contains("must be NONE, DIFFUSION"));
}

#[test]
fn a_priority_moves_a_variation_to_another_stage() {
    let listed = |attributes| {
        let scene = of_xform(attributes);
        let variations = scene.system.maps()[0].variations.iter();
        let names = variations.map(|it| it.name() + if it.adds() { "+" } else { "" });
        names.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(listed(r#"swirl="1" swirl_fx_priority="-1""#), "linear pre_swirl+");
    assert_eq!(listed(r#"swirl="1" swirl_fx_priority="1""#), "linear post_swirl+");
    assert_eq!(listed(r#"pre_blur="1" pre_blur_fx_priority="0""#), "linear");
    assert_eq!(listed(r#"post_curl="1" post_curl_fx_priority="-1""#), "linear pre_curl");
    assert_eq!(
        listed(r#"post_swirl="1" post_curl="1" post_curl_fx_priority="0""#),
        "post_curl linear post_swirl"
    );
    // It adds half of the point to the point.
    let scene = of_xform(r#"linear3D="0.5" linear3D_fx_priority="1""#);
    assert_eq!(scene.system.maps()[0].as_affine(), Some(Affine::scaling(1.5, 1.5)));

    let amid = text_of_xform(r#"linear="1" post_curl="1" post_curl_fx_priority="0" swirl="1""#);
    assert!(refusal(&amid).contains(r#"post_curl_fx_priority="0""#));
}

#[test]
fn a_variation_of_no_weight_still_sets_its_colour() {
    let scene = of_xform(r#"dc_linear="0" swirl="0""#);
    let [_, painter] = &scene.system.maps()[0].variations[..] else { panic!("{scene:?}") };
    assert!(painter.sets_color() && painter.weight() as f32 == 0.0);
    assert!(refusal(&text_of_xform(r#"linear="1" dc_plaid="0""#)).contains("dc_plaid"));
}

#[test]
fn the_moments_of_a_moving_camera_are_placed_as_it_sees_them() {
    let curve = r#"camRollCurve_enabled="true" camRollCurve_point_count="2" camRollCurve_x0="0"
        camRollCurve_y0="90" camRollCurve_x1="1" camRollCurve_y1="0""#;
    let blur = r#"center="1 0" motion_blur_length="2" motion_blur_timestep="1""#;
    let scene = scene(&flame(&format!("{VERSION} {curve} {blur}"), XFORM));
    assert_eq!((scene.layers.len(), scene.layers[0].placement), (2, Affine::IDENTITY));
    let Point { x, y } = scene.layers[1].placement.apply(Point::new(2.0, 0.0));
    assert!((x - 1.0).abs() + (y - 1.0).abs() < 1e-12, "{x} {y}");
}

#[test]
fn what_is_not_drawn_is_refused_by_name() {
    for (text, name) in [
        (flame(&format!(r#"{VERSION} sld_render_enabled="1""#), XFORM), "solid rendering"),
        (flame(&format!(r#"{VERSION} background_image="a.png""#), XFORM), "the image"),
        (text_of_xform(r#"text_wf="1" text_wf_text="41""#), "text_wf"),
        (text_of_xform(r#"custom_wf="1" custom_wf_code="41""#), "custom_wf"),
        (text_of_xform(r#"obj_mesh_wf="1""#), "obj_mesh_wf"),
    ] {
        assert!(refusal(&text).contains(name), "{}", refusal(&text));
    }
}
