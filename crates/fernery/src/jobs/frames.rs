//! The frames of an animation in which a picture builds up. Each is an ordinary scene, with the
//! last frame's view and fewer points.

use fernery_core::Plan;
use fernery_core::scene::{Point, Samples, Scene, Size, System};

use crate::error::Result;

/// The pixels of an animation whose size is not given.
const DEFAULT_PIXELS: f64 = 5e5;

/// Up to this many points for each pixel, frames follow one walker, so that its dots stay put.
const SINGLE_WALKER_QUALITY: f64 = 0.5;

/// The scenes of `count` frames that go from single jumps to the finished picture of `scene`. There
/// are fewer if it has fewer points than that, and with a depth there is one for each level. A
/// vertex game's vertices are marked.
pub fn frames(scene: &Scene, count: u32) -> Result<Vec<Scene>> {
    let mut last = scene.clone();
    last.look.mark_vertices = !scene.system.vertices().is_empty();
    if last.settings.size.is_none() {
        let size = Plan::new(&last)?.size();
        let shrink = (DEFAULT_PIXELS / size.area() as f64).sqrt();
        // Video codecs need even sides.
        let side = |pixels: u32| (f64::from(pixels) * shrink / 2.0).round() as u32 * 2;
        last.settings.size = Some(Size::new(side(size.width), side(size.height)));
    }
    let whole = Plan::new(&last)?;
    let mut earlier = last.clone();
    earlier.camera.show(whole.view());
    earlier.settings.more_runs.clear();
    let frame = |samples, start| {
        let mut frame = earlier.clone();
        frame.settings.samples = Some(samples);
        frame.settings.start = start;
        frame
    };

    let start = last.settings.start;
    let mut frames: Vec<Scene> = match last.settings.samples {
        Some(Samples::Depth(depth)) => {
            (1..depth).map(|level| frame(Samples::Depth(level), start)).collect()
        }
        _ => {
            let few = (SINGLE_WALKER_QUALITY * whole.size().area() as f64) as u64;
            let first = start.map_or_else(|| single_start(&last.system), Ok)?;
            let start = |points| if points <= few { Some(first) } else { start };
            let counts = counts(whole.iterations(), count.max(1));
            counts.map(|points| frame(Samples::Iterations(points), start(points))).collect()
        }
    };
    frames.push(last);
    Ok(frames)
}

/// Where the one walker of the early frames starts. A strange attractor's must be in its basin.
fn single_start(system: &System) -> Result<Point> {
    let dynamics = if system.uses_formulas() { system.dynamics(None)? } else { None };
    Ok(dynamics.map(|dynamics| dynamics.start).unwrap_or_default())
}

/// The points of all but the last of `frames` frames: one jump at a time, and then ever faster.
fn counts(total: u64, frames: u32) -> impl Iterator<Item = u64> {
    let steps = u64::from(frames).min(total) - 1;
    (0..steps).scan(0, move |last: &mut u64, frame| {
        let along = libm::pow(frame as f64 / steps as f64, 1.5);
        let wanted = libm::pow(total as f64, along) as u64;
        // Each frame has more points than the one before, and leaves one for each still to come.
        *last = wanted.max(*last + 1).min(total - (steps - frame));
        Some(*last)
    })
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
