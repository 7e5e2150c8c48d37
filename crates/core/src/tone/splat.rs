//! Splatting: spreading a cell's sums over a disc of its neighbours.
//!
//! It has two uses. A dot is a flat disc of fixed size. In flam3's density estimation the disc is a
//! Gaussian whose radius shrinks as the hits around the cell grow, so that thinly sampled areas are
//! smoothed while dense ones stay sharp. The radius belongs to the cell that is spread and not to
//! the one that receives, which is why this scatters where an ordinary filter gathers.

use super::buffer::{CellBuffer, Sums};
use crate::geometry::Rect;
use crate::scene::Estimator;

/// A disc of weights. Each is the product of one for its row and one for its column, so a disc of
/// any size is stored in two short arrays.
pub(super) struct Splat {
    /// The weight at each offset along an axis, from `-reach` to `reach`.
    profile: Vec<f32>,
    /// For each row's distance from the centre, the greatest offset inside the disc.
    half_widths: Vec<i32>,
    /// The factor that makes the weights sum to 1.
    norm: f32,
}

impl Splat {
    /// A disc of `radius` cells. It is drawn out to `reach` cells from its centre, but scaled so
    /// that its weights sum to 1 out to `counted`. flam3 lets the two differ.
    fn new(radius: f64, reach: i32, counted: i32, weight: impl Fn(f64) -> f64) -> Self {
        let half_width = |row: i32| (radius * radius - f64::from(row * row)).max(0.0).sqrt() as i32;
        let counted = counted.min(radius as i32);
        let weights: Vec<f64> = (0..=counted).map(|offset| weight(offset.into())).collect();
        let at = |offset: i32| weights[offset.unsigned_abs() as usize];
        let row_sum = |half: i32| (-half..=half).map(at).sum::<f64>();
        let total: f64 =
            (-counted..=counted).map(|row| at(row) * row_sum(half_width(row).min(counted))).sum();
        Self {
            profile: (-reach..=reach).map(|offset| at(offset) as f32).collect(),
            half_widths: (0..=reach).map(|row| half_width(row).min(reach)).collect(),
            norm: (1.0 / total) as f32,
        }
    }

    /// A flat disc.
    pub fn dot(radius: f64) -> Self {
        Self::new(radius, radius as i32, radius as i32, |_| 1.0)
    }

    fn reach(&self) -> i32 {
        self.half_widths.len() as i32 - 1
    }

    /// The cells in the square around the disc.
    #[inline(always)]
    pub fn area(&self) -> usize {
        self.profile.len() * self.profile.len()
    }

    /// Adds `sums`, spread about a cell, to the part of `buffer` inside `clip`.
    #[inline(always)]
    pub fn add_to(&self, sums: Sums, column: i32, row: i32, buffer: &mut CellBuffer, clip: Rect) {
        let reach = self.reach();
        for to_row in (row - reach).max(clip.top)..(row + reach + 1).min(clip.bottom) {
            let half = self.half_widths[to_row.abs_diff(row) as usize];
            let columns = (column - half).max(clip.left)..(column + half + 1).min(clip.right);
            if columns.is_empty() {
                continue;
            }
            let scale = self.norm * self.profile[(to_row - row + reach) as usize];
            let [w, r, g, b] = sums;
            let sums = [w * scale, r * scale, g * scale, b * scale];
            let weights = &self.profile[(columns.start - column + reach) as usize..];
            for (cell, &weight) in buffer.row_mut(to_row, columns).iter_mut().zip(weights) {
                super::buffer::add_scaled(cell, sums, weight);
            }
        }
    }
}

/// flam3's density estimation: the fewer the hits around a cell, the wider its splat.
pub(super) struct Estimation {
    /// Widest first. Up to [`EXACT`] hits there is one for each count.
    splats: Vec<Splat>,
    /// The hits beyond [`EXACT`] at which each later splat takes over.
    thresholds: Vec<f32>,
    /// Hits are counted this far around a cell.
    pub neighborhood: i32,
    /// flam3 scales the count down where the square is larger than a pixel.
    correction: f32,
}

/// Up to this many hits, each count has a splat of its own, as in flam3.
const EXACT: u32 = 100;

impl Estimation {
    /// How far a splat reaches, and how far around its centre hits are counted, together.
    pub fn reach(estimator: &Estimator, supersample: u32) -> i32 {
        (f64::from(supersample) * estimator.radius).ceil() as i32 + supersample as i32 / 2
    }

    pub fn new(estimator: &Estimator, supersample: u32) -> Self {
        let cells = f64::from(supersample);
        let (widest, narrowest) = (cells * estimator.radius + 1.0, cells * estimator.minimum + 1.0);
        let (mut splats, mut thresholds) = (Vec::new(), Vec::new());
        for index in 0.. {
            let hits = match u32::checked_sub(index, EXACT) {
                None => f64::from(index + 1),
                Some(further) => {
                    let beyond = libm::pow(further.into(), 1.0 / estimator.curve);
                    thresholds.extend((further > 0).then_some(beyond as f32));
                    f64::from(EXACT + 1) + beyond
                }
            };
            let radius = (widest / libm::pow(hits, estimator.curve)).max(narrowest);
            let gaussian = |offset: f64| libm::exp(-4.5 * offset * offset / (radius * radius));
            // Where the radius is a whole number, flam3 counts the disc's rim in the total but does
            // not draw it. Dense areas are a little dimmer for that, and so are ours.
            let [reach, counted] = [radius, widest].map(|radius| radius.ceil() as i32 - 1);
            splats.push(Splat::new(radius, reach, counted, gaussian));
            if radius == narrowest || hits > 1e30 {
                break;
            }
        }
        let ratio = if supersample.is_multiple_of(2) { cells / (cells + 1.0) } else { 1.0 };
        let (neighborhood, correction) = (supersample as i32 / 2, (ratio * ratio) as f32);
        Self { splats, thresholds, neighborhood, correction }
    }

    /// The splat of a cell with this many `hits` in its neighbourhood.
    #[inline(always)]
    pub fn splat(&self, hits: f32) -> &Splat {
        let beyond = hits * self.correction - EXACT as f32;
        let index = if beyond <= 0.0 {
            ((hits * self.correction).ceil() as usize).saturating_sub(1)
        } else {
            EXACT as usize + self.thresholds.partition_point(|&threshold| threshold <= beyond)
        };
        &self.splats[index.min(self.splats.len() - 1)]
    }
}
