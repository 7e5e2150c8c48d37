//! `fernery completions` and `fernery man`.

use std::io::{self, Write};
use std::path::Path;

use clap::CommandFactory;
use clap_mangen::Man;
use fernery::{AtomicFile, Error, Outputs};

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
        return Man::new(Cli::command()).render(&mut io::stdout()).map_err(Failure::on_stdout);
    };
    std::fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let commands = program.get_subcommands().chain([&program]);
    let pages: Vec<Man> = commands.cloned().map(Man::new).collect();
    let mut outputs = Outputs::default();
    pages.iter().try_for_each(|page| outputs.claim_chosen(folder.join(page.get_filename())))?;
    for page in pages {
        let path = folder.join(page.get_filename());
        let mut file = AtomicFile::create(&path)?;
        page.render(&mut file).map_err(Error::writing(&path))?;
        file.commit()?;
    }
    Ok(())
}
