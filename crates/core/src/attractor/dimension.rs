//! The similarity dimension.

use crate::geometry::{Affine, Affine3};
use crate::scene::System;

impl System {
    /// The d for which Σ rᵈ = 1 over the maps' ratios r (Moran's equation). It applies only if
    /// every map is a contracting similarity and there is no xaos. It equals the attractor's
    /// dimension if the maps' images do not overlap, and is an upper bound otherwise.
    pub fn similarity_dimension(&self) -> Option<f64> {
        let stretches: Vec<(f64, f64)> = match self.affine_maps() {
            _ if self.xaos().is_some() => return None,
            Some(maps) => maps.iter().map(Affine::stretches).collect(),
            None => self
                .affine3_maps()?
                .iter()
                .map(Affine3::stretches)
                .map(|[most, _, least]| (most, least))
                .collect(),
        };
        let ratio = |index: usize| {
            let (most, least) = stretches[index];
            // Published coefficients are often rounded to three decimals.
            (most < 1.0 && most - least <= 2e-3 * most).then_some(most.midpoint(least))
        };
        let ratios: Vec<f64> = self.maps_in_use().map(ratio).collect::<Option<_>>()?;
        // The sum falls as d grows, so bisection finds it.
        let (mut low, mut high) = (0.0, 1e9);
        for _ in 0..100 {
            let middle = f64::midpoint(low, high);
            let sum: f64 = ratios.iter().map(|&ratio| libm::pow(ratio, middle)).sum();
            if sum > 1.0 {
                low = middle;
            } else {
                high = middle;
            }
        }
        Some(low)
    }
}
