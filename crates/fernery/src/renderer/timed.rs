//! Rendering for a given time.
//!
//! The number of iterations is part of the recipe, so it must be chosen before the output starts.
//! Choosing it from a trial alone misses by as much as the machine's speed drifts afterwards. But a
//! batch that is full is the same batch in every plan of the scene that has more iterations. So the
//! full batches of ever larger plans are walked ahead into memory, the speed is measured as they
//! go, and the count is settled only when little is left to misjudge. The result is bit for bit the
//! render with that count.

use std::path::Path;
use std::time::{Duration, Instant};

use fernery_core::scene::Scene;
use fernery_core::{Plan, Shard, Strip, Sweep};

use super::config::Renderer;
use super::pace::{Pace, plan_with, round_count};
use super::pipeline::{Pipeline, Supply};
use super::report::Report;
use super::save::fill_file;
use crate::error::Result;
use crate::files::kind::OutputKind;

/// The shares of the expected iterations that are walked ahead, one after another. Each step is
/// short enough that a large error in the speed cannot carry it past the end.
const STEPS_AHEAD: [f64; 4] = [0.3, 0.65, 0.85, 0.94];

/// Walking ahead holds the whole histogram, whose pages cost more than they gain beyond this size.
const MOST_BYTES_AHEAD: u64 = 2 << 30;

/// The work that has been done ahead of the final plan.
#[derive(Default)]
struct HeadStart {
    /// The latest plan, whose full batches are all in `strips`.
    plan: Option<Plan>,
    strips: Vec<Strip>,
    iterations_run: u64,
    time: Duration,
}

impl HeadStart {
    /// The least count from `wanted` up whose plan has every batch that was walked. A piece's share
    /// of the iterations is rounded, so a count that is only just greater may give it one less.
    fn count_from(&self, wanted: f64) -> u64 {
        let walked = self.plan.as_ref().map_or(0.0, |plan| plan.iterations() as f64);
        round_count(wanted.max(1.002 * walked))
    }

    /// `sweep` without the batches that were walked.
    fn rest_of<'a>(&'a self, sweep: Sweep<'a>) -> Result<Sweep<'a>> {
        let Some(walked) = &self.plan else { return Ok(sweep) };
        Ok(sweep.without_full_batches_of(walked)?)
    }
}

impl Renderer {
    /// Renders `scene` to a file with as many iterations as fit `time`, counted from this call, and
    /// returns the plan that it came to. If the pixels alone would take longer, a tenth of `time`
    /// goes to iterations all the same.
    ///
    /// The count is corrected while the render runs. With a checkpoint, with a shard, or with a
    /// histogram too large to hold whole, it is fixed by the trials, as in
    /// [`Self::iterations_within`].
    pub fn render_within(
        &self,
        scene: &Scene,
        time: Duration,
        path: impl AsRef<Path>,
    ) -> Result<(Plan, Report)> {
        let (path, started) = (path.as_ref(), Instant::now());
        let seconds_left = || time.saturating_sub(started.elapsed()).as_secs_f64();
        let by_clock = self.adapting_progress(move |progress| {
            let elapsed = started.elapsed();
            progress.within_task((elapsed.div_duration_f64(time)).min(0.99), elapsed)
        });
        let probe = plan_with(scene, 1 << 40)?;
        self.check_output((&probe).into(), path)?;
        let mut pace = by_clock.pace(scene, OutputKind::from_path(path)?, time)?;
        let least = pace.rate * time.as_secs_f64() / 10.0;
        if !self.can_walk_ahead(&probe) {
            let plan =
                plan_with(scene, round_count(pace.iterations_in(seconds_left()).max(least)))?;
            let report = self.render(&plan, path)?;
            return Ok((plan, report));
        }

        // A region walks only this share of its plan's iterations.
        let walked_share = self.cost(&probe)?.iterations as f64 / probe.iterations() as f64;
        let expected = |head: &HeadStart, pace: Pace| {
            let done = head.iterations_run as f64 / walked_share;
            (done + pace.iterations_in(seconds_left())).max(least)
        };
        let mut head = HeadStart::default();
        for share in STEPS_AHEAD {
            let count = head.count_from(share * expected(&head, pace));
            let (iterations_run, time) =
                by_clock.walk_ahead(plan_with(scene, count)?, &mut head)?;
            // A step that found few full batches says little about the speed.
            let iterations = iterations_run as f64 / walked_share;
            if iterations > 0.05 * count as f64 {
                pace.rate = iterations / time.as_secs_f64();
            }
        }

        let plan = plan_with(scene, head.count_from(expected(&head, pace)))?;
        let machine = by_clock.machine(plan.histogram_bytes())?;
        let pipeline = Pipeline::new(&by_clock, (&plan).into(), &machine);
        let held = std::mem::take(&mut head.strips);
        let sweep = head.rest_of(pipeline.sweep()?)?;
        let mut report = fill_file(pipeline, Supply::Walk(sweep.into(), held), path)?;
        report.iterations_run += head.iterations_run;
        report.timings.iterate += head.time;
        Ok((plan, report))
    }

    fn can_walk_ahead(&self, plan: &Plan) -> bool {
        let fits = || {
            let cost = self.beside(2 * plan.histogram_bytes()).cost(plan);
            cost.is_ok_and(|cost| cost.passes == 1 && cost.iterations > 0)
        };
        // The size of a single walker's dots, and so the histogram's margin, follows the iterations.
        plan.scene().settings.start.is_none()
            && self.checkpoint.is_none()
            && self.shard == Shard::WHOLE
            && plan.histogram_bytes() <= MOST_BYTES_AHEAD
            && fits()
    }

    /// Adds to `head` those full batches of `plan` that it lacks. Returns their iterations and time.
    fn walk_ahead(&self, plan: Plan, head: &mut HeadStart) -> Result<(u64, Duration)> {
        let started = Instant::now();
        let machine = self.machine(2 * plan.histogram_bytes())?;
        let mut pipeline = Pipeline::new(self, (&plan).into(), &machine);
        let (held, mut sum) = (std::mem::take(&mut head.strips), Vec::new());
        let sweep = head.rest_of(pipeline.sweep()?.only_full_batches())?;
        pipeline.run(Supply::Walk(sweep.into(), held), Box::new(&mut sum))?;
        let (iterations_run, time) = (pipeline.report().iterations_run, started.elapsed());
        head.plan = Some(plan);
        head.strips = sum;
        head.iterations_run += iterations_run;
        head.time += time;
        Ok((iterations_run, time))
    }
}
