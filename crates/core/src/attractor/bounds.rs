//! The rectangle that holds an attractor, from which a picture is framed.
//!
//! Contracting affine maps have a [`Hull`], which gives certain bounds. Any other system is sampled
//! by a few short walks with a fixed seed. Variations often throw a few points very far, and a
//! frame around those would leave the picture a speck, so far outliers are left out.

use super::burn_in::burn_in;
use super::hull::Hull;
use super::sample::Sample;
use crate::error::Result;
use crate::geometry::{Affine, Bounds, Point};
use crate::scene::System;

impl System {
    /// The rectangle that holds the attractor. For contracting affine maps it is certain, and tight
    /// unless xaos forbids part of the attractor. For others it is estimated from a fixed sample of
    /// points, less its far outliers.
    pub fn bounds(&self) -> Result<Bounds> {
        self.bounds_from(None)
    }

    /// As [`Self::bounds`]. If the system is a lone nonlinear formula, `start` chooses its orbit.
    pub fn bounds_from(&self, start: Option<Point>) -> Result<Bounds> {
        if let Some(dynamics) = self.formula_dynamics(start)? {
            return Ok(Sample::of_orbit(self, &dynamics).bounds(&Affine::IDENTITY));
        }
        let burn_in = burn_in(self)?;
        Ok(turned_bounds(self, Hull::new(self).as_ref(), burn_in, &Affine::IDENTITY))
    }

    /// The least and the greatest depth of the attractor, as [`Self::bounds_from`] would estimate
    /// them, if the system [has depth](Self::has_depth).
    pub fn depth_range(&self, start: Option<Point>) -> Result<Option<[f64; 2]>> {
        if !self.has_depth() {
            return Ok(None);
        }
        let sample = match self.formula_dynamics(start)? {
            Some(dynamics) => Sample::of_orbit(self, &dynamics),
            None => Sample::of_walks(self, burn_in(self)?),
        };
        Ok(Some(sample.depth_range()))
    }
}

/// The bounds of the attractor's image under `turn`.
pub(crate) fn turned_bounds(
    system: &System,
    hull: Option<&Hull>,
    burn_in: u32,
    turn: &Affine,
) -> Bounds {
    if let Some((hull, final_map)) = hull.zip(system.affine_final_map()) {
        return hull.tight_bounds(&turn.after(&final_map).after(&hull.to_plane));
    }
    Sample::of_walks(system, burn_in).bounds(turn)
}
