//! Finding where an orbit starts to repeat itself.
//!
//! A computer has finitely many numbers, so a walker that makes no random choice must come back to
//! a point where it has been, and then goes round for ever. In `f32` that happens early: a chaotic
//! map of the plane typically closes within a few hundred thousand steps. Brent's method finds the
//! cycle with two walkers and no memory of the points between them.

use super::orbit::{Orbit, Walker};
use crate::random::Seeder;
use crate::scene::System;
use crate::warning::Warning;

/// Two walkers that agree for this many steps, on different random streams, are deterministic.
const AGREEMENT: usize = 256;

/// Whether the choice of map is forced at every step: there is one map, or xaos leaves each only
/// one successor. Otherwise no orbit closes.
pub(crate) fn can_cycle(system: &System) -> bool {
    let is_forced = |previous| {
        system.probabilities(Some(previous)).iter().filter(|&&chance| chance > 0.0).count() == 1
    };
    system.maps_in_use().all(is_forced)
}

/// The loop in which an orbit ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cycle {
    /// The first step that comes back to an earlier point.
    pub steps: u64,
    pub period: u64,
}

impl Cycle {
    /// The cycle of the walker `start`, if it closes within `limit` steps. That takes about three
    /// times as many to find out. The system must be one that [`can_cycle`].
    pub fn find(orbit: &Orbit, start: &Walker, limit: u64) -> Option<Self> {
        if !is_deterministic(orbit, start) {
            return None;
        }
        let period = period(orbit, start, limit)?;
        // Two walkers a period apart first meet where the cycle begins.
        let (mut behind, mut ahead) = (start.clone(), start.clone());
        for steps in 1..=limit {
            orbit.step(&mut ahead);
            if steps > period {
                orbit.step(&mut behind);
            }
            if steps >= period && ahead.is_with(&behind) {
                return Some(Self { steps, period });
            }
        }
        None
    }

    pub fn warning(self) -> Warning {
        Warning::OrbitRepeats { steps: self.steps, period: self.period }
    }
}

/// Whether the points that are plotted owe nothing to chance. This is tried rather than read off
/// the maps, since a random variation can have parameters that leave it no choice.
fn is_deterministic(orbit: &Orbit, start: &Walker) -> bool {
    let mut walkers = [1, 2].map(|seed| start.reseeded(&mut Seeder::new(seed, [u64::MAX, 0])));
    (0..AGREEMENT).all(|_| {
        let [first, second] = walkers.each_mut().map(|walker| Some(orbit.step(walker)?.visit));
        first == second
    })
}

/// Brent's method: a marker is dropped where the walker stands, and the walker goes on for twice as
/// long as it did the last time, until it meets the marker.
fn period(orbit: &Orbit, start: &Walker, limit: u64) -> Option<u64> {
    let mut walker = start.clone();
    let (mut taken, mut patience) = (0, 1);
    loop {
        let marker = walker.clone();
        // If the orbit closes within the limit, a marker that is dropped there is on the cycle.
        let is_last = taken == limit;
        let steps = if is_last { limit } else { patience.min(limit - taken) };
        for period in 1..=steps {
            orbit.step(&mut walker);
            if walker.is_with(&marker) {
                return Some(period);
            }
        }
        if is_last {
            return None;
        }
        taken += steps;
        patience *= 2;
    }
}
