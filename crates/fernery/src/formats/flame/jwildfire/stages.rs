//! When and whether a variation acts.
//!
//! JWildfire gives each variation a priority: -1 before the sum, 0 within it, and 1 after it. Every
//! variation there adds to a running result, so one that is moved out of the sum adds its value to
//! the point, where a `pre_` or `post_` form would replace it. And a weight of 0 does not switch a
//! variation off: it still sets its colour, hides its points or replaces the sum.

use fernery_core::scene::Variation;

use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::{Attribute, Element};
use crate::formats::flame::variation_names::{base, flam3_names, stage};
use crate::formats::{Dialect, ParseError};

/// What follows a variation's name in the attribute that states its priority.
pub const PRIORITY: &str = "_fx_priority";

/// The weight that leaves a variation on, and is 0 to every walker.
const WEIGHTLESS: f64 = 1e-300;

/// The weight in a scene of the known variation that `attribute` lists.
pub fn weight(attribute: &Attribute, dialect: Dialect) -> Result<f64, ParseError> {
    let weight = attribute.number()?;
    let is_plain = || flam3_names().chain(["linear3d"]).any(|name| name == attribute.key);
    let still_acts = weight == 0.0 && dialect == Dialect::JWildfire && !is_plain();
    Ok(if still_acts { WEIGHTLESS } else { weight })
}

/// Whether the unknown variation `key` is of a family that changes the picture even at weight 0.
pub fn acts_without_weight(key: &str, dialect: Dialect) -> bool {
    let families = ["dc_", "cut_", "pre_", "post_"];
    dialect == Dialect::JWildfire && families.iter().any(|start| key.starts_with(start))
}

/// The variations that `xform` has `listed`, each with its key, at the stages where they act.
pub fn settled(
    xform: &Element,
    mut listed: Vec<(&str, Variation)>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Variation>, ParseError> {
    let stated = |key: &str| xform.get(&format!("{key}{PRIORITY}"));
    let is_jwildfire = xform.dialect == Dialect::JWildfire;
    // `farblur` has the priority 1 by nature, yet is written to be the last term of the sum.
    let is_last_term =
        |key| is_jwildfire && key == "farblur" && stated(key).is_none_or(|it| it.is_near(1.0));
    listed.sort_by_key(|it| is_last_term(it.0));
    let priority = |key| {
        let given = stated(key).filter(|_| !is_last_term(key));
        given.map_or(Ok(stage(key)), Attribute::integer::<i8>)
    };
    let priorities = listed.iter().map(|it| priority(it.0)).collect::<Result<Vec<_>, _>>()?;
    let is_term = |index: &usize| priorities[*index] == 0 && stage(listed[*index].0) == 0;
    let last_term = (0..listed.len()).rfind(is_term);

    // What is listed within the sum, and acts after it, comes ahead of the other `post_` forms.
    let (mut within, mut others) = (Vec::new(), Vec::new());
    for (index, ((key, variation), priority)) in listed.into_iter().zip(priorities).enumerate() {
        let acting = match stage(key) {
            _ if is_jwildfire => acting(&variation, priority, last_term > Some(index)),
            own if own == priority || key == "flatten" => Some(Ok(variation.clone())),
            _ => None,
        };
        if let Some(given) = stated(key).filter(|_| acting.is_none()) {
            diagnostics.unsupported(given.line, format_args!("the parameter {given}"));
        }
        let variation = acting.unwrap_or(Ok(variation)).map_err(|error| xform.error(error))?;
        let is_early = is_jwildfire && priority == 0 && stage(&variation.name()) == 1;
        // The point that a `pre_` form changes is not looked at once the sum has begun.
        if !is_jwildfire || stage(key) >= 0 || priority < 0 {
            if is_early { &mut within } else { &mut others }.push(variation);
        }
    }
    // JWildfire's empty sum is the origin, whatever comes before it.
    if is_jwildfire && last_term.is_none() {
        others.push(Variation::new("linear", 0.0).map_err(|error| xform.error(error))?);
    }
    within.append(&mut others);
    Ok(within)
}

/// The variation that does what `variation` does at this `priority`, if there is one.
fn acting(
    variation: &Variation,
    priority: i8,
    has_later_term: bool,
) -> Option<fernery_core::Result<Variation>> {
    let name = variation.name();
    let form = |prefix: &str| {
        let moved = Variation::new(&[prefix, base(&name)].concat(), variation.weight())?;
        moved.with_values(variation.values())
    };
    let prefix = if priority < 0 { "pre_" } else { "post_" };
    Some(match (&*name, stage(&name), priority) {
        // These two act on the depth of the terms before them, as the term `zscale_wf` does.
        ("flatten", _, 0) if has_later_term => Variation::new("zscale_wf", WEIGHTLESS),
        ("post_zscale_wf", _, 0) if has_later_term => form(""),
        ("flatten", _, -1 | 1) => form(prefix),
        // `pre_blur` is not the `pre_` form of `blur`.
        ("blur" | "post_blur", _, -1) => return None,
        (_, -1, -1..=1) | (_, 0, 0) | (_, 1, 1) => Ok(variation.clone()),
        (_, 1, 0) if !has_later_term => Ok(variation.clone()),
        (_, 1, -1) => form(prefix),
        (_, 0, -1 | 1) => form(prefix).and_then(Variation::adding),
        _ => return None,
    })
}
