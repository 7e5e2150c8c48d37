//! The variations of one xform.
//!
//! Nothing in a flame marks an attribute as a variation or as a parameter. So whatever is left of an
//! xform's attributes is taken for a variation, unless it is a known parameter or extends the name
//! of a variation beside it.

use std::collections::HashSet;

use fernery_core::scene::{ParameterInfo, Variation};

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element, excerpt};
use super::jwildfire::stages;
use super::own;
use super::variation_defaults;
use super::variation_names::{self, MAX_NAME, Meaning, meanings, stage};
use crate::formats::{Dialect, ParseError};

/// The most variations in one xform. It bounds the search for their parameters.
const MAX_VARIATIONS: usize = 256;

/// Settings that other programs add to a variation, and that never change its picture.
const IDLE_SETTINGS: [&str; 1] = ["auger_half_scale"];

/// The variations that divide 0 by 0 at the origin in flam3, and that Ember makes leave it in place.
const GUARDED_AT_ORIGIN: &str =
    "conic cot coth csc csch diamond foci hyperbolic loonie power rings rings2 scry";

/// A variation as an xform lists it.
struct Listed<'e> {
    key: &'e str,
    weight: f64,
    /// What the key may stand for.
    meanings: Vec<Meaning<'e>>,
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
) -> Result<Vec<Variation>, ParseError> {
    let listed_as = |key, weight| Listed { key, weight, meanings: meanings(key, xform.dialect) };
    let (mut listed, mut others) = (Vec::new(), Vec::new());
    for &attribute in attributes {
        match &*attribute.key {
            "var" | "var1" => {
                let weights = numbered(attribute)?.into_iter();
                listed = weights.map(|(name, weight)| listed_as(name, weight)).collect();
            }
            "var_order" => {}
            key if meanings(key, xform.dialect).is_empty() => others.push(attribute),
            key => listed.push(listed_as(key, stages::weight(attribute, xform.dialect)?)),
        }
    }
    let idle: HashSet<&str> =
        listed.iter().filter(|it| it.weight == 0.0).map(|it| it.key).collect();
    listed.retain(|it| it.weight != 0.0 || it.key == "linear");
    if listed.len() > MAX_VARIATIONS {
        return Err(xform.error(format_args!("the xform has over {MAX_VARIATIONS} variations")));
    }

    let mut variations: Vec<(&str, Variation)> = Vec::new();
    for it in &listed {
        if it.key != "linear" && variations.iter().any(|(key, _)| *key == it.key) {
            let name = it.meanings[0].name();
            diagnostics.unsupported(xform.line, format_args!("a second \"{name}\" in one xform"));
        } else {
            let mut variation = it.variation(xform, &others)?;
            if xform.get(&[it.key, own::ADDS].concat()).is_some_and(|flag| !flag.is_off()) {
                variation = variation.adding().map_err(|error| xform.error(error))?;
            }
            if let Some(caveat) = variation.caveat() {
                let name = variation.name();
                diagnostics.warn(xform.line, format_args!("{name} is not exact: {caveat}"));
            }
            variations.push((it.key, variation));
        }
    }
    others.retain(|attribute| !listed.iter().any(|it| it.has_parameter(&attribute.key)));
    check_unknown(&others, &listed, &idle, xform.dialect, diagnostics);
    if let Some(order) = xform.get("var_order") {
        reorder(&mut variations, &order.value.to_ascii_lowercase());
    }
    // With no other stage, the `post_` forms start from the origin itself, and not just near it.
    if xform.dialect == Dialect::Ember && variations.iter().all(|(key, _)| stage(key) == 1) {
        let is_guarded =
            |key| GUARDED_AT_ORIGIN.split(' ').any(|name| name == variation_names::base(key));
        variations.drain(..variations.iter().take_while(|(key, _)| is_guarded(key)).count());
    }
    stages::settled(xform, variations, diagnostics)
}

