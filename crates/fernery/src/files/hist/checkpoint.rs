//! Checkpoints: `.hist` files of renders that may be unfinished.
//!
//! Finished strips go to a draft beside the checkpoint. A save adds the partly drawn strips and the
//! cursor, and renames the draft over the checkpoint, so that is whole whenever the process dies.
//! The next draft then starts as a copy of the finished strips.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fernery_core::{Plan, Shard, Strip, Sweep};

use super::layout::MAGIC;
use super::reader::{Reader, next_strip};
use super::writer::Writer;
use crate::error::{Error, Result};
use crate::files::atomic::replaceable_file;
use crate::files::draft::Draft;
use crate::files::recipe::{difference, recipe_of};

/// The bytes that are copied between two chances to cancel.
const COPY_BYTES: u64 = 16 << 20;

/// A checkpoint, with the draft of its next save.
pub(crate) struct Checkpoint<'a> {
    path: &'a Path,
    draft: Draft,
    /// The end of the finished strips in the draft.
    writer: Writer,
}

/// A checkpoint that has just been saved, and so has no draft.
pub(crate) struct Saved<'a> {
    path: &'a Path,
    writer: Writer,
}

impl<'a> Checkpoint<'a> {
    /// Starts a draft, and takes `sweep` to where the checkpoint at `path` stands, if there is one.
    /// `may_go_on` is called for each strip that is read, and its error ends the reading.
    pub fn open(
        path: &'a Path,
        plan: &Plan,
        shard: Shard,
        sweep: &mut Sweep,
        mut may_go_on: impl FnMut() -> Result<()>,
    ) -> Result<Self> {
        let exists = path.try_exists().map_err(Error::reading(path))?;
        let earlier = exists.then(|| Reader::open(path)).transpose()?;
        if let Some(reader) = &earlier {
            let other_shard = (reader.header.shard != shard).then_some("the shard");
            if let Some(part) = difference(&reader.scene()?, plan.scene()).or(other_shard) {
                let fault = format_args!(
                    "is the checkpoint of another recipe, which differs in {part}; name another \
                     file, or delete it"
                );
                return Err(Error::unusable(path, fault));
            }
        }
        let mut draft = start_draft(path).map_err(Error::writing(path))?;
        let writer = Writer::start(&mut draft, &recipe_of(plan)?, shard);
        let mut checkpoint = Self { path, writer: writer.map_err(Error::writing(path))?, draft };
        if let Some(reader) = earlier {
            let (cursor, mut readers) = (reader.cursor, [reader]);
            let mut load = |index| may_go_on().and_then(|()| next_strip(&mut readers, plan, index));
            for index in 0..cursor.finished.min(plan.strips()) {
                checkpoint.push(&[load(index)?])?;
            }
            sweep.resume(cursor, load)?;
        }
        Ok(checkpoint)
    }

    /// Takes the next finished strips.
    pub fn push(&mut self, strips: &[Strip]) -> Result<()> {
        let written = strips.iter().try_for_each(|strip| self.writer.strip(&mut self.draft, strip));
        written.map_err(Error::writing(self.path))
    }

    /// Replaces the checkpoint with the present state of `sweep`.
    pub fn save(mut self, sweep: &Sweep) -> Result<Saved<'a>> {
        let saved = Saved { path: self.path, writer: self.writer };
        let (cursor, partly_drawn) = sweep.snapshot();
        self.push(partly_drawn)?;
        self.writer.trailer(&mut self.draft, cursor).map_err(Error::writing(self.path))?;
        self.draft.commit().map_err(Error::writing(self.path))?;
        Ok(saved)
    }
}

impl<'a> Saved<'a> {
    /// Starts the next draft with the strips that were finished. `may_go_on` is called as they are
    /// copied, and its error ends the copying.
    pub fn reopen(self, mut may_go_on: impl FnMut() -> Result<()>) -> Result<Checkpoint<'a>> {
        let Self { path, writer } = self;
        let mut draft = start_draft(path).map_err(Error::writing(path))?;
        let mut finished = File::open(path).map_err(Error::reading(path))?.take(writer.offset);
        while finished.limit() > 0 {
            may_go_on()?;
            let copied = io::copy(&mut finished.by_ref().take(COPY_BYTES), &mut draft);
            if copied.map_err(Error::writing(path))? == 0 {
                return Err(Error::unusable(path, "was changed by another process"));
            }
        }
        Ok(Checkpoint { path, draft, writer })
    }
}

/// Starts `FILE.part`. Its name is fixed, so that two renders cannot share a checkpoint unnoticed.
fn start_draft(checkpoint: &Path) -> io::Result<Draft> {
    let target = replaceable_file(checkpoint)?;
    let target = target.ok_or_else(|| io::Error::other("a checkpoint must be an ordinary file"))?;
    let path: PathBuf = target.with_added_extension("part");
    if is_foreign(&path) {
        let message = format!("its draft would replace {}, which is not one", path.display());
        return Err(io::Error::other(message));
    }
    Draft::named(path, &target)?.ok_or_else(|| io::Error::other("another render is using it"))
}

/// Whether something is at `path` that is not the beginning of a histogram.
fn is_foreign(path: &Path) -> bool {
    let Ok(found) = fs::symlink_metadata(path) else { return false };
    let mut start = Vec::new();
    if found.is_file()
        && let Ok(file) = File::open(path)
    {
        let _ = file.take(MAGIC.len() as u64).read_to_end(&mut start);
    }
    !found.is_file() || !MAGIC.starts_with(&start)
}
