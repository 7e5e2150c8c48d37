//! What the attributes of a flame and its xforms mean.

use fernery_core::scene::{
    Affine, Filter, FilterShape, Flam3Tone, Point, Samples, Size, Tone, Variation,
};

use super::*;
use crate::formats::flame::variation_names;

fn variations(attributes: &str) -> Vec<Variation> {
    near_scene(&xform(attributes)).system.maps()[0].variations.clone()
}

fn variation(name: &str, weight: f64, parameters: &[(&str, f64)]) -> Variation {
    let values = parameters.iter().map(|&(name, value)| (name, value.into()));
    Variation::new(name, weight).unwrap().with_values(values).unwrap()
}

#[test]
fn the_defaults_are_flam3s() {
    let Scene { camera, look, settings, name, .. } = scene(&flame("", XFORM));
    assert_eq!((name, camera.frame, camera.y_down), (None, Some([2.0, 2.0]), true));
    assert_eq!((settings.size, settings.supersample), (Some(Size::new(100, 100)), 1));
    assert_eq!((settings.samples, settings.burn_in), (Some(Samples::Quality(1.0)), Some(15)));
    assert_eq!((look.gamma, look.brightness), (Some(4.0), Some(4.0)));
    assert_eq!(look.tone, Tone::Flam3(Flam3Tone::default()));
    assert_eq!(look.filter, Some(Filter::new(FilterShape::Gaussian, 0.5)));
}

#[test]
fn zoom_narrows_the_frame_and_keeps_the_density() {
    let view = r#"size="800 400" center="1 -2" scale="100" rotate="30" quality="5""#;
    let zoomed = scene(&flame(&format!(r#"{view} zoom="1""#), XFORM));
    assert_eq!((zoomed.camera.center, zoomed.camera.rotate), (Some(Point::new(1.0, -2.0)), 30.0));
    assert_eq!(zoomed.camera.frame, Some([4.0, 2.0]));
    assert_eq!(zoomed.settings.samples, Some(Samples::Quality(20.0)));
    assert_eq!(scene(&flame(&format!(r#"{view} cam_zoom="2""#), XFORM)).camera, zoomed.camera);
}

#[test]
fn coefficients_come_column_by_column() {
    let scene = scene(&xform(r#"linear="1" coefs="1 2 3 4 5 6" post="0 1 -1 0 0 0""#));
    let map = &scene.system.maps()[0];
    assert_eq!(map.affine.apply(Point::new(1.0, 0.0)), Point::new(6.0, 8.0));
    assert_eq!(map.post, Affine::rotation(90.0));
}

#[test]
fn colours_alternate_and_the_later_speed_wins() {
    let xforms = r#"<xform weight="1" color_speed="0.1" symmetry="-1"/>
        <xform symmetry="1" color_speed="0.1" plotmode="off"/><xform color="0.3 0.9" opacity="0.5"/>"#;
    let scene = scene(&flame("", xforms));
    let found: Vec<_> =
        scene.system.maps().iter().map(|m| (m.color.unwrap(), m.color_speed, m.opacity)).collect();
    assert_eq!(found, [(0.0, 1.0, 1.0), (1.0, 0.1, 0.0), (0.3, 0.5, 0.5)]);
}

#[test]
fn xaos_rows_are_filled_or_cut_and_skip_the_final_xform() {
    let xforms = r#"<xform weight="1" chaos="0 "/><finalxform linear="2" weight="1"/>
        <xform weight="1" chaos="2 3 4"/>"#;
    let system = scene(&flame(r#"soloxform="1""#, xforms)).system;
    assert_eq!(system.xaos().unwrap(), [[0.0, 1.0], [2.0, 3.0]]);
    let maps = system.maps().iter().chain(system.final_map());
    assert_eq!(maps.map(|map| map.opacity).collect::<Vec<_>>(), [0.0, 1.0, 1.0]);
}

#[test]
fn symmetry_adds_a_mirror_and_turns() {
    let system = scene(&flame("", &format!(r#"{XFORM}<symmetry kind="-4"/>"#))).system;
    let added = &system.maps()[1..];
    let [quarter, half, back] = [90.0, 180.0, 270.0].map(Affine::rotation);
    let found: Vec<_> = added.iter().map(|map| map.as_affine().unwrap()).collect();
    assert_eq!(found, [Affine::scaling(-1.0, 1.0), quarter, half, back]);
    assert!(added.iter().all(|map| map.weight == 1.0 && map.color_speed == 0.0));
}

#[test]
fn no_variation_means_the_origin() {
    let system = scene(&xform(r#"coefs="1 0 0 1 5 5" swirl="0""#)).system;
    assert_eq!(system.maps()[0].as_affine(), Some(Affine::scaling(0.0, 0.0)));
}

#[test]
fn every_variation_and_parameter_is_read() {
    for name in Variation::names().filter(|name| !["linear3D", "flatten"].contains(name)) {
        let plain = variation(name, 0.5, &[]);
        if plain.only_sets_depth() {
            continue;
        }
        let parameters: Vec<_> =
            plain.parameters().zip(2..).map(|(p, i)| (p.0, i.into())).collect();
        let text: String = parameters.iter().map(|(p, v)| format!(" {name}_{p}=\"{v}\"")).collect();
        let found = variations(&format!("{text} {name}=\"0.5\""));
        assert_eq!(found[0], variation(name, 0.5, &parameters));
    }
}

#[test]
fn other_spellings_are_understood() {
    for (theirs, ours) in [
        (r#"Mobius="1" Re_A="2" Mobius_Im_D="3""#, r#"mobius="1" mobius_re_a="2" mobius_im_d="3""#),
        (r#"oscilloscope="1" oscope_damping="2""#, r#"oscilloscope="1" oscilloscope_damping="2""#),
        (r#"pre_bwraps2="1" pre_bwraps2_gain="3""#, r#"pre_bwraps="1" pre_bwraps_gain="3""#),
        (r#"linear3D="0.5" flatten="1" linear="0.25" zscale="2""#, r#"linear="0.75""#),
        (r#"flatten="1" swirl="1""#, r#"swirl="1""#),
        (r#"pre_swirl="1" flatten="1""#, r#"pre_swirl="1" linear="0""#),
        (r#"swirl="1" var1="13""#, r#"julia="1""#),
        (r#"var1="98""#, r#"mobius="1""#),
        (r#"var="0.5 0 2""#, r#"linear="0.5" spherical="2""#),
    ] {
        assert_eq!(variations(theirs), variations(ours));
    }
}

#[test]
fn every_number_of_flam3_is_a_variation() {
    let known = variation_names::flam3_names().filter(|name| Variation::new(name, 1.0).is_ok());
    assert_eq!(known.collect::<std::collections::HashSet<_>>().len(), 99);
}

#[test]
fn a_final_xform_counts_in_the_default_colours_of_those_after_it() {
    let system = scene(&flame("", &format!("{XFORM}<finalxform/>{XFORM}{XFORM}"))).system;
    assert_eq!([0, 1, 2].map(|index| system.color(index)), [0.0, 0.0, 1.0]);
}

#[test]
fn a_negative_scale_is_half_a_turn() {
    let turned = scene(&flame(r#"scale="20" rotate="210""#, XFORM));
    assert_eq!(scene(&flame(r#"scale="-20" rotate="30""#, XFORM)), turned);
}
