//! The commands that write text, to a file or to standard output: `convert` and `points`.

use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use fernery::Error;
use fernery::formats::Format;

use crate::failure::{Failure, Outcome};
use crate::flags::{Convert, Points};
use crate::{resolve, terminal};

pub fn convert(flags: &Convert) -> Outcome {
    let job = resolve::job(&[&flags.source, &flags.scene], true);
    let source = job.open(&flags.system)?;
    match file(&flags.output) {
        Some(path) => Ok(job.convert_to_file(&source, path)?),
        None => terminal::print(job.convert(&source, Format::Toml)?.text.trim_end()),
    }
}

pub fn points(flags: &Points) -> Outcome {
    let output = file(&flags.output);
    // A bar would be drawn among the points.
    let job = resolve::job(&[&flags.source, &flags.samples], output.is_none());
    let source = job.open(&flags.system)?;
    if let Some(path) = output {
        return Ok(job.save_points(&source, path)?);
    }
    job.write_points(&source, BufWriter::new(io::stdout().lock())).map_err(|error| match error {
        Error::Write { cause, .. } => Failure::on_stdout(cause),
        other => other.into(),
    })
}

/// The file that `-o` names, unless it is missing or `-`, which both mean standard output.
fn file(output: &Option<PathBuf>) -> Option<&Path> {
    output.as_deref().filter(|&path| path != "-")
}
