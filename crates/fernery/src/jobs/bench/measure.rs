//! Timed renders, and their statistics.

use std::time::{Duration, Instant};

use fernery_core::Plan;
use fernery_core::scene::{Samples, Scene};

use super::results::{Run, Scaling};
use crate::edit;
use crate::error::Result;
use crate::files::kind::OutputKind;
use crate::files::recipe::recipe_of;
use crate::jobs::summary::StageSeconds;
use crate::renderer::{Renderer, Report};

/// One render, from its plan to a compressed PNG that is thrown away.
#[derive(Clone, Copy)]
struct Timing {
    time: Duration,
    report: Report,
}

/// Runs the renders of one benchmark.
pub(super) struct Runner {
    renderer: Renderer,
    /// Rising from 1.
    thread_counts: Vec<usize>,
    repeats: u32,
    cores: usize,
    /// The renders that are done and in all, and when the first began, for progress.
    done: usize,
    total: usize,
    started: Instant,
    /// Whether equal work has always given one digest.
    pub is_reproducible: bool,
}

impl Runner {
    /// A runner for so many renders in `total`, on a machine with so many `cores`.
    pub fn new(
        renderer: Renderer,
        thread_counts: Vec<usize>,
        repeats: u32,
        cores: usize,
        total: usize,
    ) -> Self {
        let started = Instant::now();
        Self {
            renderer,
            thread_counts,
            repeats,
            cores,
            done: 0,
            total,
            started,
            is_reproducible: true,
        }
    }

    /// Renders `scene` so many `times` on the most threads, to warm the caches and the processor.
    pub fn warm_up(&mut self, scene: &Scene, times: u32) -> Result<()> {
        let most = self.thread_counts[self.thread_counts.len() - 1];
        (0..times).try_for_each(|_| self.render(scene, most).map(drop))
    }

    /// The runs of `scene` on every thread count.
    pub fn series(&mut self, label: &str, scene: &Scene, scaling: Scaling) -> Result<Vec<Run>> {
        let (plan, thread_counts) = (Plan::new(scene)?, self.thread_counts.clone());
        let recipe = recipe_hash(scene)?;
        let mut timings: Vec<Vec<Timing>> = vec![Vec::new(); thread_counts.len()];
        // The thread counts take turns, so that a machine that drifts treats them all alike.
        for _ in 0..self.repeats {
            for (&threads, repeats) in thread_counts.iter().zip(&mut timings) {
                let mut scene = scene.clone();
                if scaling == Scaling::Weak {
                    let iterations = plan.iterations().saturating_mul(threads as u64);
                    edit::set_samples(&mut scene.settings, Samples::Iterations(iterations));
                }
                repeats.push(self.render(&scene, threads)?);
            }
        }
        let reports = || timings.iter().flatten().map(|timing| timing.report);
        let agree = |a: Report, b: Report| a.iterations != b.iterations || a.digest == b.digest;
        self.is_reproducible &= reports().all(|a| reports().all(|b| agree(a, b)));

        let mut runs: Vec<Run> = Vec::new();
        for (threads, mut repeats) in thread_counts.into_iter().zip(timings) {
            repeats.sort_by_key(|timing| timing.time);
            let Timing { time, report } = repeats[repeats.len() / 2];
            let times: Vec<f64> = repeats.iter().map(|timing| timing.time.as_secs_f64()).collect();
            let seconds = times[(times.len() - 1) / 2].midpoint(times[times.len() / 2]);
            // A region runs only some of the iterations, and a further pass adds none to the picture.
            let iterations = report.iterations_run.min(report.iterations).max(1);
            let rate = iterations as f64 / seconds;
            let speedup = rate / runs.first().map_or(rate, |run| run.iterations_per_second);
            let ideal = 1.0 / threads as f64;
            runs.push(Run {
                scene: label.into(),
                scaling,
                width: plan.output_size().width,
                height: plan.output_size().height,
                threads,
                oversubscribed: threads > self.cores,
                iterations,
                seconds,
                spread: (times[times.len() - 1] - times[0]) / seconds,
                iterations_per_second: rate,
                speedup,
                efficiency: speedup * ideal,
                serial_share: (threads > 1 && scaling == Scaling::Strong)
                    .then(|| (1.0 / speedup - ideal) / (1.0 - ideal)),
                digest: report.digest,
                recipe: Some(recipe),
                repeats: times,
                stages: StageSeconds::new(time, report.timings),
            });
        }
        Ok(runs)
    }

    fn render(&mut self, scene: &Scene, threads: usize) -> Result<Timing> {
        let Self { done, total, started: first_started, .. } = *self;
        let renderer =
            self.renderer.clone().with_threads(threads).adapting_progress(move |progress| {
                let fraction = (done as f64 + progress.fraction()) / total as f64;
                progress.within_task(fraction, first_started.elapsed())
            });
        let started = Instant::now();
        let report = renderer.write(&Plan::new(scene)?, OutputKind::Png, std::io::sink())?;
        self.done += 1;
        Ok(Timing { time: started.elapsed(), report })
    }
}

/// A hash of all that makes the picture of `scene`, which its name does not.
fn recipe_hash(scene: &Scene) -> Result<u64> {
    let mut nameless = scene.clone();
    nameless.name = None;
    Ok(xxhash_rust::xxh3::xxh3_64(recipe_of(&Plan::new(&nameless)?)?.as_bytes()))
}
