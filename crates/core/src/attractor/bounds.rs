//! The rectangle that holds an attractor, from which a picture is framed.
//!
//! Contracting affine maps have a [`Hull`], which gives certain bounds. Any other system is sampled
//! by a few short walks with a fixed seed. Variations often throw a few points very far, and a
//! frame around those would leave the picture a speck, so far outliers are left out.

use super::burn_in::burn_in;
use super::hull::Hull;
use crate::error::Result;
use crate::game::Orbit;
use crate::geometry::{Affine, Bounds, Point};
use crate::random::Seeder;
use crate::scene::System;

impl System {
    /// The rectangle that holds the attractor. For contracting affine maps it is certain, and tight
    /// unless xaos forbids part of the attractor. For others it is estimated from a fixed sample of
    /// points, less its far outliers.
    pub fn bounds(&self) -> Result<Bounds> {
        let burn_in = burn_in(self)?;
        Ok(turned_bounds(self, Hull::new(self).as_ref(), burn_in, &Affine::IDENTITY))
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
    let orbit = Orbit::new(system);
    let walks = (0..32).flat_map(|walk| {
        let walker = orbit.walker(&mut Seeder::new(0, [u64::MAX, walk]), None, burn_in);
        walker.take(1024).flatten().map(|step| turn.apply(step.visit.point))
    });
    let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = walks.map(|point| (point.x, point.y)).unzip();
    // An affine system's outliers are fewer and more likely to be wanted.
    let allowance = if system.affine_maps().is_some() { 1.0 } else { 0.15 };
    let ([left, right], [bottom, top]) = (spread(&mut xs, allowance), spread(&mut ys, allowance));
    Bounds { min: Point::new(left, bottom), max: Point::new(right, top) }
}

/// The range of `values`, cut to the middle 99% grown on each side by `allowance` of its length.
fn spread(values: &mut [f64], allowance: f64) -> [f64; 2] {
    let Some(last) = values.len().checked_sub(1) else { return [-1.0, 1.0] };
    let [least, low, high, most] = [0, last / 200, last - last / 200, last]
        .map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
    let slack = allowance * (high - low);
    [least.max(low - slack), most.min(high + slack)]
}
