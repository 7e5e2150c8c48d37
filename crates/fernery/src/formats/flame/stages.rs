//! Variations that act at another stage than their names say.
//!
//! JWildfire gives each variation a priority: -1 before the sum, 0 within it, and 1 after it. Every
//! variation there adds to a running result, so one that is moved out of the sum adds its value to
//! the point, where a `pre_` or `post_` form would replace it. And a weight of 0 does not switch a
//! variation off: it still sets its colour, hides its points or replaces the sum.

use fernery_core::scene::Variation;

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::variation_names::{base, flam3_names, stage};
use super::variations::linear;
use crate::formats::{Dialect, ParseError};

/// What follows a variation's name in the attribute that states its priority.
pub const PRIORITY: &str = "_fx_priority";
/// The same for our own attribute, which makes a `pre_` or `post_` form add to the point.
pub const ADDS: &str = "_fernery_adds";

/// The weight that leaves a variation on, and is 0 to every walker.
const WEIGHTLESS: f64 = 1e-300;

/// The weight in a scene of the known variation that `attribute` lists.
pub fn weight(attribute: &Attribute, dialect: Dialect) -> Result<f64, ParseError> {
    let weight = attribute.number()?;
    let is_plain = || flam3_names().chain(["linear3d"]).any(|name| name == attribute.key);
    Ok(if weight == 0.0 && dialect == Dialect::JWildfire && !is_plain() {
        WEIGHTLESS
    } else {
        weight
    })
}

/// Whether the unknown variation `key` is of a family that changes the picture even at weight 0.
pub fn acts_without_weight(key: &str, dialect: Dialect) -> bool {
    let families = ["dc_", "cut_", "pre_", "post_"];
    dialect == Dialect::JWildfire && families.iter().any(|start| key.starts_with(start))
}

/// The variations that `xform` has `listed`, each with its key, as they act.
pub fn settled(
    xform: &Element,
    mut listed: Vec<(&str, Variation)>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Variation>, ParseError> {
    let stated = |key: &str, ending: &str| xform.get(&format!("{key}{ending}"));
    let is_jwildfire = xform.dialect == Dialect::JWildfire;
    // `farblur` has the priority 1 by nature, yet is written to be the last term of the sum.
    let is_last_term = |key: &str| {
        is_jwildfire && key == "farblur" && stated(key, PRIORITY).is_none_or(|it| it.is_near(1.0))
    };
    listed.sort_by_key(|it| is_last_term(it.0));
    let priority = |key: &str| match stated(key, PRIORITY) {
        _ if is_last_term(key) => Ok(0),
        // Other programs flatten the whole sum, whatever the priority.
        Some(given) if is_jwildfire || key != "flatten" => given.integer::<i8>(),
        _ => Ok(stage(key)),
    };
    let priorities = listed.iter().map(|it| priority(it.0)).collect::<Result<Vec<_>, _>>()?;
    let is_term = |index: &usize| priorities[*index] == 0 && stage(listed[*index].0) == 0;
    let last_term = (0..listed.len()).rfind(is_term);

    // A `post_` form within the sum acts on the terms before it, and so ahead of the other ones.
    let (mut variations, mut early_posts) = (Vec::new(), 0);
    for (index, ((key, variation), priority)) in listed.into_iter().zip(priorities).enumerate() {
        let error = |error| xform.error(error);
        let has_later_term = is_jwildfire && priority == 0 && last_term > Some(index);
        match (stage(key), priority) {
            // These two act on the depth of the terms before them, as the term `zscale_wf` does.
            _ if has_later_term && variation.name() == "flatten" => {
                variations.push(Variation::new("zscale_wf", WEIGHTLESS).map_err(error)?);
            }
            _ if has_later_term && variation.name() == "post_zscale_wf" => {
                variations.push(moved(&variation, "").map_err(error)?);
            }
            (0, -1 | 1) if variation.name() == "flatten" => {
                let prefix = if priority < 0 { "pre_" } else { "post_" };
                variations.push(moved(&variation, prefix).map_err(error)?);
            }
            (own, _) if own == priority && stated(key, ADDS).is_some_and(|it| !it.is_off()) => {
                variations.push(variation.adding().map_err(error)?);
            }
            (own, _) if own == priority => variations.push(variation),
            // Later on, the point that a `pre_` form changes is no longer looked at.
            (-1, 0 | 1) if is_jwildfire => {}
            (1, 0) if is_jwildfire && !has_later_term => {
                variations.insert(early_posts, variation);
                early_posts += 1;
            }
            (1, -1) if is_jwildfire && has_forms(&variation) => {
                variations.push(moved(&variation, "pre_").map_err(error)?);
            }
            (0, -1 | 1) if is_jwildfire && has_forms(&variation) => {
                let prefix = if priority < 0 { "pre_" } else { "post_" };
                variations
                    .push(moved(&variation, prefix).and_then(Variation::adding).map_err(error)?);
            }
            _ => {
                if let Some(given) = stated(key, PRIORITY) {
                    diagnostics.unsupported(given.line, format_args!("the parameter {given}"));
                }
                variations.push(variation);
            }
        }
    }
    // JWildfire's empty sum is the origin, whatever comes before it.
    if is_jwildfire && last_term.is_none() {
        variations.push(linear(xform, 0.0)?);
    }
    Ok(variations)
}

/// Whether its name with a prefix is its own form, which `pre_blur` is not.
fn has_forms(variation: &Variation) -> bool {
    base(&variation.name()) != "blur"
}

/// The form of `variation` that has this `prefix`.
fn moved(variation: &Variation, prefix: &str) -> fernery_core::Result<Variation> {
    let name = [prefix, base(&variation.name())].concat();
    Variation::new(&name, variation.weight())?.with_values(variation.values())
}
