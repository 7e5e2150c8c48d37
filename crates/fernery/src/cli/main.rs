//! The `fernery` command. [`flags`] holds what was typed, [`resolve`] turns that into a scene and a
//! renderer, and each of the [`commands`] does one job with the library.

mod bench;
mod cluster;
mod commands;
mod failure;
mod flags;
mod resolve;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use failure::Outcome;
use flags::{Cli, Command};

fn main() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => run(cli.command),
        Err(error) => Err(failure::from_clap(&error)),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Render(flags) => commands::render::run(&flags),
        Command::Bench(flags) => bench::run(&flags),
        Command::List(flags) => commands::list::run(&flags),
        Command::Info(flags) => commands::info::run(&flags),
        Command::Convert(flags) => commands::convert::run(&flags),
        Command::Points(flags) => commands::points::run(&flags),
        Command::Animate(flags) => commands::animate::run(&flags),
        Command::Merge { histograms, develop } => commands::develop::run(&histograms, &develop),
        Command::Tone { histogram, develop } => commands::develop::run(&[histogram], &develop),
        Command::Completions { shell } => commands::manual::completions(shell),
        Command::Man { output } => commands::manual::man(output.as_deref()),
    }
}
