//! Following one orbit of a lone map, to learn what it does.
//!
//! The orbit is followed in `f64`, with a shadow beside it. After each step the shadow is pulled back
//! to a tiny distance, and the mean logarithm of how much that distance had grown is the largest
//! Lyapunov exponent (Benettin's method). Both get the same slight noise at each step. Without it,
//! a map that doubles its numbers exactly would run out of bits and seem to come to rest.

use rand_xoshiro::Xoshiro128Plus;

use crate::game::{Orbit, Walker};
use crate::geometry::Point;
use crate::random::{Noise, Seeder};
use crate::scene::System;

/// The longest cycle that is recognised.
const MAX_PERIOD: usize = 1024;

/// The distances below are relative to the walker's from the origin, but to no less than this.
const SMALLEST_SCALE: f64 = 1e-3;

/// A walker's x, y and depth.
pub(super) type Place = [f64; 3];

/// Distances that suit the precision in which a map is worked out.
#[derive(Clone, Copy)]
struct Distances {
    noise: f64,
    shadow: f64,
    /// Places that are closer than this are the same.
    same: f64,
}

const IN_F64: Distances = Distances { noise: 1e-14, shadow: 1e-8, same: 1e-9 };
const IN_F32: Distances = Distances { noise: 2e-7, shadow: 1e-4, same: 2e-5 };

/// An orbit has escaped, or become a NaN, at this step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Escape(pub u64);

/// A system with one map in use.
pub(super) struct LoneMap {
    orbit: Orbit,
    index: usize,
}

impl LoneMap {
    pub fn new(system: &System) -> Option<Self> {
        system.lone_map().map(|index| Self { orbit: Orbit::new(system), index })
    }
}

pub(super) struct Trial<'a> {
    orbit: &'a Orbit,
    pub is_random: bool,
    distances: Distances,
    walker: Walker,
    shadow: Walker,
    noise: Xoshiro128Plus,
    steps: u64,
}

impl<'a> Trial<'a> {
    pub fn new(LoneMap { orbit, index }: &'a LoneMap, start: Point) -> Self {
        let mut seeder = Seeder::new(0, [u64::MAX, 0]);
        let walker = orbit.start(&mut seeder, Some(start));
        Self {
            orbit,
            is_random: orbit.is_random(*index),
            distances: if orbit.is_exact(*index) { IN_F64 } else { IN_F32 },
            shadow: walker.clone(),
            walker,
            noise: seeder.stream(),
            steps: 0,
        }
    }

    /// Takes one step, and returns the new place.
    pub fn step(&mut self) -> Result<Place, Escape> {
        self.steps += 1;
        if !self.orbit.advance(&mut self.walker) {
            return Err(Escape(self.steps));
        }
        let size = self.distances.noise * scale(self.walker.place);
        for axis in 0..2 {
            let nudge = size * f64::from(Noise::<f32>::uniform(&mut self.noise) - 0.5);
            self.walker.place[axis] += nudge;
            self.shadow.place[axis] += nudge;
        }
        Ok(self.walker.place)
    }

    /// Takes `count` steps and adds their places to `places`. Returns their Lyapunov exponent.
    pub fn measure(&mut self, count: usize, places: &mut Vec<Place>) -> Result<f64, Escape> {
        // The clone draws the same random numbers, so a random map takes both the same way.
        self.shadow = self.walker.clone();
        let (mut direction, mut logarithms) = ([0.6, 0.8, 0.0], 0.0);
        for _ in 0..count {
            let distance = self.distances.shadow * scale(self.walker.place);
            self.shadow.place =
                std::array::from_fn(|i| self.walker.place[i] + distance * direction[i]);
            let has_shadow = self.orbit.advance(&mut self.shadow);
            let place = self.step()?;
            places.push(place);
            if !has_shadow {
                self.shadow = self.walker.clone();
                continue;
            }
            let apart: Place = std::array::from_fn(|i| self.shadow.place[i] - place[i]);
            let length = apart.iter().map(|part| part * part).sum::<f64>().sqrt();
            if length > 0.0 && length.is_finite() {
                direction = apart.map(|part| part / length);
                logarithms += libm::log(length / distance);
            } else {
                // Rounding has swallowed the distance, so it shrank at least to the size of the noise.
                direction = [0.6, 0.8, 0.0];
                logarithms += libm::log(self.distances.noise / self.distances.shadow);
            }
        }
        Ok(logarithms / count as f64)
    }

    /// The cycle that `places` end in, if they have gone round it twice.
    pub fn cycle(&self, places: &[Place]) -> Option<Vec<Place>> {
        let last = places.len().checked_sub(1)?;
        let tolerance = self.distances.same * scale(places[last]);
        let returns = |steps: usize| {
            (0..3).all(|i| (places[last][i] - places[last - steps][i]).abs() <= tolerance)
        };
        let period = (1..=MAX_PERIOD.min(last / 2)).find(|&p| returns(p) && returns(2 * p))?;
        // What the noise leaves of a zero would otherwise be framed as if it were the picture.
        let cleaned = |value: f64| if value.abs() <= tolerance { 0.0 } else { value };
        Some(places[places.len() - period..].iter().map(|place| place.map(cleaned)).collect())
    }
}

fn scale([x, y, _]: Place) -> f64 {
    x.abs().max(y.abs()).max(SMALLEST_SCALE)
}
