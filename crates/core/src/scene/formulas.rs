//! What the formulas of a system have in common.
//!
//! Each formula carries its own parameters and each use of a user's variation its own definition, so
//! that a [`Map`] means the same wherever it is. But a scene file states each name once. So the maps
//! of a system must agree on what their names stand for.

use super::map::Map;
use crate::error::{Error, Result, check_range};
use crate::formula::{Formula, Parameters};
use crate::variation::{UserVariation, Variation};

/// The lists of parameters that were given to the formulas of `maps` for all to share.
fn shared_lists<'a>(maps: &[&'a Map]) -> Vec<&'a Parameters> {
    let of_formulas = maps.iter().flat_map(|map| &map.formula).map(|formula| formula.parameters());
    let variations = maps.iter().flat_map(|map| &map.variations);
    let of_variations =
        variations.filter_map(Variation::user_definition).map(UserVariation::shared);
    let mut lists: Vec<_> = of_formulas.chain(of_variations).collect();
    lists.dedup();
    lists
}

/// Every parameter that the formulas of `maps` share, unless one has two values.
pub(super) fn shared_parameters(maps: &[&Map]) -> Result<Parameters> {
    let mut all = Parameters::default();
    for (name, value) in shared_lists(maps).into_iter().flat_map(Parameters::iter) {
        if all.get(name).is_some_and(|known| known != value) {
            return Err(Error::Definition(format!(
                "the parameter {name} has two different values"
            )));
        }
        all.set(name, value)?;
    }
    Ok(all)
}

/// The users' variations that `maps` list, one for each name.
pub(super) fn user_variations(maps: &[&Map]) -> Vec<UserVariation> {
    let mut found: Vec<UserVariation> = Vec::new();
    let variations = maps.iter().flat_map(|map| &map.variations);
    for definition in variations.filter_map(Variation::user_definition) {
        if found.iter().all(|known| known.name() != definition.name()) {
            found.push(definition.clone());
        }
    }
    found
}

/// Checks that the formulas of `maps` are within their limits, and that each name means the same in
/// all of them.
pub(super) fn check_formulas(maps: &[&Map]) -> Result<()> {
    let size: usize = maps.iter().flat_map(|map| map.formulas()).map(Formula::size).sum();
    check_range("the size of all the formulas", size as f64, 0.0..=Formula::MAX_TOTAL_SIZE as f64)?;
    let own = user_variations(maps);
    check_range(
        "the number of users' variations",
        own.len() as f64,
        0.0..=UserVariation::MAX as f64,
    )?;
    for variation in maps.iter().flat_map(|map| &map.variations).filter(|_| !own.is_empty()) {
        let name = variation.name();
        if Variation::named(&name, 1.0, &own)?.user_definition() != variation.user_definition() {
            return Err(Error::Definition(format!("two different variations are called {name}")));
        }
    }
    let shared = shared_parameters(maps)?;
    if shared_lists(maps).len() > 1 {
        for &map in maps {
            if map.with_shared(&shared)? != *map {
                let cause = "a parameter of one formula has the name of a constant in another";
                return Err(Error::Definition(cause.into()));
            }
        }
    }
    Ok(())
}
