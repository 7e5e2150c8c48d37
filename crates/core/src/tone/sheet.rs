//! A rectangle of cells in floating point, which the stages of tone mapping work on.

use std::ops::Range;

use crate::rect::Rect;

/// A cell's weight, red, green and blue. The colours are multiplied by the weight.
pub(super) type Sums = [f32; 4];

#[derive(Default)]
pub(super) struct Sheet {
    pub rect: Rect,
    /// Row by row.
    pub cells: Vec<Sums>,
}

impl Sheet {
    /// Makes this a blank sheet over `rect`.
    #[inline(always)]
    pub fn reset(&mut self, rect: Rect) {
        self.rect = rect;
        self.cells.resize(rect.area() as usize, [0.0; 4]);
        self.cells.as_flattened_mut().fill(0.0);
    }

    #[inline(always)]
    pub fn row(&self, row: i32, columns: Range<i32>) -> &[Sums] {
        &self.cells[self.rect.offset(columns.start, row)..][..columns.len()]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: i32, columns: Range<i32>) -> &mut [Sums] {
        &mut self.cells[self.rect.offset(columns.start, row)..][..columns.len()]
    }

    /// Gives each cell outside `known` the value of the nearest one inside, so that a filter does
    /// not darken the picture's edges.
    pub fn extend_edges(&mut self, known: Rect) {
        let (rect, known) = (self.rect, known.meet(self.rect));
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
            self.cells.copy_within(from..from + rect.width(), rect.offset(rect.left, row));
        }
    }
}

#[inline(always)]
pub(super) fn add_scaled(to: &mut Sums, sums: Sums, scale: f32) {
    let [w, r, g, b] = *to;
    *to = [w + sums[0] * scale, r + sums[1] * scale, g + sums[2] * scale, b + sums[3] * scale];
}
