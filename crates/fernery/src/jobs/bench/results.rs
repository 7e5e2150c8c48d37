//! What a benchmark found.

use std::fmt;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::laws::{Amdahl, Universal};
use super::machine::Host;
use crate::jobs::summary::{StageSeconds, as_hex};

/// The results of a benchmark. They display as a table.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
    /// Whether each thread was kept on one logical core.
    #[serde(default)]
    pub pinned: bool,
    /// The laws of scaling, for each series that has enough runs.
    #[serde(skip_deserializing)]
    pub fits: Vec<Fit>,
    /// The score, if the work was that of the suite, unchanged.
    pub score: Option<Score>,
}

/// How the work changes with the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scaling {
    /// Every thread count does the same work.
    Strong,
    /// Every thread does the same work.
    Weak,
}

/// The repeated renders of one scene on one number of threads.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
    #[serde(serialize_with = "as_hex", deserialize_with = "from_hex")]
    pub digest: u64,
    /// A hash of the recipe, which tells apart two looks of one histogram. Release 1 gave none.
    #[serde(default, serialize_with = "as_any_hex", deserialize_with = "from_any_hex")]
    pub recipe: Option<u64>,
    /// The seconds of each render, fastest first.
    pub repeats: Vec<f64>,
    /// The stages of the middle one.
    pub stages: StageSeconds,
}

/// The laws of scaling that best fit the strong scaling of one scene.
///
/// Both laws take every thread to have an equal core to itself. So the fit leaves out the runs that
/// need efficient cores, second hardware threads or more threads than cores.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The scene's label.
    pub scene: String,
    /// The most threads of any run that was used.
    pub threads: usize,
    /// Amdahl's law, which needs three thread counts.
    pub amdahl: Amdahl,
    /// The universal scalability law, which needs four.
    pub universal: Option<Universal>,
}

/// The suite's result as one number. It displays as one line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The version of the suite's work. Only scores of one version can be compared.
    pub suite: u32,
    /// The most threads that were run, but no more than the logical cores.
    pub threads: usize,
    /// The geometric mean of the scenes' rates on those threads, in millions of iterations a second.
    pub points: f64,
}

impl Run {
    /// The iterations a second of the slowest and of the fastest render.
    pub fn range(&self) -> (f64, f64) {
        let times = || self.repeats.iter().copied();
        let rate = |seconds: f64| self.iterations as f64 / seconds;
        (rate(times().fold(self.seconds, f64::max)), rate(times().fold(self.seconds, f64::min)))
    }
}

impl Benchmark {
    /// Works out [`Self::fits`] from the runs.
    pub(super) fn fit_laws(&mut self) {
        let fit = |series: &[Run]| {
            let runs = series.iter().filter(|run| run.threads <= self.host.equal_cores());
            let points = Vec::from_iter(runs.clone().map(|run| (run.threads as f64, run.speedup)));
            Some(Fit {
                scene: series[0].scene.clone(),
                threads: runs.map(|run| run.threads).max()?,
                amdahl: Amdahl::fit(&points)?,
                universal: Universal::fit(&points),
            })
        };
        let strong = self.series().filter(|series| series[0].scaling == Scaling::Strong);
        self.fits = strong.filter_map(fit).collect();
    }

    /// The fit of one of the [`series`](Self::series), if it has one.
    pub fn fit_of(&self, series: &[Run]) -> Option<&Fit> {
        let first = series.first().filter(|run| run.scaling == Scaling::Strong)?;
        self.fits.iter().find(|fit| fit.scene == first.scene)
    }

    /// How the runs were timed, in a few words.
    pub(super) fn method(&self) -> String {
        format!("median of {}{}", self.repeats, if self.pinned { ", threads pinned" } else { "" })
    }

    /// The runs of each scene and scaling. A series starts with its run on one thread.
    pub fn series(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|_, next| next.threads > 1)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { suite, threads, points } = self;
        let plural = if *threads == 1 { "" } else { "s" };
        write!(out, "score {points:.0} on {threads} thread{plural}, in suite {suite}")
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

fn as_any_hex<S: Serializer>(hash: &Option<u64>, to: S) -> Result<S::Ok, S::Error> {
    hash.map(|hash| format!("{hash:016x}")).serialize(to)
}

fn from_hex<'de, D: Deserializer<'de>>(from: D) -> Result<u64, D::Error> {
    from_any_hex(from)?.ok_or_else(|| D::Error::custom("a digest is missing"))
}

fn from_any_hex<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u64>, D::Error> {
    let parse = |text: String| {
        let hash = u64::from_str_radix(&text, 16).ok().filter(|_| text.len() == 16);
        hash.ok_or_else(|| D::Error::custom("a hash must be 16 hexadecimal digits"))
    };
    Option::deserialize(from)?.map(parse).transpose()
}
