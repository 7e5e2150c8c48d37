//! What a render tells of itself, before and after it runs.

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
    /// Compressing the output, and waiting for it to be written.
    pub encode: Duration,
    /// The part of `encode` that was spent waiting. The output is written and synced while the
    /// render goes on, so this is its last band, and any time in which the disk fell behind.
    pub output_wait: Duration,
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
    /// The number of those cells.
    pub cells_hit: u64,
    /// Whether pixels were made, and no two of them differ by more than dithering does.
    pub is_flat: bool,
    /// A hash of the histogram, which is the same on every machine.
    pub digest: u64,
    /// Where the time went.
    pub timings: Timings,
}
