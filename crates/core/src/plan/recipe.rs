//! Writing out what a scene leaves to defaults, so that the result repeats the picture.

use crate::error::{Error, Result};
use crate::scene::{Run, Samples, Scene, Settings, Size, check_iterations};

/// `scene` with its defaults written out.
pub(super) fn settled(scene: &Scene, size: Size) -> Result<Scene> {
    let mut scene = scene.clone();
    let (settings, pixels) = (&mut scene.settings, size.area() as f64);
    let samples = match settings.samples {
        Some(Samples::Quality(quality)) => Samples::Iterations((quality * pixels).ceil() as u64),
        Some(samples) => samples,
        None => Samples::Iterations(two_digits((Settings::DEFAULT_QUALITY * pixels) as u64)),
    };
    settings.size = Some(size);
    settings.samples = Some(samples);
    settings.sampler = Some(Settings::SAMPLER);

    let runs = settings.runs();
    let mut seeds: Vec<u64> = runs.iter().map(|run| run.seed).collect();
    seeds.sort_unstable();
    if let Some(pair) = seeds.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::invalid("the seed of two runs", pair[0], "different for each run"));
    }
    let points = match samples {
        Samples::Depth(depth) => libm::pow(scene.system.maps_in_use().count() as f64, depth.into()),
        _ => {
            let total =
                runs.iter().fold(0, |sum: u64, run: &Run| sum.saturating_add(run.iterations));
            check_iterations(total)?;
            total as f64
        }
    };
    // A depth or a single walker is for seeing the points themselves, so few get large dots.
    let diameter =
        (0.3 * (pixels / points).sqrt()).min(pixels.sqrt() / 100.0).min(scene.widest_point());
    let is_single = runs.iter().any(|run| scene.has_single_walker(run.iterations));
    if (matches!(samples, Samples::Depth(_)) || is_single) && diameter > 1.5 {
        scene.look.point_size.get_or_insert((diameter * 4.0).round() / 4.0);
    }
    Ok(scene)
}

/// `count` rounded to two significant digits.
fn two_digits(count: u64) -> u64 {
    let step = 10u64.pow(count.ilog10().saturating_sub(1));
    (count + step / 2) / step * step
}
