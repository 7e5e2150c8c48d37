//! Writing an animation, as one animated PNG or as a file for each frame.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use fernery_core::scene::{Samples, Scene};
use fernery_core::{Error as EngineError, Plan};
use serde::Serialize;

use super::frames::frames;
use super::job::Job;
use super::summary::as_path;
use super::unused::no_effect;
use crate::error::{Error, Result};
use crate::files::atomic::AtomicFile;
use crate::files::kind::OutputKind;
use crate::files::outputs::Outputs;
use crate::files::paths::folder_of;
use crate::files::png::AnimationWriter;
use crate::files::source::Source;
use crate::renderer::{Renderer, Report};
use crate::units::short_count;
use crate::warning::Warning;

const DEFAULT_FRAMES: u32 = 48;

/// The options of [`Job::animate`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AnimateOptions {
    /// A `.png` file. With `{frame}`, `%d` or `%04d` in it, each frame gets a file, numbered from 1.
    /// By default it has the system's name, in the working folder.
    pub output: Option<PathBuf>,
    /// The number of frames; by default 48. A depth has one for each level.
    pub frames: Option<u32>,
    /// Frames a second; by default 6, or 2 with a depth.
    pub fps: Option<u16>,
}

/// What [`Job::animate`] made. It displays as one line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AnimationSummary {
    /// The file, or the pattern of the frames' files.
    #[serde(serialize_with = "as_path")]
    pub output: PathBuf,
    /// The columns of pixels.
    pub width: u32,
    /// The rows of pixels.
    pub height: u32,
    /// The number of frames.
    pub frames: usize,
    /// The points of the last frame.
    pub iterations: u64,
    /// The seed.
    pub seed: u64,
}

impl Job {
    /// Shows the chosen system of `source` building up, in the frames that [`frames`] gives.
    pub fn animate(&self, source: Source, options: &AnimateOptions) -> Result<AnimationSummary> {
        let default = || format!("{}-animation.png", self.stem(&source)).into();
        let output = options.output.clone().unwrap_or_else(default);
        if OutputKind::from_path(&output) != Ok(OutputKind::Png) {
            return Err(EngineError::invalid("the output", output.display(), "a .png file").into());
        }
        let scenes = frames(&self.scene(&source)?, options.frames.unwrap_or(DEFAULT_FRAMES))?;
        let last = Plan::new(&scenes[scenes.len() - 1])?;
        let mut outputs = self.outputs(&source.inputs);
        let is_own_recipe = source.recipe_carrier() == Some(OutputKind::Png);
        let job = self.for_chosen(&source)?;
        drop(source);

        let files: Vec<PathBuf> =
            (1..=scenes.len()).map_while(|n| frame_path(&output, n)).collect();
        if !files.is_empty() {
            claim_frames(&files, &mut outputs)?;
        } else if options.output.is_none() {
            outputs.claim_chosen(&output)?;
        } else if is_own_recipe && outputs.is_input(&output) {
            outputs.claim_update(&output)?;
            self.warn(Warning::UpdatesInput(output.clone()));
        } else {
            outputs.claim(&output)?;
        }
        let is_depth = matches!(last.scene().settings.samples, Some(Samples::Depth(_)));
        self.report_plan(&last);
        let frames_of_depth = [("frames", is_depth && options.frames.is_some())];
        self.warn_all(no_effect(&frames_of_depth, "a depth has one frame for each level"));
        let rate_of_files = [("fps", !files.is_empty() && options.fps.is_some())];
        self.warn_all(no_effect(&rate_of_files, "separate frames have no rate"));

        let sequence =
            Sequence { scenes: &scenes, renderer: self.renderer.plain(), started: Instant::now() };
        let report = if files.is_empty() {
            sequence.write_animated(
                &output,
                &last,
                options.fps.unwrap_or(if is_depth { 2 } else { 6 }),
            )?
        } else {
            sequence.for_each(|index, plan, renderer| renderer.render(plan, &files[index]))?
        };
        job.warn_all(report.blank(&last).map(Warning::Blank));
        let size = last.output_size();
        Ok(AnimationSummary {
            output,
            width: size.width,
            height: size.height,
            frames: scenes.len(),
            iterations: last.iterations(),
            seed: last.scene().settings.seed,
        })
    }
}

