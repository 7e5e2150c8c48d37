//! Flags laid over a scene.

use std::hash::{BuildHasher, RandomState};

use fernery::{Look, Samples, Scene, Settings, Size, Tone};

use crate::failure::Outcome;
use crate::flags::{FrameFlags, LookFlags, OrAuto, SampleFlags, SceneFlags, ToneName};
use crate::terminal::note;

const DEFAULT_DPI: f64 = 300.0;

/// A recipe at another size stays the same picture; a scene file keeps the numbers that it gives.
pub fn apply(scene: &mut Scene, flags: &SceneFlags, is_recipe: bool) -> Outcome {
    let size = size(&flags.frame, &mut scene.settings);
    if let Some((old, new)) =
        scene.settings.size.zip(size).filter(|(old, new)| is_recipe && old != new)
    {
        enlarge(scene, old, new);
    }
    scene.settings.size = size.or(scene.settings.size);
    apply_frame(scene, &flags.frame);
    apply_samples(&mut scene.settings, &flags.samples);
    apply_look(&mut scene.look, &flags.look)?;
    Ok(scene.validate()?)
}

/// The size that the flags ask for. It also sets the dpi.
fn size(flags: &FrameFlags, settings: &mut Settings) -> Option<Size> {
    settings.dpi = flags.dpi.or(settings.dpi);
    let Some(mut paper) = flags.paper else { return flags.size };
    if flags.landscape {
        paper = paper.landscape();
    } else if flags.portrait {
        paper = paper.portrait();
    }
    Some(paper.size(*settings.dpi.get_or_insert(DEFAULT_DPI)))
}

/// Keeps a recipe's iterations for each pixel, and its dots' share of the picture.
fn enlarge(scene: &mut Scene, old: Size, new: Size) {
    let widest = scene.widest_point();
    let Scene { settings, look, .. } = scene;
    let growth = new.area() as f64 / old.area() as f64;
    if settings.start.is_none() {
        join_runs(settings, growth);
    }
    look.point_size = look.point_size.map(|size| (size * growth.sqrt()).clamp(0.1, widest));
    if settings.region.take().is_some() {
        note("the recipe's region is for its own size, so this is the whole picture");
    }
}

/// Makes all the runs one, with `growth` times their iterations.
fn join_runs(settings: &mut Settings, growth: f64) {
    if let Some(Samples::Iterations(_)) = settings.samples {
        let total: f64 = settings.runs().iter().map(|run| run.iterations as f64).sum();
        let total = ((total * growth).round() as u64).clamp(1, Settings::MAX_ITERATIONS);
        settings.samples = Some(Samples::Iterations(total));
        settings.more_runs.clear();
    }
}

fn apply_frame(Scene { camera, settings, .. }: &mut Scene, flags: &FrameFlags) {
    if let Some(view) = flags.view {
        camera.show(view);
    }
    camera.center = flags.center.or(camera.center);
    camera.zoom = flags.zoom.unwrap_or(camera.zoom);
    camera.rotate = flags.rotate.unwrap_or(camera.rotate);
    settings.supersample = flags.supersample.unwrap_or(settings.supersample);
    settings.region = flags.region.or(settings.region);
}

pub fn apply_samples(settings: &mut Settings, flags: &SampleFlags) {
    let samples = flags.iterations.map(Samples::Iterations);
    let samples =
        samples.or(flags.quality.map(Samples::Quality)).or(flags.depth.map(Samples::Depth));
    if samples.is_some() {
        // A depth's start is no wish for a single walker.
        if matches!(settings.samples, Some(Samples::Depth(_))) && flags.depth.is_none() {
            settings.start = None;
        }
        settings.samples = samples;
        settings.more_runs.clear();
    }
    let seed = match flags.seed {
        Some(OrAuto::Given(seed)) => seed,
        // Fifty-three bits survive any reader of JSON.
        Some(OrAuto::Auto) => RandomState::new().hash_one(()) >> 11,
        None => settings.seed,
    };
    if seed != settings.seed {
        join_runs(settings, 1.0);
        settings.seed = seed;
    }
    settings.start = flags.start.or(settings.start);
    settings.burn_in = flags.burn_in.or(settings.burn_in);
}

fn apply_look(look: &mut Look, flags: &LookFlags) -> Outcome {
    if flags.tone.is_some_and(|name| (name == ToneName::Auto) != (look.tone == Tone::Auto)) {
        look.tone =
            if look.tone == Tone::Auto { Tone::Flam3(Default::default()) } else { Tone::Auto };
        // The file's numbers were for the other curve.
        (look.gamma, look.brightness) = (None, None);
    }
    if let Some(text) = &flags.palette {
        look.palette = Some(super::palette::resolve(text, flags.palette_entry.as_deref())?);
    }
    look.coloring = flags.color.unwrap_or(look.coloring);
    look.gamma = flags.gamma.or(look.gamma);
    look.brightness = flags.brightness.or(look.brightness);
    look.background = flags.background.unwrap_or(look.background);
    look.transparent = (look.transparent || flags.transparent) && !flags.opaque;
    look.bits = flags.bits.unwrap_or(look.bits);
    look.filter = flags.filter.or(look.filter);
    look.point_size = flags.point_size.or(look.point_size);
    Ok(())
}
