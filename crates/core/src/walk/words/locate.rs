//! The arithmetic of a run of words: from the table of inner parts to places in a tally or bins.
//!
//! The vectors of `simd` hold `f32`, and words need `f64`. So these are plain loops with no branch,
//! which the compiler vectorises for each back end.

use super::reach::Reach;
use crate::game::Outer;
use crate::geometry::{Affine, Point};
use crate::grid::ColorTable;
use crate::histogram::Address;
use crate::simd::{Isa, Kernel};
use crate::walk::plotter::{cell_index, near_cell_index};

/// The most points that are located at a time.
pub(super) const RUN: usize = 512;

/// Where hits are going.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A tally of this shape, which holds them all. The first places are their indices.
    Tally(Reach),
    /// Bins. The first places are the bins' numbers, and the second the records.
    Bins(Address),
}

pub(super) struct Locate<'a> {
    /// The x, y and colour of the inner words.
    pub table: [&'a [f64]; 3],
    pub outer: &'a Outer,
    pub to_cells: &'a Affine,
    pub color_table: &'a ColorTable,
    /// The entry of the lowest level of colour.
    pub first_entry: u32,
    /// The entry of every point, if they are known to share one.
    pub only_entry: Option<u32>,
    pub target: Target,
    /// The results, as many as there are words.
    pub places: [&'a mut [u32]; 2],
}

impl Kernel for Locate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, _: I) {
        let Self { table: [xs, ys, colors], places: [first, second], first_entry, .. } = self;
        let (Outer { map, blend, .. }, to_cells) = (*self.outer, *self.to_cells);
        // The entries wait in the first places, until those are known.
        if let Some(entry) = self.only_entry {
            first.fill(entry);
        } else {
            let ColorTable { span, levels, .. } = *self.color_table;
            let (span, top) = (f64::from(span), f64::from(levels - 1));
            for (entry, &color) in first.iter_mut().zip(colors) {
                *entry = first_entry + floor_within(blend.apply(color) * span, top);
            }
        }
        let points = xs.iter().zip(ys);
        match self.target {
            Target::Tally(reach) => {
                for (place, (&x, &y)) in first.iter_mut().zip(points) {
                    let cell = to_cells.apply(map.apply(Point::new(x, y)));
                    let (column, row) = (near_cell_index(cell.x), near_cell_index(cell.y));
                    *place = reach.index(column as i32, row as i32, *place);
                }
            }
            Target::Bins(address) => {
                for ((number, record), (&x, &y)) in first.iter_mut().zip(second).zip(points) {
                    // A point that is not finite gives such a cell too, and so misses the canvas.
                    let cell = to_cells.apply(map.apply(Point::new(x, y)));
                    (*number, *record) =
                        address.of(cell_index(cell.x), cell_index(cell.y), *number);
                }
            }
        }
    }
}

/// The floor of `number`, kept from 0 to the whole number `top`. A cast would not vectorise.
#[inline(always)]
fn floor_within(number: f64, top: f64) -> u32 {
    // Adding 2⁵² rounds to the nearest whole number, and leaves that in the low bits.
    const SHIFT: f64 = (1u64 << 52) as f64;
    let number = if number > 0.0 { number } else { 0.0 };
    let number = if number < top { number } else { top };
    let nearest = number + SHIFT;
    (nearest.to_bits() - u64::from(nearest - SHIFT > number)) as u32
}
