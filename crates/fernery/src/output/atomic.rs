//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// A file that is written under a temporary name, and replaces its target only on
/// [`commit`](Self::commit). Dropping it leaves no trace.
#[derive(Debug)]
pub struct AtomicFile {
    path: PathBuf,
    file: BufWriter<File>,
    /// The temporary file and its target. A device or a pipe is written to directly.
    swap: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Starts a file, and so finds out at once whether `path` can be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::start(path).map_err(Error::writing(path))
    }

    fn start(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            other => Some(other?),
        };
        if let Some(metadata) = &existing {
            // This refuses a folder and a write-protected file, as writing in place would.
            let file = OpenOptions::new().write(true).open(path)?;
            if !metadata.is_file() {
                return Ok(Self { path: path.into(), file: BufWriter::new(file), swap: None });
            }
        }
        // A link is written through, and not replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::NotFound,
                format!("there is no folder {}", folder.display()),
            ));
        }
        // Opened plainly, it gets a new file's usual permissions and not a temporary file's.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let temporary =
            tempfile::Builder::new().prefix(".fernery-").suffix(".tmp").make_in(folder, create)?;
        let (file, temporary) = temporary.into_parts();
        if let Some(metadata) = existing {
            // Some file systems have no permissions, which is no reason to lose a render.
            let _ = file.set_permissions(metadata.permissions());
        }
        Ok(Self { path: path.into(), file: BufWriter::new(file), swap: Some((temporary, target)) })
    }

    /// Puts the file in place.
    pub fn commit(self) -> Result<()> {
        let Self { path, file, swap } = self;
        let finish = || {
            let file = file.into_inner()?;
            let Some((temporary, target)) = swap else { return Ok(()) };
            // Some file systems report a full disk only now.
            file.sync_data()?;
            drop(file);
            temporary.persist(target).map_err(|failure| failure.error)
        };
        finish().map_err(Error::writing(&path))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
