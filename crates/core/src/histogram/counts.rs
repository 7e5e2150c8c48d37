//! Hits, counted from finished strips.

use rayon::prelude::*;

use super::Strip;
use super::strip::{carries_of, rows_of};
use crate::geometry::Rect;
use crate::grid::Grid;

/// What the strips of a histogram add up to. Their order does not matter.
#[derive(Clone, Debug)]
pub struct Totals {
    picture: Rect,
    unit: u32,
    weight: u128,
    occupied: u64,
    digest: u64,
}

impl Totals {
    /// The totals of no strips, for a histogram in which an opaque hit has the weight `unit`.
    pub(crate) fn for_grid(grid: &Grid, unit: u32) -> Self {
        Self { picture: grid.region_cells(), unit, weight: 0, occupied: 0, digest: 0 }
    }

    /// Counts `strips` in, in parallel.
    pub fn add(&mut self, strips: &[Strip]) {
        let tiles: Vec<_> = strips.iter().flat_map(|strip| strip.tiles_in(strip.rect)).collect();
        let parts: Vec<(u128, u64, u64)> = tiles
            .into_par_iter()
            .map(|(place, tile)| {
                let part = place.intersection(self.picture);
                let (mut weight, mut occupied) = (0, 0);
                for (_, cells) in rows_of(tile, place, part) {
                    for cell in cells {
                        weight += u64::from(cell[0]);
                        occupied += u64::from(cell[0] != 0);
                    }
                }
                let carried: u128 = carries_of(tile, place, part).map(|carry| carry.2[0]).sum();
                let address = u64::from(place.top as u32) << 32 | u64::from(place.left as u32);
                (u128::from(weight) + carried, occupied, tile.digest(address))
            })
            .collect();
        for (weight, occupied, digest) in parts {
            self.weight = self.weight.saturating_add(weight);
            self.occupied += occupied;
            self.digest = self.digest.wrapping_add(digest);
        }
    }

    /// The points that fell inside the picture. Those of a map that is not opaque count in part.
    pub fn hits(&self) -> u64 {
        whole_hits(self.weight, self.unit)
    }

    /// The number of the picture's cells that were hit.
    pub fn cells_hit(&self) -> u64 {
        self.occupied
    }

    /// The share of the picture's cells that were hit, from 0 to 1.
    pub fn coverage(&self) -> f64 {
        self.occupied as f64 / self.picture.area() as f64
    }

    /// A hash of every sum in the histogram.
    pub fn digest(&self) -> u64 {
        self.digest
    }
}

fn whole_hits(weight: u128, unit: u32) -> u64 {
    let hits = if unit == 1 { weight } else { (weight + u128::from(unit / 2)) / u128::from(unit) };
    hits.try_into().unwrap_or(u64::MAX)
}

/// Turns strips into the hits of each pixel, unfiltered.
#[derive(Clone, Debug)]
pub struct HitCounter {
    picture: Rect,
    supersample: usize,
    unit: u32,
    /// The weights so far of a row of pixels that the last strip left unfinished, if it left one.
    unfinished: Vec<u128>,
}

impl HitCounter {
    /// A counter for a histogram in which an opaque hit has the weight `unit`.
    pub(crate) fn for_grid(grid: &Grid, unit: u32) -> Self {
        Self {
            picture: grid.region_cells(),
            supersample: grid.supersample as usize,
            unit,
            unfinished: Vec::new(),
        }
    }

    /// Takes the next strip down, and returns the rows of pixels that it completes.
    pub fn push(&mut self, strip: &Strip) -> Vec<u64> {
        self.push_all(std::slice::from_ref(strip)).concat()
    }

    /// Takes the next strips down, and returns each row of pixels that they complete. The rows are
    /// counted in parallel.
    pub fn push_all(&mut self, strips: &[Strip]) -> Vec<Vec<u64>> {
        let (Some(first), Some(last)) = (strips.first(), strips.last()) else { return Vec::new() };
        let cells = Rect { bottom: last.rect.bottom, ..first.rect }.intersection(self.picture);
        if cells.is_empty() {
            return Vec::new();
        }
        let depth = |row: i32| (row - self.picture.top) as usize;
        let [top, end] = [cells.top, cells.bottom].map(|row| depth(row) / self.supersample);
        let weights =
            |row| self.weights(strips, row, if row == top { &self.unfinished } else { &[] });
        let hits = |row| weights(row).iter().map(|&sum| whole_hits(sum, self.unit)).collect();
        let rows = (top..end).into_par_iter().map(hits).collect();
        let is_finished = depth(cells.bottom).is_multiple_of(self.supersample);
        self.unfinished = if is_finished { Vec::new() } else { weights(end) };
        rows
    }

    /// The weights that `strips` give this `row` of pixels, added to any `earlier` ones.
    fn weights(&self, strips: &[Strip], row: usize, earlier: &[u128]) -> Vec<u128> {
        let Self { picture, supersample, .. } = *self;
        let mut weights = earlier.to_vec();
        weights.resize(picture.width() / supersample, 0);
        let pixel = |column: i32| ((column - picture.left) as u32 / supersample as u32) as usize;
        let top = picture.top + (row * supersample) as i32;
        let line = Rect::new(picture.columns(), top..top + supersample as i32);
        for (place, tile) in strips.iter().flat_map(|strip| strip.tiles_in(line)) {
            let part = place.intersection(line);
            for (_, cells) in rows_of(tile, place, part) {
                for (column, cell) in part.columns().zip(cells).filter(|(_, cell)| cell[0] != 0) {
                    weights[pixel(column)] += u128::from(cell[0]);
                }
            }
            for (column, _, high) in carries_of(tile, place, part) {
                weights[pixel(column)] += high[0];
            }
        }
        weights
    }
}
