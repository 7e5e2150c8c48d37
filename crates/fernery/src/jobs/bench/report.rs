//! A benchmark's results as a table.

use std::collections::BTreeSet;
use std::fmt;

use super::machine::Tier;
use super::results::{Benchmark, Fit, Run};
use crate::jobs::summary::StageSeconds;
use crate::units::short_count;

const HEADINGS: &str = "threads  iterations/s  spread  speed-up  efficiency  seconds     plan  \
                        iterate    count     tone   encode  digest";

impl fmt::Display for Benchmark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}; {}", self.host, self.method())?;
        for series in self.series() {
            let Run { scene, width, height, scaling, iterations, .. } = &series[0];
            let count = short_count(*iterations as f64);
            write!(out, "\n\n{scene}: {width}x{height}, {count} iterations on one thread, ")?;
            write!(out, "{scaling} scaling\n{HEADINGS}")?;
            for run in series {
                let StageSeconds { plan, iterate, count, tone, encode, .. } = run.stages;
                write!(
                    out,
                    "\n{:6}{}  {:>12}  {:5.1}%  {:8.2}  {:9.1}%{:9.3}\
                     {plan:9.3}{iterate:9.3}{count:9.3}{tone:9.3}{encode:9.3}  {:016x}",
                    run.threads,
                    self.host.tier(run.threads).mark(),
                    short_count(run.iterations_per_second),
                    100.0 * run.spread,
                    run.speedup,
                    100.0 * run.efficiency,
                    run.seconds,
                    run.digest,
                )?;
            }
            for law in self.fit_of(series).map_or_else(Vec::new, Fit::lines) {
                write!(out, "\n{law}")?;
            }
        }
        explain_marks(self.runs.iter().map(|run| self.host.tier(run.threads)), out)?;
        self.score.map_or(Ok(()), |score| write!(out, "\n\n{score}"))
    }
}

impl Fit {
    /// One line for each law.
    pub(super) fn lines(&self) -> Vec<String> {
        let amdahl = ("Amdahl's law", self.amdahl.to_string());
        let universal = self.universal.map(|law| {
            // A peak far beyond the runs comes from their noise as much as from the machine.
            let peak = law.peak_threads.filter(|&peak| peak <= 2.0 * self.threads as f64);
            let peak = peak.map_or(String::new(), |peak| format!("; it peaks at {peak:.0}"));
            ("Universal scalability law", format!("{law}{peak}"))
        });
        let line = |(name, found)| format!("{name}, up to {} threads: {found}", self.threads);
        [amdahl].into_iter().chain(universal).map(line).collect()
    }
}

/// Writes a paragraph with the meaning of the mark of each tier that was `used`.
pub(super) fn explain_marks(
    used: impl Iterator<Item = Tier>,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let marked = BTreeSet::from_iter(used.filter(|&tier| tier != Tier::Cores));
    for (index, tier) in marked.into_iter().enumerate() {
        write!(out, "{}\n{} {tier}", if index == 0 { "\n" } else { "" }, tier.mark())?;
    }
    Ok(())
}
