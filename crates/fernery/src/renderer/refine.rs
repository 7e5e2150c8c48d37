//! Making a histogram in memory, and adding to it.

use fernery_core::scene::{Run, Samples};
use fernery_core::{Error as EngineError, Plan, Strip};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::config::Renderer;
use super::pipeline::Pipeline;
use super::report::Report;
use super::source::{HitSource, MemoryHistogram};
use crate::error::Result;

impl Renderer {
    /// The whole histogram of a plan, of files, or of another in memory. It counts against the
    /// memory budget as if every cell were hit. The renderer's shard plays no part.
    pub fn accumulate<'a>(&self, source: impl Into<HitSource<'a>>) -> Result<MemoryHistogram> {
        let source = source.into();
        let whole = self.clone().with_shard(Default::default());
        let (strips, _) = whole.strips_of(source)?;
        Ok(MemoryHistogram { plan: Plan::new(source.plan().scene())?, strips })
    }

    /// Adds so many more `iterations` to `histogram`, as a further run with a seed of its own.
    /// The report is of that run. If it fails or is cancelled, the histogram is left as it was.
    pub fn refine(&self, histogram: &mut MemoryHistogram, iterations: u64) -> Result<Report> {
        let mut sum = histogram.plan.scene().clone();
        let runs = sum.settings.runs();
        if runs.first().is_none_or(|run| sum.has_single_walker(run.iterations)) {
            let allowed = "of the chaos game with many walkers, to take more iterations";
            let kind = "of a depth or of a single walker";
            return Err(EngineError::invalid("the histogram", kind, allowed).into());
        }
        let run = Run { seed: next_seed(&runs), iterations };
        let mut part = sum.clone();
        part.settings.seed = run.seed;
        part.settings.samples = Some(Samples::Iterations(iterations));
        part.settings.more_runs.clear();
        sum.settings.more_runs.push(run);
        let (sum, part) = (Plan::new(&sum)?, Plan::new(&part)?);

        let renderer = self.plain().beside(sum.histogram_bytes());
        let (added, report) = renderer.strips_of(HitSource::Plan(&part))?;
        let mut pairs = histogram.strips.iter_mut().zip(added);
        renderer.machine(0)?.install(|| pairs.try_for_each(|(strip, more)| strip.add(&more)))?;
        histogram.plan = sum;
        Ok(report)
    }

    fn strips_of(&self, source: HitSource) -> Result<(Vec<Strip>, Report)> {
        let machine = self.machine_beside(source, source.plan().histogram_bytes())?;
        let mut strips = Vec::new();
        let mut pipeline = Pipeline::new(self, source, &machine);
        let supply = pipeline.supply(source)?;
        pipeline.run(supply, Box::new(&mut strips))?;
        Ok((strips, pipeline.report()))
    }
}

/// The seed of a run that follows `runs`. It is a hash and not the next number, so that histograms
/// that began with the seeds 1 and 2 can both be refined and still be merged. It has 53 bits, which
/// survive any reader of JSON.
fn next_seed(runs: &[Run]) -> u64 {
    xxh3_64_with_seed(&(runs.len() as u64).to_le_bytes(), runs[0].seed) >> 11
}
