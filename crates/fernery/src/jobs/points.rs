//! Writing the orbit itself, as CSV.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use fernery_core::scene::{Point, Samples};
use fernery_core::{Error as EngineError, Points, Visit};

use super::job::Job;
use super::projection::has_true_depth;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::files::paths::extension;
use crate::files::source::Source;
use crate::renderer::{Progress, Stage};
use crate::warning::Warning;

/// The points that are written between two reports of progress.
const POINTS_PER_REPORT: u64 = 4096;

impl Job {
    /// Writes the points of the chosen system to a `.csv` file, as [`Self::write_points`] does.
    pub fn save_points(&self, source: &Source, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if !matches!(extension(path).as_str(), "csv" | "txt") {
            return Err(EngineError::invalid("the output", path.display(), "a .csv file").into());
        }
        self.outputs(&source.inputs).claim(path)?;
        let mut file = AtomicFile::create(path)?;
        self.write_points_as(source, &mut file, path)?;
        file.commit()
    }

    /// Writes the points of the chosen system as the lines `x,y,map`, with maps counted from 1.
    /// A system that leaves the plane has a fourth column, `depth`. The camera plays no part.
    /// There are 10,000, unless the overrides give a count or the scene a depth: a scene's own
    /// iterations are for a picture, and would be gigabytes of text.
    pub fn write_points(&self, source: &Source, mut out: impl Write) -> Result<()> {
        self.write_points_as(source, &mut out, Path::new("the output"))
    }

    fn write_points_as(&self, source: &Source, out: &mut dyn Write, path: &Path) -> Result<()> {
        if let Some(Samples::Quality(quality)) = self.overrides.samples {
            let allowed = "left out, since points have no pixels to count; give their number";
            return Err(EngineError::invalid("the quality", quality, allowed).into());
        }
        let mut scene = self.chosen(source)?;
        scene.settings.samples.take_if(|samples| !matches!(samples, Samples::Depth(_)));
        let scene = self.overridden(scene, false)?;
        self.report_random_seed(&scene);
        let total = scene.settings.runs().first().map_or(0, |run| run.iterations);

        let (mut points, started) = (Points::new(&scene)?, Instant::now());
        let has_depth = has_true_depth(source, &scene);
        writeln!(out, "x,y,map{}", if has_depth { ",depth" } else { "" })
            .map_err(Error::writing(path))?;
        for (done, visit) in (1..).zip(&mut points) {
            if done % POINTS_PER_REPORT == 0 {
                let progress = Progress::new(Stage::Writing, done, total);
                let fraction = if total > 0 { done as f64 / total as f64 } else { 0.0 };
                self.renderer.tell(progress.within_task(fraction, started.elapsed()))?;
            }
            let Visit { point: Point { x, y }, depth, map, .. } = visit?;
            // These are the shortest digits that read back as the same numbers.
            let written = if has_depth {
                writeln!(out, "{x:?},{y:?},{},{depth:?}", map + 1)
            } else {
                writeln!(out, "{x:?},{y:?},{}", map + 1)
            };
            written.map_err(Error::writing(path))?;
        }
        out.flush().map_err(Error::writing(path))?;
        self.warn_all(points.warnings().into_iter().map(Warning::Engine));
        Ok(())
    }
}
