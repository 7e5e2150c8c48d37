//! The cameras and the affine maps of 3D flames.

use fernery_core::scene::{DepthTerms, Focus, Point, Tone};

use super::*;

const JWILDFIRE: &str = r#"version="JWildfire V9" size="100 100" scale="50" filter="0""#;

#[test]
fn apophysis_states_radians_and_tenths() {
    let attributes =
        r#"cam_pitch="0.5" cam_yaw="-1" cam_perspective="0.2" cam_zpos="3" cam_dof="4""#;
    let projection = scene(&flame(attributes, XFORM)).camera.projection;
    assert_eq!([projection.pitch, projection.yaw], [0.5, -1.0].map(f64::to_degrees));
    assert_eq!(
        [projection.perspective, projection.height, projection.blur.amount],
        [0.2, 3.0, 0.4]
    );
    assert_eq!(projection.blur.focus, Focus::Plane(0.0));
}

#[test]
fn jwildfire_turns_about_the_origin_once_it_looks_at_depth() {
    let center = |more: &str| {
        let attributes = format!(r#"{JWILDFIRE} center="1 0" rotate="90" {more}"#);
        let Point { x, y } = scene(&flame(&attributes, XFORM)).camera.center.unwrap();
        [x.round(), y.round()]
    };
    assert_eq!(center(""), [1.0, 0.0]);
    for more in [r#"cam_persp="0.1""#, r#"cam_dof="1""#, r#"cam_zdimish="1""#] {
        assert_eq!(center(more), [0.0, -1.0], "{more}");
    }
}

#[test]
fn jwildfires_camera_shrinks_its_subject_as_it_backs_away() {
    let read = |more: &str| {
        let scene = scene(&flame(&format!("{JWILDFIRE} {more}"), XFORM));
        let Tone::Flam3(tone) = scene.look.tone else { panic!("{:?}", scene.look.tone) };
        (scene.camera.frame.unwrap()[0], tone.contrast)
    };
    // At half the size it has four times the density, which a contrast divides.
    let ((width, contrast), far) = (read(""), read(r#"cam_pos_z="1""#));
    assert_eq!(far, (2.0 * width, contrast / 4.0));
}

#[test]
fn a_3d_affine_is_kept_only_if_its_depth_can_be_seen() {
    let xform = r#"<xform weight="1" linear3D="1" coefs="1 0 0 1 0 0" yzPost="1 0 0 0.5 2 3"/>"#;
    let map = |camera: &str| {
        scene(&flame(&format!("{JWILDFIRE} {camera}"), xform)).system.maps()[0].clone()
    };
    assert_eq!(map(r#"cam_pitch="1""#).post3().apply([1.0, 1.0, 1.0]), [1.0, 3.0, 3.5]);
    assert_eq!((map("").post.f, map("").post_depth_terms), (2.0, DepthTerms::NONE));
}

#[test]
fn what_the_camera_cannot_do_is_named() {
    let waves = r#"<xform weight="1" waves="1" coefs="1 0 0 1 0 0" yzCoefs="0 1 1 0 0 0"/>"#;
    for (attributes, xform, what) in [
        (r#"cam_dof="1" cam_dof_shape="SNOWFLAKE""#, XFORM, "the bokeh"),
        (r#"cam_pos_z="-2""#, XFORM, "a camera past the origin"),
        ("", waves, "after a 3D transform"),
    ] {
        let message = refusal(&flame(&format!("{JWILDFIRE} {attributes}"), xform));
        assert!(message.contains(what), "{message}");
    }
}
