//! `fernery completions` and `fernery man`.

use std::io::{self, Write};
use std::path::Path;

use clap::CommandFactory;
use fernery::Error;

use crate::failure::{Failure, Outcome};
use crate::flags::Cli;

pub fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "fernery", &mut script);
    io::stdout().write_all(&script).map_err(Failure::on_stdout)
}

pub fn man(folder: Option<&Path>) -> Outcome {
    let Some(folder) = folder else {
        return clap_mangen::Man::new(Cli::command())
            .render(&mut io::stdout())
            .map_err(Failure::on_stdout);
    };
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
    Ok(written.map_err(Error::writing(folder))?)
}
