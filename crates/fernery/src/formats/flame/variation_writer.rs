//! A map's variations as the attributes of an xform.

use fernery_core::scene::{DepthRule, Map, Scene, Variation};

use super::{depth, own, variation_names};
use crate::formats::number::exact;

/// What a whole scene does with the depth, which decides how each of its maps is written.
#[derive(Clone, Copy)]
pub struct DepthUse {
    /// Whether any map has a rule for it, or terms of it in an affine map.
    pub has_rules: bool,
    /// Whether a 3D program would let it move the picture's points.
    is_shown: bool,
}

impl DepthUse {
    pub fn of(scene: &Scene) -> Self {
        let maps = || scene.system.maps().iter().chain(scene.system.final_maps());
        Self {
            has_rules: maps()
                .any(|map| map.depth_rule_in_force().is_some() || map.has_depth_terms()),
            is_shown: scene.camera.projection.shows_depth()
                || maps().flat_map(|map| &map.variations).any(Variation::shows_depth),
        }
    }
}

/// The attributes for the variations of `map`. What they cannot say, or flam3 cannot read, is
/// passed to `lose`.
pub fn attributes(
    map: &Map,
    depth: DepthUse,
    mut lose: impl FnMut(String),
) -> Vec<(String, String)> {
    let rule = map.depth_rule_in_force();
    let variations =
        if rule.is_some() { map.variations.clone() } else { depth::flat(&map.variations) };
    let mut attributes: Vec<(String, String)> = Vec::new();
    if map.variations.is_empty() {
        attributes.push(("linear".into(), exact(1.0)));
    }
    for (index, variation) in variations.iter().enumerate() {
        let mut name = variation.name();
        // Repeats are numbered, as JWildfire does.
        let repeats = variations[..index].iter().filter(|earlier| earlier.name() == name).count();
        if repeats > 0 {
            name = format!("{name}#{repeats}#");
        }
        if variation.adds() {
            attributes.push((format!("{name}{}", own::ADDS), exact(1.0)));
        }
        if variation_names::flam3_names().all(|known| known != name) {
            lose(format!("the variation \"{name}\" (for flam3; fernery reads it)"));
        }
        let parameters =
            variation.parameters().map(|(own, value)| (format!("{name}_{own}"), value));
        let numbers = [(name.clone(), variation.weight())].into_iter().chain(parameters);
        attributes.extend(numbers.map(|(key, value)| (key, exact(value + 0.0))));
    }
    if map.direct_color_mix != 1.0 {
        attributes.push(("var_color".into(), exact(map.direct_color_mix)));
    }
    // A map with no rule leaves the depth alone, where other programs would not.
    if !depth.has_rules && depth.is_shown && variations.iter().any(Variation::lifts) {
        attributes.push(("post_flatten".into(), exact(1.0)));
    }
    if depth.has_rules && rule != Some(DepthRule::Usual) {
        attributes.push((depth::RULE.into(), rule.map_or(depth::NO_RULE, DepthRule::name).into()));
    }
    attributes
}
