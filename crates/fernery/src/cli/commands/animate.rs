//! `fernery animate`. Each frame is an ordinary render of the last frame's view, with fewer points.

use std::io;
use std::path::{Path, PathBuf};

use fernery::internal::png_encoder;
use fernery::{EngineError, Error, OutputKind, Plan, Renderer, Samples, Scene, Size};
use serde_json::json;

use super::marks::mark_vertices;
use crate::failure::Outcome;
use crate::flags::Animate;
use crate::resolve::{self, Source};
use crate::terminal;

const DEFAULT_PIXELS: f64 = 5e5;
const DEFAULT_FRAMES: u32 = 48;

/// Up to this many points for each pixel, frames follow one walker, so that its dots stay put.
const SINGLE_WALKER_QUALITY: f64 = 0.5;

/// The seconds for which the finished picture stays.
const HOLD: u16 = 3;

pub fn run(flags: &Animate) -> Outcome {
    let source = Source::with_flags(&flags.system, &flags.source)?;
    let default = || format!("{}-animation.png", source.stem(&flags.source)).into();
    let output = flags.output.clone().unwrap_or_else(default);
    if OutputKind::from_path(&output).ok() != Some(OutputKind::Png) {
        return Err(EngineError::invalid("the output", output.display(), "a .png file").into());
    }
    let mut scene = source.chosen(&flags.source)?;
    resolve::apply(&mut scene, &flags.scene, source.is_recipe())?;
    let frames = frames(scene, flags.frames.unwrap_or(DEFAULT_FRAMES))?;

    let renderer = terminal::interruptible(flags.machine.renderer());
    let bar = terminal::bar(frames.len() as u64, flags.messages.quiet).with_message("animating");
    let last = Plan::new(&frames[frames.len() - 1])?;
    last.warnings().iter().for_each(terminal::warn);
    let scenes = bar.wrap_iter(frames.iter());
    if frame_path(&output, 1).is_some() {
        for (scene, path) in scenes.zip((1..).filter_map(|number| frame_path(&output, number))) {
            if let Some(folder) = path.parent() {
                std::fs::create_dir_all(folder).map_err(Error::writing(folder))?;
            }
            write_png(&path, &renderer, &Plan::new(scene)?, None, [scene].into_iter())?;
        }
    } else {
        let is_depth = matches!(last.scene().settings.samples, Some(Samples::Depth(_)));
        let timing = (frames.len() as u32, flags.fps.unwrap_or(if is_depth { 2 } else { 6 }));
        write_png(&output, &renderer, &last, Some(timing), scenes)?;
    }
    bar.finish_and_clear();

    let (size, seed) = (last.output_size(), last.scene().settings.seed);
    if !flags.messages.quiet {
        let points = terminal::short(last.iterations() as f64);
        terminal::say(format_args!(
            "{}: {size}, {} frames up to {points} points from seed {seed}",
            output.display(),
            frames.len()
        ));
    }
    if !flags.messages.json {
        return Ok(());
    }
    terminal::print(json!({
        "output": output.to_string_lossy(),
        "width": size.width,
        "height": size.height,
        "frames": frames.len(),
        "iterations": last.iterations(),
        "seed": seed,
    }))
}

