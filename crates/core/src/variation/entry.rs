//! A variation as a map lists it: which one it is, when it acts, its weight and its parameters.

use super::definition::Definition;
use super::families;
use super::step::Step;
use super::user::UserVariation;
use crate::error::{Error, Result};
use crate::formula::{Formula, Number, Parameters};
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
    pub(super) const ALL: [Self; 3] = [Self::Sum, Self::Pre, Self::Post];

    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::Pre => "pre_",
            Self::Sum => "",
            Self::Post => "post_",
        }
    }
}

/// The one variation whose own name has a prefix. It is flam3's, and is not the `pre_` form of
/// `blur`.
pub(super) const PRE_BLUR: &str = "pre_blur";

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
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    /// It has a value for each of the definition's parameters.
    BuiltIn { definition: &'static Definition, values: Vec<f64> },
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
        let (stage, kind) = look_up(name, own).ok_or_else(|| {
            let own_names = own.iter().map(|definition| definition.name().to_owned());
            let forms = own_names
                .chain(Self::names().map(String::from))
                .map(|name| Stage::ALL.map(|stage| format!("{}{name}", stage.prefix())))
                .collect::<Vec<_>>();
            let by_stage = (0..Stage::ALL.len()).flat_map(|i| forms.iter().map(move |of| &of[i]));
            Error::unknown("variation", name, by_stage.filter(|form| look_up(form, own).is_some()))
        })?;
        if !weight.is_finite() {
            return Err(Error::invalid(format_args!("the weight of {name}"), weight, "finite"));
        }
        Ok(Self { kind, stage, weight })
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
                (Kind::BuiltIn { values, .. }, Some(real)) if real.is_finite() => {
                    values[index] = real
                }
                (_, Some(real)) => return Err(Error::invalid(full_name, real, "finite")),
                (_, None) => return Err(Error::invalid(full_name, "complex", "real")),
            }
        }
        if let Kind::User { definition, values, formula } = &mut self.kind {
            *formula = definition.formula_with(values)?;
        }
        Ok(self)
    }

    /// The name of every built-in variation, without its `pre_` and `post_` forms. `pre_blur` is
    /// among them, as a variation in its own right.
    pub fn names() -> impl Iterator<Item = &'static str> {
        families::all().map(|definition| definition.name)
    }

    /// The name that [`Self::new`] or [`Self::named`] takes.
    pub fn name(&self) -> String {
        match &self.kind {
            _ if self.is_pre_blur() => PRE_BLUR.into(),
            Kind::BuiltIn { definition, .. } => [self.stage.prefix(), definition.name].concat(),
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
        let (names, values) = match &self.kind {
            Kind::BuiltIn { definition, values } => (definition.parameters, &values[..]),
            Kind::User { .. } => Default::default(),
        };
        names.iter().zip(values).map(|(&(name, _), &value)| (name, value))
    }

    /// Every parameter's name and value.
    pub fn values(&self) -> Vec<(&str, Number)> {
        match &self.kind {
            Kind::BuiltIn { .. } => self.parameters().map(|(name, v)| (name, v.into())).collect(),
            Kind::User { values, .. } => values.iter().collect(),
        }
    }

    /// Its definition, unless it is built in.
    pub fn user_definition(&self) -> Option<&UserVariation> {
        match &self.kind {
            Kind::BuiltIn { .. } => None,
            Kind::User { definition, .. } => Some(definition),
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
            Kind::BuiltIn { .. } => None,
            Kind::User { formula, .. } => Some(formula),
        }
    }

    /// The step that replaces a point with this variation's weighted value, in a map whose first
    /// affine is `affine`. A few of flam3's variations read their parameters from that.
    pub(crate) fn step(&self, affine: &Affine) -> Option<Step> {
        let Kind::BuiltIn { definition, values } = &self.kind else { return None };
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
            Kind::BuiltIn { definition, .. } => definition.ignores_point,
            Kind::User { formula, .. } => formula.ignores_point(),
        })
    }

    /// The factor by which this variation scales the plane, if that is all that it does.
    pub(crate) fn gain(&self) -> Option<f64> {
        let no_effect = if self.stage == Stage::Sum { 0.0 } else { 1.0 };
        match self.built_in_name() {
            _ if self.weight == 0.0 => Some(no_effect),
            Some("flatten") => Some(no_effect),
            Some("linear" | "linear3D") => Some(self.weight),
            _ => None,
        }
    }

    /// Whether it has a value in the plane, and does not only set the colour or the depth.
    pub(super) fn sets_point(&self) -> bool {
        self.formula().is_none_or(Formula::sets_point)
    }

    pub(super) fn is_pre_blur(&self) -> bool {
        self.built_in_name() == Some(PRE_BLUR)
    }

    fn built_in_name(&self) -> Option<&'static str> {
        match self.kind {
            Kind::BuiltIn { definition, .. } => Some(definition.name),
            Kind::User { .. } => None,
        }
    }
}

/// The stage and the kind that `name` stands for, with the parameters at their defaults.
fn look_up(name: &str, own: &[UserVariation]) -> Option<(Stage, Kind)> {
    let user = |name: &str| {
        let definition = own.iter().find(|definition| definition.name() == name)?.clone();
        let (values, formula) = (definition.defaults().clone(), definition.formula().clone());
        Some(Kind::User { definition, values, formula })
    };
    let built_in = |name: &str| {
        let definition = families::all().find(|definition| definition.name == name)?;
        let values = definition.parameters.iter().map(|&(_, default)| default).collect();
        Some(Kind::BuiltIn { definition, values })
    };
    let form_of = |find: &dyn Fn(&str) -> Option<Kind>| {
        Stage::ALL.into_iter().find_map(|stage| {
            let base = name.strip_prefix(stage.prefix()).filter(|&base| base != PRE_BLUR)?;
            Some((stage, find(base)?))
        })
    };
    form_of(&user).or_else(|| match name {
        PRE_BLUR => Some((Stage::Pre, built_in(name)?)),
        _ => form_of(&built_in),
    })
}

/// The `variations` that act at `stage`, in their order.
pub(crate) fn in_stage(variations: &[Variation], stage: Stage) -> impl Iterator<Item = &Variation> {
    variations.iter().filter(move |variation| variation.stage == stage)
}
