//! Reading a benchmark back from its JSON.
//!
//! A key that this version does not know is passed over, and one that release 1 lacked may be left
//! out. All that tables and charts rely on is checked, since anyone may have written the file.

use std::collections::BTreeSet;
use std::path::Path;

use fernery_core::Machine;

use crate::error::{Error, Result};
use crate::files::source::read_text_within;
use crate::jobs::bench::results::{Benchmark, Run, Scaling};
use crate::jobs::bench::suite;

/// The longest name that is kept, in characters. No file system allows a longer one.
const LONGEST_NAME: usize = 255;

/// The most series in a file. The suite, with weak scaling, has six.
const MOST_SERIES: usize = 100;

impl Benchmark {
    /// Reads a benchmark that any release saved as JSON, from a file or, for `-`, standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_within(path.as_ref(), u64::MAX)
    }

    pub(super) fn read_within(path: &Path, memory: u64) -> Result<Self> {
        let text = read_text_within(path, memory)?;
        let refusal = |fault: String| {
            Error::unusable(path, format_args!("is not a benchmark's JSON: {}", plain(&fault)))
        };
        let mut benchmark: Self =
            serde_json::from_str(&text).map_err(|cause| refusal(cause.to_string()))?;
        let Self { host, runs, .. } = &mut benchmark;
        let scenes = runs.iter_mut().map(|run| &mut run.scene);
        for name in scenes.chain([&mut host.processor, &mut host.version]) {
            *name = plain(name);
        }
        benchmark.check().map_err(refusal)?;
        if !benchmark.reproducible {
            let fault = "is from a faulty machine or build: equal runs gave different histograms";
            return Err(Error::unusable(path, fault));
        }
        benchmark.fit_laws();
        // Release 1 gave neither recipes nor a score, but its suite was version 1.
        if benchmark.runs.iter().all(|run| run.recipe.is_none()) {
            benchmark.score = benchmark.score.or(suite::score(&benchmark));
        }
        Ok(benchmark)
    }

    fn check(&self) -> Result<(), String> {
        let physical = self.host.physical_cores.unwrap_or(self.host.cores);
        if ![1, self.host.equal_cores(), physical, self.host.cores, Machine::MAX_THREADS]
            .is_sorted()
        {
            return Err("its numbers of cores are impossible".into());
        }
        if self.runs.is_empty() {
            return Err("it has no runs".into());
        }
        if self.series().count() > MOST_SERIES {
            return Err(format!("it has more than {MOST_SERIES} series"));
        }
        if self.score.is_some_and(|score| !(1e-12..1e18).contains(&score.points)) {
            return Err("its score is impossible".into());
        }
        let (mut seen, mut number) = (BTreeSet::new(), 0);
        for series in self.series() {
            let Run { scene, scaling, .. } = &series[0];
            if !seen.insert((scene, *scaling == Scaling::Weak)) {
                return Err(format!("it has the {scaling} scaling of {scene:?} twice"));
            }
            for index in 0..series.len() {
                number += 1;
                check_run(series, index).map_err(|fault| format!("run {number} {fault}"))?;
            }
        }
        Ok(())
    }
}

/// The error is the rest of a sentence about the run at `index`.
fn check_run(series: &[Run], index: usize) -> Result<(), &'static str> {
    let (first, run) = (&series[0], &series[index]);
    let is_time = |seconds: &f64| (1e-9..1e9).contains(seconds);
    // This allows for a tool that rounded the numbers.
    let agree = |a: f64, b: f64| (a / b - 1.0).abs() < 0.01;
    let rate = run.iterations_per_second;
    if first.threads != 1 || (&run.scene, run.scaling) != (&first.scene, first.scaling) {
        Err("does not follow a run of its scene on one thread")
    } else if run.threads > Machine::MAX_THREADS {
        Err("has too many threads")
    } else if index > 0 && run.threads <= series[index - 1].threads {
        Err("has no more threads than the run before it")
    } else if !is_time(&run.seconds) || !run.repeats.iter().all(is_time) {
        Err("has an impossible time")
    } else if !agree(rate, run.iterations as f64 / run.seconds) {
        Err("has a rate that is not its iterations over its seconds")
    } else if !agree(run.speedup, rate / first.iterations_per_second) {
        Err("has a speed-up that is not its rate over that of one thread")
    } else {
        Ok(())
    }
}

/// `name` as part of one line, which cannot drive a terminal.
pub(super) fn plain(name: &str) -> String {
    name.chars().take(LONGEST_NAME).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
