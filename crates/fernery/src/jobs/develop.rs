//! Making an output from stored histograms: merging them, and tone-mapping them again.

use std::path::{Path, PathBuf};
use std::time::Instant;

use fernery_core::Error as EngineError;

use super::job::Job;
use super::summary::Summary;
use crate::error::Result;
use crate::files::hist::Histogram;
use crate::files::kind::OutputKind;
use crate::warning::Warning;

impl Job {
    /// Adds up the `.hist` files at `paths`, and writes the sum as a `.png`, `.npy` or `.hist` file
    /// with the look that the overrides give. An override that needs new iterations is refused.
    /// With one input, the output has its name by default.
    pub fn develop(&self, paths: &[PathBuf], output: Option<&Path>) -> Result<Summary> {
        let started = Instant::now();
        let output = self.claim_developed(paths, output)?;
        let mut histogram = Histogram::open(paths)?;
        let scene = self.overridden(histogram.plan().scene().clone(), false)?;
        if scene != *histogram.plan().scene() {
            histogram = histogram.with_scene(&scene)?;
        }
        let (plan, renderer) = (histogram.plan(), self.renderer.plain());
        self.warn_all(self.overrides.unused_by(plan, OutputKind::from_path(&output)?));
        if histogram.includes(&output) {
            self.warn(Warning::UpdatesInput(output.clone()));
        }
        let report = renderer.develop(&histogram, &output)?;
        Ok(self.summarize(plan, &renderer, report, &output, started))
    }

    fn claim_developed(&self, paths: &[PathBuf], output: Option<&Path>) -> Result<PathBuf> {
        let mut outputs = self.outputs(paths);
        let output = match (output, paths) {
            (Some(output), _) => output,
            (None, [only]) => {
                let stem = only.file_stem().unwrap_or_default().to_string_lossy();
                let mut output = PathBuf::from(format!("{stem}.png"));
                if outputs.is_input(&output) {
                    output = format!("{stem}-again.png").into();
                }
                outputs.claim_chosen(&output)?;
                return Ok(output);
            }
            (None, _) => {
                let allowed = "given for several inputs, as a .png, .npy or .hist file";
                return Err(EngineError::invalid("the output", "missing", allowed).into());
            }
        };
        // A sum may replace one of its own parts, since it keeps every hit.
        match OutputKind::from_path(output)? {
            OutputKind::Hist => outputs.claim_update(output)?,
            _ => outputs.claim(output)?,
        }
        Ok(output.into())
    }
}
