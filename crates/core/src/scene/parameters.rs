//! A system's formulas, and their parameters.

use super::formulas::{shared_parameters, user_variations};
use super::look::Coloring;
use super::map::Map;
use super::system::System;
use crate::error::{Error, Result};
use crate::formula::{Formula, Number, Parameters};
use crate::geometry::Affine;
use crate::variation::{UserVariation, Variation};

impl System {
    /// The system whose one map is `formula`, such as a strange attractor.
    pub fn from_formula(formula: Formula) -> Result<Self> {
        Self::new(vec![Map::from_formula(formula, 1.0)])
    }

    /// The same system, with each map that has formulas turned into the plain affine map that it
    /// is. It is an error if one is not affine.
    pub fn without_formulas(self) -> Result<Self> {
        self.with_each_map(|map| match map.as_affine() {
            _ if !map.uses_formulas() => Ok(map.clone()),
            Some(affine) => Ok(Map {
                affine,
                formula: None,
                variations: Vec::new(),
                post: Affine::IDENTITY,
                ..*map
            }),
            None => Err(Error::invalid("a map with a formula", "nonlinear", "affine")),
        })
    }

    /// The colouring that suits it: [`Coloring::Blend`] if a formula sets the colour,
    /// [`Coloring::StepLength`] for a lone nonlinear formula that has no colour, and otherwise
    /// [`Coloring::Map`].
    pub fn default_coloring(&self) -> Coloring {
        if self.has_direct_color() {
            Coloring::Blend
        } else if self.lone_formula().is_some_and(|map| map.color.is_none()) {
            Coloring::StepLength
        } else {
            Coloring::Map
        }
    }

    /// The parameters that its formulas share.
    pub fn parameters(&self) -> Parameters {
        shared_parameters(&self.all_maps()).expect("a system's formulas agree")
    }

    /// The users' variations that its maps list.
    pub fn user_variations(&self) -> Vec<UserVariation> {
        user_variations(&self.all_maps())
    }

    /// Gives a new value to the shared parameter called `name`. If there is none, `name` may be a
    /// parameter of users' variations, which is then set in every map. `ripple.k` is the parameter
    /// `k` of the variation `ripple` alone.
    pub fn with_parameter(self, name: &str, value: impl Into<Number>) -> Result<Self> {
        let (mut shared, value) = (self.parameters(), value.into());
        if shared.get(name).is_some() {
            shared.set(name, value)?;
            return self.with_each_map(|map| map.with_shared(&shared));
        }
        let own = self.user_variations();
        if own.iter().all(|definition| own_parameter(definition, name).is_none()) {
            let mut known: Vec<String> = shared.iter().map(|entry| entry.0.into()).collect();
            for definition in &own {
                let names = definition.defaults().iter();
                known.extend(names.map(|entry| format!("{}.{}", definition.name(), entry.0)));
            }
            return Err(unknown_parameter(name, &known));
        }
        let set = |variation: &Variation| match variation
            .user_definition()
            .and_then(|found| own_parameter(found, name))
        {
            Some(parameter) => variation.clone().with_values([(parameter, value)]),
            None => Ok(variation.clone()),
        };
        self.with_each_map(|map| {
            let variations = map.variations.iter().map(set).collect::<Result<_>>()?;
            Ok(Map { variations, ..map.clone() })
        })
    }
}

/// The parameter of `definition` that `name` stands for, with or without the variation's name.
fn own_parameter<'a>(definition: &UserVariation, name: &'a str) -> Option<&'a str> {
    let (owner, parameter) = name.split_once('.').unwrap_or((definition.name(), name));
    (owner == definition.name() && definition.defaults().get(parameter).is_some())
        .then_some(parameter)
}

/// Parameters' names are often single letters, which no likeness tells apart, so they are listed.
fn unknown_parameter(name: &str, known: &[String]) -> Error {
    let allowed = match known {
        [] => "that of a formula's parameter, and this system has none".into(),
        _ if known.len() <= 12 => format!("one of {}", known.join(", ")),
        _ => return Error::unknown("parameter", name, known),
    };
    Error::invalid("the parameter's name", format_args!("{name:?}"), allowed)
}
