//! What a lone map does in the long run: where its attractor is, and of what kind.
//!
//! With several maps, chance brings every walker to the same attractor. A lone map has no such help.
//! Its attractor may draw in only the points of a small basin, a fixed point may lie beside it, and
//! a map that keeps areas has no attractor at all, but a different orbit through every start. So one
//! long orbit is followed first, and the picture's walkers all start from places on it. If the scene
//! gives no start, several are tried, and the most interesting orbit is kept.

use super::spread::spread;
use super::trial::{Escape, LoneMap, Place, Trial};
use crate::error::{Error, Result, brief};
use crate::game::random_start;
use crate::geometry::Point;
use crate::random::Seeder;
use crate::scene::System;

/// The steps that an orbit is given to settle, and those of a first look at it.
const SETTLING: usize = 1000;
const FIRST_LOOK: usize = 2000;

/// The most steps of an orbit that keeps reaching new ground.
const LONGEST_ORBIT: usize = 1 << 21;

/// Starts are tried in squares about the origin that reach this far. The far ones count only if
/// every nearer orbit escapes.
const NEAR: [f64; 3] = [0.1, 0.5, 1.5];
const FAR: [f64; 4] = [0.01, 5.0, 30.0, 300.0];
const STARTS_IN_A_SQUARE: usize = 10;

/// The most orbits that seem chaotic at first, and are followed to see whether they stay so.
const MAX_LONG_ORBITS: usize = 4;

/// What the orbit of a lone map does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Behavior {
    /// Neighbouring orbits draw apart exponentially, as on a strange attractor.
    Chaotic,
    /// It neither repeats nor is chaotic, and usually fills some closed curves.
    Regular,
    /// It settles on a cycle.
    Periodic {
        /// The points of the cycle.
        period: usize,
    },
    /// It wanders for a long time, and then escapes.
    Transient {
        /// The step at which it escaped.
        steps: u64,
    },
    /// The map draws random numbers.
    Random,
}

impl Behavior {
    /// One word for it, such as "chaotic".
    pub fn name(self) -> &'static str {
        match self {
            Self::Chaotic => "chaotic",
            Self::Regular => "regular",
            Self::Periodic { .. } => "periodic",
            Self::Transient { .. } => "transient",
            Self::Random => "random",
        }
    }
}

/// The long-run behaviour of a system that has one map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dynamics {
    /// The start of the orbit that was followed.
    pub start: Point,
    /// What that orbit does.
    pub behavior: Behavior,
    /// The largest Lyapunov exponent: the mean natural logarithm of the factor by which a step
    /// stretches a small distance. It is above 0 for chaos.
    pub lyapunov_exponent: f64,
    /// Places that are spread along the orbit, after it has settled.
    pub(crate) places: Vec<Place>,
}

impl System {
    /// What the orbit from `start` does, if exactly one map is in use. Without a start, one is
    /// looked for. It is an [`Error::Diverges`] if the orbit escapes soon. The answer is the same on
    /// every machine.
    pub fn dynamics(&self, start: Option<Point>) -> Result<Option<Dynamics>> {
        let Some(map) = LoneMap::new(self) else { return Ok(None) };
        match start {
            Some(start) => Dynamics::of_long_orbit(&map, start).map(Some),
            None => Dynamics::search(&map).map(Some),
        }
    }

    /// The dynamics that a picture follows: those of a lone nonlinear formula. A lone map of
    /// built-in variations is drawn as flam3 draws it.
    pub(crate) fn formula_dynamics(&self, start: Option<Point>) -> Result<Option<Dynamics>> {
        if self.lone_formula().is_some() { self.dynamics(start) } else { Ok(None) }
    }
}

impl Dynamics {
    /// The steps of the orbit that are measured, and the most places that are kept.
    const STEPS: usize = 1 << 16;

    /// The steps after which walkers that start at one place have gone their own ways. Rounding
    /// noise must grow about e¹⁶ times for that, which without chaos it never does.
    pub(crate) fn burn_in(&self) -> u32 {
        match self.behavior {
            Behavior::Chaotic => (16.0 / self.lyapunov_exponent).clamp(100.0, 2000.0) as u32,
            _ => 100,
        }
    }

    /// The most interesting orbit from a fixed list of starts. The first of equals wins.
    fn search(map: &LoneMap) -> Result<Self> {
        let mut stream = Seeder::new(0, [u64::MAX, 1]).stream();
        let mut starts_within = |reaches: &[f64]| -> Vec<Point> {
            let each = reaches.iter().flat_map(|&reach| [reach; STARTS_IN_A_SQUARE]);
            each.map(|reach| {
                let [x, y] = random_start(&mut stream).map(|part| reach * f64::from(part));
                Point::new(x, y)
            })
            .collect()
        };
        // The customary start comes first, moved off the diagonal, which symmetric maps never leave.
        let near = [vec![Point::new(0.1, 0.1001)], starts_within(&NEAR)].concat();
        let found = Self::best_of(map, &near).or_else(|| Self::best_of(map, &starts_within(&FAR)));
        found.unwrap_or_else(|| {
            Err(Error::Diverges(
                "its orbit escapes, or is not a number, from every start that was tried; change \
                 its parameters, or give a start near its attractor"
                    .into(),
            ))
        })
    }

