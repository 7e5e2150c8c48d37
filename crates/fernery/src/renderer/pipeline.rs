//! One render: strips come from a sweep, from files or from memory, are counted, and go to a sink.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use fernery_core::{Machine, Plan, Shard, Step, Strip, Sweep, Totals};

use super::config::Renderer;
use super::file_sinks::file_sink;
use super::meter::{Meter, timed};
use super::output::Output;
use super::progress::Stage;
use super::report::Report;
use super::sinks::Sink;
use super::source::HitSource;
use crate::error::{Error, Result};
use crate::files::hist::{Checkpoint, Reader, next_strip};
use crate::files::kind::OutputKind;
use crate::files::outbox::Outbox;

/// How the strips of a pipeline are obtained.
pub(super) enum Supply<'a> {
    /// By walking a sweep. The strips of any earlier work on the same plan are added to it.
    Walk(Box<Sweep<'a>>, Vec<Strip>),
    /// By adding up the strips of files.
    Read(Vec<Reader>),
    /// By copying strips that stay in memory.
    Copy(&'a [Strip]),
}

pub(super) struct Pipeline<'a> {
    renderer: &'a Renderer,
    pub plan: &'a Plan,
    pub machine: &'a Machine,
    pub shard: Shard,
    pub meter: Meter<'a>,
    totals: Totals,
    is_flat: bool,
}

impl<'a> Pipeline<'a> {
    pub fn new(renderer: &'a Renderer, source: HitSource<'a>, machine: &'a Machine) -> Self {
        let plan = source.plan();
        Self {
            renderer,
            plan,
            machine,
            shard: renderer.shard_of(source),
            meter: Meter::new(&*renderer.monitor, plan.strips()),
            totals: Totals::new(plan),
            is_flat: false,
        }
    }

    /// Prepares the strips of `source`. With a checkpoint, this runs all the iterations, so that an
    /// output need not be open, and perhaps be left behind, all the while.
    pub fn supply(&mut self, source: HitSource<'a>) -> Result<Supply<'a>> {
        match (source, &self.renderer.checkpoint) {
            (HitSource::Files(histogram), _) => Ok(Supply::Read(histogram.readers.clone())),
            (HitSource::Memory(histogram), _) => Ok(Supply::Copy(&histogram.strips)),
            (HitSource::Plan(_), None) => Ok(Supply::Walk(self.sweep()?.into(), Vec::new())),
            (HitSource::Plan(_), Some((path, interval))) => {
                self.machine.install(|| self.walk_to_checkpoint(path, *interval))?;
                self.meter.tell(Stage::Developing)?;
                Ok(Supply::Read(vec![Reader::open(path)?]))
            }
        }
    }

    pub fn sweep(&self) -> Result<Sweep<'a>> {
        Ok(Sweep::new(self.plan, self.machine, self.shard)?)
    }

    /// Sends every strip to `sink`, and ends its output.
    pub fn run(&mut self, supply: Supply, mut sink: Box<dyn Sink + '_>) -> Result<()> {
        let plan = self.plan;
        self.machine.install(|| match supply {
            Supply::Walk(sweep, earlier) => self.walk(*sweep, earlier, &mut *sink),
            Supply::Read(mut readers) => {
                self.replay(|index| next_strip(&mut readers, plan, index), &mut *sink)
            }
            Supply::Copy(strips) => self.replay(|index| copy(plan, &strips[index]), &mut *sink),
        })?;
        self.is_flat = sink.is_flat();
        let started = Instant::now();
        sink.finish(&mut self.meter)?;
        self.meter.timings.encode += started.elapsed();
        Ok(())
    }

    /// Sends every strip to `out`, as a file of this `kind`. Errors name `path`.
    pub fn write(
        &mut self,
        supply: Supply,
        kind: OutputKind,
        out: &mut (dyn Write + Send),
        path: &Path,
    ) -> Result<()> {
        let (memory, destination) = (self.plan.output_bytes(self.machine)?, Mutex::new(out));
        thread::scope(|scope| {
            let output = Output { outbox: Outbox::open(scope, &destination), path, memory };
            self.run(supply, file_sink(kind, output, self.plan, self.machine, self.shard)?)
        })
    }

    pub fn report(&self) -> Report {
        Report {
            iterations: self.plan.iterations_in(self.shard),
            iterations_run: self.meter.iterations.done,
            hits: self.totals.hits(),
            coverage: self.totals.coverage(),
            cells_hit: self.totals.cells_hit(),
            is_flat: self.is_flat,
            digest: self.totals.digest(),
            timings: self.meter.timings,
        }
    }

