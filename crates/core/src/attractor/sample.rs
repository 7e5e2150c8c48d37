//! A fixed sample of an attractor's points, for what cannot be worked out from its maps.

use super::dynamics::Dynamics;
use super::spread::spread;
use crate::game::{Orbit, StepColor, Walker};
use crate::geometry::{Affine, Bounds, Point};
use crate::random::Seeder;
use crate::scene::System;

/// Some steps of walkers that have had their burn-in.
#[derive(Default)]
pub(crate) struct Sample {
    /// The points that would be plotted.
    points: Vec<Point>,
    /// Their depths.
    depths: Vec<f64>,
    /// The length of each step that did not escape.
    lengths: Vec<f64>,
    /// How many steps escaped.
    escapes: usize,
    /// How far beyond most of the points an outlier may lie and still be framed, as a share of
    /// their range.
    allowance: f64,
}

impl Sample {
    /// A few short walks from random starts.
    pub fn of_walks(system: &System, burn_in: u32) -> Self {
        // An affine system's outliers are fewer and more likely to be wanted.
        let is_affine = system.affine_maps().is_some() || system.affine3_maps().is_some();
        let allowance = if is_affine { 1.0 } else { 0.15 };
        let (orbit, mut sample) = (Orbit::new(system), Self { allowance, ..Self::default() });
        for walk in 0..32 {
            let mut walker = orbit.start(&mut Seeder::new(0, [u64::MAX, walk]), None);
            for _ in 0..burn_in {
                orbit.step(&mut walker);
            }
            for _ in 0..1024 {
                sample.add_step(&orbit, &mut walker);
            }
        }
        sample
    }

    /// One step from each place on the orbit of a lone map.
    pub fn of_orbit(system: &System, dynamics: &Dynamics) -> Self {
        let (orbit, mut sample) = (Orbit::new(system), Self { allowance: 0.5, ..Self::default() });
        let mut walker = orbit.start(&mut Seeder::new(0, [u64::MAX, 0]), None);
        // A short cycle is taken many times, since the final map may be random.
        for &place in dynamics.places.iter().cycle().take(dynamics.places.len().max(4096)) {
            walker.place = place;
            sample.add_step(&orbit, &mut walker);
        }
        sample
    }

    fn add_step(&mut self, orbit: &Orbit, walker: &mut Walker) {
        let before = walker.point();
        if !orbit.advance(walker) {
            self.escapes += 1;
            return;
        }
        self.lengths.push(walker.point().distance(before));
        if let Some(seen) = orbit.view(walker) {
            self.points.push(seen.visit.point);
            self.depths.push(seen.visit.depth);
        }
    }

    /// The bounds of the points' images under `turn`, less the far outliers.
    pub fn bounds(&self, turn: &Affine) -> Bounds {
        let turned = self.points.iter().map(|&point| turn.apply(point));
        let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = turned.map(|point| (point.x, point.y)).unzip();
        let [left, right] = spread(&mut xs, self.allowance);
        let [bottom, top] = spread(&mut ys, self.allowance);
        Bounds { min: Point::new(left, bottom), max: Point::new(right, top) }
    }

    /// The least and the greatest depth, less the far outliers.
    pub fn depth_range(mut self) -> [f64; 2] {
        self.depths.retain(|depth| depth.is_finite());
        spread(&mut self.depths, self.allowance)
    }

    /// The colouring that spreads the palette over the middle 99% of the steps' lengths.
    pub fn color_by_length(&self) -> StepColor {
        let [shortest, longest] = spread(&mut self.lengths.clone(), 0.0);
        StepColor::of_lengths(shortest, longest)
    }

    /// Whether nothing at all would be plotted.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The mean number of steps from one escape to the next, if there was any.
    pub fn steps_to_escape(&self) -> Option<u64> {
        (self.lengths.len() + self.escapes).checked_div(self.escapes).map(|steps| steps as u64)
    }
}
