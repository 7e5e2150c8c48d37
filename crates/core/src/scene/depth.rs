//! What maps and systems do in space.

use super::map::Map;
use super::system::System;
use crate::formula::Formula;
use crate::geometry::{Affine3, DepthTerms};
use crate::variation::{Variation, linear_gain};

impl Map {
    /// A plain affine map of space.
    pub fn in_space(affine: Affine3, weight: f64) -> Self {
        let (affine, depth_terms) = affine.parts();
        Self { depth_terms, ..Self::new(affine, weight) }
    }

    /// Its [`affine`](Self::affine), with the [`depth_terms`](Self::depth_terms).
    pub fn affine3(&self) -> Affine3 {
        Affine3::from_parts(self.affine, self.depth_terms)
    }

    /// Its [`post`](Self::post), with the [`post_depth_terms`](Self::post_depth_terms).
    pub fn post3(&self) -> Affine3 {
        Affine3::from_parts(self.post, self.post_depth_terms)
    }

    /// Whether either of its affine maps reads or changes the depth.
    pub fn has_depth_terms(&self) -> bool {
        [self.depth_terms, self.post_depth_terms] != [DepthTerms::NONE; 2]
    }

    /// The whole map as one affine map of space, unless its formula or a variation is more than that.
    pub fn as_affine3(&self) -> Option<Affine3> {
        if !self.has_depth_terms() {
            return self.as_affine().map(Affine3::from);
        }
        let has_rule = self.depth_rule_in_force().is_some() && !self.variations.is_empty();
        let gain = linear_gain(&self.variations).filter(|_| !has_rule && !self.uses_formulas())?;
        Some(self.post3().after(&Affine3::scaling([gain, gain, 1.0])).after(&self.affine3()))
    }

    /// Whether it can take a walker off the plane.
    fn lifts(&self) -> bool {
        self.depth_terms.lifts()
            || self.post_depth_terms.lifts()
            || self.formulas().any(Formula::lifts)
            || (self.depth_rule_in_force().is_some()
                && self.variations.iter().any(Variation::lifts))
    }

    /// The greatest factor by which its affine parts together scale an area.
    pub(super) fn area_scale(&self) -> f64 {
        if !self.has_depth_terms() {
            return self.as_affine().unwrap_or(self.post.after(&self.affine)).determinant().abs();
        }
        let whole = self.as_affine3().unwrap_or(self.post3().after(&self.affine3()));
        let [most, middle, _] = whole.stretches();
        most * middle
    }
}

impl System {
    /// Whether its points can leave the plane. Walkers start at the depth 0.
    pub fn has_depth(&self) -> bool {
        self.all_maps().into_iter().any(Map::lifts)
    }

    /// Every map as one affine map of space, if they are all affine and some leave the plane.
    pub(crate) fn affine3_maps(&self) -> Option<Vec<Affine3>> {
        let unused = |map: &Map| (map.weight == 0.0).then_some(Affine3::scaling([0.0; 3]));
        let maps = self.maps().iter().map(|map| map.as_affine3().or_else(|| unused(map)));
        let lifts = self.maps_in_use().any(|index| self.maps()[index].depth_terms.lifts())
            || self.maps_in_use().any(|index| self.maps()[index].post_depth_terms.lifts());
        lifts.then(|| maps.collect())?
    }
}
