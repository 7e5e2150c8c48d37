//! `fernery render`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use fernery::{Cost, Error, OutputKind, Plan, Renderer, Samples, Scene, Shard};
use serde_json::{Value, json};

use super::summary::Summary;
use crate::failure::{Failure, Outcome};
use crate::flags::{OrAuto, Render};
use crate::resolve::{self, Source, file_stem, is_same_file};
use crate::terminal::{self, note, warn};

/// What one picture needs beside its scene.
struct Target<'a> {
    flags: &'a Render,
    source: &'a Source,
    shard: Shard,
    output: PathBuf,
    started: Instant,
}

pub fn run(flags: &Render) -> Outcome {
    let started = Instant::now();
    let shard = match flags.shard {
        Some(OrAuto::Given(shard)) => shard,
        Some(OrAuto::Auto) => crate::cluster::shard(|name| std::env::var(name).ok())?,
        None => Shard::WHOLE,
    };
    if flags.shard.is_some() && matches!(flags.scene.samples.seed, Some(OrAuto::Auto)) {
        return Err(Failure::usage("shards must share one seed, so --seed cannot be random"));
    }
    let source = Source::with_flags(&flags.system, &flags.source)?;
    if flags.all {
        return render_all(flags, &source);
    }
    let output =
        numbered(&flags.output.clone().unwrap_or_else(|| default_output(flags, &source)), shard);
    if matches!(flags.shard, Some(OrAuto::Auto)) && shard.count() > 1 {
        for path in flags
            .output
            .iter()
            .chain(&flags.checkpoint)
            .filter(|&path| numbered(path, shard) == *path)
        {
            warn(format_args!(
                "{} has no {{shard}} in it, so shards that share a folder overwrite each other",
                path.display()
            ));
        }
    }
    let scene = source.chosen(&flags.source)?;
    let json = Target { flags, source: &source, shard, output, started }.render(scene)?;
    if flags.messages.json { terminal::print(json) } else { Ok(()) }
}

fn default_output(flags: &Render, source: &Source) -> PathBuf {
    let stem = source.stem(&flags.source);
    let ending = if flags.shard.is_some() { "-{shard}.hist" } else { ".png" };
    let output = PathBuf::from(format!("{stem}{ending}"));
    if is_same_file(&output, &flags.system) { format!("{stem}-again.png").into() } else { output }
}

fn numbered(path: &Path, shard: Shard) -> PathBuf {
    path.to_str().map_or_else(
        || path.into(),
        |text| text.replace("{shard}", &shard.number().to_string()).into(),
    )
}

/// Renders each entry into a folder. One that fails does not stop the others.
fn render_all(flags: &Render, source: &Source) -> Outcome {
    let folder = flags.output.clone().unwrap_or_else(|| source.stem(&flags.source).into());
    if OutputKind::from_path(&folder).is_ok() && !folder.is_dir() {
        return Err(Failure::usage(format_args!(
            "with --all the output must be a folder, and {} names a file",
            folder.display()
        )));
    }
    std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    let (count, mut renders, mut failed) = (source.entries.len(), Vec::new(), Vec::new());
    for (index, entry) in source.entries.iter().enumerate() {
        // The number keeps entries of one name apart.
        let name =
            format!("{:01$}-{2}", index + 1, count.to_string().len(), file_stem(&entry.name));
        let output = folder.join(format!("{}.png", name.trim_end_matches('-')));
        let target = Target { flags, source, shard: Shard::WHOLE, output, started: Instant::now() };
        match source.scene(index, &flags.source).and_then(|scene| target.render(scene)) {
            Ok(json) => renders.push(json),
            Err(stop @ Failure::Interrupted(_)) => return Err(stop),
            Err(failure) => {
                terminal::say(format_args!(
                    "error: entry {} ({:?}): {failure}",
                    index + 1,
                    entry.name
                ));
                failed.push(
                    json!({ "entry": index + 1, "name": entry.name, "error": failure.to_string() }),
                );
            }
        }
    }
    let failures = failed.len();
    if flags.messages.json {
        terminal::print(json!({ "renders": renders, "failed": failed }))?;
    }
    if failures > 0 {
        return Err(Failure::other(format_args!(
            "{failures} of {count} entries were not rendered"
        )));
    }
    Ok(())
}

