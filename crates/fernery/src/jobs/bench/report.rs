//! A benchmark's results as a table and as CSV.

use std::fmt;

use serde::Serialize;

use super::results::{Benchmark, Run, Scaling};
use crate::jobs::summary::{StageSeconds, as_hex};
use crate::units::short_count;

const HEADINGS: &str = "threads  iterations/s  spread  speed-up  efficiency  seconds     plan  \
                        iterate    count     tone   encode  digest";

impl fmt::Display for Benchmark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}; median of {}", self.host, self.repeats)?;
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
                    if run.oversubscribed { "*" } else { " " },
                    short_count(run.iterations_per_second),
                    100.0 * run.spread,
                    run.speedup,
                    100.0 * run.efficiency,
                    run.seconds,
                    run.digest,
                )?;
            }
        }
        if self.runs.iter().any(|run| run.oversubscribed) {
            write!(out, "\n\n* more threads than cores")?;
        }
        Ok(())
    }
}

/// A [`Run`] with nothing nested in it.
#[derive(Serialize)]
struct Row {
    scene: String,
    scaling: Scaling,
    width: u32,
    height: u32,
    threads: usize,
    oversubscribed: bool,
    iterations: u64,
    seconds: f64,
    spread: f64,
    iterations_per_second: f64,
    speedup: f64,
    efficiency: f64,
    serial_share: Option<f64>,
    #[serde(serialize_with = "as_hex")]
    digest: u64,
    plan_seconds: f64,
    iterate_seconds: f64,
    store_seconds: f64,
    count_seconds: f64,
    tone_seconds: f64,
    encode_seconds: f64,
}

impl Benchmark {
    /// The runs as CSV, with a header. Every row also has the host, so that files can be joined.
    pub fn to_csv(&self) -> String {
        let mut host = self.host.clone();
        host.processor = inert(&host.processor);
        let mut writer = csv::Writer::from_writer(Vec::new());
        for run in &self.runs {
            writer.serialize((Row::new(run), &host)).expect("a row is flat, and goes to memory");
        }
        let bytes = writer.into_inner().expect("it goes to memory");
        String::from_utf8_lossy(&bytes).into()
    }
}

impl Row {
    fn new(run: &Run) -> Self {
        Self {
            scene: inert(&run.scene),
            scaling: run.scaling,
            width: run.width,
            height: run.height,
            threads: run.threads,
            oversubscribed: run.oversubscribed,
            iterations: run.iterations,
            seconds: run.seconds,
            spread: run.spread,
            iterations_per_second: run.iterations_per_second,
            speedup: run.speedup,
            efficiency: run.efficiency,
            serial_share: run.serial_share,
            digest: run.digest,
            plan_seconds: run.stages.plan,
            iterate_seconds: run.stages.iterate,
            store_seconds: run.stages.store,
            count_seconds: run.stages.count,
            tone_seconds: run.stages.tone,
            encode_seconds: run.stages.encode,
        }
    }
}

/// `text` as a cell that a spreadsheet shows, and does not run as a formula.
fn inert(text: &str) -> String {
    let looks_like_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if looks_like_formula { format!("'{text}") } else { text.into() }
}
