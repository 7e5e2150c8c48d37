//! `fernery bench`.

use fernery::jobs::bench::BenchOptions;

use crate::failure::{Failure, Outcome};
use crate::flags::Bench;
use crate::resolve;
use crate::terminal::{print, print_json};

pub fn bench(flags: &Bench) -> Outcome {
    let job = resolve::job(&[&flags.source, &flags.scene, &flags.hardware], flags.messages.quiet);
    let mut options = BenchOptions::default();
    options.threads = flags.threads.clone().map_or_else(Vec::new, |counts| counts.0);
    options.repeats = flags.repeats;
    options.warm_up = flags.warm_up;
    options.weak = flags.weak;
    options.csv.clone_from(&flags.csv);
    options.svg.clone_from(&flags.svg);

    let source = if flags.suite { None } else { Some(job.open(&flags.system)?) };
    let mut printed = Ok(());
    let benchmark = job.bench(source, &options, |results| {
        printed = if flags.messages.json { print_json(results) } else { print(results) };
    })?;
    if !benchmark.reproducible {
        return Err(Failure::other(
            "equal runs gave different histograms, so this machine or this build is faulty",
        ));
    }
    printed
}
