//! What is said after a render: a line for people, and an object for programs.

use std::path::Path;
use std::time::Duration;

use fernery::{Plan, Renderer, Report, Samples, Shard};
use serde_json::{Value, json};

use crate::terminal::{say, short, warn};

pub struct Summary<'a> {
    pub plan: &'a Plan,
    pub renderer: &'a Renderer,
    pub shard: Shard,
    pub report: Report,
    pub output: &'a Path,
    pub time: Duration,
}

impl Summary<'_> {
    pub fn tell(&self, quiet: bool) {
        if let Some(warning) = self.emptiness().filter(|_| self.shard == Shard::WHOLE) {
            warn(warning);
        }
        if quiet {
            return;
        }
        let (Report { iterations, iterations_run, .. }, seconds) =
            (self.report, self.time.as_secs_f64());
        let settings = &self.plan.scene().settings;
        let points = match settings.samples {
            Some(Samples::Depth(depth)) => {
                format!("{} words of depth {depth}", short(iterations as f64))
            }
            _ => format!("{} iterations from seed {}", short(iterations as f64), settings.seed),
        };
        let mut line = format!(
            "{}: {}, {points}, {seconds:.2} s",
            self.output.display(),
            self.plan.output_size()
        );
        if iterations_run > 0 {
            let (rate, threads) = (short(iterations_run as f64 / seconds), self.renderer.threads());
            let plural = if threads == 1 { "" } else { "s" };
            line +=
                &format!(" ({rate}/s on {threads} thread{plural}, {})", self.renderer.backend());
        }
        say(line);
    }

    /// Why the picture is nearly empty, if it is.
    fn emptiness(&self) -> Option<String> {
        let (Report { iterations, hits, coverage, .. }, scene) = (self.report, self.plan.scene());
        let dot = scene.look.point_size.unwrap_or(0.0) * f64::from(scene.settings.supersample);
        if coverage * (dot * dot).max(1.0) >= 2e-4 {
            return None;
        }
        let advice = if hits < iterations.div_ceil(100) {
            format!("{hits} of {iterations} points fell inside it; check the view")
        } else if (hits as f64) < self.plan.output_size().area() as f64 / 100.0 {
            format!("it has too few points ({hits}); use more iterations, or --point-size")
        } else {
            "nearly all the points fall on a few pixels; --point-size makes those larger".into()
        };
        Some(format!("the picture is nearly empty: {advice}"))
    }

    pub fn json(&self) -> Value {
        let (report, view, size) = (&self.report, self.plan.view(), self.plan.output_size());
        let seconds = self.time.as_secs_f64();
        json!({
            "output": self.output.to_string_lossy(),
            "width": size.width,
            "height": size.height,
            "view": [view.min.x, view.min.y, view.max.x, view.max.y],
            "iterations": report.iterations,
            "iterations_run": report.iterations_run,
            "hits": report.hits,
            "seed": self.plan.scene().settings.seed,
            "sampler": self.plan.scene().settings.sampler,
            "shard": self.shard.to_string(),
            "digest": format!("{:016x}", report.digest),
            "threads": self.renderer.threads(),
            "simd": self.renderer.backend().name(),
            "seconds": seconds,
            "iterations_per_second": report.iterations_run as f64 / seconds,
            "peak_memory": peak_memory(),
            "stages": crate::bench::stages(self.time, &report.timings).into_iter().collect::<Value>(),
        })
    }
}

/// The most bytes that the process has held, where the system tells.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kibibytes.trim().parse::<u64>().ok()? << 10)
}
