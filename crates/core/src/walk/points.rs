//! A scene's points themselves, in place of their histogram.

use std::fmt;

use crate::attractor::burn_in;
use crate::error::{Error, Result};
use crate::game::{
    Cycle, Orbit, Visit, Walker, Words, can_cycle, degenerate_variations, depth_start,
};
use crate::random::Seeder;
use crate::scene::{Samples, Scene};
use crate::warning::Warning;

/// The points of one walker's orbit or, with [`Samples::Depth`], of every word.
///
/// The orbit has the scene's number of iterations, or 10,000 if it gives none. It ends early, with
/// an error, if the walker escapes. A step gives no point while the walker is hidden, or if a final
/// map throws it out.
pub struct Points {
    kind: Kind,
    /// What is wrong with the maps themselves.
    faults: Vec<Warning>,
    /// The walker before its first step, if its orbit is one that could close.
    start: Option<Walker>,
}

enum Kind {
    Orbit { orbit: Box<Orbit>, walker: Walker, taken: u64, burn_in: u64, end: u64 },
    Words { words: Box<Words>, next: u64, group: std::vec::IntoIter<Visit> },
}

impl Points {
    /// The points of `scene`. Its camera and look play no part.
    pub fn new(scene: &Scene) -> Result<Self> {
        scene.validate()?;
        if !scene.layers.is_empty() {
            let allowed = "0 to list points, which follow one system";
            return Err(Error::invalid("the number of layers", scene.layers.len(), allowed));
        }
        let (system, settings) = (&scene.system, &scene.settings);
        let faults = degenerate_variations(system);
        let iterations = match settings.samples {
            Some(Samples::Depth(depth)) => {
                let words = Words::new(system, depth, depth_start(scene))?.into();
                let kind = Kind::Words { words, next: 0, group: Vec::new().into_iter() };
                return Ok(Self { kind, faults, start: None });
            }
            Some(Samples::Iterations(iterations)) => iterations,
            _ => 10_000,
        };
        let burn_in = u64::from(settings.burn_in.map_or_else(|| burn_in(system), Ok)?);
        let orbit = Box::new(Orbit::new(system));
        let start = match settings.start {
            None => system.formula_dynamics(None)?.map(|dynamics| dynamics.start),
            given => given,
        };
        // This is the address of a render's first batch, so a picture shows these same points.
        let walker = orbit.start(&mut Seeder::new(settings.seed, [0, 0]), start);
        let start = can_cycle(system).then(|| walker.clone());
        let kind = Kind::Orbit { orbit, walker, taken: 0, burn_in, end: burn_in + iterations };
        Ok(Self { kind, faults, start })
    }

    /// What the user should know about the points that have been taken so far.
    ///
    /// If the system leaves nothing to chance, this walks the orbit again to see whether it has
    /// begun to repeat, which can take a few times as long as the points did.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.faults.clone();
        if let (Kind::Orbit { orbit, taken, .. }, Some(start)) = (&self.kind, &self.start) {
            warnings.extend(Cycle::find(orbit, start, *taken).map(Cycle::warning));
        }
        warnings
    }
}

impl Iterator for Points {
    type Item = Result<Visit>;

    fn next(&mut self) -> Option<Result<Visit>> {
        loop {
            match &mut self.kind {
                Kind::Orbit { taken, end, .. } if taken == end => return None,
                Kind::Orbit { orbit, walker, taken, burn_in, end } => {
                    *taken += 1;
                    if !orbit.advance(walker) {
                        *end = *taken;
                        let cause = format!("the orbit escaped at step {taken}");
                        return Some(Err(Error::Diverges(cause)));
                    }
                    if let Some(step) = orbit.view(walker).filter(|_| taken > burn_in) {
                        return Some(Ok(step.visit));
                    }
                }
                Kind::Words { words, next, group } => {
                    if let Some(visit) = group.next() {
                        return Some(Ok(visit));
                    }
                    if *next == words.numbered() {
                        return None;
                    }
                    *group = words.group(*next).into_iter();
                    *next += words.group_size();
                }
            }
        }
    }
}

impl fmt::Debug for Points {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Points").finish_non_exhaustive()
    }
}
