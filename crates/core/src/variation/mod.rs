//! Variations: the nonlinear functions of a fractal flame.

use crate::{Error, Result};

/// One weighted variation of a map, with its parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    name: String,
    weight: f64,
    parameters: Vec<(&'static str, f64)>,
}

impl Variation {
    /// The variation called `name`, with its parameters at their defaults. A `pre_` or `post_`
    /// before the name makes it act before or after the map's other variations.
    pub fn new(name: &str, weight: f64) -> Result<Self> {
        if !Self::names().any(|known| known == name) {
            return Err(Error::unknown("variation", name, Self::names()));
        }
        Ok(Self { name: name.into(), weight, parameters: Vec::new() })
    }

    /// Sets a parameter, named without the variation's prefix: `power` for `julian_power`.
    pub fn with(mut self, parameter: &str, value: f64) -> Result<Self> {
        match self.parameters.iter().position(|(name, _)| *name == parameter) {
            Some(index) => self.parameters[index].1 = value,
            None => {
                return Err(Error::unknown(
                    "parameter",
                    parameter,
                    self.parameters.iter().map(|p| p.0),
                ));
            }
        }
        Ok(self)
    }

    /// The name of every variation, without its `pre_` and `post_` forms.
    pub fn names() -> impl Iterator<Item = &'static str> {
        ["linear"].into_iter()
    }

    /// The name that [`Self::new`] takes.
    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// The weight of this variation in its map's sum.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Every parameter's name and value.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.parameters.iter().copied()
    }
}

/// The factor by which `variations` together scale the plane, if that is all that they do.
pub(crate) fn linear_gain(variations: &[Variation]) -> Option<f64> {
    if variations.is_empty() {
        return Some(1.0);
    }
    variations
        .iter()
        .map(|variation| (variation.name == "linear").then_some(variation.weight))
        .sum()
}
