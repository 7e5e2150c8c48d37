//! The variations of one xform.
//!
//! Nothing in a flame marks an attribute as a variation or as a parameter. So whatever is left of an
//! xform's attributes is taken for a variation, unless it is a known parameter or extends the name
//! of an unknown variation beside it.

use std::collections::HashSet;
use std::f64::consts::E;

use fernery_core::scene::Variation;

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element, excerpt};
use super::variation_names::{self, Meaning, base};
use crate::formats::ParseError;

/// Variations of 3D programs that change z and nothing else.
const DEPTH_ONLY: [&str; 6] =
    ["zscale", "ztranslate", "zcone", "zblur", "pre_zscale", "pre_ztranslate"];

/// Variations that lift a point off the plane in 3D programs.
pub const LIFTING: [&str; 3] = ["hemisphere", "bubble", "cylinder"];

/// Parameters that other programs add to flam3's variations, each with the value at which it
/// changes nothing, or with none if it never does.
const ADDED_PARAMETERS: [(&str, &str, Option<f64>); 8] = [
    ("log", "_base", Some(E)),
    ("splits", "_lshear", Some(0.0)),
    ("splits", "_rshear", Some(0.0)),
    ("splits", "_ushear", Some(0.0)),
    ("splits", "_dshear", Some(0.0)),
    ("waves2", "_scalez", Some(0.0)),
    ("waves2", "_freqz", None),
    ("auger", "_half_scale", None),
];

/// What an xform does with z, which 3D programs carry along even under a flat camera.
#[derive(Clone, Copy, Default)]
pub struct Depth {
    lifts: bool,
    /// The line of a `spherical3D`, the one known variation through which z moves x and y.
    read_at: Option<usize>,
}

impl Depth {
    /// Reports the depth as unsupported if z leaves 0 in one of `xforms` and reaches the picture in one.
    pub fn check(mut xforms: impl Iterator<Item = Self> + Clone, diagnostics: &mut Diagnostics) {
        if let Some(line) = xforms.clone().find_map(|depth| depth.read_at)
            && xforms.any(|depth| depth.lifts)
        {
            diagnostics.unsupported(line, "the depth that spherical3D takes from other variations");
        }
    }
}

/// The variation `linear`.
pub fn linear(element: &Element, weight: f64) -> Result<Variation, ParseError> {
    Variation::new("linear", weight).map_err(|error| element.error(error))
}

/// The variations that `attributes`, which are those of `xform` that nothing else reads, set.
pub fn read(
    xform: &Element,
    attributes: &[&Attribute],
    diagnostics: &mut Diagnostics,
) -> Result<(Vec<Variation>, Depth), ParseError> {
    let mut weights = Vec::new();
    let mut parameters = Vec::new();
    let mut unknown = Vec::new();
    for &attribute in attributes {
        match (variation_names::meaning(&attribute.key), &*attribute.key) {
            (Some(Meaning::Weight(name)), _) => weights.push((&**name, attribute.number()?)),
            (Some(Meaning::Parameter(owner, name)), _) => parameters.push((owner, name, attribute)),
            (None, "var" | "var1") => weights = numbered(attribute)?,
            (None, "var_order") => {}
            (None, key) if DEPTH_ONLY.contains(&key) => {}
            (None, _) => unknown.push(attribute),
        }
    }
    weights.retain(|&(name, weight)| weight != 0.0 || name == "linear");
    let uses = |name: &str| weights.iter().any(|(used, _)| base(used) == name);
    let sets_z = attributes.iter().any(|a| DEPTH_ONLY.contains(&&*a.key) && !a.is_near(0.0));
    let flattens = weights.iter().any(|(name, _)| matches!(*name, "flatten" | "post_flatten"));
    let depth = Depth {
        lifts: (sets_z || LIFTING.into_iter().any(uses)) && !flattens,
        read_at: uses("spherical3D").then_some(xform.line),
    };
    check_unknown(&unknown, &weights, diagnostics);
    if let Some(order) = xform.get("var_order").filter(|order| reorders(order, &weights)) {
        diagnostics.unsupported(order.line, format_args!("the order of variations ({order})"));
    }

    let mut variations = Vec::new();
    for (name, weight) in flat(weights, |name| {
        diagnostics.unsupported(xform.line, format_args!("a second \"{name}\" in one xform"));
    }) {
        let mut variation = Variation::new(name, weight).map_err(|error| xform.error(error))?;
        for (_, parameter, attribute) in parameters.iter().filter(|(owner, ..)| *owner == name) {
            variation = variation
                .with(parameter, attribute.number()?)
                .map_err(|error| ParseError::at(attribute.line, error))?;
        }
        variations.push(variation);
    }
    // An empty sum is the origin in a flame, whereas a map without variations is affine.
    if variations.is_empty() {
        variations.push(linear(xform, 0.0)?);
    }
    Ok((variations, depth))
}

