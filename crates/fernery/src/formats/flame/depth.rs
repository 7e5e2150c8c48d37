//! What a flame's variations do with z, which 3D programs carry along even under a flat camera.
//!
//! In most flames z cannot change the picture: it never leaves 0, or nothing looks at it. Those
//! become scenes of the plane, which are faster. The maps of the others get their program's
//! [`DepthRule`].

use fernery_core::scene::{DepthRule, DepthTerms, Map, Paint, Variation};

use super::element::Element;
use super::variation_names::{base, stage};
use crate::formats::{Dialect, ParseError};

/// The attributes by which a camera looks at z.
const CAMERA: &str =
    "cam_pitch cam_roll cam_persp cam_perspective cam_dof cam_zdimish fernery_bank fernery_haze";

/// Our own attribute of a flame, which keeps z for a camera that is given later.
pub const KEEP: &str = "fernery_keep_depth";

/// The variations that had a z before Apophysis gave one to all of them. In a flame from that time,
/// an xform with none of these is flattened.
const OLD_SPATIAL: &str = "blur3D bubble bwraps crop cylinder falloff2 hemisphere julia3D julia3Dz \
    linear3D zblur zcone ztranslate flatten pre_crop pre_falloff2 pre_rotate_x pre_rotate_y \
    pre_ztranslate post_crop post_falloff2 post_rotate_x post_rotate_y";

/// Our own attribute of an xform, for a rule that is not the usual one, and its value for no rule.
pub const RULE: &str = "fernery_depth_rule";
pub const NO_RULE: &str = "off";

/// Settles how the `maps` of `flame` treat z. Each comes with its xform.
pub fn settle(flame: &Element, maps: &mut [(&Element, &mut Map)]) -> Result<(), ParseError> {
    let is_on = |key| flame.get(key).is_some_and(|attribute| !attribute.is_off());
    let (rule, is_old) = match flame.dialect {
        Dialect::JWildfire if is_on("preserve_z") => (DepthRule::All, false),
        Dialect::JWildfire => (DepthRule::None, false),
        Dialect::Ember => (DepthRule::Usual, false),
        _ => (DepthRule::Usual, !is_on("new_linear")),
    };
    let named = |name, weight| Variation::new(name, weight).map_err(|error| flame.error(error));
    for (_, map) in maps.iter_mut().filter(|(_, map)| is_old && !is_old_spatial(map)) {
        map.variations.push(named("flatten", 1.0)?);
    }
    let is_applied = |(xform, map): &&(&Element, &mut Map)| {
        if xform.name == "finalxform" { map.opacity > 0.0 } else { map.weight > 0.0 }
    };
    let applied: Vec<&Map> = maps.iter().filter(is_applied).map(|(_, map)| &**map).collect();
    let is_deep = matters(&applied, CAMERA.split(' ').any(is_on) || is_on(KEEP));

    for (xform, map) in maps {
        if is_deep {
            map.depth_rule = stated_rule(xform)?.unwrap_or(Some(rule));
        } else {
            (map.depth_terms, map.post_depth_terms) = (DepthTerms::NONE, DepthTerms::NONE);
            map.variations.retain(|variation| !variation.only_sets_depth());
            if map.depth_rule_in_force().is_none() {
                if is_old && xform.get("flatten").is_none_or(|given| given.is_off()) {
                    map.variations.retain(|variation| variation.name() != "flatten");
                }
                map.variations = flat(&map.variations);
            }
        }
        // An empty sum is the origin in a flame, whereas a map without variations is affine.
        if map.variations.is_empty() {
            map.variations.push(named("linear", 0.0)?);
        }
    }
    Ok(())
}

fn is_old_spatial(map: &Map) -> bool {
    map.variations.iter().any(|variation| {
        let name = variation.name();
        let curls_z =
            name == "curl3D" && variation.parameters().any(|it| it.0 == "cz" && it.1 != 0.0);
        curls_z || OLD_SPATIAL.split(' ').any(|known| known == name)
    })
}

fn stated_rule(xform: &Element) -> Result<Option<Option<DepthRule>>, ParseError> {
    let Some(stated) = xform.get(RULE) else { return Ok(None) };
    match DepthRule::ALL.iter().find(|rule| stated.is(rule.name())) {
        None if !stated.is(NO_RULE) => Err(stated.invalid("usual, all, none or off")),
        rule => Ok(Some(rule.copied())),
    }
}

/// Whether z leaves 0 in one of the `maps`, and then reaches the picture.
fn matters(maps: &[&Map], camera_shows_it: bool) -> bool {
    let terms = |map: &Map| [map.depth_terms, map.post_depth_terms];
    let shows = |map: &&Map| {
        map.formula.is_some()
            || terms(map).iter().any(DepthTerms::shows_depth)
            || matches!(map.paint, Paint::Distance(_))
            || map.variations.iter().any(Variation::shows_depth)
    };
    if !camera_shows_it && !maps.iter().any(shows) {
        return false;
    }
    maps.iter().any(|map| {
        let stages = |wanted: fn(&Variation) -> bool| {
            map.variations.iter().filter(move |it| wanted(it)).map(|it| stage(&it.name()))
        };
        let flattened_at = stages(|it| base(&it.name()) == "flatten").max();
        // A variation may see z before the map flattens it, unless both are terms of the sum.
        let is_seen =
            |at| stages(Variation::shows_depth).any(|seen| seen >= at && (seen, at) != (0, 0));
        map.formula.is_some()
            || terms(map).iter().any(DepthTerms::lifts)
            || stages(Variation::lifts).any(|at| flattened_at < Some(at) || is_seen(at))
    })
}

/// The `variations` as they act on the plane, in flam3's terms where it has them.
pub fn flat(variations: &[Variation]) -> Vec<Variation> {
    let is_linear = |variation: &Variation| variation.name() == "linear";
    let linear = |weight| Variation::new("linear", weight).ok();
    let mut flat: Vec<Variation> = Vec::new();
    for variation in variations {
        let gain = match &*variation.name() {
            "linear" | "linear3D" => variation.weight(),
            "flatten" => 0.0,
            "post_flatten" => continue,
            _ => {
                flat.push(variation.clone());
                continue;
            }
        };
        let earlier = flat.iter().position(is_linear);
        match earlier.and_then(|place| Some((place, linear(flat[place].weight() + gain)?))) {
            Some((place, total)) => flat[place] = total,
            None => flat.extend(linear(gain)),
        }
    }
    // A term of nothing matters only alone: without any term, `pre_` forms pass the point on.
    if flat.iter().any(|variation| !is_linear(variation) && stage(&variation.name()) == 0) {
        flat.retain(|variation| !is_linear(variation) || variation.weight() != 0.0);
    }
    flat
}
