//! One map of a system.

use std::fmt::Display;

use super::paint::Paint;
use crate::error::{Error, Result, check_range};
use crate::formula::{Formula, Parameters};
use crate::geometry::{Affine, DepthTerms};
use crate::variation::{DepthRule, Variation, combined_affine, linear_gain};

/// The greatest coefficient or coordinate. It is chosen so that its square still fits an `f32`.
pub(crate) const MAX_COORDINATE: f64 = 1e18;

/// A map of the plane with its odds and its colour; flames call it an xform.
///
/// A point goes through [`affine`](Self::affine), then through the [`formula`](Self::formula) if
/// there is one, then through the weighted sum of the [`variations`](Self::variations) if there are
/// any, then through [`post`](Self::post).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// Applied first.
    pub affine: Affine,
    /// Applied second.
    pub formula: Option<Formula>,
    /// The terms of the weighted sum. With none, the point passes unchanged.
    pub variations: Vec<Variation>,
    /// Applied last.
    pub post: Affine,
    /// What makes [`affine`](Self::affine) a map of space.
    pub depth_terms: DepthTerms,
    /// What makes [`post`](Self::post) one.
    pub post_depth_terms: DepthTerms,
    /// The odds of choosing this map, relative to the others'. Zero switches it off.
    pub weight: f64,
    /// This map's place in the palette, from 0 to 1. By default the maps are spread evenly over it.
    pub color: Option<f64>,
    /// How far this map moves a walker's blended colour towards its own, from 0 to 1.
    pub color_speed: f64,
    /// What it does to the colour that a walker shows.
    pub paint: Paint,
    /// How visible this map's points are. As in flam3, a point counts for `opacity`^log₂10, so
    /// one half gives a tenth. On a final map it is the probability that the map is applied.
    pub opacity: f64,
    /// How its variations of the plane treat a walker's depth. With no rule they leave it alone,
    /// unless the map lists a built-in variation of space: then the rule is the usual one.
    pub depth_rule: Option<DepthRule>,
    /// How far a colour that a formula or a variation sets replaces the blended one, from 0 to 1.
    pub direct_color_mix: f64,
}

impl Map {
    /// A plain affine map.
    pub fn new(affine: Affine, weight: f64) -> Self {
        Self {
            affine,
            formula: None,
            variations: Vec::new(),
            post: Affine::IDENTITY,
            depth_terms: DepthTerms::NONE,
            post_depth_terms: DepthTerms::NONE,
            weight,
            color: None,
            color_speed: 0.5,
            paint: Paint::Palette,
            opacity: 1.0,
            depth_rule: None,
            direct_color_mix: 1.0,
        }
    }

    /// The map that is just `formula`.
    pub fn from_formula(formula: Formula, weight: f64) -> Self {
        Self { formula: Some(formula), ..Self::new(Affine::IDENTITY, weight) }
    }

    /// The whole map as one affine map of the plane, unless any of its parts is more than that.
    pub fn as_affine(&self) -> Option<Affine> {
        if self.has_depth_terms() || (self.depth_rule.is_some() && !self.variations.is_empty()) {
            return None;
        }
        if !self.uses_formulas() {
            let gain = linear_gain(&self.variations)?;
            return Some(self.post.after(&Affine::scaling(gain, gain)).after(&self.affine));
        }
        let formula = self.formula.as_ref().map_or(Some(Affine::IDENTITY), Formula::affine)?;
        Some(
            self.post
                .after(&combined_affine(&self.variations)?)
                .after(&formula)
                .after(&self.affine),
        )
    }

    /// Whether it has a formula, or lists a user's variation.
    pub fn uses_formulas(&self) -> bool {
        self.formula.is_some() || self.variations.iter().any(|it| it.user_definition().is_some())
    }

    /// Its [`depth_rule`](Self::depth_rule), or the one that its variations imply.
    pub fn depth_rule_in_force(&self) -> Option<DepthRule> {
        let is_spatial = self.variations.iter().any(Variation::is_spatial);
        self.depth_rule.or(is_spatial.then_some(DepthRule::Usual))
    }

    /// Whether a walker's depth may change the point or the colour that it gives.
    pub(crate) fn shows_depth(&self) -> bool {
        self.formula.as_ref().is_some_and(Formula::shows_depth)
            || self.depth_terms.shows_depth()
            || self.post_depth_terms.shows_depth()
            || matches!(self.paint, Paint::Distance(_))
            || self.variations.iter().any(Variation::shows_depth)
    }

    /// Its own formula, and those of its variations.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.formula.iter().chain(self.variations.iter().filter_map(Variation::formula))
    }

    /// The same map, with these `shared` parameters for its formulas.
    pub(super) fn with_shared(&self, shared: &Parameters) -> Result<Self> {
        let formula = self.formula.as_ref().map(|formula| formula.with_parameters(shared));
        let variations = self.variations.iter().map(|variation| variation.with_shared(shared));
        Ok(Self {
            formula: formula.transpose()?,
            variations: variations.collect::<Result<_>>()?,
            ..*self
        })
    }

    pub(super) fn validate(&self, name: impl Display) -> Result<()> {
        if self.formula.as_ref().is_some_and(Formula::names_weight) {
            let cause = format!("the formula of {name} names weight, which only a variation's may");
            return Err(Error::Definition(cause));
        }
        // An affine formula's coefficients have the same limit as those that are given as numbers.
        let whole = self.as_affine().filter(|_| self.uses_formulas()).unwrap_or(self.affine);
        for (part, affine) in
            [("coefficient", self.affine), ("post coefficient", self.post), ("coefficient", whole)]
        {
            for (letter, value) in ('a'..).zip(affine.coefficients()) {
                check_range(
                    format_args!("{part} {letter} of {name}"),
                    value,
                    -MAX_COORDINATE..=MAX_COORDINATE,
                )?;
            }
        }
        for DepthTerms { to_point, row } in [self.depth_terms, self.post_depth_terms] {
            for value in to_point.into_iter().chain(row) {
                let name = format_args!("a coefficient of the depth in {name}");
                check_range(name, value, -MAX_COORDINATE..=MAX_COORDINATE)?;
            }
        }
        self.paint.validate()?;
        check_range(format_args!("the weight of {name}"), self.weight, 0.0..=MAX_COORDINATE)?;
        // The colour, its speed and the opacity are meant to lie from 0 to 1, but real flames stray
        // outside that range and flam3 draws them.
        check_range(
            format_args!("the colour of {name}"),
            self.color.unwrap_or(0.0),
            -1000.0..=1000.0,
        )?;
        check_range(
            format_args!("the colour speed of {name}"),
            self.color_speed,
            -1000.0..=1000.0,
        )?;
        check_range(
            format_args!("the direct colour mix of {name}"),
            self.direct_color_mix,
            -1000.0..=1000.0,
        )?;
        check_range(format_args!("the opacity of {name}"), self.opacity, 0.0..=10.0)
    }
}
