//! Rendering one system to one file.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fernery_core::scene::{Samples, Scene};
use fernery_core::{Error as EngineError, Plan, Shard};

use super::job::Job;
use super::overrides::Seed;
use super::summary::Summary;
use crate::edit;
use crate::error::{Error, Result};
use crate::files::hist::{Header, Histogram};
use crate::files::kind::OutputKind;
use crate::files::paths::is_same_file;
use crate::files::recipe::recipe_of;
use crate::files::source::Source;
use crate::renderer::{Cost, Renderer, Report};
use crate::warning::Warning;

/// What a path holds where the number of the shard is to go.
const SHARD_MARK: &str = "{shard}";

/// The options of [`Job::render`] and [`Job::render_all`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// A `.png`, `.npy` or `.hist` file, in which `{shard}` becomes the shard's number; for all the
    /// entries of a file, a folder. By default it has the system's name, in the working folder.
    pub output: Option<PathBuf>,
    /// In place of the scene's iterations, as many as fit this time.
    pub time: Option<Duration>,
    /// The part of the render to make, in place of the renderer's shard.
    pub shard: Option<Shard>,
    /// Whether other processes make the other shards with these same options.
    pub is_one_of_many: bool,
}

impl Job {
    /// Renders the chosen system of `source` to a file. `{shard}` in the path of the renderer's
    /// checkpoint becomes the shard's number, as it does in the output's.
    ///
    /// The source is taken by value so that its memory is free for the render.
    pub fn render(&self, source: Source, options: &RenderOptions) -> Result<Summary> {
        let started = Instant::now() - source.reading_time;
        let job = self.for_shard(options)?;
        let output = job.claim_output(&source, options)?;
        let job = job.for_chosen(&source)?;
        let scene = job.chosen(&source)?;
        let scene =
            job.with_time_as_samples(options).overridden(scene, source.recipe().is_some())?;
        let replaces_input = source.inputs.iter().any(|input| is_same_file(input, &output));
        drop(source);
        job.render_scene(scene, &Target { output, replaces_input, time: options.time, started })
    }

    /// This job with the shard of `options`, and with its number in the checkpoint's name.
    fn for_shard(&self, options: &RenderOptions) -> Result<Self> {
        let shard = options.shard.unwrap_or(self.renderer.shard);
        if options.shard.is_some() || shard != Shard::WHOLE {
            let allowed = "the same for every shard, and so given as a number";
            if self.overrides.seed == Some(Seed::Random) {
                return Err(EngineError::invalid("the seed", "random", allowed).into());
            }
            if options.time.is_some() {
                return Err(
                    EngineError::invalid("the count of iterations", "timed", allowed).into()
                );
            }
        }
        let mut job = self.clone();
        job.renderer.shard = shard;
        let checkpoint = job.renderer.checkpoint.as_mut().map(|(path, _)| path);
        for path in options.output.iter().chain(checkpoint.as_deref()) {
            if options.is_one_of_many && shard.count() > 1 && numbered(path, shard) == *path {
                self.warn(Warning::SharedName(path.clone()));
            }
        }
        if let Some(path) = checkpoint {
            *path = numbered(path, shard);
        }
        Ok(job)
    }

    /// Settles the output's name, and checks that nothing is lost by writing there.
    fn claim_output(&self, source: &Source, options: &RenderOptions) -> Result<PathBuf> {
        let (mut outputs, shard) = (self.outputs(&source.inputs), self.renderer.shard);
        let Some(output) = &options.output else {
            let stem = self.stem(source);
            let is_part = options.shard.is_some() || shard != Shard::WHOLE;
            let ending = if is_part { format!("-{}.hist", shard.number()) } else { ".png".into() };
            let mut output = PathBuf::from(format!("{stem}{ending}"));
            if outputs.is_input(&output) {
                output = format!("{stem}-again{ending}").into();
            }
            outputs.claim_chosen(&output)?;
            return Ok(output);
        };
        let output = numbered(output, shard);
        // A picture may be made again over itself, since its recipe is all that it holds.
        if source.recipe_carrier() == Some(OutputKind::from_path(&output)?) {
            outputs.claim_update(&output)?;
        } else {
            outputs.claim(&output)?;
        }
        Ok(output)
    }

    /// This job, in which a time replaces the scene's samples as a count of iterations would.
    pub(super) fn with_time_as_samples(&self, options: &RenderOptions) -> Self {
        let mut job = self.clone();
        if options.time.is_some() {
            job.overrides.samples = Some(Samples::Iterations(1 << 40));
        }
        job
    }