    /// Gives `None` if the orbits of all the `starts` escape at once.
    fn best_of(map: &LoneMap, starts: &[Point]) -> Option<Result<Self>> {
        let (mut best, mut long_orbits): (Option<Self>, _) = (None, 0);
        for &start in starts {
            let Ok((_, mut found)) = Self::first_look(map, start) else { continue };
            if found.interest() == Self::MOST_INTERESTING {
                let long = Self::of_long_orbit(map, start);
                long_orbits += 1;
                match long {
                    Ok(long) if long.interest() < Self::MOST_INTERESTING => found = long,
                    _ => return Some(long),
                }
            }
            if best.as_ref().is_none_or(|best| found.interest() > best.interest()) {
                best = Some(found);
            }
            if long_orbits == MAX_LONG_ORBITS {
                break;
            }
        }
        best.map(|best| Self::of_long_orbit(map, best.start))
    }

    const MOST_INTERESTING: u8 = 3;

    fn interest(&self) -> u8 {
        match self.behavior {
            Behavior::Chaotic | Behavior::Random => Self::MOST_INTERESTING,
            Behavior::Regular => 2,
            Behavior::Transient { .. } => 1,
            Behavior::Periodic { .. } => 0,
        }
    }

    fn first_look(map: &LoneMap, start: Point) -> Result<(Trial<'_>, Self), Escape> {
        let (mut trial, mut places) = (Trial::new(map, start), Vec::new());
        for _ in 0..SETTLING {
            trial.step()?;
        }
        let lyapunov_exponent = trial.measure(FIRST_LOOK, &mut places)?;
        let mut found = Self { start, behavior: Behavior::Regular, lyapunov_exponent, places };
        found.classify(&trial);
        Ok((trial, found))
    }

    fn of_long_orbit(map: &LoneMap, start: Point) -> Result<Self> {
        let (mut trial, mut found) = Self::first_look(map, start).map_err(|Escape(step)| {
            let (x, y) = (brief(start.x), brief(start.y));
            Error::Diverges(format!(
                "its orbit from ({x}, {y}) escapes, or is not a number, at step {step}; change the \
                 start or the parameters"
            ))
        })?;
        if let Err(Escape(steps)) = found.follow(&mut trial) {
            found.behavior = Behavior::Transient { steps };
            // The last places are on the way out.
            found.places.truncate(found.places.len().saturating_sub(200).max(1));
        }
        // A random walk spreads 4 times as far in 16 times the steps, and a drift 16 times.
        let early = &found.places[..found.places.len() / 16];
        if early.len() > 100 && span(&found.places) > 12.0 * span(early) {
            let cause = "its orbit drifts away and never settles; change its parameters";
            return Err(Error::Diverges(cause.into()));
        }
        Ok(found)
    }

    /// Goes on from a first look, for as long as the orbit reaches new ground.
    fn follow(&mut self, trial: &mut Trial) -> Result<(), Escape> {
        if !matches!(self.behavior, Behavior::Periodic { .. }) {
            self.lyapunov_exponent = trial.measure(Self::STEPS - FIRST_LOOK, &mut self.places)?;
            self.classify(trial);
        }
        if let Behavior::Periodic { period } = self.behavior {
            // The exponent is that of the cycle, whatever led to it.
            let whole_turns = FIRST_LOOK.next_multiple_of(period);
            self.lyapunov_exponent = trial.measure(whole_turns, &mut Vec::new())?;
            return Ok(());
        }
        // Each round doubles the orbit's length, and keeps every other place.
        let mut stride = 1;
        while stride * Self::STEPS < LONGEST_ORBIT && !is_settled(&self.places) {
            stride *= 2;
            self.places = self.places.iter().copied().step_by(2).collect();
            while self.places.len() < Self::STEPS {
                for _ in 1..stride {
                    trial.step()?;
                }
                self.places.push(trial.step()?);
            }
        }
        Ok(())
    }

    fn classify(&mut self, trial: &Trial) {
        // On a regular orbit of n steps, distances grow as n at most, which gives ln(n) / n.
        let steps = self.places.len() as f64;
        let least_chaos = 3.0 * libm::log(steps) / steps;
        self.behavior = if trial.is_random {
            Behavior::Random
        } else if let Some(cycle) = trial.cycle(&self.places) {
            self.places = cycle;
            Behavior::Periodic { period: self.places.len() }
        } else if self.lyapunov_exponent > least_chaos {
            Behavior::Chaotic
        } else {
            Behavior::Regular
        };
    }
}

/// The range of x and of y, without far outliers.
fn ranges(places: &[Place]) -> [[f64; 2]; 2] {
    [0, 1].map(|axis| spread(&mut places.iter().map(|place| place[axis]).collect::<Vec<_>>(), 0.0))
}

/// The longer side of the [`ranges`].
fn span(places: &[Place]) -> f64 {
    let [[left, right], [bottom, top]] = ranges(places);
    (right - left).max(top - bottom)
}

/// Whether the two halves of an orbit cover the same ground, to a fiftieth of its size.
fn is_settled(places: &[Place]) -> bool {
    let (early, late) = places.split_at(places.len() / 2);
    let (early, late, tolerance) = (ranges(early), ranges(late), span(places) / 50.0);
    early.as_flattened().iter().zip(late.as_flattened()).all(|(a, b)| (a - b).abs() <= tolerance)
}
