//! Adding a splat on full vectors.
//!
//! The rows of a disc are short and all of different lengths, so a loop along each spends its time
//! starting and stopping. A brush paints the disc in upright strokes instead, each as many cells
//! wide as a vector has lanes. A stroke's weights stay in registers from top to bottom, and the rows
//! above and below the centre share their products. Strokes start on whole vectors, so that one
//! splat can read what the last has only just written. Tone mapping of a sparse flame is about four
//! times as fast for it.
//!
//! Where a stroke overlaps the disc's rim it adds zero, which changes no sum. So the result is that
//! of `Splat::add_to`, bit for bit.

use super::buffer::{CellBuffer, Sums, add_scaled};
use super::splat::Splat;
use crate::geometry::Rect;
use crate::simd::{Isa, LANES, Real};

/// The most columns by which a stroke overhangs a disc, or the area that is painted.
const OVERHANG: usize = LANES;

/// A splat, laid out for vectors.
pub(super) struct Brush {
    pub splat: Splat,
    /// From the centre down.
    rows: Vec<Row>,
    /// How far each column reaches up and down, by its distance from the centre.
    half_heights: Vec<usize>,
    /// The weight of each column from left to right, with [`OVERHANG`] more on either side. It is
    /// repeated for each of a cell's sums.
    weights: Vec<Sums>,
    /// The number of rows that each of those columns has from the centre down, repeated likewise.
    depths: Vec<Sums>,
}

/// The two rows at a `distance` from the centre, and their factor.
struct Row {
    distance: f32,
    scale: f32,
}

impl Brush {
    pub fn new(splat: Splat) -> Self {
        let (reach, padded) = (splat.reach(), splat.reach() + OVERHANG as i32);
        let columns = -padded..=padded;
        Self {
            rows: (0..=reach)
                .map(|row| Row { distance: row as f32, scale: splat.row_weight(row) })
                .collect(),
            half_heights: (0..=reach).map(|column| splat.depth(column) - 1).collect(),
            weights: columns.clone().map(|column| [splat.column_weight(column); 4]).collect(),
            depths: columns.map(|column| [splat.depth(column) as f32; 4]).collect(),
            splat,
        }
    }

    /// The cells of a buffer on which `area` can be painted. Its rows have room for the last stroke,
    /// and are an odd number of cache lines long, so that a stroke's rows do not evict each other.
    pub fn canvas(area: Rect) -> Rect {
        let lines = (area.width() + OVERHANG).div_ceil(CellBuffer::LINE) | 1;
        Rect { right: area.left + (lines * CellBuffer::LINE) as i32, ..area }
    }

    /// Adds `sums`, spread about a cell, to a `buffer` that covers a [`Self::canvas`].
    #[inline(always)]
    pub fn paint<I: Isa>(
        &self,
        isa: I,
        sums: Sums,
        column: i32,
        row: i32,
        buffer: &mut CellBuffer,
    ) {
        let (rect, reach, stride) = (buffer.rect, self.splat.reach(), buffer.rect.width());
        if reach == 0 {
            // This is the splat of every dense cell, and a stroke would be wasted on it.
            if rect.contains(column, row) {
                let (cell, scale) =
                    (&mut buffer.row_mut(row, column..column + 1)[0], self.rows[0].scale);
                add_scaled(cell, sums.map(|sum| sum * scale), self.weights[OVERHANG][0]);
            }
            return;
        }
        let (column, cells) = (column - rect.left, buffer.cells_mut());
        assert!(cells.len() >= I::WIDTH, "a canvas has room for a stroke");
        let start = (column - reach).max(0) & -(I::WIDTH.div_ceil(4) as i32);
        let end = (column + reach + 1).min((stride - OVERHANG) as i32);
        // The distance of the first row that is worth a visit, besides the centre's.
        let nearest = (rect.top - row).max(row + 1 - rect.bottom).max(1) as usize;
        let sums = vectors(isa, &[sums; LANES]);

        let mut left = start;
        while left < end {
            let offset = left - column;
            let first = (offset + reach) as isize + OVERHANG as isize;
            let weights = vectors(isa, &self.weights[first as usize..]);
            let depths = vectors(isa, &self.depths[first as usize..]);
            let stroke = Stroke { sums, weights, depths };
            let tallest = offset.max(1 - offset - I::WIDTH as i32).max(0);
            let rows = &self.rows[..=self.half_heights[tallest as usize]];

            // The index of a row above the buffer wraps around, so it is out of bounds too.
            let centre = ((row - rect.top) as isize * stride as isize + left as isize) as usize;
            add(isa, stroke.row(isa, &rows[0]), cells, centre);
            let mut step = nearest * stride;
            for row in rows.get(nearest..).unwrap_or_default() {
                let terms = stroke.row(isa, row);
                add(isa, terms, cells, centre.wrapping_sub(step));
                add(isa, terms, cells, centre.wrapping_add(step));
                step += stride;
            }
            left += I::WIDTH as i32;
        }
    }
}

/// The columns of one stroke, with the sums that are spread over them.
struct Stroke<V> {
    sums: [V; 4],
    weights: [V; 4],
    depths: [V; 4],
}

impl<V: Real> Stroke<V> {
    /// What the stroke adds to one of the brush's rows.
    #[inline(always)]
    fn row(&self, isa: impl Isa<Real = V>, row: &Row) -> [V; 4] {
        let (distance, scale) = (isa.splat(row.distance), isa.splat(row.scale));
        let mut terms = self.sums;
        for (index, term) in terms.iter_mut().enumerate() {
            let product = *term * scale * self.weights[index];
            *term = product.or_zero(distance.less(self.depths[index]));
        }
        terms
    }
}

/// The first [`Isa::WIDTH`] cells.
#[inline(always)]
fn vectors<I: Isa>(isa: I, cells: &[Sums]) -> [I::Real; 4] {
    let floats = cells[..I::WIDTH].as_flattened();
    let mut vectors = [isa.splat(0.0); 4];
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = isa.load(&floats[index * I::WIDTH..]);
    }
    vectors
}

/// Adds `terms` to the cells from `first` on, if there are any.
#[inline(always)]
fn add<I: Isa>(isa: I, terms: [I::Real; 4], cells: &mut [Sums], first: usize) {
    if first <= cells.len() - I::WIDTH {
        let floats = cells[first..][..I::WIDTH].as_flattened_mut();
        for (floats, term) in floats.chunks_exact_mut(I::WIDTH).zip(terms) {
            (isa.load(floats) + term).store(floats);
        }
    }
}
