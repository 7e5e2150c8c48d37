//! The similarity dimension.

use crate::scene::System;

impl System {
    /// The d for which Σ rᵈ = 1 over the maps' ratios r (Moran's equation). It applies only if
    /// every map is a contracting similarity and there is no xaos. It equals the attractor's
    /// dimension if the maps' images do not overlap, and is an upper bound otherwise.
    pub fn similarity_dimension(&self) -> Option<f64> {
        let maps = self.affine_maps().filter(|_| self.xaos().is_none())?;
        let ratio = |index: usize| {
            let (most, least) = maps[index].stretches();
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
