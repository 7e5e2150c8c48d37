//! Filters that do not separate into a pass along the rows and one along the columns.
//!
//! A stencil lists its weights cell by cell, and is applied to a whole row at once, one weight after
//! another. So every sum takes its terms in one order, wherever a block begins.

use std::f64::consts::TAU;

use super::buffer::{CellBuffer, Sums};
use crate::scene::{Filter, FilterShape, Jitter};

/// What filters the density, where a radial filter has negative lobes. Ringing in the density would
/// show the background through a halo around each edge.
const DENSITY_FILTER: Filter = Filter::new(FilterShape::Gaussian, 0.75);

/// The share of jittered hits that may go further than the stencil reaches.
const JITTER_TAIL: f64 = 1e-5;

/// The furthest that the jitter's stencil reaches, in cells.
const MAX_JITTER_REACH: f64 = 24.0;

/// A square of cells, with a weight for each of a cell's four sums.
pub(super) struct Stencil {
    /// The column and row of each cell that has any weight, from the square's top left corner.
    taps: Vec<([i32; 2], Sums)>,
}

impl Stencil {
    fn new(side: usize, weights: impl Fn(usize, usize) -> [f64; 4]) -> Self {
        let cells = (0..side).flat_map(|row| (0..side).map(move |column| (column, row)));
        let tap = |(x, y)| ([x as i32, y as i32], weights(x, y).map(|weight| weight as f32));
        Self { taps: cells.map(tap).filter(|(_, weights)| *weights != [0.0; 4]).collect() }
    }

    /// The side of the stencil of a radial `filter`.
    pub fn radial_side(filter: Filter, supersample: u32) -> usize {
        filter.radial_side(supersample).max(for_density(filter).radial_side(supersample))
    }

    pub fn radial(filter: Filter, supersample: u32) -> Self {
        let side = Self::radial_side(filter, supersample);
        let [density, color] =
            [for_density(filter), filter].map(|filter| filter.radial_weights(supersample, side));
        Self::new(side, |column, row| {
            let (density, color) = (density[row * side + column], color[row * side + column]);
            [density, color, color, color]
        })
    }

    /// How far the stencil of `jitter` reaches from its middle cell.
    pub fn jitter_reach(jitter: Jitter) -> i32 {
        let furthest = libm::expm1(jitter.radius * (-libm::log(JITTER_TAIL)).sqrt());
        furthest.ceil().clamp(1.0, MAX_JITTER_REACH) as i32
    }

    /// Where `jitter` takes the hits of a cell, on average. Summing that costs the walkers nothing,
    /// and adds no noise.
    pub fn jitter(jitter: Jitter) -> Self {
        const RINGS: u32 = 256;
        const DIRECTIONS: u32 = 128;
        let reach = f64::from(Self::jitter_reach(jitter));
        let side = 2 * reach as usize + 1;
        // The distance is e^(radius t) - 1, and t exceeds any value with the chance e^(-t²).
        let last = (libm::log1p(reach) / jitter.radius).min(6.0);
        let t = |ring: f64| last * ring / f64::from(RINGS);
        let beyond = |ring: f64| libm::exp(-t(ring) * t(ring));
        let mut weights = vec![0.0; side * side];
        for direction in 0..DIRECTIONS {
            let (sin, cos) = libm::sincos(TAU * f64::from(direction) / f64::from(DIRECTIONS));
            for ring in (0..RINGS).map(f64::from) {
                let chance = (beyond(ring) - beyond(ring + 1.0)) / (1.0 - beyond(RINGS.into()));
                let distance = libm::expm1(jitter.radius * t(ring + 0.5));
                // A hit may be anywhere in its cell, so it ends in one of four.
                let [columns, rows] = [cos, sin].map(|part| {
                    let at = reach + distance * part;
                    [(at as usize, 1.0 - at.fract()), (at as usize + 1, at.fract())]
                });
                for ((column, across), (row, down)) in
                    columns.into_iter().flat_map(|column| rows.map(|row| (column, row)))
                {
                    weights[row * side + column] +=
                        jitter.share * chance * across * down / f64::from(DIRECTIONS);
                }
            }
        }
        weights[side * side / 2] += 1.0 - jitter.share;
        Self::new(side, |column, row| [weights[row * side + column]; 4])
    }

    /// The cells that have a weight.
    #[inline(always)]
    pub fn area(&self) -> usize {
        self.taps.len()
    }

    /// Fills `sums` by laying the stencil on `buffer`: first with its corner at (`left`, `top`),
    /// and then `step` cells further to the right each time.
    #[inline(always)]
    pub fn apply(
        &self,
        buffer: &CellBuffer,
        [left, top]: [i32; 2],
        step: usize,
        sums: &mut [Sums],
    ) {
        sums.fill([0.0; 4]);
        for &([column, row], weights) in &self.taps {
            let cells = buffer.row(top + row, left + column..buffer.rect.right);
            let add = |(sum, cell): (&mut Sums, &Sums)| {
                *sum = std::array::from_fn(|i| sum[i] + cell[i] * weights[i]);
            };
            // Only the loop without a stride is vectorised across cells.
            if step == 1 {
                sums.iter_mut().zip(cells).for_each(add);
            } else {
                sums.iter_mut().zip(cells.iter().step_by(step)).for_each(add);
            }
        }
    }
}

fn for_density(filter: Filter) -> Filter {
    if filter.shape.sharpens() && filter.radius > 0.0 { DENSITY_FILTER } else { filter }
}
