//! Variations: the nonlinear functions of a fractal flame.
//!
//! A [`Variation`] is what a scene holds: a name, a weight and parameters. Its mathematics is in
//! [`families`], written once for every back end in the notation that [`definition`] explains. A
//! [`Step`] runs one variation over arrays of points, and the compiled game strings steps together
//! into a whole map.

mod definition;
mod degenerate;
mod families;
mod formula;
mod pair;
mod step;
#[cfg(test)]
mod tests;

use definition::Definition;
pub(crate) use pair::xy;
pub(crate) use step::{Arrays, Coefficients, Scratch, Step, load, store};

use crate::error::{Error, Result};
use crate::geometry::Affine;

/// When a variation acts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    /// On the point, before the sum.
    Pre,
    /// As a term of the weighted sum.
    Sum,
    /// On the sum.
    Post,
}

impl Stage {
    const ALL: [Self; 3] = [Self::Sum, Self::Pre, Self::Post];

    fn prefix(self) -> &'static str {
        match self {
            Self::Pre => "pre_",
            Self::Sum => "",
            Self::Post => "post_",
        }
    }
}

/// The one variation whose own name has a prefix. It is flam3's, and is not the `pre_` form of
/// `blur`.
const PRE_BLUR: &str = "pre_blur";

/// One weighted variation of a map, with its parameters.
///
/// ```
/// # use fernery_core::scene::Variation;
/// let roots = Variation::new("julian", 0.9)?.with("power", 5.0)?;
/// assert!(roots.parameters().eq([("power", 5.0), ("dist", 1.0)]));
/// # Ok::<(), fernery_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    definition: &'static Definition,
    stage: Stage,
    weight: f64,
    /// One for each of the definition's parameters.
    values: Vec<f64>,
}

impl Variation {
    /// The variation called `name`, with its parameters at their defaults. A `pre_` or `post_`
    /// before the name makes it act before or after the map's other variations.
    pub fn new(name: &str, weight: f64) -> Result<Self> {
        let (stage, definition) = look_up(name).ok_or_else(|| {
            let forms = Stage::ALL.into_iter().flat_map(|stage| {
                Self::names().map(move |name| format!("{}{name}", stage.prefix()))
            });
            Error::unknown("variation", name, forms.filter(|form| look_up(form).is_some()))
        })?;
        if !weight.is_finite() {
            return Err(Error::invalid(format_args!("the weight of {name}"), weight, "finite"));
        }
        let values = definition.parameters.iter().map(|&(_, default)| default).collect();
        Ok(Self { definition, stage, weight, values })
    }

    /// Sets a parameter, named without the variation's prefix: `power` for `julian_power`.
    pub fn with(mut self, parameter: &str, value: f64) -> Result<Self> {
        let names = || self.definition.parameters.iter().map(|&(name, _)| name);
        let Some(index) = names().position(|name| name == parameter) else {
            return Err(Error::unknown("parameter", parameter, names()));
        };
        if !value.is_finite() {
            return Err(Error::invalid(format!("{}_{parameter}", self.name()), value, "finite"));
        }
        self.values[index] = value;
        Ok(self)
    }

    /// The name of every variation, without its `pre_` and `post_` forms. `pre_blur` is among
    /// them, as a variation in its own right.
    pub fn names() -> impl Iterator<Item = &'static str> {
        families::all().map(|definition| definition.name)
    }

    /// The name that [`Self::new`] takes.
    pub fn name(&self) -> String {
        match self.definition.name {
            PRE_BLUR => PRE_BLUR.into(),
            name => format!("{}{name}", self.stage.prefix()),
        }
    }

    /// The weight of this variation in its map's sum.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Every parameter's name and value.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.definition
            .parameters
            .iter()
            .zip(&self.values)
            .map(|(&(name, _), &value)| (name, value))
    }

    /// Whether its value is the same wherever the point is. Its `pre_` and `post_` forms then add
    /// to the point, where those of other variations replace it.
    pub(crate) fn ignores_point(&self) -> bool {
        self.definition.ignores_point
    }

    /// The step that replaces a point with this variation's weighted value, in a map whose first
    /// affine is `affine`. A few of flam3's variations read their parameters from that.
    pub(crate) fn step(&self, affine: &Affine) -> Step {
        Step {
            code: self.definition.code,
            numbers: (self.definition.prepare)(self.weight, &self.values, affine),
            stream: 0,
            before: None,
            gain: None,
            continues_sum: false,
            ends_sum: true,
            after: None,
        }
    }

    /// The factor by which this variation scales the plane, if that is all that it does.
    pub(crate) fn gain(&self) -> Option<f64> {
        let no_effect = if self.stage == Stage::Sum { 0.0 } else { 1.0 };
        match self.definition.name {
            _ if self.weight == 0.0 => Some(no_effect),
            "flatten" => Some(no_effect),
            "linear" | "linear3D" => Some(self.weight),
            _ => None,
        }
    }
}

fn look_up(name: &str) -> Option<(Stage, &'static Definition)> {
    let find = |name| families::all().find(|definition| definition.name == name);
    if name == PRE_BLUR {
        return Some((Stage::Pre, find(name)?));
    }
    Stage::ALL.into_iter().find_map(|stage| {
        let base = name.strip_prefix(stage.prefix()).filter(|&base| base != PRE_BLUR)?;
        Some((stage, find(base)?))
    })
}

/// The `variations` that act at `stage`, in their order.
pub(crate) fn in_stage(variations: &[Variation], stage: Stage) -> impl Iterator<Item = &Variation> {
    variations.iter().filter(move |variation| variation.stage == stage)
}

/// The multiple of the point that the linear terms put into the weighted sum.
pub(crate) fn gain_of_sum(variations: &[Variation]) -> f64 {
    // A sum with no terms is the origin, as in flam3. The exceptions pass the point on: a plain
    // affine map, and, as in Fractorium, one with a `pre_` form that flam3 does not have.
    let no_terms = in_stage(variations, Stage::Sum).next().is_none();
    let beyond_flam3 = in_stage(variations, Stage::Pre).any(|pre| pre.definition.name != PRE_BLUR);
    if variations.is_empty() || (no_terms && beyond_flam3) {
        return 1.0;
    }
    in_stage(variations, Stage::Sum).filter_map(Variation::gain).fold(0.0, |sum, gain| sum + gain)
}

/// The factor by which `variations` together scale the plane, if that is all that they do.
pub(crate) fn linear_gain(variations: &[Variation]) -> Option<f64> {
    variations.iter().try_fold(gain_of_sum(variations), |product, variation| {
        let gain = variation.gain()?;
        Some(if variation.stage == Stage::Sum { product } else { product * gain })
    })
}
