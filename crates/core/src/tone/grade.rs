//! The colour curves, as a table for each channel.

use crate::scene::{Curves, Look};

/// The steps of a table. A 16-bit level falls between two, and gets a blend of them.
const STEPS: usize = 1020;

/// The colour curves of a look.
pub(super) struct Grade {
    tables: [Vec<f32>; 3],
    /// Whether the background is left out of the levels that are given, and added afterwards.
    pub adds_background: bool,
}

impl Grade {
    pub fn new(curves: &Curves, look: &Look) -> Self {
        let table = |channel| {
            let level = |step| 255.0 * curves.apply(channel, step as f64 / STEPS as f64) as f32;
            (0..=STEPS).map(level).collect()
        };
        let adds_background = curves.spare_background && !look.transparent;
        Self { tables: std::array::from_fn(table), adds_background }
    }

    /// Passes `levels` of `channel`, from 0 to 255, through its curves. Few pictures have curves, so
    /// one copy of this loop serves every back end.
    #[inline(never)]
    pub fn apply(&self, channel: usize, levels: &mut [f32]) {
        let table = &self.tables[channel];
        for level in levels {
            let place = *level * (STEPS as f32 / 255.0);
            let step = (place as usize).min(STEPS - 1);
            *level = table[step] + (table[step + 1] - table[step]) * (place - step as f32);
        }
    }
}
