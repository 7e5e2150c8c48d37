//! The sweep: a plan's batches, walked in parallel, become strips from the top down.
//!
//! A poster's histogram can be larger than memory, so it is never held whole. The sweep works down
//! the picture in bands. For each band, the threads take batches from a shared counter until every
//! batch that can hit it is done. Its strips are then final, and are handed on to be toned or
//! stored. Between any two batches the sweep can pause, and a [`Cursor`] with the unfinished strips
//! is all that a checkpoint needs.

mod portion;
mod schedule;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Mutex;

pub use schedule::Cursor;
use schedule::{Band, Schedule};

use crate::error::{Error, Result};
use crate::grid::Shard;
use crate::histogram::{Canvas, Strip};
use crate::machine::{Machine, lock};
use crate::plan::Plan;
use crate::plan::budget::Budget;
use crate::walk::Worker;

/// The iterations of a sweep, counted from where it started or resumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Those that have been run.
    pub done: u64,
    /// About how many it needs. Further passes count again, and pieces outside a region do not.
    pub total: u64,
}

/// What a call to [`Sweep::advance`] came to.
#[derive(Debug)]
#[non_exhaustive]
pub enum Step {
    /// The next strips down, with all their hits.
    Strips(Vec<Strip>),
    /// The monitor asked for a pause. The sweep can be saved, advanced or dropped.
    Paused,
    /// Every strip has been handed out.
    Done,
}

/// A render in progress. It holds only the strips that are being drawn on.
pub struct Sweep<'a> {
    plan: &'a Plan,
    machine: &'a Machine,
    shard: Shard,
    budget: Budget,
    schedule: Schedule<'a>,
    workers: Vec<Worker>,
    cursor: Cursor,
    /// The strips from `cursor.finished` to `cursor.reach`.
    live: Vec<Strip>,
    passes: usize,
    progress: Progress,
}

/// What the workers share while they walk a band.
struct Queue<'m, M> {
    next: u64,
    progress: Progress,
    monitor: &'m mut M,
    paused: bool,
}

impl<'a> Sweep<'a> {
    /// A sweep of the batches in `shard`, unless it cannot fit the machine's memory.
    pub fn new(plan: &'a Plan, machine: &'a Machine, shard: Shard) -> Result<Self> {
        let budget = Budget::new(plan, machine)?;
        let (schedule, cursor) = (Schedule::new(plan, budget), Cursor::default());
        let (passes, total) = schedule.cost(cursor, shard);
        let workers = (0..budget.workers).map(|_| Worker::default()).collect();
        let (live, progress) = (Vec::new(), Progress { done: 0, total });
        Ok(Self { plan, machine, shard, budget, schedule, workers, cursor, live, passes, progress })
    }

    /// Leaves out the last, short batch of each piece. What is left is part of every plan of the
    /// same scene with more iterations, so it can be walked before their number is settled.
    #[must_use]
    pub fn only_full_batches(mut self) -> Self {
        self.schedule.portion.only_full = true;
        self
    }

    /// Leaves out what [`Self::only_full_batches`] walks of `earlier`, which must be a plan of the
    /// same single run with fewer iterations. The strips of the two sweeps add up to the whole.
    pub fn without_full_batches_of(mut self, earlier: &'a Plan) -> Result<Self> {
        self.schedule.portion.leave_out(earlier, self.plan)?;
        (self.passes, self.progress.total) = self.schedule.cost(self.cursor, self.shard);
        Ok(self)
    }

    /// How often the tallest pieces are walked: more than once only if memory is short.
    pub fn passes(&self) -> usize {
        self.passes
    }

    /// The iterations so far.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// Where the sweep stands, and the strips that are partly drawn.
    pub fn snapshot(&self) -> (Cursor, &[Strip]) {
        (self.cursor, &self.live)
    }

    /// Goes on from a [`Self::snapshot`] of the same plan and shard. `load` is asked for the partly
    /// drawn strips in order. Those that no longer fit in memory are drawn again.
    pub fn resume<E: From<Error>>(
        &mut self,
        mut cursor: Cursor,
        load: impl FnMut(usize) -> Result<Strip, E>,
    ) -> Result<(), E> {
        let Cursor { finished, reach, batches } = cursor;
        if finished > reach || reach > self.plan.strips() || batches > self.plan.batches() {
            return Err(
                Error::invalid("the place to resume from", "outside the plan", "in it").into()
            );
        }
        cursor.reach = reach.min(finished + self.budget.capacity);
        self.live = (finished..cursor.reach).map(load).collect::<Result<_, E>>()?;
        self.cursor = cursor;
        (self.passes, self.progress.total) = self.schedule.cost(cursor, self.shard);
        Ok(())
    }

    /// Walks until some strips are finished. `monitor` is called after each batch, by one thread at
    /// a time; once it breaks, the batches in hand are completed and the sweep pauses.
    pub fn advance(&mut self, mut monitor: impl FnMut(Progress) -> ControlFlow<()> + Send) -> Step {
        let Some(band) = self.schedule.next_band(self.cursor) else { return Step::Done };
        let new_strips = band.strips.start + self.live.len()..band.strips.end;
        self.live.extend(new_strips.map(|index| self.plan.blank_strip(index)));
        self.cursor.reach = band.strips.end;
        self.cursor.batches = self.walk(&band, &mut monitor);
        if self.cursor.batches < band.batches.end {
            return Step::Paused;
        }
        self.cursor.finished = band.goal;
        Step::Strips(self.live.drain(..band.goal - band.strips.start).collect())
    }

    /// Walks the batches of `band` until they run out or the monitor breaks, and returns the end of
    /// those that were walked.
    fn walk<M>(&mut self, band: &Band, monitor: &mut M) -> u64
    where
        M: FnMut(Progress) -> ControlFlow<()> + Send,
    {
        let Self { plan, machine, shard, ref schedule, progress, .. } = *self;
        if band.batches.is_empty() {
            return band.batches.end;
        }
        let (sampler, color_table) = (plan.sampler(), plan.color_table());
        let canvas = Canvas::new(plan.layout(), &mut self.live, &color_table.entries);
        let queue =
            Mutex::new(Queue { next: band.batches.start, progress, monitor, paused: false });
        let take = |completed: u64| {
            let queue = &mut *lock(&queue);
            if completed > 0 {
                queue.progress.done += completed;
                queue.paused |= (queue.monitor)(queue.progress).is_break();
            }
            if queue.paused {
                return None;
            }
            let index = schedule.next_batch(queue.next..band.batches.end, shard, canvas.rect);
            queue.next = index.map_or(band.batches.end, |index| index + 1);
            index
        };
        machine.each(&mut self.workers, |worker| {
            let mut completed = 0;
            while let Some(index) = take(completed) {
                let batch = sampler.batches.get(index);
                sampler.source.walk(machine.dispatch(), color_table, &batch, worker, &canvas);
                completed = batch.iterations;
            }
            worker.flush(&canvas);
        });
        if sampler.source.uses_bins() {
            machine.each(&mut self.workers, |_| canvas.drain_queues());
        }
        let queue = lock(&queue);
        self.progress = queue.progress;
        queue.next
    }
}

impl fmt::Debug for Sweep<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Sweep").field("cursor", &self.cursor).finish_non_exhaustive()
    }
}
