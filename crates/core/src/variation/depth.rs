//! What variations of the plane do with a walker's depth.

use super::entry::{Stage, Variation};

/// How a map's variations of the plane treat the depth, which is a walker's third coordinate.
///
/// Under any rule, the new depth is a weighted sum like the new point. A variation of space gives
/// its own term. One of the plane gives either nothing, or its weight times the depth: it *passes*
/// the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthRule {
    /// Those pass it whose definitions say so, as that of `linear` does.
    Usual,
    /// All of them pass it.
    All,
    /// None of them passes it.
    None,
}

impl DepthRule {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Usual, Self::All, Self::None];

    /// Its name in a scene file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Usual => "usual",
            Self::All => "all",
            Self::None => "none",
        }
    }
}

impl Variation {
    /// The multiple of the depth that it adds to any term of its own, under `rule`.
    pub(crate) fn depth_gain(&self, rule: DepthRule) -> f64 {
        let is_term = self.stage() == Stage::Sum;
        let has_own = self.weight() != 0.0 && self.formula().is_some_and(|it| it.sets_depth());
        let is_built_in = self.user_definition().is_none();
        let kept = if is_term || !is_built_in { 0.0 } else { self.kept() };
        match rule {
            _ if has_own => kept,
            DepthRule::Usual if self.passes_depth() && self.weight() != 0.0 => kept + self.weight(),
            DepthRule::All if is_term && self.sets_point() => self.weight(),
            _ => f64::from(!is_term),
        }
    }

    /// Whether it can take a walker off the plane, in a map that has a [`DepthRule`].
    pub fn lifts(&self) -> bool {
        self.in_space().formula().is_some_and(|formula| formula.lifts())
    }

    /// Whether the depth can change the point or the colour that it gives, in such a map.
    pub fn shows_depth(&self) -> bool {
        self.in_space().formula().is_some_and(|formula| formula.shows_depth())
    }

    /// Whether it gives a depth and nothing else, as `zscale` does.
    pub fn only_sets_depth(&self) -> bool {
        self.formula().is_some_and(|formula| !formula.sets_point() && !formula.sets_color())
    }
}
