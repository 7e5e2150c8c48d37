//! What a render tells of itself, before, while and after it runs.

use std::fmt;
use std::time::Duration;

/// What a render will take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// More than 1 only if memory is short, so that some batches are walked again for each band.
    pub passes: usize,
    /// About how many iterations are run in all the passes.
    pub iterations: u64,
}

/// What a render is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Walking. Progress is in iterations.
    Iterating,
    /// Tone-mapping and writing the strips that are finished. Progress is still in iterations.
    Writing,
    /// Saving a checkpoint. Progress is still in iterations.
    Saving,
    /// Turning stored histograms into the output. Progress is in strips.
    Developing,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Iterating => "iterating",
            Self::Writing => "writing",
            Self::Saving => "saving",
            Self::Developing => "developing",
        })
    }
}

/// How far a render has come since it started or resumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, which sets the unit of the other two.
    pub stage: Stage,
    /// The work done.
    pub done: u64,
    /// The work in all; never less than `done`.
    pub total: u64,
}

/// Wall time by stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timings {
    /// Walking, and adding the hits to the histogram.
    pub iterate: Duration,
    /// Reading stored histograms, and writing checkpoints.
    pub store: Duration,
    /// Counting the hits and hashing the histogram.
    pub count: Duration,
    /// Tone mapping.
    pub tone: Duration,
    /// Compressing and writing the output.
    pub encode: Duration,
}

/// The outcome of a render.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The iterations that the result stands for: the plan's, or its shard's.
    pub iterations: u64,
    /// The iterations that this call ran. A region or a resumed render runs fewer, and several
    /// passes run more.
    pub iterations_run: u64,
    /// The points that fell inside the picture. Those of a map that is not opaque count in part.
    pub hits: u64,
    /// The share of the picture's cells that were hit, from 0 to 1.
    pub coverage: f64,
    /// A hash of the histogram, which is the same on every machine.
    pub digest: u64,
    /// Where the time went.
    pub timings: Timings,
}
