//! One render: strips flow from a sweep or from files, are counted, and go to a sink.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use fernery_core::{Machine, Step, Strip, Sweep, Totals};

use super::{Monitor, Progress, Report, Stage, Timings};
use crate::hist::{Checkpoint, Reader, next_strip};
use crate::output::Sink;
use crate::{Error, Plan, Result, Shard};

pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub machine: &'a Machine,
    pub shard: Shard,
    monitor: &'a Monitor,
    totals: Totals,
    pub timings: Timings,
    iterations_run: u64,
}

/// Runs `work`, and adds its wall time to `spent`.
pub(super) fn timed<T>(spent: &mut Duration, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    *spent += started.elapsed();
    result
}

impl<'a> Job<'a> {
    pub fn new(plan: &'a Plan, machine: &'a Machine, shard: Shard, monitor: &'a Monitor) -> Self {
        let (totals, timings) = (Totals::new(plan), Timings::default());
        Self { plan, machine, shard, monitor, totals, timings, iterations_run: 0 }
    }

    /// Walks the plan into `sink`.
    pub fn walk(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let mut sweep = Sweep::new(self.plan, self.machine, self.shard)?;
        loop {
            match self.advance(&mut sweep, None) {
                (_, true) => return Err(Error::Cancelled),
                (Step::Done, _) => return Ok(()),
                (Step::Strips(strips), _) => {
                    self.tell(Stage::Writing, sweep.progress().done, sweep.progress().total)?;
                    self.deliver(strips, sink)?;
                }
                _ => {}
            }
        }
    }

    /// Walks the plan into the checkpoint at `path`, from wherever that stands.
    pub fn walk_to_checkpoint(&mut self, path: &Path, interval: Duration) -> Result<()> {
        let mut sweep = Sweep::new(self.plan, self.machine, self.shard)?;
        let open = || Checkpoint::open(path, self.plan, self.shard, &mut sweep);
        let mut checkpoint = timed(&mut self.timings.store, open)?;
        let mut due = Instant::now().checked_add(interval);
        loop {
            let (step, mut cancelled) = self.advance(&mut sweep, due);
            if let Step::Strips(strips) = &step {
                timed(&mut self.timings.store, || checkpoint.push(strips))?;
            }
            let is_done = matches!(step, Step::Done);
            if is_done || cancelled || due.is_some_and(|due| Instant::now() >= due) {
                cancelled |= self
                    .tell(Stage::Saving, sweep.progress().done, sweep.progress().total)
                    .is_err();
                timed(&mut self.timings.store, || checkpoint.save(&sweep))?;
                if cancelled {
                    return Err(Error::Cancelled);
                }
                if is_done {
                    return Ok(());
                }
                // Copying now keeps the next save short, which may be the answer to a signal.
                timed(&mut self.timings.store, || checkpoint.renew())?;
                due = Instant::now().checked_add(interval);
            }
        }
    }

    /// Adds up stored histograms into `sink`.
    pub fn replay(&mut self, readers: &mut [Reader], sink: &mut dyn Sink) -> Result<()> {
        let (plan, step) = (self.plan, self.plan.strips_at_once(self.machine)?);
        for first in (0..plan.strips()).step_by(step) {
            let mut strips = Vec::new();
            for index in first..plan.strips().min(first + step) {
                self.tell(Stage::Developing, index as u64, plan.strips() as u64)?;
                strips.push(timed(&mut self.timings.store, || next_strip(readers, plan, index))?);
            }
            self.deliver(strips, sink)?;
        }
        Ok(())
    }

    pub fn report(&self) -> Report {
        Report {
            iterations: self.plan.iterations_in(self.shard),
            iterations_run: self.iterations_run,
            hits: self.totals.hits(),
            coverage: self.totals.coverage(),
            digest: self.totals.digest(),
            timings: self.timings,
        }
    }

    /// One step of `sweep`, which pauses at `deadline`, and whether the monitor asked to stop.
    fn advance(&mut self, sweep: &mut Sweep, deadline: Option<Instant>) -> (Step, bool) {
        let (mut cancelled, started) = (false, Instant::now());
        let step = sweep.advance(|progress| {
            cancelled |= self.tell(Stage::Iterating, progress.done, progress.total).is_err();
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if cancelled || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.timings.iterate += started.elapsed();
        self.iterations_run = sweep.progress().done;
        (step, cancelled)
    }

    fn deliver(&mut self, strips: Vec<Strip>, sink: &mut dyn Sink) -> Result<()> {
        timed(&mut self.timings.count, || self.totals.add(&strips));
        let (started, toned) = (Instant::now(), self.timings.tone);
        sink.push(strips, &mut self.timings)?;
        self.timings.encode += started.elapsed().saturating_sub(self.timings.tone - toned);
        Ok(())
    }

    fn tell(&self, stage: Stage, done: u64, total: u64) -> Result<()> {
        match (self.monitor)(Progress { stage, done, total: total.max(done) }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}
