//! Automatic exposure, from a small pilot render.
//!
//! The finished histogram cannot set the exposure, since a band, a region or a shard never sees all
//! of it. The pilot has a fixed seed and a fixed size, and measures density as a share of the whole
//! measure per unit of area, so neither the iterations nor the picture's size moves the exposure.

use super::sampler::SamplerBuilder;
use crate::error::Result;
use crate::grid::{ColorTable, Frame, Grid, Margin};
use crate::histogram::Layout;
use crate::scene::{Coloring, Run, Samples, Scene, Size};
use crate::simd::Dispatch;
use crate::tone::Exposure;

/// The pilot's longer side, in pixels.
const SIDE: f64 = 256.0;
const ITERATIONS: u64 = 1 << 20;

/// `scene` has its size and its samples settled, and `frame` is fitted to that size.
pub(super) fn measure(
    scene: &Scene,
    builder: &SamplerBuilder,
    frame: &Frame,
    size: Size,
) -> Result<Exposure> {
    // An icon is exposed for its own pixels, and dots for pixels of their own size.
    let longer = f64::from(size.width.max(size.height));
    let shrink = if longer < SIDE / 4.0 { 1.0 } else { longer / SIDE };
    let shrink = shrink.max(scene.look.point_size.unwrap_or(0.0));
    let side = |pixels: u32| (f64::from(pixels) / shrink).ceil() as u32;
    let grid = Grid::new(
        frame,
        Size::new(side(size.width), side(size.height)),
        1,
        None,
        Margin::default(),
    )?;

    let mut plain = scene.clone();
    plain.look.coloring = Coloring::Density;
    let color_table = ColorTable::new(&plain);
    let run = match scene.settings.samples {
        // A single walker's first steps are not a sample of the measure, and must be seen as they
        // are.
        Some(Samples::Iterations(count)) if scene.has_single_walker(count) => {
            Run { seed: 0, iterations: count.min(ITERATIONS) }
        }
        _ => Run { seed: 0, iterations: ITERATIONS },
    };
    let sampler = match scene.settings.samples {
        Some(Samples::Depth(depth)) => builder.words(depth, ITERATIONS, &grid)?,
        _ => builder.game(&[run], &grid, &color_table, &mut Vec::new())?,
    };

    let strips = sampler.histogram(Dispatch::best(), &Layout::new(grid.window), &color_table);
    let mut sums = vec![[0.0; 4]; grid.window.area() as usize];
    strips.iter().for_each(|strip| strip.read(grid.window, &mut sums));
    let weights: Vec<f32> = sums.iter().map(|sum| sum[0]).collect();
    let unit = f64::from(color_table.unit);
    let point_mass = sampler.point_mass * f64::from(scene.camera.symmetry.copies());
    let per_weight = point_mass * grid.scale * grid.scale / unit;
    Ok(Exposure::of_weights(&weights, grid.window.width(), unit, per_weight))
}
