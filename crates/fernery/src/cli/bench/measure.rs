//! Timed runs, and their statistics.

use std::time::{Duration, Instant};

use fernery::{OutputKind, Plan, Renderer, Report, Samples, Scene, Size, Timings};
use indicatif::ProgressBar;

use crate::failure::Outcome;

#[derive(Clone, Copy, PartialEq)]
pub enum Scaling {
    /// Every thread count does the same work.
    Strong,
    /// Every thread does the same work.
    Weak,
}

impl Scaling {
    pub fn name(self) -> &'static str {
        match self {
            Self::Strong => "strong",
            Self::Weak => "weak",
        }
    }
}

/// The seconds of each stage of a render that took `total`. Planning has all that is left over.
pub fn stages(total: Duration, timings: &Timings) -> [(&'static str, f64); 6] {
    let &Timings { iterate, store, count, tone, encode, .. } = timings;
    let plan = total.saturating_sub(iterate + store + count + tone + encode);
    [
        ("plan", plan),
        ("iterate", iterate),
        ("store", store),
        ("count", count),
        ("tone", tone),
        ("encode", encode),
    ]
    .map(|(name, time)| (name, time.as_secs_f64()))
}

/// The repeats of one thread count.
pub struct Run {
    pub threads: usize,
    pub iterations: u64,
    pub digest: u64,
    /// Each repeat's, fastest first.
    pub seconds: Vec<f64>,
    /// Of the middle repeat.
    pub stages: [(&'static str, f64); 6],
}

impl Run {
    pub fn median(&self) -> f64 {
        let count = self.seconds.len();
        self.seconds[(count - 1) / 2].midpoint(self.seconds[count / 2])
    }

    /// The range of the repeats, as a share of their median.
    pub fn spread(&self) -> f64 {
        (self.seconds[self.seconds.len() - 1] - self.seconds[0]) / self.median()
    }

    pub fn rate(&self) -> f64 {
        self.iterations as f64 / self.median()
    }
}

/// One scene at every thread count, from one thread up.
pub struct Series {
    pub label: String,
    pub size: Size,
    pub scaling: Scaling,
    pub runs: Vec<Run>,
    /// Whether all the renders with equal iterations gave one digest.
    pub is_reproducible: bool,
}

impl Series {
    pub fn speedup(&self, run: &Run) -> f64 {
        run.rate() / self.runs[0].rate()
    }

    pub fn efficiency(&self, run: &Run) -> f64 {
        self.speedup(run) / run.threads as f64
    }

    /// The serial share with which Amdahl's law gives this speed-up: Karp and Flatt's metric.
    pub fn serial_share(&self, run: &Run) -> Option<f64> {
        let ideal = 1.0 / run.threads as f64;
        (run.threads > 1 && self.scaling == Scaling::Strong)
            .then(|| (1.0 / self.speedup(run) - ideal) / (1.0 - ideal))
    }
}

pub struct Runner {
    pub renderer: Renderer,
    /// Rising from 1.
    pub counts: Vec<usize>,
    pub repeats: u32,
    pub bar: ProgressBar,
}

impl Runner {
    pub fn warm_up(&self, scene: &Scene, runs: u32) -> Outcome {
        (0..runs).try_for_each(|_| self.once(scene, self.counts[self.counts.len() - 1]).map(drop))
    }

    pub fn series(&self, label: &str, scene: &Scene, scaling: Scaling) -> Outcome<Series> {
        let plan = Plan::new(scene)?;
        let mut timed: Vec<Vec<(Duration, Report)>> = vec![Vec::new(); self.counts.len()];
        // The thread counts take turns, so that a machine that drifts treats them all alike.
        for _ in 0..self.repeats {
            for (&threads, repeats) in self.counts.iter().zip(&mut timed) {
                let mut scene = scene.clone();
                if scaling == Scaling::Weak {
                    scene.settings.samples =
                        Some(Samples::Iterations(plan.iterations().saturating_mul(threads as u64)));
                    scene.settings.more_runs.clear();
                }
                repeats.push(self.once(&scene, threads)?);
            }
        }
        let reports: Vec<Report> = timed.iter().flatten().map(|repeat| repeat.1).collect();
        let agrees = |a: &Report| {
            reports.iter().all(|b| a.iterations != b.iterations || a.digest == b.digest)
        };
        let run = |(&threads, mut repeats): (&usize, Vec<(Duration, Report)>)| {
            repeats.sort_by_key(|repeat| repeat.0);
            let (time, Report { iterations_run, digest, timings, .. }) = repeats[repeats.len() / 2];
            let seconds = repeats.iter().map(|repeat| repeat.0.as_secs_f64()).collect();
            // A region runs only some of the iterations, and a further pass adds none to the picture.
            let iterations = iterations_run.min(repeats[0].1.iterations).max(1);
            Run { threads, iterations, digest, seconds, stages: stages(time, &timings) }
        };
        Ok(Series {
            label: label.into(),
            size: plan.output_size(),
            scaling,
            is_reproducible: reports.iter().all(agrees),
            runs: self.counts.iter().zip(timed).map(run).collect(),
        })
    }

    fn once(&self, scene: &Scene, threads: usize) -> Outcome<(Duration, Report)> {
        let started = Instant::now();
        let renderer = self.renderer.clone().with_threads(threads);
        let report = renderer.write(&Plan::new(scene)?, OutputKind::Png, std::io::sink())?;
        let time = started.elapsed();
        self.bar.inc(1);
        Ok((time, report))
    }
}
