//! What a map's variations do with the depth and the colour, and with each other's results.

use super::DepthRule;
use super::tests::{map, plain, variation};
use crate::game::Transform;
use crate::random::Seeder;
use crate::scene::Map;

/// The x, y, depth and colour of the walker that the tests move.
const WALKER: [f32; 4] = [0.6, 0.8, 2.0, 0.25];

fn weighted(terms: &[(&str, f64)]) -> Map {
    map(terms.iter().map(|&(name, weight)| variation(name, weight, &[])))
}

fn moved(map: &Map) -> [f32; 4] {
    Transform::new(map).apply(WALKER, &mut Seeder::new(5, [0, 0]).lanes())
}

#[track_caller]
fn assert_near(found: &[f32], wanted: &[f32]) {
    let is_near = found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-5);
    assert!(is_near, "{found:?} is not {wanted:?}");
}

#[test]
fn each_rule_says_which_terms_of_the_plane_pass_the_depth() {
    // `linear` and `checks` usually pass it, and `diamond` and `unpolar` do not.
    let terms = [("linear", 1.0), ("checks", 2.0), ("diamond", 4.0), ("unpolar", 8.0)];
    let flat = moved(&weighted(&terms));
    assert_eq!(flat[2], 2.0);
    for (rule, gain) in [(DepthRule::Usual, 3.0), (DepthRule::All, 15.0), (DepthRule::None, 0.0)] {
        let found = moved(&Map { depth_rule: Some(rule), ..weighted(&terms) });
        assert_near(&found, &[flat[0], flat[1], 2.0 * gain]);
    }
}

#[test]
fn the_depth_goes_through_the_stages_in_turn() {
    let terms = [("post_zscale", 3.0), ("linear", 0.5), ("zcone", 4.0), ("pre_ztranslate", 1.0)];
    assert_near(&moved(&weighted(&terms)), &[0.3, 0.4, 3.0 * (0.5 * 3.0 + 4.0)]);
    let turned = moved(&weighted(&[("pre_rotate_x", 1.0), ("linear", 1.0)]));
    assert_near(&turned, &[0.6, 2.0, -0.8]);
}

#[test]
fn flatten_acts_on_the_whole_of_its_stage() {
    let terms = [("flatten", 0.1), ("ztranslate", 5.0), ("linear", 1.0)];
    assert_near(&moved(&weighted(&terms)), &[0.6, 0.8, 0.0]);
    let lifted = [&terms[..], &[("post_ztranslate", 7.0)]].concat();
    assert_near(&moved(&weighted(&lifted)), &[0.6, 0.8, 7.0]);
}

#[test]
fn a_form_in_space_does_to_the_plane_what_its_compiled_twin_does() {
    for name in ["linear3D", "bubble", "hemisphere", "cylinder", "flux"] {
        let flat = weighted(&[(name, 0.7)]);
        let deep = Map { depth_rule: Some(DepthRule::Usual), ..flat.clone() };
        assert_near(&moved(&deep)[..2], &moved(&flat)[..2]);
    }
    for name in ["bubble", "hemisphere"] {
        let [x, y, depth, _] =
            moved(&Map { depth_rule: Some(DepthRule::None), ..map([plain(name)]) });
        assert_near(&[x * x + y * y + depth * depth], &[1.0]);
    }
}

#[test]
fn a_term_sees_only_the_terms_before_it() {
    // At a weight of 4 this is a whole turn, whose x replaces that of the sum so far.
    let terms = [("spherical", 2.0), ("rotate_x", 4.0), ("eyefish", 8.0)];
    assert_near(&moved(&weighted(&terms)), &[0.6 * 9.0, 0.8 * 11.0]);
}

#[test]
fn a_post_form_can_see_the_point_that_went_into_the_sum() {
    let crop = variation("post_smartcrop", 1.0, &[("radius", 5.0), ("static", 3.0)]);
    let others = ["spherical", "post_swirl"].map(plain);
    assert_near(&moved(&map(others.into_iter().chain([crop]))), &WALKER);
}

#[test]
fn a_direct_colour_is_mixed_with_the_blended_one() {
    let bands = map([plain("dc_linear"), plain("post_swirl")]);
    assert_near(&moved(&bands)[3..], &[0.8]);
    assert_near(&moved(&Map { direct_color_mix: 0.2, ..bands })[3..], &[0.25 + 0.2 * 0.55]);
}

#[test]
fn cells_shrink_to_their_sites() {
    let site = moved(&map([variation("hexes", 1.0, &[("scale", 0.0)])]));
    assert_near(&site, &[1.5, 3f32.sqrt() / 2.0]);
    let unchanged = moved(&map([variation("hexes", 1.0, &[("rotate", 0.0)])]));
    assert_near(&unchanged, &WALKER);
}

#[test]
fn a_caveat_holds_only_for_the_parameters_that_it_concerns() {
    let caveat = |distort| variation("crackle", 1.0, &[("distort", distort)]).caveat();
    assert!(caveat(0.0).is_none() && caveat(0.5).is_some());
    assert!(plain("hexes").caveat().is_none());
}
