//! `fernery bench`.

use fernery::jobs::bench::{BenchOptions, CompareOptions};

use crate::failure::{Failure, Outcome};
use crate::flags::Bench;
use crate::resolve;
use crate::terminal::{print, print_json};

pub fn bench(flags: &Bench) -> Outcome {
    if flags.compare.is_empty() { measure(flags) } else { compare(flags) }
}

fn measure(flags: &Bench) -> Outcome {
    let job = resolve::job(&[&flags.source, &flags.scene, &flags.hardware], flags.messages.quiet);
    let mut options = BenchOptions::default();
    options.threads = flags.threads.clone().map_or_else(Vec::new, |counts| counts.0);
    options.repeats = flags.repeats;
    options.warm_up = flags.warm_up;
    options.weak = flags.weak;
    options.pin = flags.pin;
    options.csv.clone_from(&flags.csv);
    options.svg.clone_from(&flags.svg);
    options.png.clone_from(&flags.png);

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

fn compare(flags: &Bench) -> Outcome {
    let mut options = CompareOptions::default();
    options.csv.clone_from(&flags.csv);
    options.svg.clone_from(&flags.svg);
    options.png.clone_from(&flags.png);

    let comparison = resolve::job(&[], flags.messages.quiet).compare(&flags.compare, &options)?;
    if flags.messages.json { print_json(&comparison) } else { print(comparison) }
}
