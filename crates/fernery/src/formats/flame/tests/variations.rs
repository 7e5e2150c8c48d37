//! The names, the order and the depth of an xform's variations.

use fernery_core::scene::{DepthRule, Map, Variation};

use super::*;

/// The map of one xform with these `attributes`, in a flame with those of `program`.
fn map_in(program: &str, attributes: &str) -> Map {
    let text = flame(program, &format!(r#"<xform weight="1" {attributes}/>"#));
    scene(&text).system.maps()[0].clone()
}

fn names(program: &str, attributes: &str) -> String {
    let names: Vec<_> =
        map_in(program, attributes).variations.iter().map(Variation::name).collect();
    names.join(" ")
}

#[test]
fn every_other_name_leads_to_its_variation() {
    for info in Variation::catalog() {
        for other in &info.other_names {
            let (name, dialect) = other.split_once('@').unwrap_or((other, "flam3"));
            let dialect = crate::formats::Dialect::ALL.iter().find(|it| it.name() == dialect);
            let key = name.to_ascii_lowercase();
            let meanings = super::super::variation_names::meanings(&key, *dialect.expect(other));
            assert!(meanings.iter().any(|meaning| meaning.info == info), "{other}");
        }
    }
}

#[test]
fn a_shared_name_is_told_by_the_parameters_or_the_dialect() {
    assert_eq!(names("", r#"splits="1" splits_x="2" splits_lshear="0""#), "splits");
    assert_eq!(names("", r#"post_splits="1" post_splits_lshear="2""#), "post_sheared_splits");
    assert_eq!(names("", r#"pre_blur="1" swirl="1""#), "pre_blur swirl");
    assert_eq!(names(r#"version="EMBER-1""#, r#"pre_blur="1" swirl="1""#), "pre_disc_blur swirl");
}

#[test]
fn a_parameter_may_go_by_a_short_name_but_its_full_name_wins() {
    let power = |attributes| {
        let map = map_in("", &format!(r#"linear="1" post_scrop="1" {attributes}"#));
        map.variations[1].parameters().next()
    };
    assert_eq!(power(r#"post_scrop_power="5""#), Some(("power", 5.0)));
    let radius = map_in("", r#"xtrb="1" xtrb_radius="3" radius="2" width="0.25""#);
    let values: Vec<_> = radius.variations[0].parameters().skip(1).take(2).collect();
    assert_eq!(values, [("radius", 3.0), ("width", 0.25)]);
}

#[test]
fn a_post_form_that_ember_guards_leaves_an_empty_sum_at_the_origin() {
    let ember = r#"version="EMBER-1""#;
    assert_eq!(names(ember, r#"post_scry="1" post_exp="1" post_foci="1""#), "post_exp post_foci");
    assert_eq!(names(ember, r#"swirl="1" post_scry="1""#), "swirl post_scry");
}

#[test]
fn the_weight_of_post_curl_may_scale_its_parameters() {
    let curl = |program, attributes| map_in(program, &format!(r#"swirl="1" {attributes}"#));
    let theirs = curl(r#"version="Apophysis""#, r#"post_curl="0.5" post_curl_c2="3""#);
    let ours = curl("", r#"post_curl="1" post_curl_c1="0.5" post_curl_c2="1.5""#);
    assert_eq!(theirs.variations, ours.variations);
}

#[test]
fn a_flame_whose_formulas_grow_too_long_is_refused_on_the_way() {
    let xforms =
        r#"<xform weight="1" crackle2="1" Voron="1" xtrb="1" dc_perlin="1"/>"#.repeat(2000);
    assert!(refusal(&flame("", &xforms)).contains("the variations come to over"));
}

#[test]
fn numbered_repeats_have_parameters_of_their_own() {
    let map = map_in("", r#"julian="1" julian_power="2" julian#1#="3" julian#1#_power="4""#);
    let power = |it: &Variation| (it.weight(), it.parameters().next().unwrap().1);
    assert_eq!(map.variations.iter().map(power).collect::<Vec<_>>(), [(1.0, 2.0), (3.0, 4.0)]);
}

#[test]
fn var_order_orders_the_forms_and_the_terms_that_read_the_sum() {
    let forms = r#"pre_disc="1" pre_swirl="1" disc="1" swirl="1""#;
    let order = r#"var_order="pre_swirl pre_disc swirl dc_linear disc""#;
    assert_eq!(names("", &format!("{forms} {order}")), "pre_swirl pre_disc disc swirl");
    let reading = names("", &format!(r#"{forms} dc_linear="1" {order}"#));
    assert_eq!(reading, "pre_swirl pre_disc swirl dc_linear disc");
}

#[test]
fn each_program_has_its_rule_for_the_depth() {
    let lifted = r#"linear="1" zcone="1""#;
    for (program, rule) in [
        (r#"version="EMBER-1""#, DepthRule::Usual),
        (r#"version="JWildfire" preserve_z="1""#, DepthRule::All),
        (r#"version="JWildfire""#, DepthRule::None),
    ] {
        assert_eq!(map_in(&format!(r#"{program} cam_pitch="1""#), lifted).depth_rule, Some(rule));
        assert_eq!(names(program, lifted), "linear");
    }
}

#[test]
fn old_flames_flatten_the_xforms_that_knew_no_depth() {
    let second = |attributes| {
        let xforms = r#"<xform weight="1" zcone="1"/><xform weight="1" swirl="1"/>"#;
        scene(&flame(attributes, xforms)).system.maps()[1].variations.len()
    };
    assert_eq!(second(r#"cam_pitch="1""#), 2);
    assert_eq!(second(r#"cam_pitch="1" new_linear="1""#), 1);
}

#[test]
fn depth_rules_and_direct_colours_survive_writing() {
    let xforms = r#"<xform weight="1" zcone="1" dc_linear="1" var_color="0.5" fernery_depth_rule="all"/>
        <xform weight="1" spherical3D="1" linear3D="1"/><xform weight="1" disc="1" fernery_depth_rule="off"/>"#;
    let original = scene(&flame(r#"new_linear="1""#, xforms));
    assert_eq!(original.system.maps()[0].direct_color_mix, 0.5);
    let text = super::super::write(&original).unwrap().text;
    assert_eq!(scene(&text).system, original.system);
}

#[test]
fn a_variation_that_is_not_exact_says_so() {
    let entry = only_entry(&xform(r#"crackle="1" crackle_distort="1""#), &Options::default());
    assert!(entry.warnings[0].contains("crackle is not exact"), "{:?}", entry.warnings);
}
