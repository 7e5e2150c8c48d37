//! What is known about a built-in variation without compiling it.

use std::fmt;

/// A built-in variation, as [`Variation::catalog`](super::Variation::catalog) lists it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VariationInfo {
    /// Its name, without `pre_` or `post_`.
    pub name: &'static str,
    /// The family that it is listed under.
    pub family: &'static str,
    /// What it does, in a sentence.
    pub description: &'static str,
    /// What some flame files call it instead. A name that ends in `@` and a dialect's name holds
    /// only in the files of that dialect.
    pub other_names: Vec<&'static str>,
    /// Its parameters.
    pub parameters: Vec<ParameterInfo>,
    /// Whether it is compiled code, and not a formula of the library.
    pub is_compiled: bool,
}

/// A parameter of a built-in variation. It may be given any finite value, and acts as the nearest
/// that it allows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ParameterInfo {
    /// Its name, without the variation's.
    pub name: &'static str,
    /// Its value unless one is given.
    pub default: f64,
    /// What some flame files call it instead, either after the variation's name or alone.
    pub other_names: Vec<&'static str>,
    /// The least value, if there is one.
    pub least: Option<f64>,
    /// The greatest value, if there is one.
    pub greatest: Option<f64>,
    /// Whether a value beyond one end comes round from the other, as an angle does.
    pub is_cyclic: bool,
    /// Whether it is rounded to a whole number, with halves going up.
    pub is_whole: bool,
    /// Whether 0 is avoided, as it is for a divisor.
    pub is_nonzero: bool,
}

impl ParameterInfo {
    /// What stands in for 0 in a parameter that is not whole. Its reciprocal's square fits an `f32`.
    const NEARLY_ZERO: f64 = 1e-10;

    /// The value that `given` acts as.
    pub(super) fn allowed(&self, given: f64) -> f64 {
        let (least, greatest) = (self.least.unwrap_or(f64::MIN), self.greatest.unwrap_or(f64::MAX));
        let mut value = if self.is_whole { (given + 0.5).floor() } else { given };
        if self.is_cyclic && !(least..=greatest).contains(&value) {
            value = least + (value - least).rem_euclid(greatest - least);
        }
        value = value.clamp(least, greatest);
        let smallest = if self.is_whole { 1.0 } else { Self::NEARLY_ZERO };
        if self.is_nonzero && value.abs() < smallest {
            return if given < 0.0 { -smallest } else { smallest };
        }
        value
    }
}

/// Its name and default, such as `power=2`.
impl fmt::Display for ParameterInfo {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.name, (self.default * 1e6).round() / 1e6)
    }
}
