//! Counting the hits of the tuned walkers without a histogram, which for a poster would be large.

use super::piece::Sink;
use super::pool::{Pool, RunPool};
use super::source::{Sampler, Source};
use crate::geometry::Rect;
use crate::histogram::Address;
use crate::simd::{Dispatch, Scalar};

impl Sampler {
    /// The share of the whole measure that lands in `cells`, rounded just as a render rounds it.
    /// Only pieces and pools are counted; the points of other sources can be looked at directly.
    pub fn mass_in(&self, cells: Rect) -> Option<f64> {
        let mut hits = 0;
        for batch in (0..self.batches.len()).map(|index| self.batches.get(index)) {
            match &self.source {
                Source::Pieces(walk) => {
                    let piece = walk.pieces[batch.piece].rect;
                    walk.play(Scalar, &batch, &mut Counter { piece, cells, hits: &mut hits });
                }
                Source::Pool(walks) => {
                    let walk = &walks[batch.piece];
                    let (address, pool) = (Address::over(cells), &mut Pool::default());
                    let sink = &mut |bins: &[u32], _: &[u32]| {
                        hits += bins.iter().filter(|&&bin| bin != address.discard).count();
                    };
                    Dispatch::best().run(RunPool { walk, batch: &batch, pool, address, sink });
                }
                Source::Orbit { .. } | Source::Words { .. } => return None,
            }
        }
        Some(hits as f64 * self.point_mass)
    }
}

/// Counts the hits of the piece at `piece` that land in `cells`.
struct Counter<'a> {
    piece: Rect,
    cells: Rect,
    hits: &'a mut usize,
}

impl Sink<Scalar> for Counter<'_> {
    fn take(&mut self, _: Scalar, count: usize, mut next: impl FnMut() -> [u32; 3]) {
        for _ in 0..count {
            let [column, row, _] = next();
            let column = self.piece.left.wrapping_add_unsigned(column);
            let row = self.piece.top.wrapping_add_unsigned(row);
            *self.hits += usize::from(self.cells.contains(column, row));
        }
    }
}
