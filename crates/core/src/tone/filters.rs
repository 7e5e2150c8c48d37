//! The filters that a scene asks for, and how far around a pixel they reach.
//!
//! That reach is the margin. It decides how many cells the histogram holds beyond a region, how
//! many strips the tone mapper keeps back, and how large a block must be to be worth its overlap.

use super::buffer::Sums;
use super::estimation::Estimation;
use super::stencil::Stencil;
use crate::grid::Margin;
use crate::scene::{Estimator, Filter, FilterShape, Jitter, Scene, Tone};

/// A standard deviation of a third of a pixel: edges show no steps, and fine detail stays crisp.
const DEFAULT_FILTER: Filter = Filter::new(FilterShape::Gaussian, 0.65);

/// The filters that a scene's cells pass through, in that order, with lengths in cells.
pub(crate) struct Filters {
    pub(super) jitter: Option<Jitter>,
    /// The radius of a dot, if it covers more than one cell.
    pub dot: Option<f64>,
    pub(super) estimator: Option<Estimator>,
    /// The spatial filter's weights along one axis.
    pub(super) taps: Vec<f32>,
    /// The spatial filter, if it is radial. The `taps` are then not used.
    pub(super) radial: Option<Filter>,
    supersample: u32,
    is_flam3: bool,
}

impl Filters {
    pub fn new(Scene { look, settings, .. }: &Scene) -> Self {
        let supersample = settings.supersample;
        // Without supersampling a filter could only blur.
        let plain =
            if supersample == 1 { Filter::new(FilterShape::Box, 0.0) } else { DEFAULT_FILTER };
        let dot = look.point_size.map(|diameter| diameter * f64::from(supersample) / 2.0);
        Self {
            jitter: look.jitter,
            dot: dot.filter(|&radius| radius >= 1.0),
            estimator: match look.tone {
                Tone::Flam3(tone) => Some(tone.estimator).filter(Estimator::is_on),
                Tone::Auto => None,
            },
            taps: look.filter.unwrap_or(plain).taps(supersample),
            radial: look.filter.filter(|filter| filter.radial),
            supersample,
            is_flam3: look.tone != Tone::Auto,
        }
    }

    /// How far the filter's first tap lies before a pixel's first cell, which may be negative.
    pub(super) fn overhang(&self) -> i32 {
        let side =
            self.radial.map_or(self.taps.len(), |it| Stencil::radial_side(it, self.supersample));
        (side as i32 - self.supersample as i32) / 2
    }

    /// The reach of all the filters together.
    pub fn margin(&self) -> Margin {
        let estimation = self.estimator.map_or(0, |e| Estimation::reach(&e, self.supersample));
        let spread = self.jitter.map_or(0, Stencil::jitter_reach) + self.dot.unwrap_or(0.0) as i32;
        let reach = self.overhang().max(0) + estimation + spread;
        Margin { reach, past_edges: self.is_flam3 }
    }

    /// The columns and rows of pixels in a block: few enough to stay in cache, and enough that the
    /// margin is a small part of the work.
    pub(super) fn block(&self) -> [usize; 2] {
        let cells = (8 * self.margin().reach as usize).min(512);
        [cells.max(256), cells.max(64)].map(|cells| cells.div_ceil(self.supersample as usize))
    }

    /// The working memory of one thread.
    pub fn scratch_bytes(&self) -> u64 {
        let margin = 2 * self.margin().reach as usize;
        let [columns, rows] = self.block().map(|side| side * self.supersample as usize + margin);
        let spreads = self.jitter.is_some() || self.dot.is_some() || self.estimator.is_some();
        let buffers = if spreads { 3 } else { 1 };
        (buffers * columns * rows * size_of::<Sums>()) as u64
    }
}
