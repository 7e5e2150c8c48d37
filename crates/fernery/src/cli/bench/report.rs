//! A benchmark's results as a table, as JSON and as CSV.

use fernery::{Backend, Renderer};
use serde_json::{Map, Value, json};
use sysinfo::{CpuRefreshKind, System};

use super::measure::{Run, Series};
use crate::terminal::{plain, short};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the benchmark ran on.
pub struct Host {
    processor: String,
    pub cores: usize,
    backend: Backend,
}

impl Host {
    pub fn new(renderer: &Renderer) -> Self {
        let brand = System::new().ok().and_then(|mut system| {
            system.refresh_cpu_list(CpuRefreshKind::nothing());
            Some(plain(system.cpus().first()?.brand().trim())).filter(|brand| !brand.is_empty())
        });
        let processor = brand.unwrap_or_else(|| std::env::consts::ARCH.into());
        Self { processor, cores: renderer.threads(), backend: renderer.backend() }
    }

    pub fn line(&self) -> String {
        format!(
            "fernery {VERSION} on {}, {} logical cores, {}",
            self.processor, self.cores, self.backend
        )
    }

    fn fields(&self) -> Map<String, Value> {
        fields(
            json!({ "version": VERSION, "processor": self.processor, "cores": self.cores, "simd": self.backend.name() }),
        )
    }
}

fn fields(object: Value) -> Map<String, Value> {
    if let Value::Object(fields) = object { fields } else { Map::new() }
}

pub fn table(host: &Host, all: &[Series], repeats: u32) -> String {
    let mut lines = vec![format!("{}; median of {repeats}", host.line())];
    for series in all {
        let (label, iterations) = (&series.label, short(series.runs[0].iterations as f64));
        lines.push(format!(
            "\n{label}: {}, {iterations} iterations on one thread, {} scaling",
            series.size,
            series.scaling.name()
        ));
        lines.push("threads  iterations/s  spread  speed-up  efficiency  seconds     plan  iterate    count     tone   encode  digest".into());
        for run in &series.runs {
            let mark = if run.threads > host.cores { "*" } else { " " };
            let stages = run.stages.iter().filter(|stage| stage.0 != "store");
            let stages: String = stages.map(|(_, seconds)| format!("{seconds:9.3}")).collect();
            lines.push(format!(
                "{:6}{mark}  {:>12}  {:5.1}%  {:8.2}  {:9.1}%{:9.3}{stages}  {:016x}",
                run.threads,
                short(run.rate()),
                100.0 * run.spread(),
                series.speedup(run),
                100.0 * series.efficiency(run),
                run.median(),
                run.digest,
            ));
        }
    }
    if all.iter().flat_map(|series| &series.runs).any(|run| run.threads > host.cores) {
        lines.push("\n* more threads than cores".into());
    }
    lines.join("\n")
}

fn row(host: &Host, series: &Series, run: &Run) -> Map<String, Value> {
    fields(json!({
        "scene": series.label,
        "scaling": series.scaling.name(),
        "width": series.size.width,
        "height": series.size.height,
        "threads": run.threads,
        "oversubscribed": run.threads > host.cores,
        "iterations": run.iterations,
        "seconds": run.median(),
        "spread": run.spread(),
        "iterations_per_second": run.rate(),
        "speedup": series.speedup(run),
        "efficiency": series.efficiency(run),
        "serial_share": series.serial_share(run),
        "digest": format!("{:016x}", run.digest),
    }))
}

fn runs(all: &[Series]) -> impl Iterator<Item = (&Series, &Run)> {
    all.iter().flat_map(|series| series.runs.iter().map(move |run| (series, run)))
}

pub fn json(host: &Host, all: &[Series], repeats: u32) -> Value {
    let runs = runs(all).map(|(series, run)| {
        let mut row = row(host, series, run);
        row.extend(fields(
            json!({ "repeats": run.seconds, "stages": run.stages.into_iter().collect::<Value>() }),
        ));
        row
    });
    let mut object = host.fields();
    let reproducible = all.iter().all(|series| series.is_reproducible);
    object.extend(fields(json!({ "repeats": repeats, "reproducible": reproducible, "runs": runs.collect::<Value>() })));
    object.into()
}

pub fn csv(host: &Host, all: &[Series]) -> csv::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    for (index, (series, run)) in runs(all).enumerate() {
        let mut row = row(host, series, run);
        row.extend(run.stages.map(|(stage, seconds)| (format!("{stage}_seconds"), seconds.into())));
        row.extend(host.fields());
        if index == 0 {
            writer.write_record(row.keys())?;
        }
        writer.write_record(row.values().map(cell))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        // A spreadsheet would run a scene's name that starts like a formula.
        Value::String(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
