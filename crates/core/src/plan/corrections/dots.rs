//! An automatic frame leaves room for whole dots.
//!
//! The frame's border is a share of the attractor's size, while a dot's radius is in pixels. Large
//! dots, or a small picture, can therefore reach past the border and be cut off.

use crate::grid::Frame;
use crate::plan::sampler::SamplerBuilder;
use crate::scene::{Camera, Scene, Size};
use crate::tone::Filters;

/// The space that is left beyond the outermost dots, as a share of the picture's side.
const CLEARANCE: f64 = 0.02;

/// The least such space, in pixels, which is enough for the tails of the default filter.
const LEAST_CLEARANCE: f64 = 2.5;

/// The camera that shows every dot whole, if the scene's own would cut some.
pub(super) fn corrected(
    scene: &Scene,
    builder: &SamplerBuilder,
    frame: &Frame,
    size: Size,
) -> Option<Camera> {
    // With a frame of their own or a closer zoom, users have chosen where the picture ends.
    if scene.camera.frame.is_some() || scene.camera.zoom > 1.0 {
        return None;
    }
    // Lengths are in pixels from here on. A dot reaches a whole number of cells beyond its own.
    let radius = Filters::new(scene).dot?.floor() / f64::from(scene.settings.supersample);
    let (bounds, center) = (builder.bounds(&frame.turn).ok()?, frame.turn.apply(frame.center));
    let reaches = [
        (bounds.max.x - center.x).max(center.x - bounds.min.x),
        (bounds.max.y - center.y).max(center.y - bounds.min.y),
    ];
    let (mut is_cut, mut magnification) = (false, 1.0_f64);
    for (reach, side) in reaches.into_iter().zip([size.width, size.height].map(f64::from)) {
        let reach = reach * frame.scale(size);
        if reach > side / 2.0 {
            // The scene's own centre has put part of the attractor out of the picture.
            return None;
        }
        // Along a side that is shorter than a dot, no frame would help.
        let room = side / 2.0 - radius;
        if room > 0.0 {
            is_cut |= reach > room;
            let clearance = (CLEARANCE * side).max(LEAST_CLEARANCE).min(room / 2.0);
            magnification = magnification.min((room - clearance) / reach);
        }
    }
    let mut camera = frame.spelled_out(&scene.camera);
    camera.frame = camera.frame.map(|sides| sides.map(|side| side / magnification));
    is_cut.then_some(camera)
}