/// The frames of one animation; there is at least one.
struct Sequence<'a> {
    scenes: &'a [Scene],
    renderer: Renderer,
    started: Instant,
}

impl Sequence<'_> {
    fn write_animated(&self, path: &Path, last: &Plan, per_second: u16) -> Result<Report> {
        let mut file = AtomicFile::create(path)?;
        let count = self.scenes.len() as u32;
        let mut writer = AnimationWriter::new(&mut file, path, last, count, per_second)?;
        let report = self.for_each(|_, plan, renderer| {
            // The encoder holds a frame's compressed form beside its pixels.
            let compressed = plan.row_bytes() as u64 * u64::from(plan.output_size().height);
            let (pixels, report) = renderer.beside(compressed).pixels_with_report(plan)?;
            writer.write_frame(&pixels.into_raw_vec_and_offset().0)?;
            Ok(report)
        })?;
        writer.finish()?;
        file.commit()?;
        Ok(report)
    }

    /// Calls `write` with each frame's index and plan, and a renderer whose progress is that of the
    /// whole animation. Returns the report of the last frame.
    fn for_each(
        &self,
        mut write: impl FnMut(usize, &Plan, &Renderer) -> Result<Report>,
    ) -> Result<Report> {
        // The last few frames have nearly all the iterations, and so take most of the time.
        let costs: Vec<f64> = self.scenes.iter().map(rough_cost).collect();
        let (total, started) = (costs.iter().sum::<f64>(), self.started);
        let (mut before, mut last) = (0.0, None);
        for (index, (scene, cost)) in self.scenes.iter().zip(costs).enumerate() {
            let renderer = self.renderer.adapting_progress(move |progress| {
                progress
                    .within_task((before + cost * progress.fraction()) / total, started.elapsed())
            });
            last = Some(write(index, &Plan::new(scene)?, &renderer)?);
            before += cost;
        }
        Ok(last.expect("an animation has a frame"))
    }
}

/// The work of a frame in iterations, where a pixel is taken to cost as much as fifty.
fn rough_cost(scene: &Scene) -> f64 {
    let pixels = scene.settings.size.map_or(0.0, |size| size.area() as f64);
    let points = match scene.settings.samples {
        Some(Samples::Iterations(count)) => count as f64,
        Some(Samples::Depth(depth)) => libm::pow(scene.system.maps().len() as f64, depth.into()),
        Some(Samples::Quality(quality)) => quality * pixels,
        _ => fernery_core::scene::Settings::DEFAULT_QUALITY * pixels,
    };
    points + 50.0 * pixels
}

/// Makes the frames' folders, and claims their names. The user gave only the pattern, and cannot
/// be taken to have thought of every file that it matches.
fn claim_frames(files: &[PathBuf], outputs: &mut Outputs) -> Result<()> {
    for path in files {
        std::fs::create_dir_all(folder_of(path)).map_err(Error::writing(folder_of(path)))?;
        outputs.claim_chosen(path)?;
    }
    Ok(())
}

/// `pattern` with `{frame}`, or printf's `%d` or `%04d`, replaced by `number`.
fn frame_path(pattern: &Path, number: usize) -> Option<PathBuf> {
    let pattern = pattern.to_str()?;
    let padded = (1..=9).map(|digits| (format!("%0{digits}d"), digits));
    let mut marks = [("{frame}".to_owned(), 4), ("%d".to_owned(), 1)].into_iter().chain(padded);
    let (mark, digits) = marks.find(|(mark, _)| pattern.contains(mark))?;
    Some(pattern.replace(&mark, &format!("{number:0digits$}")).into())
}

impl fmt::Display for AnimationSummary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, frames, seed, .. } = self;
        let (path, points) = (self.output.display(), short_count(self.iterations as f64));
        write!(
            out,
            "{path}: {width}x{height}, {frames} frames up to {points} points from seed {seed}"
        )
    }
}
