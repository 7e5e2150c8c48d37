//! Reading an input once from start to end, so that a pipe serves as well as a file.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use super::paths::STANDARD_INPUT;
use crate::error::{Error, Result};
use crate::formats::MAX_FILE_BYTES;

/// The bytes that tell one binary format from another.
const SIGNATURE_BYTES: u64 = 8;

/// An open input whose first bytes can be looked at before it is read.
pub(crate) struct Input<'a> {
    path: &'a Path,
    signature: Cursor<Vec<u8>>,
    rest: Box<dyn Read>,
    /// The length of an ordinary file. A pipe has none.
    length: Option<u64>,
}

impl<'a> Input<'a> {
    /// Opens the file at `path`, or standard input for `-`.
    pub fn open(path: &'a Path) -> Result<Self> {
        let (mut rest, length): (Box<dyn Read>, _) = if path == STANDARD_INPUT {
            (Box::new(io::stdin().lock()), None)
        } else {
            let file = File::open(path).map_err(Error::reading(path))?;
            let length = file.metadata().ok().filter(|found| found.is_file()).map(|f| f.len());
            (Box::new(file), length)
        };
        let mut signature = Vec::new();
        let read = rest.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut signature);
        read.map_err(Error::reading(path))?;
        Ok(Self { path, signature: Cursor::new(signature), rest, length })
    }

    pub fn starts_with(&self, signature: &[u8]) -> bool {
        self.signature.get_ref().starts_with(signature)
    }

    /// All of the input, unless that is more than `memory` bytes. It stops a byte past
    /// [`MAX_FILE_BYTES`], which is enough for the text decoder to refuse the file.
    pub fn into_bytes(self, memory: u64) -> Result<Vec<u8>> {
        let path = self.path;
        let too_large = || {
            let fault = format_args!("does not fit the {} MiB of memory for reading", memory >> 20);
            Error::unusable(path, fault)
        };
        let expected = self.length.unwrap_or(0).min(MAX_FILE_BYTES + 1);
        if expected > memory {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(expected as usize);
        let read = self.take(memory.min(MAX_FILE_BYTES) + 1).read_to_end(&mut bytes);
        read.map_err(Error::reading(path))?;
        if bytes.len() as u64 > memory {
            return Err(too_large());
        }
        bytes.shrink_to_fit();
        Ok(bytes)
    }

    /// Reads a pipe to its end, since its writer would otherwise fail.
    pub fn drain(mut self) {
        if self.length.is_none() {
            let _ = io::copy(&mut self.rest, &mut io::sink());
        }
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.signature.read(buffer)? {
            0 => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}
