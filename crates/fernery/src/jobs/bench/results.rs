//! What a benchmark found.

use std::fmt;

use fernery_core::Backend;
use serde::Serialize;

use crate::jobs::summary::{StageSeconds, as_hex, as_text};

/// The results of a benchmark. They display as a table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Benchmark {
    /// What it ran on.
    #[serde(flatten)]
    pub host: Host,
    /// How often each run was timed.
    pub repeats: u32,
    /// Whether equal work always gave equal histograms. If not, the machine or the build is faulty.
    pub reproducible: bool,
    /// Each series of runs in turn, from one thread up.
    pub runs: Vec<Run>,
}

/// The program and the machine that a benchmark ran on. It displays as one line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Host {
    /// The version of fernery.
    pub version: String,
    /// The maker's name for the processor.
    pub processor: String,
    /// The logical cores that the process may use.
    pub cores: usize,
    /// The instruction set.
    #[serde(serialize_with = "as_text")]
    pub simd: Backend,
}

/// How the work changes with the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scaling {
    /// Every thread count does the same work.
    Strong,
    /// Every thread does the same work.
    Weak,
}

/// The repeated renders of one scene on one number of threads.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The scene's label.
    pub scene: String,
    /// How the work of its series changes with the threads.
    pub scaling: Scaling,
    /// The columns of pixels.
    pub width: u32,
    /// The rows of pixels.
    pub height: u32,
    /// The number of threads.
    pub threads: usize,
    /// Whether those are more than the cores.
    pub oversubscribed: bool,
    /// The iterations of one render.
    pub iterations: u64,
    /// The median time of a render.
    pub seconds: f64,
    /// The range of the times, as a share of their median.
    pub spread: f64,
    /// The iterations over the median time.
    pub iterations_per_second: f64,
    /// That rate over the rate of one thread.
    pub speedup: f64,
    /// The speed-up for each thread.
    pub efficiency: f64,
    /// The serial share with which Amdahl's law gives this speed-up: Karp and Flatt's metric. It
    /// needs strong scaling and several threads.
    pub serial_share: Option<f64>,
    /// A hash of the histogram.
    #[serde(serialize_with = "as_hex")]
    pub digest: u64,
    /// The seconds of each render, fastest first.
    pub repeats: Vec<f64>,
    /// The stages of the middle one.
    pub stages: StageSeconds,
}

impl Benchmark {
    /// The runs of each scene and scaling. A series starts with its run on one thread.
    pub fn series(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|_, next| next.threads > 1)
    }
}

impl fmt::Display for Host {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { version, processor, cores, simd } = self;
        write!(out, "fernery {version} on {processor}, {cores} logical cores, {simd}")
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Strong => "strong",
            Self::Weak => "weak",
        })
    }
}
