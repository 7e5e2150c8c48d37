//! Running plans on this computer.

mod host;
mod job;
mod pace;
mod report;

use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use fernery_core::{HitCounter, Machine, Sweep, ToneMapper};
use ndarray::{Array2, Array3};

pub use report::{Cost, Progress, Report, Stage, Timings};

use crate::hist::Reader;
use crate::output::{Hits, Pixels, Sink, file_sink};
use crate::{AtomicFile, Backend, EngineError, Error, Histogram, OutputKind, Plan, Result, Shard};
use job::{Job, timed};

type Monitor = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// How to run a [`Plan`]: with which threads and memory, and what to tell on the way.
#[derive(Clone)]
#[must_use]
pub struct Renderer {
    threads: usize,
    backend: Backend,
    memory: u64,
    shard: Shard,
    checkpoint: Option<(PathBuf, Duration)>,
    monitor: Arc<Monitor>,
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl Renderer {
    /// A renderer with all the cores that the process may use, the best back end, and half of the
    /// memory that the machine or its cgroup allows.
    pub fn new() -> Self {
        Self {
            threads: host::cores(),
            backend: Backend::best(),
            memory: host::default_memory(),
            shard: Shard::WHOLE,
            checkpoint: None,
            monitor: Arc::new(|_| ControlFlow::Continue(())),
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

    /// Renders only part of the batches, for a [`Histogram`] to add up.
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

    /// The memory budget, in bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// What rendering `plan` would take, unless it cannot fit the memory.
    pub fn cost(&self, plan: &Plan) -> Result<Cost> {
        let machine = self.machine(0)?;
        let sweep = Sweep::new(plan, &machine, self.shard)?;
        Ok(Cost { passes: sweep.passes(), iterations: sweep.progress().total })
    }

    /// Renders `plan` to a `.png`, `.npy` or `.hist` file. The path is checked before any iteration,
    /// and an earlier file is replaced only by a whole one.
    pub fn render(&self, plan: &Plan, path: impl AsRef<Path>) -> Result<Report> {
        self.to_file(plan, None, path.as_ref())
    }

    /// Makes a `.png`, `.npy` or `.hist` file from a stored histogram, without iterating.
    pub fn develop(&self, histogram: &Histogram, path: impl AsRef<Path>) -> Result<Report> {
        let whole = Self { shard: Shard::WHOLE, checkpoint: None, ..self.clone() };
        whole.to_file(histogram.plan(), Some(histogram.readers.clone()), path.as_ref())
    }

    /// Renders `plan` as the bytes of a file of this `kind`.
    pub fn write(
        &self,
        plan: &Plan,
        kind: OutputKind,
        mut out: impl Write + Send,
    ) -> Result<Report> {
        self.check_shard_fits(kind)?;
        let (machine, path) = (self.machine(0)?, Path::new("the output"));
        let mut job = Job::new(plan, &machine, self.shard, &*self.monitor);
        let stored = self.to_checkpoint(&mut job)?;
        run(&mut job, stored, file_sink(kind, (&mut out, path), plan, &machine, self.shard)?)?;
        out.flush().map_err(Error::writing(path))?;
        Ok(job.report())
    }

    /// The hits of each pixel, unfiltered: height × width, with row 0 at the top.
    pub fn hits(&self, plan: &Plan) -> Result<Array2<u64>> {
        let size = plan.output_size();
        let machine = self.machine_beside(plan, 8 * size.area())?;
        let mut hits = Vec::with_capacity(size.area() as usize);
        let rows = |rows: &[u64]| {
            hits.extend_from_slice(rows);
            Ok(())
        };
        self.to_sink(plan, &machine, Box::new(Hits { counter: HitCounter::new(plan), rows }))?;
        let shape = (size.height as usize, size.width as usize);
        Ok(Array2::from_shape_vec(shape, hits).expect("a sweep yields every row"))
    }

    /// The picture: height × width × the bytes of a pixel. Those are sRGB, and then straight alpha
    /// if the look is transparent. At 16 bits, a channel's high byte comes first.
    pub fn pixels(&self, plan: &Plan) -> Result<Array3<u8>> {
        self.check_shard_fits(OutputKind::Png)?;
        let (size, depth) = (plan.output_size(), plan.scene().look.pixel_bytes());
        let machine = self.machine_beside(plan, depth as u64 * size.area())?;
        let mut bytes = Vec::with_capacity(depth * size.area() as usize);
        let sink = Pixels { mapper: ToneMapper::new(plan, &machine)?, rows: &mut bytes };
        self.to_sink(plan, &machine, Box::new(sink))?;
        let shape = (size.height as usize, size.width as usize, depth);
        Ok(Array3::from_shape_vec(shape, bytes).expect("a sweep yields every row"))
    }

    fn to_sink(&self, plan: &Plan, machine: &Machine, sink: Box<dyn Sink + '_>) -> Result<()> {
        let mut job = Job::new(plan, machine, self.shard, &*self.monitor);
        let stored = self.to_checkpoint(&mut job)?;
        run(&mut job, stored, sink)
    }

    fn to_file(&self, plan: &Plan, mut stored: Option<Vec<Reader>>, path: &Path) -> Result<Report> {
        let kind = OutputKind::from_path(path)?;
        self.check_shard_fits(kind)?;
        let machine = self.machine(0)?;
        let mut job = Job::new(plan, &machine, self.shard, &*self.monitor);
        let mut file = AtomicFile::create(path)?;
        if self.checkpoint.is_some() {
            // A render that expects to be killed should leave no temporary file behind.
            drop(file);
            stored = self.to_checkpoint(&mut job)?;
            file = AtomicFile::create(path)?;
        }
        run(&mut job, stored, file_sink(kind, (&mut file, path), plan, &machine, self.shard)?)?;
        timed(&mut job.timings.encode, || file.commit())?;
        Ok(job.report())
    }

    /// Walks the whole job into the checkpoint, if there is one, and opens that.
    fn to_checkpoint(&self, job: &mut Job) -> Result<Option<Vec<Reader>>> {
        let Some((path, interval)) = &self.checkpoint else { return Ok(None) };
        job.machine.install(|| job.walk_to_checkpoint(path, *interval))?;
        Ok(Some(vec![Reader::open(path)?]))
    }

    fn check_shard_fits(&self, kind: OutputKind) -> Result<()> {
        if kind == OutputKind::Png && self.shard != Shard::WHOLE {
            let allowed = "a .hist file, to be merged with the others";
            return Err(EngineError::invalid("a shard's output", "a picture", allowed).into());
        }
        Ok(())
    }

    fn machine(&self, reserved: u64) -> Result<Machine> {
        Ok(Machine::new(self.threads, self.backend, self.memory)?.reserving(reserved))
    }

    /// A machine that can run `plan` beside an array of these `bytes`.
    fn machine_beside(&self, plan: &Plan, bytes: u64) -> Result<Machine> {
        let machine = self.machine(bytes)?;
        plan.strips_at_once(&machine)?;
        Ok(machine)
    }
}

/// Fills `sink` from the `stored` histograms or, with none, by walking.
fn run(job: &mut Job, stored: Option<Vec<Reader>>, mut sink: Box<dyn Sink + '_>) -> Result<()> {
    job.machine.install(|| match stored {
        Some(mut readers) => job.replay(&mut readers, &mut *sink),
        None => job.walk(&mut *sink),
    })?;
    sink.finish()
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
