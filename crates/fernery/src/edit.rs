//! Changes to a scene that keep it the same picture, and so touch several of its fields together.

use std::hash::{BuildHasher, RandomState};

use fernery_core::Plan;
use fernery_core::scene::{Samples, Scene, Settings, Size};

use crate::error::Result;
use crate::warning::Warning;

/// Gives a recipe another `size`, with as many iterations for each pixel, and with dots that cover
/// the same share of the picture. A region is counted in the old pixels, so it is dropped, and the
/// result says so.
///
/// ```
/// use fernery::{Samples, Size, edit, presets};
///
/// let mut scene = presets::load("fern")?;
/// scene.settings.size = Some(Size::new(100, 200));
/// scene.settings.samples = Some(Samples::Iterations(1000));
/// edit::resize(&mut scene, Size::new(300, 600));
/// assert_eq!(scene.settings.samples, Some(Samples::Iterations(9000)));
/// # Ok::<(), fernery::Error>(())
/// ```
pub fn resize(scene: &mut Scene, size: Size) -> Option<Warning> {
    let old = scene.settings.size.replace(size).filter(|&old| old != size)?;
    let (growth, widest) = (size.area() as f64 / old.area() as f64, scene.widest_point());
    // A single walker's steps are what its picture shows, so their number stays.
    if !scene.settings.runs().iter().any(|run| scene.has_single_walker(run.iterations)) {
        join_runs(&mut scene.settings, growth);
    }
    if let Some(diameter) = &mut scene.look.point_size {
        *diameter = (*diameter * growth.sqrt()).clamp(0.1, widest);
    }
    scene.settings.region.take().map(|_| Warning::RegionDropped)
}

/// Draws all the same iterations from another `seed`. The runs of a merged picture become one.
pub fn reseed(settings: &mut Settings, seed: u64) {
    if seed != settings.seed {
        join_runs(settings, 1.0);
        settings.seed = seed;
    }
}

/// A seed that differs from call to call. It has 53 bits, which survive any reader of JSON.
pub fn random_seed() -> u64 {
    RandomState::new().hash_one(()) >> 11
}

/// Replaces all the runs by `samples`. The start point of a depth goes with the depth, since beside
/// iterations it would ask for a single walker.
pub fn set_samples(settings: &mut Settings, samples: Samples) {
    let is_depth = |samples| matches!(samples, Some(Samples::Depth(_)));
    if is_depth(settings.samples) && !is_depth(Some(samples)) {
        settings.start = None;
    }
    settings.samples = Some(samples);
    settings.more_runs.clear();
}

/// Writes out the view and the size that a render would choose, wherever the scene leaves them
/// open. A flame file needs that, because it has no automatic framing.
pub fn fix_view(scene: &mut Scene) -> Result<()> {
    let camera = &scene.camera;
    if camera.center.is_none() || camera.frame.is_none() || scene.settings.size.is_none() {
        let mut probe = scene.clone();
        probe.settings.samples.get_or_insert(Samples::Iterations(1));
        let plan = Plan::new(&probe)?;
        scene.camera.show(plan.view());
        scene.settings.size = Some(plan.size());
    }
    Ok(())
}

/// Makes all the runs one, with `growth` times their iterations.
fn join_runs(settings: &mut Settings, growth: f64) {
    if let Some(Samples::Iterations(_)) = settings.samples {
        let total: f64 = settings.runs().iter().map(|run| run.iterations as f64).sum();
        let total = ((total * growth).round() as u64).clamp(1, Settings::MAX_ITERATIONS);
        set_samples(settings, Samples::Iterations(total));
    }
}
