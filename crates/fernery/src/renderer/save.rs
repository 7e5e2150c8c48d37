//! Rendering to files and streams.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use fernery_core::Plan;

use super::config::Renderer;
use super::pipeline::{Pipeline, Supply};
use super::report::Report;
use super::shards::{check_shard_kind, check_shard_name};
use super::source::HitSource;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::files::hist::Histogram;
use crate::files::kind::OutputKind;
use crate::files::paths::is_same_file;

impl Renderer {
    /// Renders `plan` to a `.png`, `.npy` or `.hist` file. The path is checked before any iteration,
    /// and an earlier file is replaced only by a whole one.
    pub fn render(&self, plan: &Plan, path: impl AsRef<Path>) -> Result<Report> {
        self.save(plan, path)
    }

    /// Makes a `.png`, `.npy` or `.hist` file from a stored histogram, without iterating.
    pub fn develop(&self, histogram: &Histogram, path: impl AsRef<Path>) -> Result<Report> {
        self.save(histogram, path)
    }

    /// Makes a `.png`, `.npy` or `.hist` file from a plan, or from a histogram in files or in memory.
    pub fn save<'a>(
        &self,
        source: impl Into<HitSource<'a>>,
        path: impl AsRef<Path>,
    ) -> Result<Report> {
        let (source, path) = (source.into(), path.as_ref());
        self.check_output(source, path)?;
        let machine = self.machine(source.bytes())?;
        let mut pipeline = Pipeline::new(self, source, &machine);
        let supply = pipeline.supply(source)?;
        fill_file(pipeline, supply, path)
    }

    /// Renders `plan` as the bytes of a file of this `kind`.
    pub fn write(&self, plan: &Plan, kind: OutputKind, out: impl Write + Send) -> Result<Report> {
        self.encode(plan, kind, out)
    }

    /// Writes a plan, or a histogram in files or in memory, as the bytes of a file of this `kind`.
    pub fn encode<'a>(
        &self,
        source: impl Into<HitSource<'a>>,
        kind: OutputKind,
        mut out: impl Write + Send,
    ) -> Result<Report> {
        let (source, path) = (source.into(), Path::new("the output"));
        check_shard_kind(self.shard_of(source), kind)?;
        let machine = self.machine(source.bytes())?;
        let mut pipeline = Pipeline::new(self, source, &machine);
        let supply = pipeline.supply(source)?;
        pipeline.write(supply, kind, &mut out, path)?;
        out.flush().map_err(Error::writing(path))?;
        Ok(pipeline.report())
    }

    /// Checks, before any work, that the output of `source` can be put at `path`.
    pub(crate) fn check_output(&self, source: HitSource, path: &Path) -> Result<()> {
        let (kind, shard) = (OutputKind::from_path(path)?, self.shard_of(source));
        check_shard_kind(shard, kind)?;
        if let (HitSource::Plan(_), Some((checkpoint, _))) = (source, &self.checkpoint)
            && is_same_file(checkpoint, path)
        {
            // A finished checkpoint is the render's histogram, so one file may serve as both.
            if kind == OutputKind::Hist {
                return Ok(());
            }
            return Err(Error::protected(
                path,
                "the checkpoint and the output must be different files",
            ));
        }
        // A sum may replace one of its own parts, whose hits it keeps.
        let is_own_part = matches!(source, HitSource::Files(histogram) if histogram.includes(path));
        if kind == OutputKind::Hist && !is_own_part {
            check_shard_name(shard, path)?;
        }
        AtomicFile::check(path)
    }
}

/// Runs `pipeline` into the file at `path`, which has been checked.
pub(super) fn fill_file(mut pipeline: Pipeline, supply: Supply, path: &Path) -> Result<Report> {
    let (kind, shard) = (OutputKind::from_path(path)?, pipeline.shard);
    let was_free = check_shard_name(shard, path).is_ok();
    let mut file = AtomicFile::create(path)?;
    pipeline.write(supply, kind, &mut file, path)?;

    // Another shard may have taken the name meanwhile, and the work of both is worth keeping.
    if kind == OutputKind::Hist && was_free && check_shard_name(shard, path).is_err() {
        let kept = file.commit_beside(&format!("{}-of-{}.hist", shard.number(), shard.count()))?;
        let reason = format_args!("another shard took it, so this one is {}", kept.display());
        return Err(Error::protected(path, reason));
    }
    let started = Instant::now();
    file.commit()?;
    let (waited, timings) = (started.elapsed(), &mut pipeline.meter.timings);
    timings.encode += waited;
    timings.output_wait += waited;
    Ok(pipeline.report())
}
