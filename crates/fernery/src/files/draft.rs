//! Drafts: the one way in which a file on disk is made or replaced.
//!
//! A draft is written beside its target and then renamed over it, so a reader sees the old file or
//! the new one, and never a part. While it is being written it is locked. The system releases the
//! lock when the process dies, however it dies, so a draft that can be locked was left by a dead
//! process and may be removed.

use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::xxh3_64;

use super::paths::{folder_of, is_same_inode};
use super::syncer::Syncer;

/// How many processes may be writing one file at a time. Each needs a draft of its own.
const MAX_WRITERS: usize = 4096;

/// How many of a file's possible drafts are always looked for, although an earlier one is free.
const SWEPT_DRAFTS: usize = 8;

/// The paths of this process's drafts, for [`remove_all_and_exit`].
static LIVE: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn live() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft of this process and ends it, before any other thread can start another.
pub(crate) fn remove_all_and_exit(status: i32) -> ! {
    let drafts = live();
    for path in drafts.iter() {
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// A file that replaces its target on [`commit`](Self::commit). Dropping it leaves no trace.
#[derive(Debug)]
pub(crate) struct Draft {
    file: BufWriter<File>,
    syncer: Syncer,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Starts a hidden draft of `target`, which must not be a link.
    ///
    /// The draft's name is a hash of the target's, so the next writer of the same target finds
    /// what a dead one left, without a search and without touching the drafts of other files.
    pub fn hidden(target: &Path) -> io::Result<Self> {
        let hash = xxh3_64(target.file_name().unwrap_or_default().as_encoded_bytes());
        let path = |writer| target.with_file_name(format!(".fernery-{hash:016x}-{writer}.tmp"));
        (0..SWEPT_DRAFTS).for_each(|writer| remove_if_abandoned(&path(writer)));
        for writer in 0..MAX_WRITERS {
            if let Some(draft) = Self::named(path(writer), target)? {
                return Ok(draft);
            }
        }
        Err(io::Error::other("too many processes are writing it"))
    }

    /// Starts a draft of `target` at `path`, unless a living process has one there.
    pub fn named(path: PathBuf, target: &Path) -> io::Result<Option<Self>> {
        let folder = folder_of(target);
        if !folder.is_dir() {
            let message = format!("there is no folder {}", folder.display());
            return Err(io::Error::new(io::ErrorKind::NotFound, message));
        }
        remove_if_abandoned(&path);
        let mut drafts = live();
        let file = match OpenOptions::new().write(true).create_new(true).open(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => return Ok(None),
            other => other?,
        };
        // Until it is locked, another process may take the new file for an abandoned one.
        if is_locked_by_another(&file) || !is_at(&file, &path) {
            return Ok(None);
        }
        drafts.insert(path.clone());
        copy_access_rights(target, &file);
        let (file, syncer) = (BufWriter::new(file), Syncer::default());
        Ok(Some(Self { file, syncer, path, target: target.into() }))
    }

    /// Makes the draft replace another file of the same folder instead.
    pub fn retarget(&mut self, target: PathBuf) {
        self.target = target;
    }

    /// Puts the file in place, so that it survives a power failure.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        // Some file systems report a full disk only now.
        self.file.get_ref().sync_data()?;
        self.syncer.finish()?;
        let mut drafts = live();
        if !is_at(self.file.get_ref(), &self.path) {
            return Err(io::Error::other("its temporary file was removed by another process"));
        }
        fs::rename(&self.path, &self.target)?;
        drafts.remove(&self.path);
        drop(drafts);
        // The new name is part of the folder. Not every system can open or sync one.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes)?;
        self.syncer.wrote(self.file.get_ref(), written)?;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = live();
        if is_at(self.file.get_ref(), &self.path) {
            let _ = fs::remove_file(&self.path);
            drafts.remove(&self.path);
        }
    }
}

/// Tries to lock `file`. Some network file systems have no locks, and there nobody holds one.
fn is_locked_by_another(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// Whether `path` still names the open `file`.
fn is_at(file: &File, path: &Path) -> bool {
    match (file.metadata(), fs::symlink_metadata(path)) {
        (Ok(open), Ok(named)) => is_same_inode(&open, &named),
        _ => false,
    }
}

fn remove_if_abandoned(path: &Path) {
    if fs::symlink_metadata(path).is_ok_and(|found| found.is_file())
        && let Ok(file) = OpenOptions::new().write(true).open(path)
        && !is_locked_by_another(&file)
        && is_at(&file, path)
    {
        let _ = fs::remove_file(path);
    }
}

/// Gives `file` the owner, group and permissions of the file at `model`, if there is one. Only a
/// privileged process may change the owner, and some file systems have none of the three, which is
/// no reason to lose a render.
fn copy_access_rights(model: &Path, file: &File) {
    let Ok(model) = fs::metadata(model) else { return };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(model.gid()));
        let _ = fchown(file, Some(model.uid()), None);
    }
    let _ = file.set_permissions(model.permissions());
}
