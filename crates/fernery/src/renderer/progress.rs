//! What a render tells of itself while it runs.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

/// The callback that is told of progress, and may ask to stop.
pub(crate) type Monitor = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// What a render is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Walking. Progress is in iterations.
    Iterating,
    /// Writing the strips that are finished. Progress is still in iterations.
    Writing,
    /// Saving a checkpoint. Progress is still in iterations.
    Saving,
    /// Turning stored histograms into the output. Progress is in strips.
    Developing,
    /// Tone-mapping the strips that are finished. Progress is still in iterations.
    Toning,
    /// Reading or copying a checkpoint that is safely on disk. Progress is still in iterations.
    Loading,
    /// Running trials, to find how many iterations fit a given time. Progress is the trial's own.
    Measuring,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Iterating => "iterating",
            Self::Writing => "writing",
            Self::Saving => "saving",
            Self::Developing => "developing",
            Self::Toning => "toning",
            Self::Loading => "loading",
            Self::Measuring => "measuring",
        })
    }
}

/// How far a render has come since it started or resumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, which sets the unit of `done` and `total`.
    pub stage: Stage,
    /// The work done.
    pub done: u64,
    /// The work in all; never less than `done`.
    pub total: u64,
    /// The time that the iterations will still take, once their speed is known.
    pub iterating_left: Option<Duration>,
    /// The time that every stage will still take, once the speed of each is known. A flame is
    /// tone-mapped only after all its iterations, so until then there is only `iterating_left`.
    pub time_left: Option<Duration>,
    /// In millionths, since a float would keep this type from being `Eq`.
    millionths: u32,
}

impl Progress {
    pub(crate) fn new(stage: Stage, done: u64, total: u64) -> Self {
        let total = total.max(done);
        Self { stage, done, total, iterating_left: None, time_left: None, millionths: 0 }
    }

    /// The share of the whole call that is done, over all its stages, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        f64::from(self.millionths) / 1e6
    }

    pub(crate) fn with_fraction(self, fraction: f64) -> Self {
        Self { millionths: (fraction.clamp(0.0, 1.0) * 1e6) as u32, ..self }
    }

    /// This progress as part of a longer task, of which `fraction` has taken `elapsed`.
    pub(crate) fn within_task(self, fraction: f64, elapsed: Duration) -> Self {
        let left = elapsed.as_secs_f64() * (1.0 - fraction) / fraction;
        let time_left = Duration::try_from_secs_f64(left).ok();
        Self { iterating_left: None, time_left, ..self }.with_fraction(fraction)
    }
}
