//! Writing a system in another format.

use std::path::Path;

use fernery_core::Error as EngineError;

use super::job::Job;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::files::paths::extension;
use crate::files::source::Source;
use crate::formats::{self, Format, Written};
use crate::warning::Warning;
use crate::{edit, presets};

impl Job {
    /// The chosen system of `source` as text in this `format`, with the overrides applied.
    pub fn convert(&self, source: &Source, format: Format) -> Result<Written> {
        let mut scene = self.scene(source)?;
        if format == Format::Flame {
            edit::fix_view(&mut scene)?;
        }
        let mut written = formats::write(&scene, format).map_err(Error::parsing(&source.label))?;
        // An unchanged preset is better as its own file, which has comments.
        let name = source.label.to_string_lossy();
        if format == Format::Toml
            && presets::load(&name).is_ok_and(|preset| preset == scene)
            && let Some(text) = presets::source(&name)
        {
            written.text = text.into();
        }
        Ok(written)
    }

    /// Converts to a `.toml`, `.ifs`, `.csv` or `.flame` file, and warns of what that cannot hold.
    pub fn convert_to_file(&self, source: &Source, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        // Tables are written with commas, which a .tsv file must not have.
        let Some(format) = Format::from_path(path).filter(|_| extension(path) != "tsv") else {
            let allowed = "a .toml, .ifs, .csv or .flame file";
            return Err(EngineError::invalid("the output", path.display(), allowed).into());
        };
        self.outputs(&source.inputs).claim(path)?;
        let Written { text, lost, .. } = self.convert(source, format)?;
        AtomicFile::write_whole(path, text.as_bytes())?;
        if !lost.is_empty() {
            self.warn(Warning::NotConverted { path: path.into(), parts: lost });
        }
        Ok(())
    }
}
