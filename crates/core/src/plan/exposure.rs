//! Automatic exposure, from a small pilot render.
//!
//! The finished histogram cannot set the exposure, since a band, a region or a shard never sees all
//! of it. The pilot has a fixed seed and a fixed size, and measures density as a share of the whole
//! measure per unit of area, so neither the iterations nor the picture's size moves the exposure.

use super::grid::{Apron, Frame};
use super::sampler::Survey;
use super::{Grid, Inks};
use crate::Result;
use crate::histogram::{Canvas, Layout};
use crate::scene::{Coloring, Run, Samples, Scene, Size};
use crate::simd::Dispatch;
use crate::walk::Worker;

/// The pilot's longer side, in pixels.
const SIDE: f64 = 256.0;
const ITERATIONS: u64 = 1 << 20;

/// Two densities of a scene, as shares of the measure per unit of area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exposure {
    /// The median over the area that is hit at all.
    pub typical: f64,
    /// What only a hundredth of that area exceeds.
    pub peak: f64,
}

/// `scene` has its size and its samples settled, and `frame` is fitted to that size.
pub(super) fn measure(
    scene: &Scene,
    survey: &Survey,
    frame: &Frame,
    size: Size,
) -> Result<Exposure> {
    // The pilot's pixels are never smaller than the picture's, or than its dots.
    let longer = f64::from(size.width.max(size.height));
    let shrink = (longer / SIDE).max(scene.look.point_size.unwrap_or(1.0)).max(1.0);
    let side = |pixels: u32| (f64::from(pixels) / shrink).ceil() as u32;
    let grid = Grid::new(
        frame,
        Size::new(side(size.width), side(size.height)),
        1,
        None,
        Apron::default(),
    )?;

    let mut plain = scene.clone();
    plain.look.coloring = Coloring::Density;
    let inks = Inks::new(&plain);
    let run = match scene.settings.samples {
        // A single walker's first steps are not a sample of the measure, and must be seen as they are.
        Some(Samples::Iterations(count)) if scene.settings.start.is_some() => {
            Run { seed: 0, iterations: count.min(ITERATIONS) }
        }
        _ => Run { seed: 0, iterations: ITERATIONS },
    };
    let sampler = match scene.settings.samples {
        Some(Samples::Depth(depth)) => survey.words(depth, ITERATIONS, &grid)?,
        _ => survey.game(&[run], &grid, &inks, &mut Vec::new())?,
    };

    let layout = Layout::new(grid.window);
    let mut strips: Vec<_> = (0..layout.strips()).map(|index| layout.blank_strip(index)).collect();
    let (canvas, mut worker) = (Canvas::new(&layout, &mut strips, &inks.table), Worker::default());
    let dispatch = Dispatch::best();
    for index in 0..sampler.batches.len() {
        sampler.source.walk(dispatch, &inks, &sampler.batches.get(index), &mut worker, &canvas);
    }
    worker.flush(&canvas);
    canvas.settle();
    drop(canvas);

    let mut sums = vec![[0.0; 4]; grid.window.area() as usize];
    strips.iter().for_each(|strip| strip.read(grid.window, &mut sums));
    let mut weights: Vec<f32> =
        sums.iter().map(|sum| sum[0]).filter(|&weight| weight > 0.0).collect();
    if weights.is_empty() {
        weights.push(inks.unit as f32);
    }
    let last = weights.len() - 1;
    let per_weight = sampler.point_mass * grid.scale * grid.scale / f64::from(inks.unit);
    let [typical, peak] = [last / 2, last - last / 100].map(|rank| {
        f64::from(*weights.select_nth_unstable_by(rank, f32::total_cmp).1) * per_weight
    });
    Ok(Exposure { typical, peak })
}