impl Listed<'_> {
    /// The variation, with the parameters that are among the `attributes`.
    fn variation(
        &self,
        xform: &Element,
        attributes: &[&Attribute],
    ) -> Result<Variation, ParseError> {
        let meaning = self.meaning(attributes);
        let mut values: Vec<_> = given(meaning, attributes).collect();
        // A key that names its variation is longer than one that does not, and so has the last word.
        values.sort_by_key(|(_, value)| value.key.len());
        let values = values.iter().map(|(it, value)| Ok((it.name, value.number()?.into())));
        let values = values.collect::<Result<Vec<_>, ParseError>>()?;
        let defaults = variation_defaults::of(meaning.info.name, xform.dialect).iter();
        let values = defaults.map(|&(name, value)| (name, value.into())).chain(values);
        Variation::new(&meaning.name(), self.weight)
            .and_then(|plain| plain.with_values(values))
            .and_then(|variation| variation_defaults::reweighted(variation, xform.dialect))
            .map_err(|error| xform.error(error))
    }

    /// Where variations share a name, the `attributes` tell which is meant: a later one is, if one of
    /// its own parameters is there. But one that only extends the first needs that off its default.
    fn meaning(&self, attributes: &[&Attribute]) -> Meaning<'_> {
        let usual = self.meanings[0];
        let is_meant = |other: &Meaning| {
            let has = |name| other.info.parameters.iter().any(|it| it.name == name);
            let extends = usual.info.parameters.iter().all(|it| has(it.name));
            given(*other, attributes).any(|(parameter, value)| {
                usual.parameter(&value.key).is_none()
                    && !(extends && value.is_near(parameter.default))
            })
        };
        self.meanings[1..].iter().copied().find(is_meant).unwrap_or(usual)
    }

    fn has_parameter(&self, key: &str) -> bool {
        self.meanings.iter().any(|meaning| meaning.parameter(key).is_some())
    }
}

/// Those `attributes` that are parameters of `meaning`.
fn given<'e, 'a>(
    meaning: Meaning,
    attributes: &[&'e Attribute<'a>],
) -> impl Iterator<Item = (&'static ParameterInfo, &'e Attribute<'a>)> {
    attributes.iter().filter_map(move |&value| Some((meaning.parameter(&value.key)?, value)))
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

/// Puts the `variations` in the `order` of a list of keys, where that matters. `pre_` and `post_`
/// forms act one after another, whereas most terms of the sum may come in any order.
fn reorder(variations: &mut [(&str, Variation)], order: &str) {
    let sum_is_ordered = variations.iter().any(|(_, variation)| variation.depends_on_order());
    for wanted in [-1, 0, 1].into_iter().filter(|&stage| stage != 0 || sum_is_ordered) {
        let rank = |key| order.split_whitespace().position(|listed| listed == key);
        let is_moved = |key| stage(key) == wanted && rank(key).is_some();
        let places: Vec<_> = (0..variations.len()).filter(|&i| is_moved(variations[i].0)).collect();
        let mut moved: Vec<_> = places.iter().map(|&place| variations[place].clone()).collect();
        moved.sort_by_cached_key(|(key, _)| rank(key));
        for (place, variation) in places.into_iter().zip(moved) {
            variations[place] = variation;
        }
    }
}

/// Reports those `unknown` attributes that could change the picture. `idle` holds the keys of the
/// known variations that have no weight.
fn check_unknown(
    unknown: &[&Attribute],
    listed: &[Listed],
    idle: &HashSet<&str>,
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) {
    let keys: HashSet<&str> = unknown.iter().map(|attribute| &*attribute.key).collect();
    for attribute in unknown {
        let key = &*attribute.key;
        let ends = key.match_indices('_').map(|found| found.0).take_while(|&at| at <= MAX_NAME);
        let starts: Vec<&str> = ends.map(|at| &key[..at]).collect();
        let in_use = |start: &&str| listed.iter().any(|it| it.key == *start);
        let is_passed_over = |start: &&str| {
            keys.contains(start) || idle.contains(start) && key.ends_with(stages::PRIORITY)
        };
        if starts.iter().any(is_passed_over)
            || IDLE_SETTINGS.contains(&variation_names::base(key))
            || variation_names::is_parameter(key, dialect)
        {
            continue;
        }
        let is_off = attribute.is_off() && !stages::acts_without_weight(key, dialect);
        let is_off = is_off || starts.iter().any(in_use) && attribute.is_off();
        if is_off || [stages::PRIORITY, own::ADDS].iter().any(|it| key.ends_with(it)) {
        } else if starts.iter().any(|start| in_use(start) && *start != "linear") {
            diagnostics.unsupported(attribute.line, format_args!("the parameter {attribute}"));
        } else {
            let name = excerpt(attribute.name);
            diagnostics
                .unsupported(attribute.line, format_args!("the unknown variation \"{name}\""));
        }
    }
}
