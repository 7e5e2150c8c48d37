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

/// Three densities of a scene, as shares of the measure per unit of area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exposure {
    /// The median over the area that is hit at all.
    pub typical: f64,
    /// What only a hundredth of that area exceeds.
    pub peak: f64,
    /// A solid shape has nothing fainter than this but its edges. For other shapes it is 0.
    pub floor: f64,
}

impl Exposure {
    /// Below this density the logarithm is nearly straight, so thin areas fade out evenly.
    pub fn knee(&self) -> f64 {
        self.typical / 2.0
    }

    /// The factor on the logarithm that brings the peak to 1.
    pub fn gain(&self) -> f64 {
        1.0 / libm::log1p(self.peak / self.knee())
    }
}

/// `scene` has its size and its samples settled, and `frame` is fitted to that size.
pub(super) fn measure(
    scene: &Scene,
    survey: &Survey,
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
    let weights: Vec<f32> = sums.iter().map(|sum| sum[0]).collect();
    let mut hit: Vec<f32> = weights.iter().copied().filter(|&weight| weight > 0.0).collect();
    let [typical, peak] =
        [50, 99].map(|percent| percentile(&mut hit, percent).unwrap_or(inks.unit.into()));
    // A shape is solid if much of it is inside, and little of that is fainter than the median. The
    // dragon's `faint` is 0.9 of its median, and that of no other preset passes a half.
    let mut inside = inside(&weights, grid.window.width());
    let faint = percentile(&mut inside, 5).filter(|_| inside.len() > hit.len() / 10).unwrap_or(0.0);
    let floor = (4.0 * faint - 2.0 * typical).clamp(0.0, 0.8 * typical);
    let per_weight = sampler.point_mass * grid.scale * grid.scale / f64::from(inks.unit);
    let [typical, peak, floor] = [typical, peak, floor].map(|weight| weight * per_weight);
    Ok(Exposure { typical, peak, floor })
}

fn percentile(values: &mut [f32], percent: usize) -> Option<f64> {
    let rank = (values.len().checked_sub(1)? * percent).div_ceil(100);
    Some((*values.select_nth_unstable_by(rank, f32::total_cmp).1).into())
}

/// The weights of the pixels that are well inside what is hit: in the middle of a full square.
fn inside(weights: &[f32], width: usize) -> Vec<f32> {
    const SQUARE: usize = 7;
    // For each column, the rows in a row that end in a square's width of hits there.
    let (mut heights, mut found) = (vec![0; width], Vec::new());
    for (row, line) in weights.chunks(width).enumerate() {
        let mut run = 0;
        for (column, (&weight, height)) in line.iter().zip(&mut heights).enumerate() {
            run = if weight > 0.0 { run + 1 } else { 0 };
            *height = if run >= SQUARE { *height + 1 } else { 0 };
            if *height >= SQUARE {
                found.push(weights[(row - SQUARE / 2) * width + column - SQUARE / 2]);
            }
        }
    }
    found
}
