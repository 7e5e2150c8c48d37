//! One module for each command, and the summary that those which render share.

pub mod animate;
pub mod convert;
pub mod develop;
pub mod info;
pub mod list;
pub mod manual;
mod marks;
pub mod points;
pub mod render;
mod summary;

use std::io::Write;
use std::path::Path;

use fernery::{AtomicFile, Error};

use crate::failure::Outcome;
use crate::terminal;

/// Starts a file that a signal will not leave half written.
pub fn create(path: &Path) -> Outcome<AtomicFile> {
    terminal::check_interrupt()?;
    Ok(AtomicFile::create(path)?)
}

/// Writes all of a file that [`create`] started.
pub fn fill(mut file: AtomicFile, path: &Path, bytes: &[u8]) -> Outcome {
    file.write_all(bytes).map_err(Error::writing(path))?;
    Ok(file.commit()?)
}
