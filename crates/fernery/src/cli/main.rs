//! The `fernery` command, which only parses, calls and prints. [`flags`] holds what was typed,
//! [`resolve`] turns that into a job of the library, and each of the [`commands`] runs it.

mod commands;
mod failure;
mod flags;
mod process;
mod progress;
mod resolve;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use failure::{Failure, Outcome};
use flags::{Cli, Command};

fn main() -> ExitCode {
    process::share_one_heap_if_limited();
    process::catch_signals();
    let outcome = match Cli::try_parse() {
        Ok(cli) => run(cli.command),
        Err(error) => Err(Failure::from_clap(&error)),
    };
    progress::clear();
    outcome.map_or_else(terminal::report_failure, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Render(flags) => commands::render::render(&flags),
        Command::Merge { histograms, develop } => commands::render::develop(&histograms, &develop),
        Command::Tone { histogram, develop } => commands::render::develop(&[histogram], &develop),
        Command::Animate(flags) => commands::render::animate(&flags),
        Command::Bench(flags) => commands::bench::bench(&flags),
        Command::List(flags) => commands::list::list(&flags),
        Command::Info(flags) => commands::info::info(&flags),
        Command::Convert(flags) => commands::text::convert(&flags),
        Command::Points(flags) => commands::text::points(&flags),
        Command::Completions { shell } => commands::manual::completions(shell),
        Command::Man { output } => commands::manual::man(output.as_deref()),
    }
}
