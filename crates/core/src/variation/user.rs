//! Variations that users define with a formula.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::formula::{Formula, Parameters, Part, is_name};

/// A named formula that maps can list among their variations, through
/// [`Variation::named`](super::Variation::named). It is cheap to clone.
///
/// Its value is multiplied by its weight in the map, unless its text names `weight` itself.
#[derive(Clone, Debug)]
pub struct UserVariation(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    name: String,
    defaults: Parameters,
    shared: Parameters,
    /// With the defaults.
    formula: Formula,
}

impl UserVariation {
    /// The most that one system may have.
    pub const MAX: usize = 256;

    /// The variation called `name` whose formula has these `parts`. Each map that uses it may set
    /// its own parameters, whose `defaults` are given. It can also read the system's `shared` ones.
    pub fn new<T: Into<String>>(
        name: &str,
        parts: impl IntoIterator<Item = (Part, T)>,
        defaults: &Parameters,
        shared: &Parameters,
    ) -> Result<Self> {
        if !is_name(name)
            || name.len() > 64
            || name.starts_with("pre_")
            || name.starts_with("post_")
        {
            return Err(Error::Definition(
                "a variation's name must be up to 64 letters, digits and _, with a letter first and \
                 no pre_ or post_, since every variation has those forms"
                    .into(),
            ));
        }
        Ok(Self(Arc::new(Definition {
            name: name.into(),
            formula: Formula::new(parts, &shared.overlaid(defaults)?)?,
            defaults: defaults.clone(),
            shared: shared.clone(),
        })))
    }

    /// Its name, without `pre_` or `post_`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its own parameters, with their defaults.
    pub fn defaults(&self) -> &Parameters {
        &self.0.defaults
    }

    /// Its formula, with its parameters at their defaults.
    pub fn formula(&self) -> &Formula {
        &self.0.formula
    }

    pub(crate) fn shared(&self) -> &Parameters {
        &self.0.shared
    }

    /// The same variation, reading other `shared` parameters.
    pub(super) fn with_shared(&self, shared: &Parameters) -> Result<Self> {
        Self::new(self.name(), self.formula().parts(), self.defaults(), shared)
    }

    /// Its formula, with these `values` for its own parameters.
    pub(super) fn formula_with(&self, values: &Parameters) -> Result<Formula> {
        if values == self.defaults() {
            return Ok(self.formula().clone());
        }
        self.formula().with_parameters(&self.shared().overlaid(values)?)
    }
}

/// As with formulas, shared parameters that it does not use make no difference.
impl PartialEq for UserVariation {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
            && self.defaults() == other.defaults()
            && self.formula() == other.formula()
    }
}
