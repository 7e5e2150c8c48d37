//! A variation as a map lists it: which one it is, when it acts, its weight and its parameters.

use super::definition::Definition;
use super::depth_rule::DepthRule;
use super::library::{self, Entry};
use super::names::{self, Source};
use super::stage::{PRE_BLUR, Stage};
use super::step::Step;
use super::user::UserVariation;
use crate::error::{Error, Result};
use crate::formula::{Formula, Number, Parameters};
use crate::geometry::Affine;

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
    kind: Kind,
    stage: Stage,
    weight: f64,
    adds: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    /// It has a value for each of the definition's parameters.
    Compiled { definition: &'static Definition, values: Vec<f64> },
    /// The formula is the entry's, with the values.
    Library { entry: &'static Entry, values: Vec<f64>, formula: Formula },
    /// The formula is the definition's, with the values.
    User { definition: UserVariation, values: Parameters, formula: Formula },
}

impl Variation {
    /// The built-in variation called `name`, with its parameters at their defaults. A `pre_` or
    /// `post_` before the name makes it act before or after the map's other variations.
    pub fn new(name: &str, weight: f64) -> Result<Self> {
        Self::named(name, weight, &[])
    }

    /// As [`Self::new`], but `name` may also be that of one of the user's `own` variations. Those
    /// hide built-in ones of the same name, so a scene outlives any that a later release adds.
    pub fn named(name: &str, weight: f64, own: &[UserVariation]) -> Result<Self> {
        let (stage, source) = names::look_up(name, own).ok_or_else(|| names::unknown(name, own))?;
        if !weight.is_finite() {
            return Err(Error::invalid(format_args!("the weight of {name}"), weight, "finite"));
        }
        let kind = match source {
            Source::Compiled(definition) => {
                let values = definition.parameters.iter().map(|&(_, default)| default).collect();
                Kind::Compiled { definition, values }
            }
            Source::Library(entry) => {
                let values = entry.defaults();
                Kind::Library { entry, formula: entry.formula(&values)?, values }
            }
            Source::User(definition) => Kind::User {
                definition: definition.clone(),
                values: definition.defaults().clone(),
                formula: definition.formula().clone(),
            },
        };
        Ok(Self { kind, stage, weight, adds: false })
    }

    /// Makes a `pre_` or `post_` form add its value to the point, instead of replacing the point.
    pub fn adding(self) -> Result<Self> {
        if self.stage == Stage::Sum {
            return Err(Error::invalid(
                "a variation that adds to the point",
                self.name(),
                "a pre_ or post_ form",
            ));
        }
        Ok(Self { adds: true, ..self })
    }

    /// Whether [`Self::adding`] made it so. A few forms add without that.
    pub fn adds(&self) -> bool {
        self.adds
    }

    /// Sets a parameter, named without the variation's prefix: `power` for `julian_power`.
    pub fn with(self, parameter: &str, value: f64) -> Result<Self> {
        self.with_values([(parameter, value.into())])
    }

    /// Sets any number of parameters. Those of a user's variation may be complex.
    pub fn with_values<'a>(
        mut self,
        changes: impl IntoIterator<Item = (&'a str, Number)>,
    ) -> Result<Self> {
        let name = self.name();
        let known: Vec<String> = self.values().into_iter().map(|entry| entry.0.into()).collect();
        for (parameter, value) in changes {
            let Some(index) = known.iter().position(|known| known == parameter) else {
                return Err(Error::unknown("parameter", parameter, known));
            };
            let full_name = format_args!("{name}_{parameter}");
            match (&mut self.kind, value.as_real()) {
                (Kind::User { values, .. }, _) => values.set(parameter, value)?,
                (Kind::Compiled { values, .. } | Kind::Library { values, .. }, Some(real))
                    if real.is_finite() =>
                {
                    values[index] = real
                }
                (_, Some(real)) => return Err(Error::invalid(full_name, real, "finite")),
                (_, None) => return Err(Error::invalid(full_name, "complex", "real")),
            }
        }
        match &mut self.kind {
            Kind::Compiled { .. } => {}
            Kind::Library { entry, values, formula } => *formula = entry.formula(values)?,
            Kind::User { definition, values, formula } => {
                *formula = definition.formula_with(values)?
            }
        }
        Ok(self)
    }

    /// The name that [`Self::new`] or [`Self::named`] takes.
    pub fn name(&self) -> String {
        match &self.kind {
            _ if self.is_pre_blur() => PRE_BLUR.into(),
            Kind::Compiled { definition, .. } => [self.stage.prefix(), definition.name].concat(),
            Kind::Library { entry, .. } => [self.stage.prefix(), entry.info.name].concat(),
            Kind::User { definition, .. } => [self.stage.prefix(), definition.name()].concat(),
        }
    }

    /// The weight of this variation in its map's sum.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The name and value of each parameter of a built-in variation. [`Self::values`] serves users'
    /// variations too.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let (names, values): (Vec<_>, &[f64]) = match &self.kind {
            Kind::Compiled { definition, values } => {
                (definition.parameters.iter().map(|it| it.0).collect(), values)
            }
            Kind::Library { entry, values, .. } => {
                (entry.info.parameters.iter().map(|it| it.name).collect(), values)
            }
            Kind::User { .. } => Default::default(),
        };
        names.into_iter().zip(values.iter().copied())
    }

    /// Every parameter's name and value.
    pub fn values(&self) -> Vec<(&str, Number)> {
        match &self.kind {
            Kind::User { values, .. } => values.iter().collect(),
            _ => self.parameters().map(|(name, v)| (name, v.into())).collect(),
        }
    }

    /// Its definition, unless it is built in.
    pub fn user_definition(&self) -> Option<&UserVariation> {
        match &self.kind {
            Kind::User { definition, .. } => Some(definition),
            _ => None,
        }
    }

    /// The same variation, reading these parameters of the system's.
    pub(crate) fn with_shared(&self, shared: &Parameters) -> Result<Self> {
        let mut variation = self.clone();
        if let Kind::User { definition, values, formula } = &mut variation.kind {
            *definition = definition.with_shared(shared)?;
            *formula = definition.formula_with(values)?;
        }
        Ok(variation)
    }

    pub(crate) fn stage(&self) -> Stage {
        self.stage
    }

    /// Its formula, if it is interpreted. Otherwise it has a [`Self::step`].
    pub(crate) fn formula(&self) -> Option<&Formula> {
        match &self.kind {
            Kind::Compiled { .. } => None,
            Kind::Library { formula, .. } | Kind::User { formula, .. } => Some(formula),
        }
    }

    /// The step that replaces a point with this variation's weighted value, in a map whose first
    /// affine is `affine`. A few of flam3's variations read their parameters from that.
    pub(crate) fn step(&self, affine: &Affine) -> Option<Step> {
        let Kind::Compiled { definition, values } = &self.kind else { return None };
        Some(Step {
            code: definition.code,
            numbers: (definition.prepare)(self.weight, values, affine),
            stream: 0,
            before: None,
            gain: None,
            continues_sum: false,
            ends_sum: true,
            after: None,
        })
    }

    /// The multiple of the point that its `pre_` and `post_` forms add their value to. That is 1 if
    /// the value is the same wherever the point is, and otherwise 0, so that it replaces the point.
    pub(crate) fn kept(&self) -> f64 {
        f64::from(match &self.kind {
            _ if self.adds => true,
            Kind::Compiled { definition, .. } => definition.ignores_point,
            Kind::Library { entry, .. } => entry.adds,
            Kind::User { formula, .. } => formula.ignores_point(),
        })
    }

    /// The factor by which this variation scales the plane, if that is all that it does.
    pub(crate) fn gain(&self) -> Option<f64> {
        let no_effect = if self.stage == Stage::Sum { 0.0 } else { 1.0 };
        match self.compiled_name() {
            _ if self.weight == 0.0 => Some(no_effect),
            Some("flatten") => Some(no_effect),
            Some("linear" | "linear3D") => Some(self.weight + f64::from(self.adds)),
            _ => None,
        }
    }

    /// Whether it counts as a term in the plane. Only a user's that sets no point does not.
    pub(super) fn sets_point(&self) -> bool {
        !matches!(&self.kind, Kind::User { formula, .. } if !formula.sets_point())
    }

    /// Whether its place among the terms of a sum matters: it sets the colour, or reads the terms
    /// before it.
    pub fn depends_on_order(&self) -> bool {
        self.formula()
            .is_some_and(|formula| formula.reads_sum() || formula.sets_color() || formula.hides())
    }

    /// How, with its parameters, it differs from what other programs draw under its name.
    pub fn caveat(&self) -> Option<&'static str> {
        match &self.kind {
            Kind::Library { entry, formula, .. } if !formula.is_exact() => entry.caveat,
            _ => None,
        }
    }

    /// The [size](Formula::size) of its formula, or 0 if it is compiled code.
    pub fn size(&self) -> usize {
        self.formula().map_or(0, Formula::size)
    }

    /// Whether it sets the walker's colour.
    pub fn sets_color(&self) -> bool {
        self.formula().is_some_and(Formula::sets_color)
    }

    /// Whether it may take parameters from the matrix of its map's first affine.
    pub fn reads_matrix(&self) -> bool {
        self.compiled_name() == Some("waves") || self.formula().is_some_and(Formula::reads_affine)
    }

    /// Whether it is a variation of the library that gives a depth.
    pub(crate) fn is_spatial(&self) -> bool {
        matches!(&self.kind, Kind::Library { formula, .. } if formula.sets_depth())
    }

    pub(super) fn passes_depth(&self) -> bool {
        match self.kind {
            Kind::Compiled { definition, .. } => definition.passes_depth,
            Kind::Library { entry, .. } => entry.passes_depth,
            Kind::User { .. } => false,
        }
    }

    /// What it is under a depth `rule`. Compiled code knows only the plane, so the few compiled
    /// variations that have a depth of their own become formulas.
    pub(crate) fn in_space(&self, rule: DepthRule) -> Self {
        let Kind::Compiled { definition, values } = &self.kind else { return self.clone() };
        let applies = |entry: &&Entry| rule == DepthRule::Usual || !entry.passes_depth;
        let Some(entry) = library::in_space(definition.name).filter(applies) else {
            return self.clone();
        };
        let formula = entry.formula(values).expect("the tests compile each form in space");
        Self { kind: Kind::Library { entry, values: values.clone(), formula }, ..*self }
    }

    pub(super) fn is_pre_blur(&self) -> bool {
        self.compiled_name() == Some(PRE_BLUR)
    }

    fn compiled_name(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Compiled { definition, .. } => Some(definition.name),
            _ => None,
        }
    }
}

/// The `variations` that act at `stage`, in their order.
pub(crate) fn in_stage(variations: &[Variation], stage: Stage) -> impl Iterator<Item = &Variation> {
    variations.iter().filter(move |variation| variation.stage == stage)
}
