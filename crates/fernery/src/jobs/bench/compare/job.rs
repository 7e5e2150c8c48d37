//! From saved benchmarks to a comparison and its files.

use std::path::PathBuf;

use super::comparison::Comparison;
use crate::error::Result;
use crate::files::atomic::AtomicFile;
use crate::jobs::bench::results::Benchmark;
use crate::jobs::bench::saving::claim;
use crate::jobs::job::Job;

/// The options of [`Job::compare`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// A file for all the runs as CSV.
    pub csv: Option<PathBuf>,
    /// A file for a chart of the rates and the speed-up, as SVG.
    pub svg: Option<PathBuf>,
    /// A file for the same chart as PNG.
    pub png: Option<PathBuf>,
}

impl Job {
    /// Compares the benchmarks that were saved as JSON in `files`, by this release or another.
    pub fn compare(&self, files: &[PathBuf], options: &CompareOptions) -> Result<Comparison> {
        let CompareOptions { csv, svg, png } = options;
        let mut outputs = self.outputs(files);
        for (path, format) in [(csv, "csv"), (svg, "svg"), (png, "png")] {
            claim(path.as_deref(), format, &mut outputs)?;
        }
        let read = |path: &PathBuf| {
            Ok((path.display().to_string(), Benchmark::read_within(path, self.reading_memory())?))
        };
        let comparison = Comparison::new(files.iter().map(read).collect::<Result<Vec<_>>>()?)?;

        // The charts come first, so that one that is refused leaves no other file behind.
        if let Some(path) = svg {
            AtomicFile::write_whole(path, comparison.to_svg()?.as_bytes())?;
        }
        if let Some(path) = png {
            AtomicFile::write_whole(path, &comparison.to_png()?)?;
        }
        if let Some(path) = csv {
            AtomicFile::write_whole(path, comparison.to_csv().as_bytes())?;
        }
        Ok(comparison)
    }
}
