//! A rectangle of cells in floating point, which the stages of tone mapping work on.

use std::ops::{ControlFlow, Range};

use bytemuck::{Pod, Zeroable};

use super::progress::BlockProgress;
use crate::geometry::Rect;

/// A cell's weight, red, green and blue. The colours are multiplied by the weight.
pub(super) type Sums = [f32; 4];

/// The cells of one cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct Line([Sums; CellBuffer::LINE]);

#[derive(Default)]
pub(super) struct CellBuffer {
    pub rect: Rect,
    /// The cells, row by row. The last line may have a few to spare.
    lines: Vec<Line>,
}

impl CellBuffer {
    /// The cells in a cache line.
    pub const LINE: usize = 4;

    /// Makes this a blank buffer over `rect`. The largest has hundreds of megabytes, so it is
    /// cleared a run at a time and can be interrupted.
    #[inline(always)]
    pub fn reset(&mut self, rect: Rect, progress: &mut BlockProgress) -> ControlFlow<()> {
        const RUN: usize = 1 << 18;
        let lines = (rect.area() as usize).div_ceil(Self::LINE);
        self.rect = rect;
        if self.lines.capacity() < lines {
            // Growing would copy the old cells, and hold both for a while.
            self.lines = Vec::new();
        }
        self.lines.clear();
        self.lines.reserve_exact(lines);
        for start in (0..lines).step_by(RUN) {
            let end = lines.min(start + RUN);
            self.lines.resize(end, Line::zeroed());
            progress.count((end - start) * Self::LINE, 0, 1)?;
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    pub fn cells_mut(&mut self) -> &mut [Sums] {
        bytemuck::cast_slice_mut(&mut self.lines)
    }

    #[inline(always)]
    pub fn row(&self, row: i32, columns: Range<i32>) -> &[Sums] {
        let cells: &[Sums] = bytemuck::cast_slice(&self.lines);
        &cells[self.rect.offset(columns.start, row)..][..columns.len()]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: i32, columns: Range<i32>) -> &mut [Sums] {
        let first = self.rect.offset(columns.start, row);
        &mut self.cells_mut()[first..][..columns.len()]
    }

    /// Gives each cell outside `known` the value of the nearest one inside, so that a filter does
    /// not darken the picture's edges.
    pub fn extend_edges(&mut self, known: Rect) {
        let (rect, known) = (self.rect, known.intersection(self.rect));
        if known == rect {
            return;
        }
        let (first, end) = ((known.left - rect.left) as usize, (known.right - rect.left) as usize);
        for row in known.rows() {
            let cells = self.row_mut(row, rect.columns());
            let (left, right) = (cells[first], cells[end - 1]);
            cells[..first].fill(left);
            cells[end..].fill(right);
        }
        for row in rect.rows().filter(|row| !known.rows().contains(row)) {
            let from = rect.offset(rect.left, row.clamp(known.top, known.bottom - 1));
            self.cells_mut().copy_within(from..from + rect.width(), rect.offset(rect.left, row));
        }
    }
}

#[inline(always)]
pub(super) fn add_scaled(to: &mut Sums, sums: Sums, scale: f32) {
    let [w, r, g, b] = *to;
    *to = [w + sums[0] * scale, r + sums[1] * scale, g + sums[2] * scale, b + sums[3] * scale];
}
