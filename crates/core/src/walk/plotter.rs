//! Binning points that come one at a time.

use super::orbit::Step;
use crate::histogram::{Address, Bins, Canvas};
use crate::plan::Inks;
use crate::scene::Affine;

/// Points wait for this many, which are then addressed as vectors.
const RUN: usize = 256;

pub(super) struct Plotter<'a, 'c> {
    to_cells: Affine,
    inks: &'a Inks,
    bins: &'a mut Bins,
    canvas: &'a Canvas<'c>,
    /// The columns, rows and inks of the points that are `held`.
    hits: [[u32; RUN]; 3],
    held: usize,
}

impl<'a, 'c> Plotter<'a, 'c> {
    pub fn new(
        to_cells: &Affine,
        inks: &'a Inks,
        bins: &'a mut Bins,
        canvas: &'a Canvas<'c>,
    ) -> Self {
        Self { to_cells: *to_cells, inks, bins, canvas, hits: [[0; RUN]; 3], held: 0 }
    }

    #[inline(always)]
    pub fn plot(&mut self, Step { visit, color }: Step) {
        let (cell, [columns, rows, inks]) = (self.to_cells.apply(visit.point), &mut self.hits);
        (columns[self.held], rows[self.held]) = (floor(cell.x), floor(cell.y));
        inks[self.held] = self.inks.number(visit.map, color);
        self.held += 1;
        if self.held == RUN {
            self.flush();
        }
    }

    /// Passes the points on to the bins. Call it after the last.
    #[inline(never)]
    pub fn flush(&mut self) {
        let (address, [columns, rows, inks]) = (Address::new(self.canvas), &self.hits);
        let (mut numbers, mut records) = ([0; RUN], [0; RUN]);
        for i in 0..RUN {
            (numbers[i], records[i]) = address.of(columns[i], rows[i], inks[i]);
        }
        let held = std::mem::take(&mut self.held);
        self.bins.add(self.canvas, &numbers[..held], &records[..held]);
    }
}

/// The floor of `cell` rounded to 20 binary places, in two's complement. What is far out or a NaN
/// lands off every grid. A cast would take longer than all the rest of a point's work.
#[inline(always)]
fn floor(cell: f64) -> u32 {
    let cell = if cell.abs() < 1e9 { cell } else { 1e9 };
    // From 2³² to 2³³, the mantissa is a fixed-point number with 20 places.
    ((cell + 1.5 * 4_294_967_296.0).to_bits() >> 20) as u32 ^ 1 << 31
}
