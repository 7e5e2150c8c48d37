//! The same text means different scenes in different programs.

use std::f64::consts::LOG2_10;

use fernery_core::scene::{Interpolation, Tone};

use super::*;
use crate::formats::Dialect;
use crate::formats::flame::write;

const EMBER: &str = r#"version="EMBER-WIN-22""#;
const APOPHYSIS: &str = r#"version="Apophysis 7x""#;

#[test]
fn each_program_looks_colours_up_in_its_own_way() {
    for (attributes, lookup) in [
        (r#"version="flam3""#.into(), Interpolation::Step),
        (format!(r#"{EMBER} palette_mode="step""#), Interpolation::Floor),
        (format!(r#"{EMBER} palette_mode="linear""#), Interpolation::Fine),
        (APOPHYSIS.into(), Interpolation::Nearest),
    ] {
        let original = scene(&flame(&attributes, XFORM));
        assert_eq!(original.look.palette.as_ref().unwrap().interpolation(), lookup);
        assert_eq!(scene(&write(&original).unwrap().text), original);
    }
}

#[test]
fn opacity_is_linear_outside_flam3() {
    for (version, opacity, weight) in
        [(EMBER, 0.5, 0.5), (EMBER, 2.0, 2.0), (APOPHYSIS, 2.0, 1.0), ("", 0.5, 0.1)]
    {
        let xform = format!(r#"<xform weight="1" linear="1" opacity="{opacity}"/>"#);
        let found = scene(&flame(version, &xform)).system.maps()[0].opacity;
        assert!((libm::pow(found, LOG2_10) - weight).abs() < 1e-12, "{version} {opacity}");
    }
}

#[test]
fn a_chosen_dialect_overrides_the_version() {
    let children =
        r#"<xform weight="1" linear="1" opacity="0.5" color_speed="0.2" symmetry="0.2"/>"#;
    let options = Options { dialect: Some(Dialect::Flam3), ..Options::default() };
    let chosen = only_entry(&flame(EMBER, children), &options).scene.unwrap();
    assert_eq!(chosen, scene(&flame("", children)));
    let speed = |scene: &Scene| scene.system.maps()[0].color_speed;
    assert_eq!([speed(&chosen), speed(&scene(&flame(EMBER, children)))], [0.4, 0.2]);
}

#[test]
fn fractorium_skips_an_empty_final_xform_and_leads_a_dead_end_to_the_first_xform() {
    let children =
        format!(r#"{XFORM}<xform weight="1" linear="1" chaos="0 0"/><finalxform color="1"/>"#);
    let system = scene(&flame(EMBER, &children)).system;
    assert_eq!(system.xaos().unwrap()[1], [1.0, 0.0]);
    assert!(system.final_map().is_none());
}

#[test]
fn apophysis_has_its_own_angle_and_a_switch_for_density_estimation() {
    let turned = scene(&flame(&format!(r#"{APOPHYSIS} angle="0.5" estimator_radius="9""#), XFORM));
    assert_eq!(turned.camera.rotate, -0.5_f64.to_degrees());
    assert!(matches!(turned.look.tone, Tone::Flam3(tone) if tone.estimator.radius == 0.0));
}

#[test]
fn a_fixed_exposure_sets_what_a_hit_adds_inside_the_logarithm() {
    // The view has 8 units of area and 5 points for each pixel, so a hit would add 1/40.
    let view = format!(r#"{EMBER} size="40 20" scale="10" quality="5""#);
    let [usual, fixed] =
        ["0", "0.1"].map(|k2| scene(&flame(&format!(r#"{view} logscale_k2="{k2}""#), XFORM)).look);
    assert!(matches!(fixed.tone, Tone::Flam3(tone) if tone.contrast == 0.25));
    assert_eq!(fixed.brightness, usual.brightness.map(|brightness| 4.0 * brightness));
}

#[test]
fn a_lenient_reading_lists_what_the_maps_lack() {
    let text = flame(r#"passes="2""#, r#"<xform weight="1" nonesuch="1" opacity="11"/>"#);
    assert_eq!(only_entry(&text, &lenient()).left_out, [r#"the unknown variation "nonesuch""#]);
}
