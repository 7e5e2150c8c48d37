//! Estimating, from short trials, how many iterations fit a given time.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fernery_core::scene::{Samples, Scene, Settings, Size};
use fernery_core::{Plan, Step, Sweep};

use super::config::Renderer;
use super::progress::{Progress, Stage};
use super::report::Timings;
use crate::error::{Error, Result};
use crate::files::kind::OutputKind;

/// The trials aim to take this share of the time, and no more than [`LONGEST_TRIAL`].
const TRIAL_SHARE: f64 = 0.04;
const LONGEST_TRIAL: f64 = 2.0;

/// The pixels of a trial picture for each second of the trial, and the least and most of them.
const TRIAL_PIXELS_A_SECOND: f64 = 2e6;
const TRIAL_PIXELS: [f64; 2] = [5e4, 2e6];

/// The speed of one scene on one renderer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The plan's iterations a second.
    pub rate: f64,
    /// The seconds that do not depend on the iterations: planning, tone mapping and writing.
    pub overhead: f64,
}

impl Pace {
    /// The iterations that fit `seconds`, along with the overhead. It is negative if that is longer.
    pub fn iterations_in(self, seconds: f64) -> f64 {
        self.rate * (seconds - self.overhead)
    }
}

impl Renderer {
    /// About the most iterations of `scene` that can be rendered in `time`, counted from this call.
    /// It spends a small part of that on trials. If the pixels alone would take longer, a tenth of
    /// `time` goes to iterations all the same.
    ///
    /// A machine's speed drifts, so [`Self::render_within`] comes closer to the time.
    pub fn iterations_within(&self, scene: &Scene, time: Duration) -> Result<u64> {
        let started = Instant::now();
        let pace = self.pace(scene, OutputKind::Png, time)?;
        let left = time.saturating_sub(started.elapsed()).as_secs_f64();
        Ok(round_count(pace.iterations_in(left).max(pace.rate * time.as_secs_f64() / 10.0)))
    }

    /// Measures the pace of rendering `scene` to a file of this `kind`, in a small part of `time`.
    pub(super) fn pace(&self, scene: &Scene, kind: OutputKind, time: Duration) -> Result<Pace> {
        let renderer = self.plain().adapting_progress(|progress| {
            Progress::new(Stage::Measuring, progress.done, progress.total)
        });
        let trial = (TRIAL_SHARE * time.as_secs_f64()).min(LONGEST_TRIAL);
        let started = Instant::now();
        let plan = plan_with(scene, 1 << 40)?;
        let planning = started.elapsed().as_secs_f64();
        // A region walks only some of the plan's iterations, and further passes walk them again.
        let walked_share = self.cost(&plan)?.iterations as f64 / plan.iterations() as f64;

        // A small copy of the picture has the same mix of fast and slow parts as the picture.
        let pixels = (trial * TRIAL_PIXELS_A_SECOND).clamp(TRIAL_PIXELS[0], TRIAL_PIXELS[1]);
        let small = shrunk(plan.scene(), plan.size(), pixels);
        let small_area = small.settings.size.map_or(pixels, |size| size.area() as f64);
        let render = |iterations: f64| {
            let plan = plan_with(&small, round_count(iterations))?;
            let report = renderer.write(&plan, kind, std::io::sink())?;
            Ok::<_, Error>((report.iterations_run as f64, report.timings))
        };
        let (few, first) = render(4.0 * small_area)?;
        let rough_rate = few / first.iterate.as_secs_f64().max(1e-6);
        let (many, second) = render((rough_rate * trial / 2.0).max(few))?;
        let mut rate = many / second.iterate.as_secs_f64().max(1e-6);
        // Hits that may fall anywhere are slower in a larger histogram, so those are timed in it.
        if plan.pieces().is_none() && plan.size().area() as f64 > small_area {
            rate = renderer.steady_rate(&plan, trial / 2.0)?.unwrap_or(rate);
        }

        let Timings { count, tone, encode, .. } = second;
        let growth = plan.output_size().area() as f64 / small_area;
        Ok(Pace {
            rate: if walked_share > 0.0 { rate / walked_share } else { 1.0 },
            overhead: planning + (count + tone + encode).as_secs_f64() * growth,
        })
    }

    /// The iterations a second of `plan` over about so many `seconds`, once the first batches have
    /// paid for the histogram's memory. It is `None` if there were too few batches to tell.
    fn steady_rate(&self, plan: &Plan, seconds: f64) -> Result<Option<f64>> {
        let machine = self.machine(0)?;
        let mut sweep = Sweep::new(plan, &machine, self.shard)?;
        let (started, warm_up_batches) = (Instant::now(), 2 * self.threads());
        let mut readings: Vec<(f64, u64)> = Vec::new();
        let mut outcome = Ok(());
        let mut monitor = |progress: fernery_core::Progress| {
            let elapsed = started.elapsed().as_secs_f64();
            readings.push((elapsed, progress.done));
            if let Err(stop) = self.tell(Progress::new(Stage::Measuring, progress.done, 0)) {
                outcome = Err(stop);
            }
            let go_on = outcome.is_ok() && elapsed < seconds;
            if go_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        while let Step::Strips(_) = sweep.advance(&mut monitor) {}
        outcome?;
        // Whole rounds of batches are compared, because the threads finish theirs at nearly one time.
        let rounds = readings.len().saturating_sub(warm_up_batches) / self.threads();
        let Some(first) = readings.len().checked_sub(1 + rounds * self.threads()) else {
            return Ok(None);
        };
        let [(from, before), (to, after)] = [readings[first], readings[readings.len() - 1]];
        Ok((to > from).then(|| (after - before) as f64 / (to - from)))
    }
}

/// The plan of `scene` with a single run of so many `iterations`.
pub(super) fn plan_with(scene: &Scene, iterations: u64) -> Result<Plan> {
    let mut scene = scene.clone();
    crate::edit::set_samples(&mut scene.settings, Samples::Iterations(iterations));
    Ok(Plan::new(&scene)?)
}

/// `count` as a number of iterations, cut to the four digits that were measured.
pub(super) fn round_count(count: f64) -> u64 {
    let count = (count as u64).clamp(1, Settings::MAX_ITERATIONS);
    let step = 10u64.pow(count.ilog10().saturating_sub(3));
    count / step * step
}

/// All of `scene`, which has the size `full`, in at most about so many `pixels`.
fn shrunk(scene: &Scene, full: Size, pixels: f64) -> Scene {
    let shrink = (pixels / full.area() as f64).sqrt().min(1.0);
    let side = |side: u32| (f64::from(side) * shrink).ceil() as u32;
    let mut small = scene.clone();
    small.settings.size = Some(Size::new(side(full.width), side(full.height)));
    small.settings.region = None;
    small
}