/// The `weights` as they act on the plane, in flam3's terms where it has them, and each name once:
/// an attribute cannot repeat. `repeated` hears of those that had to go.
pub fn flat<'n>(
    weights: impl IntoIterator<Item = (&'n str, f64)>,
    mut repeated: impl FnMut(&str),
) -> Vec<(&'n str, f64)> {
    let mut flat: Vec<(&str, f64)> = Vec::new();
    for (name, weight) in weights {
        let (name, weight) = match name {
            "linear3D" => ("linear", weight),
            "flatten" => ("linear", 0.0),
            "post_flatten" => continue,
            _ => (name, weight),
        };
        match flat.iter_mut().find(|(earlier, _)| *earlier == name) {
            Some(("linear", total)) => *total += weight,
            Some(_) => repeated(name),
            None => flat.push((name, weight)),
        }
    }
    // A term of nothing matters only alone: without any term, `pre_` forms pass the point on.
    if flat.iter().any(|&(name, _)| name != "linear" && base(name) == name) {
        flat.retain(|&term| term != ("linear", 0.0));
    }
    flat
}

/// The weights of flam3's old forms: `var1` is one variation's number, and `var` lists all weights.
fn numbered(attribute: &Attribute) -> Result<Vec<(&'static str, f64)>, ParseError> {
    let count = variation_names::flam3_names().count();
    if attribute.key == "var1" {
        let name = variation_names::flam3_names().nth(attribute.integer()?);
        let name = name.ok_or_else(|| attribute.invalid(format_args!("below {count}")))?;
        return Ok(vec![(name, 1.0)]);
    }
    let weights = attribute.list()?;
    if weights.len() > count {
        return Err(attribute.invalid(format_args!("at most {count} numbers")));
    }
    Ok(variation_names::flam3_names().zip(weights).collect())
}

/// Whether `order`, a list of names, asks for another order than that of `weights` where it matters.
/// The terms of the sum may come in any order, but `pre_` and `post_` forms act one after another.
fn reorders(order: &Attribute, weights: &[(&str, f64)]) -> bool {
    let applied_at = |key: &str| {
        let Meaning::Weight(name) = variation_names::meaning(&key.to_ascii_lowercase())? else {
            return None;
        };
        let index = weights.iter().position(|(used, _)| used == name)?;
        Some((stage(name), if stage(name) == 0 { 0 } else { index }))
    };
    !order.value.split_whitespace().filter_map(applied_at).is_sorted()
}

/// -1 for a `pre_` form, 1 for a `post_` form, and 0 for a term of the sum.
fn stage(name: &str) -> i8 {
    i8::from(name.starts_with("post_")) - i8::from(name.starts_with("pre_"))
}

fn check_unknown(unknown: &[&Attribute], weights: &[(&str, f64)], diagnostics: &mut Diagnostics) {
    // No variation's name is longer, and the bound keeps the search for owners linear.
    const MAX_NAME: usize = 64;
    let keys: HashSet<&str> = unknown.iter().map(|attribute| &*attribute.key).collect();
    for attribute in unknown {
        let key = &*attribute.key;
        let mut prefixes = key.match_indices('_').take_while(|(at, _)| *at <= MAX_NAME);
        if let Some((owner, harmless_at)) = added_parameter(key) {
            let is_used = weights.iter().any(|(name, _)| *name == owner);
            if is_used && harmless_at.is_some_and(|value| !attribute.is_near(value)) {
                diagnostics.unsupported(attribute.line, format_args!("the parameter {attribute}"));
            }
        } else if !attribute.is_off() && !prefixes.any(|(at, _)| keys.contains(&key[..at])) {
            let name = excerpt(attribute.name);
            diagnostics
                .unsupported(attribute.line, format_args!("the unknown variation \"{name}\""));
        }
    }
}

/// If `key` is another program's parameter of a known variation: that variation, and the value at
/// which the parameter changes nothing.
fn added_parameter(key: &str) -> Option<(&'static str, Option<f64>)> {
    let known = |key| match variation_names::meaning(key)? {
        Meaning::Weight(name) => Some(&**name),
        Meaning::Parameter(..) => None,
    };
    // JWildfire can move any variation to another stage.
    if let Some(owner) = key.strip_suffix("_fx_priority").and_then(known) {
        return Some((owner, (owner != "flatten").then_some(stage(owner).into())));
    }
    ADDED_PARAMETERS.into_iter().find_map(|(variation, suffix, harmless_at)| {
        let owner = known(key.strip_suffix(suffix)?)?;
        (base(owner) == variation).then_some((owner, harmless_at))
    })
}