    pub(super) fn render_scene(&self, mut scene: Scene, target: &Target) -> Result<Summary> {
        let (renderer, output) = (&self.renderer, &target.output);
        let checkpoint = renderer.checkpoint.as_ref().map(|(path, _)| path);
        let checkpoint = checkpoint.filter(|path| path.is_file());
        let earlier = checkpoint.map(Histogram::scene_of).transpose()?;
        if let Some(earlier) = &earlier {
            self.keep_earlier_choices(&mut scene, earlier, target);
        }
        let plan = plan_to_resume(&scene, earlier.as_ref())?;
        renderer.check_output((&plan).into(), output)?;
        self.check_replacement(&plan, target)?;

        self.report_random_seed(&scene);
        self.report_plan(&plan);
        self.warn_all(self.overrides.unused_by(&plan, OutputKind::from_path(output)?));
        let Cost { passes, iterations, .. } = renderer.cost(&plan)?;
        if passes > 1 && target.time.is_none() {
            self.warn(Warning::SeveralPasses { memory: renderer.budget(), passes, iterations });
        }

        let (plan, report) = match target.time.filter(|_| earlier.is_none()) {
            Some(time) => {
                let left = time.saturating_sub(target.started.elapsed());
                renderer.render_within(&scene, left, output)?
            }
            None => renderer.render(&plan, output).map(|report| (plan, report))?,
        };
        self.warn_all(checkpoint.cloned().map(Warning::Resumed));
        Ok(self.summarize(&plan, renderer, report, output, target.started))
    }

    /// A render that resumes keeps the random seed and the timed count that it first chose.
    fn keep_earlier_choices(&self, scene: &mut Scene, earlier: &Scene, target: &Target) {
        if self.overrides.seed == Some(Seed::Random) {
            scene.settings.seed = earlier.settings.seed;
        }
        if let (Some(_), Some(samples)) = (target.time, earlier.settings.samples) {
            edit::set_samples(&mut scene.settings, samples);
        }
    }

    /// Says if the output replaces earlier work, and refuses if that is the input's iterations.
    fn check_replacement(&self, plan: &Plan, target: &Target) -> Result<()> {
        let output = &target.output;
        let recipe = recipe_of(plan)?;
        let other_render = Header::of_existing(output).filter(|header| *header.recipe != recipe);
        match other_render {
            Some(_) if target.replaces_input => {
                return Err(Error::protected(output, "it is the input, whose hits would be lost"));
            }
            Some(header) if header.shard != Shard::WHOLE && self.renderer.checkpoint.is_none() => {
                self.warn(Warning::ReplacesShard(output.clone()));
            }
            _ if target.replaces_input => self.warn(Warning::UpdatesInput(output.clone())),
            _ => {}
        }
        Ok(())
    }

    /// Warns if the picture is blank, and sums the render up.
    pub(super) fn summarize(
        &self,
        plan: &Plan,
        renderer: &Renderer,
        report: Report,
        output: &Path,
        started: Instant,
    ) -> Summary {
        if renderer.shard == Shard::WHOLE {
            self.warn_all(report.blank(plan).map(Warning::Blank));
        }
        Summary::new(plan, renderer, report, output, started.elapsed())
    }
}

/// Where one picture goes, and in what time.
pub(super) struct Target {
    /// It has passed the gate.
    pub output: PathBuf,
    pub replaces_input: bool,
    pub time: Option<Duration>,
    pub started: Instant,
}

/// The plan of `scene`. A scene that names no sampler has some faults corrected, which the release
/// that began a checkpoint may not have done, and so that checkpoint is finished as it was begun.
fn plan_to_resume(scene: &Scene, earlier: Option<&Scene>) -> Result<Plan> {
    let plan = Plan::new(scene)?;
    let Some(earlier) = earlier.filter(|&earlier| earlier != plan.scene()) else { return Ok(plan) };
    let mut uncorrected = scene.clone();
    uncorrected.settings.sampler = earlier.settings.sampler;
    Ok(Plan::new(&uncorrected).ok().filter(|plan| plan.scene() == earlier).unwrap_or(plan))
}

fn numbered(path: &Path, shard: Shard) -> PathBuf {
    match path.to_str() {
        Some(text) => text.replace(SHARD_MARK, &shard.number().to_string()).into(),
        None => path.into(),
    }
}
