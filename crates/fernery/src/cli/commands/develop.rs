//! `fernery merge` and `fernery tone`, which are one job: stored histograms become an output.

use std::path::PathBuf;
use std::time::Instant;

use fernery::{EngineError, Histogram, OutputKind, Shard};

use super::summary::Summary;
use crate::failure::{Failure, Outcome};
use crate::flags::Develop;
use crate::{resolve, terminal};

pub fn run(paths: &[PathBuf], flags: &Develop) -> Outcome {
    let started = Instant::now();
    let output = match (&flags.output, paths) {
        (Some(output), _) => output.clone(),
        (None, [only]) => PathBuf::from(only.file_name().unwrap_or_default()).with_extension("png"),
        (None, _) => {
            return Err(Failure::usage("name the output with -o: a .png, .npy or .hist file"));
        }
    };
    OutputKind::from_path(&output)?;
    let changes = [
        (&flags.time, "the iterations"),
        (&flags.maps, "the maps"),
        (&flags.weights, "the weights"),
    ];
    if let Some((_, part)) = changes.iter().find(|change| change.0.is_some()) {
        return Err(EngineError::NeedsIterations(part.to_string()).into());
    }

    let mut histogram = Histogram::open(paths)?;
    let mut scene = histogram.plan().scene().clone();
    resolve::apply(&mut scene, &flags.scene, false)?;
    if scene != *histogram.plan().scene() {
        histogram = histogram.with_scene(&scene)?;
    }
    let renderer = flags.machine.renderer();
    let report = terminal::watching(&renderer, flags.messages.quiet, |renderer| {
        renderer.develop(&histogram, &output)
    })?;
    let (plan, time) = (histogram.plan(), started.elapsed());
    let summary =
        Summary { plan, renderer: &renderer, shard: Shard::WHOLE, report, output: &output, time };
    summary.tell(flags.messages.quiet);
    if flags.messages.json { terminal::print(summary.json()) } else { Ok(()) }
}
