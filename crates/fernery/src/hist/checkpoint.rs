//! Checkpoints: `.hist` files of renders that may be unfinished.
//!
//! Finished strips go to a draft beside the checkpoint. A save adds the partly drawn strips and the
//! cursor, and renames the draft over the checkpoint, so that is whole whenever the process dies.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use fernery_core::{Strip, Sweep};

use super::merge::{difference, next_strip};
use super::{Reader, Writer};
use crate::{Error, Plan, Result, Shard};

pub(crate) struct Checkpoint<'a> {
    path: &'a Path,
    writer: Writer<'a, BufWriter<File>>,
    draft: Draft,
    /// After a save, how much of the checkpoint the next draft starts with.
    kept: Option<u64>,
}

/// The draft's path. Whatever is left there is removed.
struct Draft(PathBuf);

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl<'a> Checkpoint<'a> {
    /// Starts a draft, and takes `sweep` to where the checkpoint at `path` stands, if there is one.
    pub fn open(path: &'a Path, plan: &Plan, shard: Shard, sweep: &mut Sweep) -> Result<Self> {
        let earlier = path.try_exists().map_err(Error::reading(path))?;
        let earlier = earlier.then(|| Reader::open(path)).transpose()?;
        if let Some(reader) = &earlier {
            let other_shard = (reader.shard != shard).then_some("the shard");
            if let Some(part) = difference(&reader.scene()?, plan.scene()).or(other_shard) {
                let fault = format_args!(
                    "is the checkpoint of another recipe, which differs in {part}; name another file, or delete it"
                );
                return Err(Error::unusable(path, fault));
            }
        }
        let draft = path.with_added_extension("part");
        let file = start_draft(&draft).map_err(Error::writing(path))?;
        let draft = Draft(draft);
        let mut writer = Writer::new(file, path, plan, shard)?;
        if let Some(reader) = earlier {
            let (cursor, readers) = (reader.cursor, &mut [reader]);
            for index in 0..cursor.finished.min(plan.strips()) {
                writer.strip(&next_strip(readers, plan, index)?)?;
            }
            sweep.resume(cursor, |index| next_strip(readers, plan, index))?;
        }
        Ok(Self { path, writer, draft, kept: None })
    }

    /// Takes the next finished strips.
    pub fn push(&mut self, strips: &[Strip]) -> Result<()> {
        self.renew()?;
        strips.iter().try_for_each(|strip| self.writer.strip(strip))
    }

    /// Replaces the checkpoint with the present state of `sweep`.
    pub fn save(&mut self, sweep: &Sweep) -> Result<()> {
        self.renew()?;
        let (finished, (cursor, live)) = (self.writer.offset, sweep.snapshot());
        self.push(live)?;
        self.writer.trailer(cursor)?;
        let file = &mut self.writer.out;
        let synced = file.flush().and_then(|()| file.get_ref().sync_data());
        synced
            .and_then(|()| fs::rename(&self.draft.0, self.path))
            .map_err(Error::writing(self.path))?;
        self.kept = Some(finished);
        Ok(())
    }

    /// After a save, starts the next draft with the strips that were finished.
    pub fn renew(&mut self) -> Result<()> {
        let Some(length) = self.kept.take() else { return Ok(()) };
        let copy = || {
            let mut draft = start_draft(&self.draft.0)?;
            io::copy(&mut File::open(self.path)?.take(length), &mut draft)?;
            Ok(draft)
        };
        // The old file is closed first, because on Windows its lock would stop the copy.
        let _ = self.writer.out.get_ref().unlock();
        (self.writer.out, self.writer.offset) =
            (copy().map_err(Error::writing(self.path))?, length);
        Ok(())
    }
}

fn start_draft(path: &Path) -> io::Result<BufWriter<File>> {
    let file = OpenOptions::new().write(true).create(true).truncate(false).open(path)?;
    // Some network file systems have no locks, and there the render goes on without one.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(io::Error::other("another render is using it"));
    }
    file.set_len(0)?;
    Ok(BufWriter::new(file))
}
