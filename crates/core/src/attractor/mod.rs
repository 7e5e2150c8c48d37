//! What can be known of an attractor before it is drawn: where it lies, how soon a walker reaches
//! it, and its dimension.

mod dimension;
mod hull;
mod settling;

pub(crate) use hull::Hull;
pub(crate) use settling::{burn_in, color_forgetting};

use crate::Result;
use crate::random::Seeder;
use crate::scene::{Affine, Bounds, Map, Point, System};
use crate::walk::Orbit;

impl System {
    /// The rectangle that holds the attractor. For contracting affine maps it is certain, and tight
    /// unless xaos forbids part of the attractor. For others it is estimated from a fixed sample of
    /// points, less its far outliers.
    pub fn bounds(&self) -> Result<Bounds> {
        let burn_in = burn_in(self)?;
        Ok(turned_bounds(self, Hull::new(self).as_ref(), burn_in, &Affine::IDENTITY))
    }

    /// Every map as one affine map, unless one that is in use is nonlinear.
    pub(crate) fn affine_maps(&self) -> Option<Vec<Affine>> {
        let unused = |map: &Map| (map.weight == 0.0).then_some(Affine::scaling(0.0, 0.0));
        self.maps().iter().map(|map| map.as_affine().or_else(|| unused(map))).collect()
    }

    /// What the final map does to every point, if that is affine. With none, it is the identity.
    pub(crate) fn affine_lens(&self) -> Option<Affine> {
        match self.final_map() {
            Some(map) => map.as_affine().filter(|_| map.opacity >= 1.0),
            None => Some(Affine::IDENTITY),
        }
    }

    /// The indices of the maps that can be chosen.
    pub(crate) fn maps_in_use(&self) -> impl Iterator<Item = usize> {
        (0..self.maps().len()).filter(|&index| self.maps()[index].weight > 0.0)
    }
}

/// The bounds of the attractor's image under `turn`.
pub(crate) fn turned_bounds(
    system: &System,
    hull: Option<&Hull>,
    burn_in: u32,
    turn: &Affine,
) -> Bounds {
    if let Some((hull, lens)) = hull.zip(system.affine_lens()) {
        return hull.tight_bounds(&turn.after(&lens).after(&hull.to_plane));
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
