//! What passes quietly, what is left out only on request, and what is refused outright.

use super::*;

#[test]
fn settings_that_leave_the_picture_alone_pass_quietly() {
    let plain = scene(&flame("", XFORM));
    let attributes = r#"version="flam3" time="3" temporal_samples="9" cam_pitch="0.0" cam_zpos="2"
        white_level="220.0" post_symmetry_type="NONE" post_symmetry_order="3" novel="0"
        curves="0 0 1 0.5 0.5 1" red_curve="0 0 1 1 " gammaCurve_enabled="false"
        gammaCurve_point_count="1" gammaCurve_x0="1" gammaCurve_view_ymax="4""#;
    assert_eq!(scene(&flame(attributes, XFORM)), plain);
    for attributes in [
        r#"name="a" animate="1" var_color="1" mod_hue="0" mod_hue_speed="1" color_type="DIFFUSION""#,
        r#"julian="0" julian_power="nan" curl_c1="2" log_base="10" linear_fx_priority="0""#,
        r#"novelty="0" novelty_scale="2""#,
    ] {
        assert_eq!(scene(&xform(&format!(r#"linear="1" {attributes}"#))), plain);
    }
    scene(&xform(r#"log="1" log_base="2.71828""#));
    scene(&flame("", &format!(r#"{XFORM}<xform weight="0" novelty="1"/>"#)));
}

#[test]
fn what_would_change_the_picture_is_named_and_lenient_leaves_it_out() {
    let on_flame = |attributes| flame(attributes, XFORM);
    let on_xform = |attributes| xform(&format!(r#"linear="1" {attributes}"#));
    let beside = |child| flame("", &format!("{XFORM}\n{child}"));
    for (text, line, what) in [
        (on_flame(r#"post_symmetry_type="Z""#), 1, r#"the symmetry (post_symmetry_type="Z")"#),
        (on_flame(r#"filter_shape="sinc""#), 1, r#"the filter (filter_shape="sinc")"#),
        (on_flame(r#"angle="1""#), 1, r#"a rotation given only as angle="1""#),
        (
            on_flame(r#"a_enabled="true" a_point_count="1""#),
            1,
            r#"the motion curve (a_enabled="true")"#,
        ),
        (on_xform(r#"novelty_z="2" novelty="1""#), 2, r#"the unknown variation "novelty""#),
        (on_xform(r#"blur="0" blur_novelty="1""#), 2, r#"the unknown variation "blur_novelty""#),
        (on_xform(r#"linear_fx_priority="1""#), 2, r#"the parameter linear_fx_priority="1""#),
        (on_xform(r#"mod_gamma="1""#), 2, r#"the colour modifier (mod_gamma="1")"#),
        (beside("<xfrom/>"), 3, "the element <xfrom>"),
        (beside(r#"<symmetry kind="0"/>"#), 3, "a symmetry chosen at random (kind 0)"),
        (beside(r#"<color index="0" rgba="255 0 0 9"/>"#), 3, "the translucency of the palette"),
    ] {
        let error = only_entry(&text, &Options::default()).scene.unwrap_err();
        assert_eq!(error.to_string(), format!("line {line}: cannot draw {what}"));
        assert_eq!(error.remedy(), Some(Remedy::Lenient));
        let entry = only_entry(&text, &lenient());
        assert_eq!(entry.warnings, [format!("line {line}: ignored {what}")]);
        assert_eq!(entry.scene.unwrap(), scene(&flame("", XFORM)));
    }
}

#[test]
fn depth_matters_only_where_it_reaches_the_plane() {
    let with = |first| {
        flame("", &format!(r#"<xform weight="1" {first}/><xform weight="1" Spherical3D="1"/>"#))
    };
    let has_depth = |first| scene(&with(first)).system.maps()[1].depth_rule.is_some();
    assert!(!has_depth(r#"hemisphere="1" flatten="1""#));
    assert!(!has_depth(r#"linear="1" zscale="2""#));
    assert!(has_depth(r#"hemisphere="1""#));
    assert!(has_depth(r#"ztranslate="1""#));
}

#[test]
fn an_unknown_attribute_of_the_flame_is_a_warning() {
    let entry = only_entry(&flame(r#"gama="2""#, XFORM), &Options::default());
    assert_eq!(entry.warnings, [r#"line 1: ignored the unknown gama="2""#]);
    assert!(entry.scene.is_ok());
}

#[test]
fn faults_get_one_message_even_when_lenient() {
    for (text, message) in [
        (flame(r#"center="nan nan" scale="nan""#, XFORM), r#"line 1: center="nan nan" must be 2"#),
        (flame("\nscale=\"0\"", XFORM), r#"line 2: scale="0" must be above 0"#),
        (flame(r#"size="1.5 2""#, XFORM), r#"line 1: size="1.5 2" must be whole"#),
        (
            flame(r#"gamma="2,5""#, XFORM),
            r#"line 1: gamma="2,5" must be a finite number, with dec"#,
        ),
        (flame("", ""), "line 1: the flame has no transforms"),
        (flame("", r#"<xform weight="-1"/>"#), r#"line 2: weight="-1" must be 0 or more"#),
        (xform(r#"coefs="1 0 0 1""#), r#"line 2: coefs="1 0 0 1" must be 6 finite numbers"#),
        (xform(r#"var1="99""#), r#"line 2: var1="99" must be below 99"#),
    ] {
        let error = only_entry(&text, &lenient()).scene.unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn the_details_of_an_idle_feature_change_nothing() {
    for attributes in [
        r#"cam_dof="0" blur_curve="45""#,
        r#"background_type="SINGLE_COLOR" background_ul="1 0 0""#,
        r#"post_bokeh_size="2" novel="None""#,
    ] {
        assert_eq!(scene(&flame(attributes, XFORM)), scene(&flame("", XFORM)), "{attributes}");
    }
    let used = r#"pre_swirl="1" pre_disc="1" linear="1" polar="1""#;
    for attributes in
        [r#"var_order="pre_swirl pre_disc polar linear ""#, r#"yzCoefs="1 0 0 1 0 0""#]
    {
        assert_eq!(scene(&xform(&format!("{used} {attributes}"))), scene(&xform(used)));
    }
    assert!(refusal(&flame(r#"background_ul="1 0 0""#, XFORM)).contains("shaded background"));
}

#[test]
fn a_lenient_reading_draws_the_nearest_value_in_range() {
    for (key, range) in crate::formats::flame::ranges::RANGES {
        let is_of_xform = ["color", "color_speed", "symmetry", "opacity"].contains(&key);
        let with = |number: f64| {
            let value = vec![number.to_string(); if key == "background" { 3 } else { 1 }].join(" ");
            let attribute = format!(r#"{key}="{value}""#);
            if is_of_xform { xform(&attribute) } else { flame(&attribute, XFORM) }
        };
        let above = only_entry(&with(range.end() + 1.0), &lenient());
        assert_eq!(above.scene, Ok(scene(&with(*range.end()))), "{key}");
        assert!(above.warnings[0].contains(&format!("replaced {key}=")), "{key}");
        assert!(refusal(&with(range.end() + 1.0)).contains(key));
        let below = only_entry(&with(range.start() - 1.0), &lenient());
        assert_eq!(below.scene, Ok(scene(&with(*range.start()))), "{key}");
    }
}

#[test]
fn a_lenient_reading_mends_xaos_and_density_estimation() {
    let pair =
        |chaos| flame("", &format!(r#"{XFORM}<xform weight="1" linear="1" chaos="{chaos}"/>"#));
    for (faulty, mended) in [
        (pair("0 0"), pair("1 1")),
        (pair("2 -1"), pair("2 0")),
        (flame(r#"estimator_minimum="12""#, XFORM), flame(r#"estimator_minimum="9""#, XFORM)),
    ] {
        let entry = only_entry(&faulty, &lenient());
        assert_eq!((entry.scene, entry.warnings.len()), (Ok(scene(&mended)), 1));
        assert!(refusal(&faulty).contains("cannot draw"));
    }
}

#[test]
fn contrast_is_ignored_as_in_flam3() {
    let entry = only_entry(&flame(r#"contrast="2""#, XFORM), &Options::default());
    assert_eq!(entry.warnings, [r#"line 1: ignored contrast="2", as flam3 does"#]);
    assert_eq!(entry.scene, Ok(scene(&flame("", XFORM))));
}
