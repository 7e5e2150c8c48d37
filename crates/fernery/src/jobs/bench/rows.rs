//! A benchmark's results as CSV. New columns go at the end, so that the old keep their places.

use serde::Serialize;

use super::results::{Benchmark, Run, Scaling};
use crate::jobs::summary::as_hex;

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

/// What a row has from its benchmark and its series, beside the host.
#[derive(Serialize)]
struct Findings {
    pinned: bool,
    amdahl_serial_share: Option<f64>,
    universal_contention: Option<f64>,
    universal_coherency: Option<f64>,
    suite: Option<u32>,
    score: Option<f64>,
}

impl Benchmark {
    /// The runs as CSV, with a header. Every row also has the host, so that files can be joined.
    pub fn to_csv(&self) -> String {
        as_csv(self.series().flat_map(|series| self.rows(series)))
    }

    /// The flat records of one series.
    pub(super) fn rows(&self, series: &[Run]) -> impl Iterator<Item = impl Serialize> {
        let mut host = self.host.clone();
        (host.version, host.processor) = (inert(&host.version), inert(&host.processor));
        let fit = self.fit_of(series);
        let universal = fit.and_then(|fit| fit.universal);
        series.iter().map(move |run| {
            let findings = Findings {
                pinned: self.pinned,
                amdahl_serial_share: fit.map(|fit| fit.amdahl.serial_share),
                universal_contention: universal.map(|law| law.contention),
                universal_coherency: universal.map(|law| law.coherency),
                suite: self.score.map(|score| score.suite),
                score: self.score.map(|score| score.points),
            };
            (Row::new(run), host.clone(), findings)
        })
    }
}

/// Flat `rows` under a header.
pub(super) fn as_csv(rows: impl Iterator<Item = impl Serialize>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.serialize(row).expect("a row is flat, and goes to memory");
    }
    let bytes = writer.into_inner().expect("it goes to memory");
    String::from_utf8_lossy(&bytes).into()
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
pub(super) fn inert(text: &str) -> String {
    let looks_like_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if looks_like_formula { format!("'{text}") } else { text.into() }
}