    fn walk(&mut self, mut sweep: Sweep, earlier: Vec<Strip>, sink: &mut dyn Sink) -> Result<()> {
        let mut earlier = earlier.into_iter();
        loop {
            match self.advance(&mut sweep, None) {
                (_, ControlFlow::Break(())) => return Err(Error::Cancelled),
                (Step::Done, _) => return Ok(()),
                (Step::Strips(mut strips), _) => {
                    let started = Instant::now();
                    for (strip, earlier) in strips.iter_mut().zip(&mut earlier) {
                        strip.add(&earlier)?;
                    }
                    self.meter.timings.iterate += started.elapsed();
                    self.deliver(strips, sink)?;
                }
                _ => {}
            }
        }
    }

    /// Walks the plan into the checkpoint at `path`, from wherever that stands.
    fn walk_to_checkpoint(&mut self, path: &Path, interval: Duration) -> Result<()> {
        let (mut sweep, mut storing) = (self.sweep()?, Duration::ZERO);
        self.meter.iterations = sweep.progress();
        let may_go_on = || self.meter.tell(Stage::Loading);
        let open = || Checkpoint::open(path, self.plan, self.shard, &mut sweep, may_go_on);
        let mut checkpoint = timed(&mut storing, open)?;
        let mut due = Instant::now().checked_add(interval);
        loop {
            let (step, flow) = self.advance(&mut sweep, due);
            if let Step::Strips(strips) = &step {
                timed(&mut storing, || checkpoint.push(strips))?;
            }
            let is_done = matches!(step, Step::Done);
            if !is_done && flow.is_continue() && due.is_none_or(|due| Instant::now() < due) {
                continue;
            }
            let is_cancelled = self.meter.tell(Stage::Saving).is_err() || flow.is_break();
            let saved = timed(&mut storing, || checkpoint.save(&sweep))?;
            if is_cancelled {
                return Err(Error::Cancelled);
            }
            if is_done {
                self.meter.timings.store += storing;
                return Ok(());
            }
            // Copying now keeps the next save short, which may be the answer to a signal.
            checkpoint = timed(&mut storing, || saved.reopen(|| self.meter.tell(Stage::Loading)))?;
            due = Instant::now().checked_add(interval);
        }
    }

    /// One step of `sweep`, which pauses at `deadline`, and whether the monitor asked to stop.
    fn advance(&mut self, sweep: &mut Sweep, deadline: Option<Instant>) -> (Step, ControlFlow<()>) {
        let (meter, started) = (&mut self.meter, Instant::now());
        meter.iterations = sweep.progress();
        if meter.tell(Stage::Iterating).is_err() {
            return (Step::Paused, ControlFlow::Break(()));
        }
        let mut flow = ControlFlow::Continue(());
        let step = sweep.advance(|progress| {
            meter.iterations = progress;
            if meter.tell(Stage::Iterating).is_err() {
                flow = ControlFlow::Break(());
            }
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if is_late { ControlFlow::Break(()) } else { flow }
        });
        meter.timings.iterate += started.elapsed();
        (step, flow)
    }

    /// Sends `sink` the stored strips that `load` gives, as many at a time as fit the budget.
    fn replay(
        &mut self,
        mut load: impl FnMut(usize) -> Result<Strip>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let (count, step) = (self.plan.strips(), self.plan.strips_at_once(self.machine)?);
        for first in (0..count).step_by(step) {
            let mut strips = Vec::new();
            for index in first..count.min(first + step) {
                self.meter.tell(Stage::Developing)?;
                strips.push(timed(&mut self.meter.timings.store, || load(index))?);
            }
            self.deliver(strips, sink)?;
        }
        Ok(())
    }

    fn deliver(&mut self, strips: Vec<Strip>, sink: &mut dyn Sink) -> Result<()> {
        let end = strips.last().map(|strip| strip.index() + 1);
        timed(&mut self.meter.timings.count, || self.totals.add(&strips));
        sink.push(strips, &mut self.meter)?;
        if let Some(end) = end {
            self.meter.set_finished(end as f64);
        }
        Ok(())
    }
}

impl Renderer {
    /// The part of `source` that an output holds. A stored histogram is always whole.
    pub(super) fn shard_of(&self, source: HitSource) -> Shard {
        if matches!(source, HitSource::Plan(_)) { self.shard } else { Shard::WHOLE }
    }
}

fn copy(plan: &Plan, strip: &Strip) -> Result<Strip> {
    let mut copy = plan.blank_strip(strip.index());
    copy.add(strip)?;
    Ok(copy)
}
