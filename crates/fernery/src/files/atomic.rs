//! Outputs that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::draft::{self, Draft};
use super::paths::{follow_links, is_open_descriptor};
use crate::error::{Error, Result};

/// A file that is written under a temporary name, and replaces its target only on
/// [`commit`](Self::commit). Dropping it leaves no trace, and what a killed process left is
/// removed by the next one that writes the same file.
///
/// A symbolic link is written through, and a file that is replaced keeps its permissions. A device
/// or a pipe cannot be replaced, and is written to directly.
#[derive(Debug)]
pub struct AtomicFile {
    path: PathBuf,
    out: Out,
}

#[derive(Debug)]
enum Out {
    Draft(Draft),
    Stream(BufWriter<File>),
}

impl AtomicFile {
    /// Starts a file, and so finds out at once whether `path` can be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let start = || match replaceable_file(path)? {
            Some(target) => Draft::hidden(&target).map(Out::Draft),
            None => OpenOptions::new().append(true).open(path).map(BufWriter::new).map(Out::Stream),
        };
        Ok(Self { path: path.into(), out: start().map_err(Error::writing(path))? })
    }

    /// Finds out whether `path` can be written, and leaves it as it is. A pipe is not opened,
    /// because its reader would take that for an empty file.
    pub fn check(path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let try_out = || replaceable_file(path)?.map(|target| Draft::hidden(&target)).transpose();
        try_out().map(drop).map_err(Error::writing(path))
    }

    /// Makes or replaces the file at `path` with `bytes`.
    pub fn write_whole(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let mut file = Self::create(&path)?;
        file.write_all(bytes).map_err(Error::writing(path.as_ref()))?;
        file.commit()
    }

    /// Puts the file in place.
    pub fn commit(self) -> Result<()> {
        let finished = match self.out {
            Out::Draft(draft) => draft.commit(),
            Out::Stream(mut stream) => stream.flush(),
        };
        finished.map_err(Error::writing(&self.path))
    }

    /// Removes the temporary files of all this process's unfinished outputs and checkpoints, and
    /// ends the process with `status`. It is for a thread that answers a signal while another is
    /// stuck, for example on a pipe that nobody reads.
    pub fn discard_all_and_exit(status: i32) -> ! {
        draft::remove_all_and_exit(status)
    }

    /// Puts the file beside its target, with `suffix` added to the name, and returns its path.
    pub(crate) fn commit_beside(mut self, suffix: &str) -> Result<PathBuf> {
        let target = follow_links(&self.path).map_err(Error::writing(&self.path))?;
        self.path = target.with_added_extension(suffix);
        if let Out::Draft(draft) = &mut self.out {
            draft.retarget(self.path.clone());
        }
        let path = self.path.clone();
        self.commit().map(|()| path)
    }
}

/// The ordinary file that writing to `path` makes or replaces, or `None` for a device or a pipe.
pub(crate) fn replaceable_file(path: &Path) -> io::Result<Option<PathBuf>> {
    let spelling = path.as_os_str().to_string_lossy();
    let last_part = spelling.rsplit(std::path::is_separator).next();
    if matches!(last_part, Some("" | "." | "..")) || path.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it names a folder, not a file"));
    }
    let target = follow_links(path)?;
    match fs::metadata(&target) {
        Ok(found) if !found.is_file() || is_open_descriptor(&target) => return Ok(None),
        // Renaming would get round a file's write protection, so that is tested here.
        Ok(_) => drop(OpenOptions::new().write(true).open(&target)?),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
        Err(cause) => return Err(cause),
    }
    Ok(Some(target))
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.out {
            Out::Draft(draft) => draft.write(bytes),
            Out::Stream(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.out {
            Out::Draft(draft) => draft.flush(),
            Out::Stream(stream) => stream.flush(),
        }
    }
}
