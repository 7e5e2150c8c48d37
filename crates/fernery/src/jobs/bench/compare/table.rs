//! A comparison as one table, with a column for each benchmark.

use std::collections::BTreeSet;
use std::fmt;

use super::comparison::{Compared, Comparison};
use crate::jobs::bench::report::explain_marks;
use crate::jobs::bench::results::{Fit, Run};
use crate::units::short_count;

/// The characters of a benchmark's column.
const COLUMN: usize = 36;

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Compared { letter, name, benchmark } in &self.benchmarks {
            write!(out, "{letter}  {name}: {}; {}", benchmark.host, benchmark.method())?;
            benchmark.score.map_or(Ok(()), |score| write!(out, "; {score}"))?;
            writeln!(out)?;
        }
        out.write_str("\nthreads")?;
        for Compared { letter, .. } in &self.benchmarks {
            write!(out, "{:>COLUMN$}", format!("{letter}: iter/s spread speed-up  ratio"))?;
        }
        for (_, reference) in self.references() {
            self.write_series(reference, out)?;
        }
        let tiers = self.benchmarks.iter().flat_map(|Compared { benchmark, .. }| {
            benchmark.runs.iter().map(|run| benchmark.host.tier(run.threads))
        });
        explain_marks(tiers, out)?;
        for (index, difference) in self.differences.iter().enumerate() {
            write!(out, "{}\n{difference}", if index == 0 { "\n" } else { "" })?;
        }
        let scores = self.benchmarks.iter().filter_map(|compared| compared.benchmark.score);
        if BTreeSet::from_iter(scores.map(|score| score.suite)).len() > 1 {
            out.write_str("\n\nThe scores are of different suites, and do not compare")?;
        }
        Ok(())
    }
}

impl Comparison {
    /// Writes every benchmark's runs of the series that `reference` is the first of: a row for each
    /// thread count, and one for the best of each.
    fn write_series(&self, reference: &[Run], out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = &reference[0];
        let Run { scene, width, height, scaling, iterations, .. } = first;
        let count = short_count(*iterations as f64);
        write!(out, "\n\n{scene}: {width}x{height}, {count} iterations on one thread, ")?;
        write!(out, "{scaling} scaling")?;

        let all = || self.benchmarks.iter().map(|one| (one, one.series_like(first).unwrap_or(&[])));
        let counts = BTreeSet::from_iter(all().flat_map(|(_, runs)| runs).map(|run| run.threads));
        for threads in counts.into_iter().map(Some).chain([None]) {
            let mut row =
                format!("{:>7}", threads.map_or("best".into(), |count| count.to_string()));
            for (compared, series) in all() {
                let base = pick(reference, threads).filter(|_| !self.differs(compared, first));
                let cell = pick(series, threads).map(|run| cell(compared, run, base));
                row += &format!("{:>COLUMN$}", cell.unwrap_or_default());
            }
            write!(out, "\n{}", row.trim_end())?;
        }
        for (compared, series) in all() {
            for law in compared.benchmark.fit_of(series).map_or_else(Vec::new, Fit::lines) {
                write!(out, "\n{}: {law}", compared.letter)?;
            }
        }
        Ok(())
    }
}

/// The run on so many `threads` or, for none, the fastest.
fn pick(series: &[Run], threads: Option<usize>) -> Option<&Run> {
    let runs = series.iter().filter(|run| threads.is_none_or(|threads| run.threads == threads));
    runs.max_by(|a, b| a.iterations_per_second.total_cmp(&b.iterations_per_second))
}

/// The figures of `run`, and its rate over that of a `base` with the same work.
fn cell(compared: &Compared, run: &Run, base: Option<&Run>) -> String {
    let rate = run.iterations_per_second;
    let ratio = base.map_or("-".into(), |base| format!("{:.2}", rate / base.iterations_per_second));
    let mark = compared.benchmark.host.tier(run.threads).mark();
    format!("{}{mark}{:5.1}%{:9.2}{ratio:>7}", short_count(rate), 100.0 * run.spread, run.speedup)
}
