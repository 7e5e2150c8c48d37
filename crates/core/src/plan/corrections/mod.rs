//! Corrections to scenes that the first sampler, left to itself, would draw wrongly.
//!
//! A recipe must keep its pixels for ever, so these faults cannot be mended in the walkers. They
//! are mended in the scene instead: a correction changes its camera or its colours, with keys that
//! scene files have always had, until the unchanged sampler draws the right picture. Three rules
//! follow.
//!
//! - A scene that states a sampler version, as every recipe does, is never corrected.
//! - A scene whose picture would be right is left exactly as it is.
//! - A correction does not depend on the region, the seed or the iterations, so regions still tile
//!   and histograms still merge. The exceptions are a single walker, whose points follow its seed,
//!   and automatic dots, whose size follows the count; neither can be merged.

mod dots;
mod edges;
mod one_color;
mod probe;

use super::sampler::SamplerBuilder;
use crate::grid::Frame;
use crate::scene::{Scene, Size};

/// The corrected `scene`, unless it needs no correction. It has been settled at `size`, and `frame`
/// is what its camera shows, before that is fitted to the size.
pub(super) fn corrected(
    scene: &Scene,
    builder: &SamplerBuilder,
    frame: &Frame,
    size: Size,
) -> Option<Scene> {
    // The faults are found by following one system's plain blend and its one final map.
    if scene.pool_only_part().is_some() || scene.system.final_maps().len() > 1 {
        return None;
    }
    let system = one_color::corrected(scene, builder.burn_in);
    let camera = dots::corrected(scene, builder, frame, size)
        .or_else(|| edges::corrected(scene, builder, frame, size));
    if system.is_none() && camera.is_none() {
        return None;
    }
    let mut scene = scene.clone();
    scene.system = system.unwrap_or(scene.system);
    scene.camera = camera.unwrap_or(scene.camera);
    // An automatic frame may be larger than any that can be written down.
    scene.validate().is_ok().then_some(scene)
}