/// The scene of each frame; there is at least one.
fn frames(mut scene: Scene, count: u32) -> Outcome<Vec<Scene>> {
    if scene.settings.size.is_none() {
        let size = Plan::new(&scene)?.size();
        let shrink = (DEFAULT_PIXELS / size.area() as f64).sqrt();
        // Video codecs need even sides.
        let side = |pixels: u32| (f64::from(pixels) * shrink / 2.0).round() as u32 * 2;
        scene.settings.size = Some(Size::new(side(size.width), side(size.height)));
    }
    let whole = Plan::new(&scene)?;
    let mut earlier = scene.clone();
    earlier.camera.show(whole.view());
    earlier.settings.more_runs.clear();
    let frame = |samples, start| {
        let mut frame = earlier.clone();
        (frame.settings.samples, frame.settings.start) = (Some(samples), start);
        frame
    };
    let start = scene.settings.start;
    let mut frames: Vec<Scene> = match scene.settings.samples {
        Some(Samples::Depth(depth)) => {
            (1..depth).map(|level| frame(Samples::Depth(level), start)).collect()
        }
        _ => {
            let few = (SINGLE_WALKER_QUALITY * whole.size().area() as f64) as u64;
            let walker =
                |points| if points <= few { Some(start.unwrap_or_default()) } else { start };
            counts(whole.iterations(), count)
                .map(|points| frame(Samples::Iterations(points), walker(points)))
                .collect()
        }
    };
    frames.push(scene);
    Ok(frames)
}

/// The points of all but the last of `frames` frames: one jump at a time, and then ever faster.
fn counts(total: u64, frames: u32) -> impl Iterator<Item = u64> {
    let steps = u64::from(frames).min(total) - 1;
    (0..steps).scan(0, move |last: &mut u64, frame| {
        let along = libm::pow(frame as f64 / steps as f64, 1.5);
        *last = (libm::pow(total as f64, along) as u64).max(*last + 1).min(total - (steps - frame));
        Some(*last)
    })
}

/// `pattern` with `{frame}`, or printf's `%d` or `%04d`, replaced by `number`.
fn frame_path(pattern: &Path, number: usize) -> Option<PathBuf> {
    let pattern = pattern.to_str()?;
    let forms = [("{frame}".into(), 4), ("%d".into(), 1)]
        .into_iter()
        .chain((1..=9).map(|n| (format!("%0{n}d"), n)));
    let (mark, digits): (String, usize) =
        forms.into_iter().find(|form: &(String, _)| pattern.contains(&form.0))?;
    Some(pattern.replace(&mark, &format!("{number:0digits$}")).into())
}

/// Writes the pictures of `scenes` under the recipe of `last`. `timing` is the number of frames and
/// how many show each second, if the file is animated.
fn write_png<'a>(
    path: &Path,
    renderer: &Renderer,
    last: &Plan,
    timing: Option<(u32, u16)>,
    scenes: impl Iterator<Item = &'a Scene>,
) -> Outcome {
    let failed = |cause: png::EncodingError| Error::writing(path)(io::Error::from(cause));
    let mut file = super::create(path)?;
    let mut encoder = png_encoder(&mut file, path, last)?;
    encoder.set_compression(png::Compression::Fast);
    if let Some((frames, rate)) = timing {
        encoder
            .set_animated(frames, 0)
            .and_then(|()| encoder.set_frame_delay(1, rate))
            .map_err(failed)?;
    }
    let mut writer = encoder.write_header().map_err(failed)?;
    for (scene, number) in scenes.zip(1..) {
        let plan = Plan::new(scene)?;
        let mut pixels = renderer.pixels(&plan)?;
        mark_vertices(&mut pixels, &plan);
        if timing.is_some_and(|(frames, _)| number == frames) {
            writer.set_frame_delay(HOLD, 1).map_err(failed)?;
        }
        writer.write_image_data(&pixels.into_raw_vec_and_offset().0).map_err(failed)?;
    }
    writer.finish().map_err(failed)?;
    Ok(file.commit()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_start_a_jump_at_a_time_and_always_grow() {
        for (total, frames) in [(100_000_000, 48), (50, 48), (5, 48), (1, 3), (1000, 1)] {
            let counts: Vec<u64> = counts(total, frames).chain([total]).collect();
            assert_eq!(counts.len() as u64, total.min(frames.into()));
            assert!(counts.is_sorted_by(|a, b| a < b), "{counts:?}");
        }
        assert_eq!(counts(100_000_000, 48).take(4).collect::<Vec<_>>(), [1, 2, 3, 4]);
    }
}
