//! Shortcuts from a path to what is in the file. [`Source`] does the work.

use std::path::Path;

use fernery_core::scene::Scene;

use super::kind::OutputKind;
use super::source::{Source, embedded_recipe, read_text_within};
use super::stream::Input;
use crate::error::{Error, Result};
use crate::formats::{Entry, ReadOptions};

/// The first scene in the file at `path`, of any kind that [`Source::read`] takes. To choose
/// another, or to learn what the reader had to leave out, use [`Source::scene`].
pub fn open(path: impl AsRef<Path>) -> Result<Scene> {
    let (scene, _) = Source::read(path, &ReadOptions::default())?.scene(None)?;
    Ok(scene)
}

/// All the systems in a file of any kind that [`Source::read`] takes. There is at least one.
pub fn read_entries(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Entry>> {
    Ok(Source::read(path, options)?.entries().collect())
}

/// The content of a text file, in any of the encodings that [`decode`](crate::formats::decode) knows.
pub fn read_text(path: impl AsRef<Path>) -> Result<String> {
    read_text_within(path.as_ref(), u64::MAX)
}

/// The scene file inside a `.png` or a `.hist` file, or `None` for any other extension.
pub fn recipe(path: impl AsRef<Path>) -> Result<Option<String>> {
    let path = path.as_ref();
    let fault = match OutputKind::from_path(path) {
        Ok(OutputKind::Png) => "is not a whole PNG",
        Ok(OutputKind::Hist) => "is not a fernery histogram",
        _ => return Ok(None),
    };
    let found = embedded_recipe(&mut Input::open(path)?, path, u64::MAX)?;
    let (text, _) = found.ok_or_else(|| Error::unusable(path, fault))?;
    Ok(Some(text))
}
