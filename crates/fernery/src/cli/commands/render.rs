//! The commands that make pictures: `render`, `merge`, `tone` and `animate`.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Duration;

use fernery::jobs::{AnimateOptions, Job, RenderOptions};
use fernery::{EngineError, Error};
use serde::Serialize;

use crate::failure::{Failure, Outcome, with_remedy};
use crate::flags::{Animate, Develop, MessageFlags, OrAuto, Render};
use crate::terminal::{print_json, say, warn};
use crate::{progress, resolve};

const DEFAULT_CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);

pub fn render(flags: &Render) -> Outcome {
    let quiet = flags.messages.quiet;
    let mut job = resolve::job(&[&flags.source, &flags.scene, &flags.machine], quiet);
    if let Some(path) = &flags.checkpoint {
        let interval = flags.checkpoint_every.unwrap_or(DEFAULT_CHECKPOINT_INTERVAL);
        let renderer = job.renderer.with_checkpoint(path, interval);
        job.renderer = renderer.with_progress(progress::monitor(quiet, true));
    } else if flags.checkpoint_every.is_some() {
        say("warning: --checkpoint-every has no effect: there is no checkpoint");
    }
    let mut options = RenderOptions::default();
    options.output.clone_from(&flags.output);
    options.time = flags.time;
    match flags.shard {
        Some(OrAuto::Given(shard)) => options.shard = Some(shard),
        Some(OrAuto::Auto) => {
            let (shard, warnings) = fernery::scheduled_shard()?;
            warnings.iter().for_each(warn);
            options.shard = Some(shard);
            options.is_one_of_many = true;
        }
        None => {}
    }
    if flags.all {
        return render_all(&job, &options, flags);
    }
    match (job.render(job.open(&flags.system)?, &options), &flags.checkpoint) {
        (Err(Error::Cancelled), Some(path)) => Err(Failure::Interrupted(format!(
            "interrupted; the same command resumes from {}",
            path.display()
        ))),
        (summary, _) => report(&summary?, &flags.messages),
    }
}

fn render_all(job: &Job, options: &RenderOptions, flags: &Render) -> Outcome {
    let summary = job.render_all(&job.open(&flags.system)?, options, |outcome| match outcome {
        Ok(_) if flags.messages.quiet => {}
        Ok(summary) => say(summary),
        Err(failed) => {
            let cause = with_remedy(&failed.error, failed.error.remedy());
            say(format_args!("error: entry {} ({:?}): {cause}", failed.entry, failed.name));
        }
    })?;
    if flags.messages.json {
        print_json(&summary)?;
    }
    match (summary.failed.len(), summary.renders.len()) {
        (0, _) => Ok(()),
        (failed, rendered) => Err(Failure::other(format_args!(
            "{failed} of {} entries were not rendered",
            failed + rendered
        ))),
    }
}

/// `merge` and `tone`, which are one job: stored histograms become an output.
pub fn develop(paths: &[PathBuf], flags: &Develop) -> Outcome {
    // These flags are hidden, and exist only to be refused with the reason.
    let changes = [
        (&flags.time, "the iterations"),
        (&flags.maps, "the maps"),
        (&flags.weights, "the weights"),
    ];
    if let Some((_, part)) = changes.iter().find(|(flag, _)| flag.is_some()) {
        return Err(EngineError::NeedsIterations(part.to_string()).into());
    }
    let job = resolve::job(&[&flags.scene, &flags.machine], flags.messages.quiet);
    report(&job.develop(paths, flags.output.as_deref())?, &flags.messages)
}

pub fn animate(flags: &Animate) -> Outcome {
    let job = resolve::job(&[&flags.source, &flags.scene, &flags.machine], flags.messages.quiet);
    let mut options = AnimateOptions::default();
    options.output.clone_from(&flags.output);
    options.frames = flags.frames;
    options.fps = flags.fps;
    report(&job.animate(job.open(&flags.system)?, &options)?, &flags.messages)
}

/// Prints a line for people, and an object for programs, as far as the `flags` want them.
fn report(summary: &(impl Display + Serialize), flags: &MessageFlags) -> Outcome {
    if !flags.quiet {
        say(summary);
    }
    if flags.json { print_json(summary) } else { Ok(()) }
}
