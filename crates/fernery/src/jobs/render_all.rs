//! Rendering every entry of a file into a folder.

use std::path::Path;
use std::time::Instant;

use fernery_core::Error as EngineError;
use serde::Serialize;

use super::job::Job;
use super::render::{RenderOptions, Target};
use super::summary::{Summary, as_text};
use crate::error::{Error, Result};
use crate::files::kind::OutputKind;
use crate::files::outputs::Outputs;
use crate::files::paths::safe_stem;
use crate::files::source::Source;

/// What became of the entries of a file.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct FolderSummary {
    /// Those that were rendered.
    pub renders: Vec<Summary>,
    /// The others.
    pub failed: Vec<FailedEntry>,
}

/// An entry that could not be rendered.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct FailedEntry {
    /// Its number, counted from 1.
    pub entry: usize,
    /// Its name.
    pub name: String,
    /// Why not.
    #[serde(serialize_with = "as_text")]
    pub error: Error,
}

impl Job {
    /// Renders every entry of `source` to a PNG in the folder that `options` name, and calls
    /// `on_entry` after each. An entry that fails does not stop the others. Shards and checkpoints
    /// play no part.
    pub fn render_all(
        &self,
        source: &Source,
        options: &RenderOptions,
        mut on_entry: impl FnMut(Result<&Summary, &FailedEntry>),
    ) -> Result<FolderSummary> {
        let folder = options.output.clone().unwrap_or_else(|| self.stem(source).into());
        if OutputKind::from_path(&folder).is_ok() && !folder.is_dir() {
            let allowed = "a folder, to hold all the entries";
            return Err(EngineError::invalid("the output", folder.display(), allowed).into());
        }
        std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
        let mut job = self.with_time_as_samples(options);
        job.renderer = self.renderer.plain().beside(source.bytes);
        let mut outputs = self.outputs(&source.inputs);

        let (names, mut summary) = (source.names(), FolderSummary::default());
        let digits = names.len().to_string().len();
        for (index, name) in names.into_iter().enumerate() {
            // The number keeps entries of one name apart.
            let stem = format!("{:0digits$}-{}", index + 1, safe_stem(name));
            let output = folder.join(format!("{}.png", stem.trim_end_matches('-')));
            match job.render_entry(source, index, &output, &mut outputs, options) {
                Ok(render) => on_entry(Ok(summary.renders.push_mut(render))),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error) => {
                    let failed = FailedEntry { entry: index + 1, name: name.into(), error };
                    on_entry(Err(summary.failed.push_mut(failed)));
                }
            }
        }
        Ok(summary)
    }

    fn render_entry(
        &self,
        source: &Source,
        index: usize,
        output: &Path,
        outputs: &mut Outputs,
        options: &RenderOptions,
    ) -> Result<Summary> {
        let started = Instant::now();
        outputs.claim_chosen(output)?;
        let (scene, warnings) = source.scene_at(index)?;
        self.warn_all(warnings);
        let scene = self.overridden(scene, source.recipe().is_some())?;
        let target =
            Target { output: output.into(), replaces_input: false, time: options.time, started };
        self.for_entry(source, index).render_scene(scene, &target)
    }
}
