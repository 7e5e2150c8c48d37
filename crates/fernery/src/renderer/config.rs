//! A renderer's settings.

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use fernery_core::{Backend, Plan, Shard, Sweep};

use super::pool::{Lease, Machines};
use super::progress::{Monitor, Progress};
use super::report::Cost;
use crate::error::{Error, Result};
use crate::host::{self, MemoryLimits};

/// How to run a [`Plan`]: with which threads and memory, and what to tell on the way.
///
/// Its threads start at the first render and are kept for the next, so keep one renderer for many
/// small pictures.
#[derive(Clone)]
#[must_use]
pub struct Renderer {
    threads: usize,
    backend: Backend,
    memory: u64,
    limits: MemoryLimits,
    /// The part of the memory that the caller holds throughout, such as the text of a pack.
    reserved: u64,
    pub(crate) shard: Shard,
    pub(crate) checkpoint: Option<(PathBuf, Duration)>,
    pub(super) monitor: Arc<Monitor>,
    machines: Machines,
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl Renderer {
    /// A renderer with all the cores that the process may use, the best back end, and half of the
    /// memory that the machine, its cgroups and its scheduler allow.
    pub fn new() -> Self {
        let limits = MemoryLimits::detect();
        Self {
            threads: host::cores().min(limits.most_threads()),
            backend: Backend::best(),
            memory: limits.default_budget(),
            limits,
            reserved: 0,
            shard: Shard::WHOLE,
            checkpoint: None,
            monitor: Arc::new(|_| ControlFlow::Continue(())),
            machines: Machines::default(),
        }
    }

    /// Sets the number of threads.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Forces an instruction set.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Sets the most bytes that a render may hold. A larger picture is made in bands.
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }

    /// Renders only part of the batches, for a [`Histogram`](crate::Histogram) to add up.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Saves progress to `path` at each `interval` and on cancellation, and resumes from it. Once
    /// the render is done, the file is its whole histogram.
    pub fn with_checkpoint(self, path: impl Into<PathBuf>, interval: Duration) -> Self {
        Self { checkpoint: Some((path.into(), interval)), ..self }
    }

    /// Calls `monitor` every few milliseconds, from one thread at a time. If it breaks, the render
    /// ends with [`Error::Cancelled`]. The other threads may wait for it, so it should be quick.
    pub fn with_progress(
        self,
        monitor: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { monitor: Arc::new(monitor), ..self }
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The instruction set.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The memory that was asked for, in bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The most bytes that a render holds: the least of [`Self::memory`] and of every limit that
    /// the system sets on this process.
    pub fn budget(&self) -> u64 {
        self.memory.min(self.limits.ceiling(self.threads))
    }

    /// What rendering `plan` would take, unless it cannot fit the memory.
    pub fn cost(&self, plan: &Plan) -> Result<Cost> {
        let machine = self.machine(0)?;
        let sweep = Sweep::new(plan, &machine, self.shard)?;
        Ok(Cost { passes: sweep.passes(), iterations: sweep.progress().total })
    }

    /// Whether the system allows less memory than the caller asked for.
    pub(crate) fn is_limited(&self) -> bool {
        self.memory != self.limits.default_budget() && self.budget() < self.memory
    }

    /// This renderer, for a caller that holds so many more `bytes` of the budget itself.
    pub(crate) fn beside(&self, bytes: u64) -> Self {
        Self { reserved: self.reserved.saturating_add(bytes), ..self.clone() }
    }

    /// This renderer without its shard and its checkpoint, for renders of a job's own.
    pub(crate) fn plain(&self) -> Self {
        Self { shard: Shard::WHOLE, checkpoint: None, ..self.clone() }
    }

    /// This renderer with threads of its own, each of which stays on one of these logical cores.
    pub(crate) fn pinned(&self, cpus: &[usize]) -> Self {
        Self { machines: Machines::pinned(cpus), ..self.clone() }
    }

    /// This renderer, with each report of progress changed by `adapt` on its way to the monitor.
    pub(crate) fn adapting_progress(
        &self,
        adapt: impl Fn(Progress) -> Progress + Send + Sync + 'static,
    ) -> Self {
        let monitor = Arc::clone(&self.monitor);
        self.clone().with_progress(move |progress| monitor(adapt(progress)))
    }

    /// Tells the monitor of work other than a render. The error is its wish to stop.
    pub(crate) fn tell(&self, progress: Progress) -> Result<()> {
        if (self.monitor)(progress).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The threads and the budget of one render, whose output takes `output_bytes` of it.
    pub(super) fn machine(&self, output_bytes: u64) -> Result<Lease> {
        let reserved = self.reserved.saturating_add(output_bytes);
        self.machines.lease(self.threads, self.backend, self.budget(), reserved)
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Renderer")
            .field("threads", &self.threads)
            .field("backend", &self.backend)
            .field("memory", &self.memory)
            .field("shard", &self.shard)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}
