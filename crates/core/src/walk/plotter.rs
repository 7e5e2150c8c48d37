//! Binning points that come one at a time.

use crate::game::ColoredVisit;
use crate::geometry::Affine;
use crate::grid::ColorTable;
use crate::histogram::{Address, Bins, Canvas};

/// Points are held until there are this many, so that the loop that finds their bins vectorises.
const RUN: usize = 256;

pub(super) struct Plotter<'a, 'c> {
    to_cells: Affine,
    color_table: &'a ColorTable,
    bins: &'a mut Bins,
    canvas: &'a Canvas<'c>,
    /// The columns, rows and colour-table entries of the points that are `held`.
    hits: [[u32; RUN]; 3],
    held: usize,
}

impl<'a, 'c> Plotter<'a, 'c> {
    pub fn new(
        to_cells: &Affine,
        color_table: &'a ColorTable,
        bins: &'a mut Bins,
        canvas: &'a Canvas<'c>,
    ) -> Self {
        Self { to_cells: *to_cells, color_table, bins, canvas, hits: [[0; RUN]; 3], held: 0 }
    }

    #[inline(always)]
    pub fn plot(&mut self, ColoredVisit { visit, color }: ColoredVisit) {
        let (cell, [columns, rows, entries]) = (self.to_cells.apply(visit.point), &mut self.hits);
        (columns[self.held], rows[self.held]) = (cell_index(cell.x), cell_index(cell.y));
        entries[self.held] = self.color_table.number(visit.map, color);
        self.held += 1;
        if self.held == RUN {
            self.flush();
        }
    }

    /// Passes the points on to the bins. Call it after the last.
    #[inline(never)]
    pub fn flush(&mut self) {
        let (address, [columns, rows, entries]) = (Address::new(self.canvas), &self.hits);
        let (mut numbers, mut records) = ([0; RUN], [0; RUN]);
        for i in 0..RUN {
            (numbers[i], records[i]) = address.of(columns[i], rows[i], entries[i]);
        }
        let held = std::mem::take(&mut self.held);
        self.bins.add(self.canvas, &numbers[..held], &records[..held]);
    }
}

/// A coordinate of this size, in cells, is off every grid.
pub(super) const FAR: f64 = 1e9;

/// The floor of `cell`, in two's complement, after rounding it to 20 binary places. A coordinate
/// that is far out, or a NaN, lands off every grid.
///
/// It works on the float's bits, because `floor` and a cast would take longer than all the rest of
/// a point's work.
#[inline(always)]
pub(crate) fn cell_index(cell: f64) -> u32 {
    near_cell_index(if cell.abs() < FAR { cell } else { FAR })
}

/// [`cell_index`] of a coordinate that is known to be no further out than [`FAR`].
#[inline(always)]
pub(super) fn near_cell_index(cell: f64) -> u32 {
    // The addition brings the number between 2³² and 2³³, where the mantissa is a fixed-point
    // number with 20 places. It also adds 2³¹ to the whole part, which the exclusive or takes off
    // again.
    ((cell + 1.5 * 4_294_967_296.0).to_bits() >> 20) as u32 ^ 1 << 31
}
