//! What a variation does with a walker's depth.

use super::depth_rule::DepthRule;
use super::entry::Variation;
use super::stage::Stage;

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
            DepthRule::All if self.adds() && self.sets_point() => 1.0 + self.weight(),
            _ => f64::from(!is_term),
        }
    }

    /// Whether it can take a walker off the plane, in a map that has a [`DepthRule`].
    pub fn lifts(&self) -> bool {
        self.in_space(DepthRule::Usual).formula().is_some_and(|formula| formula.lifts())
    }

    /// Whether the depth can change the point or the colour that it gives, in such a map.
    pub fn shows_depth(&self) -> bool {
        self.in_space(DepthRule::Usual).formula().is_some_and(|formula| formula.shows_depth())
    }

    /// Whether it gives a depth and nothing else, as `zscale` does.
    pub fn only_sets_depth(&self) -> bool {
        self.formula().is_some_and(|formula| {
            !formula.sets_point() && !formula.sets_color() && !formula.hides()
        })
    }
}