impl Target<'_> {
    fn render(&self, mut scene: Scene) -> Outcome<Value> {
        let Self { flags, shard, ref output, .. } = *self;
        let kind = OutputKind::from_path(output)?;
        resolve::apply(&mut scene, &flags.scene, self.source.is_recipe())?;
        let mut renderer = flags.machine.renderer().with_shard(shard);
        let checkpoint = flags.checkpoint.as_ref().map(|path| numbered(path, shard));
        if kind != OutputKind::Hist
            && checkpoint.as_ref().is_some_and(|path| is_same_file(path, output))
        {
            return Err(Failure::usage("the checkpoint and the output must be different files"));
        }
        self.choose_open_numbers(&mut scene, &renderer, checkpoint.as_deref())?;
        if let Some(path) = &checkpoint {
            renderer = renderer.with_checkpoint(path, flags.checkpoint_every);
        }

        let plan = Plan::new(&scene)?;
        plan.warnings().iter().for_each(warn);
        if let Cost { passes: passes @ 2.., iterations, .. } = renderer.cost(&plan)? {
            let iterations = terminal::short(iterations as f64);
            let memory = renderer.memory() >> 20;
            note(format_args!(
                "the histogram does not fit in {memory} MiB, so it is drawn in {passes} passes, which run \
                 {iterations} iterations in all for the same pixels; more --memory avoids that"
            ));
        }
        let is_resumed = checkpoint.as_ref().is_some_and(|path| path.exists());
        let report = terminal::watching(&renderer, flags.messages.quiet, |renderer| {
            renderer.render(&plan, output)
        });
        let report = report.map_err(|error| match (error, &checkpoint) {
            (Error::Cancelled, Some(path)) => Failure::Interrupted(format!(
                "interrupted; the same command resumes from {}",
                path.display()
            )),
            (error, _) => error.into(),
        })?;
        if let Some(path) = checkpoint.filter(|_| is_resumed && !flags.messages.quiet) {
            note(format_args!("resumed from {}", path.display()));
        }
        let summary = Summary {
            plan: &plan,
            renderer: &renderer,
            shard,
            report,
            output,
            time: self.started.elapsed(),
        };
        summary.tell(flags.messages.quiet);
        Ok(summary.json())
    }

    /// Settles `--time` and a random seed. A render that resumes keeps what was chosen before.
    fn choose_open_numbers(
        &self,
        scene: &mut Scene,
        renderer: &Renderer,
        checkpoint: Option<&Path>,
    ) -> Outcome {
        let is_random = matches!(self.flags.scene.samples.seed, Some(OrAuto::Auto));
        let checkpoint =
            checkpoint.filter(|path| path.exists() && (is_random || self.flags.time.is_some()));
        let earlier =
            checkpoint.map(fernery::Histogram::scene_of).transpose()?.map(|scene| scene.settings);
        if is_random {
            scene.settings.seed =
                earlier.as_ref().map_or(scene.settings.seed, |earlier| earlier.seed);
            note(format_args!("the seed is {}", scene.settings.seed));
        }
        if let Some(time) = self.flags.time {
            // The trials are iterations too, so the output is checked first.
            drop(super::create(&self.output)?);
            scene.settings.more_runs.clear();
            scene.settings.samples = match earlier {
                Some(earlier) => earlier.samples,
                None => {
                    let left = time.saturating_sub(self.started.elapsed());
                    Some(Samples::Iterations(renderer.iterations_within(scene, left)?))
                }
            };
        }
        Ok(())
    }
}
