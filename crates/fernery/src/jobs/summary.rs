//! The report of a finished render.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::time::Duration;

use fernery_core::scene::Samples;
use fernery_core::{Backend, Plan, Shard};
use serde::{Deserialize, Serialize, Serializer};

use crate::host::peak_memory;
use crate::renderer::{Renderer, Report, Timings};
use crate::units::short_count;

/// What a render made, and what that took. It displays as one line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The file that was written.
    #[serde(serialize_with = "as_path")]
    pub output: PathBuf,
    /// Its columns of pixels.
    pub width: u32,
    /// Its rows of pixels.
    pub height: u32,
    /// The rectangle that the whole picture shows, before any rotation: x0, y0, x1 and y1.
    pub view: [f64; 4],
    /// The iterations that the result stands for.
    pub iterations: u64,
    /// The iterations that this call ran.
    pub iterations_run: u64,
    /// The points inside the picture. Those of a translucent map count in part.
    pub hits: u64,
    /// The seed of the first run.
    pub seed: u64,
    /// The version of the sampler.
    pub sampler: Option<u32>,
    /// The part of the render that the file holds.
    #[serde(serialize_with = "as_text")]
    pub shard: Shard,
    /// A hash of the histogram, which is the same on every machine.
    #[serde(serialize_with = "as_hex")]
    pub digest: u64,
    /// The number of threads.
    pub threads: usize,
    /// The instruction set.
    #[serde(serialize_with = "as_text")]
    pub simd: Backend,
    /// The wall time, from reading the input to the finished file.
    pub seconds: f64,
    /// The iterations that were run, over all of that time.
    pub iterations_per_second: f64,
    /// The most bytes that the process has held, where the system tells.
    pub peak_memory: Option<u64>,
    /// The most bytes that the render was allowed.
    pub memory_budget: u64,
    /// Where the time went.
    pub stages: StageSeconds,
    /// The seconds that more threads cannot shorten: the plan, and the waits for the output.
    pub serial_seconds: f64,
    /// The length of the words, if the points are those of a depth.
    #[serde(skip)]
    pub depth: Option<u32>,
}

/// The seconds of each stage of a render.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StageSeconds {
    /// Reading and planning, and all else that is in no other stage.
    pub plan: f64,
    /// Walking, and adding the hits to the histogram.
    pub iterate: f64,
    /// Reading stored histograms, and writing checkpoints.
    pub store: f64,
    /// Counting the hits and hashing the histogram.
    pub count: f64,
    /// Tone mapping.
    pub tone: f64,
    /// Compressing and writing the output.
    pub encode: f64,
}

impl StageSeconds {
    pub(super) fn new(total: Duration, timings: Timings) -> Self {
        let Timings { iterate, store, count, tone, encode, .. } = timings;
        Self {
            plan: total.saturating_sub(iterate + store + count + tone + encode).as_secs_f64(),
            iterate: iterate.as_secs_f64(),
            store: store.as_secs_f64(),
            count: count.as_secs_f64(),
            tone: tone.as_secs_f64(),
            encode: encode.as_secs_f64(),
        }
    }
}

impl Summary {
    pub(super) fn new(
        plan: &Plan,
        renderer: &Renderer,
        report: Report,
        output: &Path,
        time: Duration,
    ) -> Self {
        let (settings, size) = (&plan.scene().settings, plan.output_size());
        let stages = StageSeconds::new(time, report.timings);
        Self {
            output: output.into(),
            width: size.width,
            height: size.height,
            view: plan.view().corners(),
            iterations: report.iterations,
            iterations_run: report.iterations_run,
            hits: report.hits,
            seed: settings.seed,
            sampler: settings.sampler,
            shard: renderer.shard,
            digest: report.digest,
            threads: renderer.threads(),
            simd: renderer.backend(),
            seconds: time.as_secs_f64(),
            iterations_per_second: report.iterations_run as f64 / time.as_secs_f64(),
            peak_memory: peak_memory(),
            memory_budget: renderer.budget(),
            stages,
            serial_seconds: stages.plan + report.timings.output_wait.as_secs_f64(),
            depth: match settings.samples {
                Some(Samples::Depth(depth)) => Some(depth),
                _ => None,
            },
        }
    }
}

impl Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, seed, threads, simd, seconds, .. } = self;
        let count = short_count(self.iterations as f64);
        write!(out, "{}: {width}x{height}, ", self.output.display())?;
        match self.depth {
            Some(depth) => write!(out, "{count} words of depth {depth}, {seconds:.2} s")?,
            None => write!(out, "{count} iterations from seed {seed}, {seconds:.2} s")?,
        }
        if self.iterations_run > 0 {
            let rate = short_count(self.iterations_per_second);
            let plural = if *threads == 1 { "" } else { "s" };
            write!(out, " ({rate}/s on {threads} thread{plural}, {simd})")?;
        }
        Ok(())
    }
}

pub(super) fn as_text<S: Serializer>(value: &impl Display, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(value)
}

/// A path that is not Unicode must not fail a report, as it would by default.
pub(super) fn as_path<S: Serializer>(path: &Path, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(&path.display())
}

/// A hash is text, because many readers of JSON round a number to 53 bits.
pub(super) fn as_hex<S: Serializer>(hash: &u64, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(&format_args!("{hash:016x}"))
}
