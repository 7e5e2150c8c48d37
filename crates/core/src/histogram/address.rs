//! Finding the bin and the record of a hit, for a whole vector of hits at once.

use super::canvas::Canvas;
use super::record::CELL_BITS;
use super::tile::{TILE_HEIGHT, TILE_WIDTH};
use crate::geometry::Rect;
use crate::simd::Word;

/// Turns a cell and a colour-table entry into a bin's number and a record.
#[derive(Clone, Copy)]
pub(crate) struct Address {
    left: u32,
    top: u32,
    width: u32,
    height: u32,
    across: u32,
    /// The bin of hits that miss the canvas. It is thrown away, which is cheaper than a branch.
    pub discard: u32,
}

impl Address {
    pub fn new(canvas: &Canvas) -> Self {
        Self::over(canvas.rect)
    }

    /// The addresses of a canvas that covers `rect`.
    pub fn over(rect: Rect) -> Self {
        let across = rect.width().div_ceil(TILE_WIDTH);
        Self {
            left: rect.left as u32,
            top: rect.top as u32,
            width: rect.width() as u32,
            height: rect.height() as u32,
            across: across as u32,
            discard: (across * rect.height().div_ceil(TILE_HEIGHT)) as u32,
        }
    }

    /// The bin's number and the record for each lane. `column` and `row` are in two's complement.
    #[inline(always)]
    pub fn of<W: Word>(&self, column: W, row: W, entry: W) -> (W, W) {
        let x = column.wrapping_sub(entry.splat(self.left));
        let y = row.wrapping_sub(entry.splat(self.top));
        let inside = x.less(entry.splat(self.width)) & y.less(entry.splat(self.height));
        let tile_row = (y >> TILE_HEIGHT.ilog2()).wrapping_mul(entry.splat(self.across));
        let bin = tile_row.wrapping_add(x >> TILE_WIDTH.ilog2());
        let cell = (y & entry.splat(TILE_HEIGHT as u32 - 1)) << TILE_WIDTH.ilog2()
            | (x & entry.splat(TILE_WIDTH as u32 - 1));
        (W::select(inside, bin, entry.splat(self.discard)), entry << CELL_BITS | cell)
    }
}
