//! The gate that every output of a job passes before the work starts.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use super::atomic::AtomicFile;
use super::paths::{STANDARD_INPUT, is_same_file, resolved};
use super::{hist, png};
use crate::error::{Error, Result};

/// The files that one job reads and writes. Claiming each output here, before any work, ensures
/// that it can be written, and that writing it destroys neither an input nor another output.
///
/// ```
/// let mut outputs = fernery::Outputs::default();
/// outputs.protect("Cargo.toml");
/// let refusal = outputs.claim("./Cargo.toml").unwrap_err();
/// assert!(matches!(refusal, fernery::Error::Protected { .. }));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Outputs {
    inputs: Vec<PathBuf>,
    claimed: BTreeSet<PathBuf>,
}

impl Outputs {
    /// Records that the job reads `path`. For `-`, that is the file behind standard input.
    pub fn protect(&mut self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        self.inputs.push(if path == STANDARD_INPUT { "/dev/stdin".into() } else { path.into() });
    }

    /// Claims an output that the user named, which may replace any earlier file.
    pub fn claim(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if self.is_input(path) {
            return Err(Error::protected(path, "it is an input, which would be lost"));
        }
        self.claim_update(path)
    }

    /// Claims an output whose name the program chose, which may replace only a file of its own.
    pub fn claim_chosen(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if holds_data(path) && !self.is_input(path) && !is_made_by_fernery(path) {
            let reason = "a file of that name exists that fernery did not make; name the output";
            return Err(Error::protected(path, reason));
        }
        self.claim(path)
    }

    /// Claims an output that may be an input too, because it holds all that the input did.
    pub(crate) fn claim_update(&mut self, path: &Path) -> Result<()> {
        if !is_stream(path) && !self.claimed.insert(resolved(path)) {
            return Err(Error::protected(path, "two outputs would be the same file"));
        }
        AtomicFile::check(path)
    }

    /// Whether writing `path` would replace a file that the job reads.
    pub(crate) fn is_input(&self, path: &Path) -> bool {
        !is_stream(path) && self.inputs.iter().any(|input| is_same_file(input, path))
    }
}

/// Whether `path` is a device or a pipe, which holds nothing that writing could destroy.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn holds_data(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0)
}

/// Whether the file is a picture, a histogram or a manual page as fernery writes them.
fn is_made_by_fernery(path: &Path) -> bool {
    let open = || File::open(path).map(BufReader::new);
    let mut start = Vec::new();
    let _ = open().and_then(|file| file.take(256).read_to_end(&mut start));
    start.starts_with(&hist::MAGIC)
        || String::from_utf8_lossy(&start).lines().any(|line| line.starts_with(".TH fernery"))
        || open().is_ok_and(png::is_as_written)
}
