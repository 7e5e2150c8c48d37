//! A thread's private count of hits that fall close together, such as one piece's.
//!
//! A count is a byte, sixteen times smaller than a cell, so that a whole piece fits the fastest
//! cache and a hit is a single increment. What overflows a byte goes to a second array that is
//! seldom touched. Colour is applied when the tally is emptied into the histogram: once for each
//! cell, instead of once for each hit.

use super::canvas::Canvas;
use super::tile::{SAFE_HITS, Tile, add_and_track};
use crate::geometry::Rect;
use crate::grid::ColorEntry;
use crate::machine::lock;

/// Counts are looked at this many at a time, so that empty stretches cost little.
const RUN: usize = 16;

/// Hits by layer, row and column, where a layer is a colour-table entry. A count is `high` × 256 +
/// `low`.
#[derive(Default)]
pub(crate) struct Tally {
    low: Vec<u8>,
    high: Vec<u16>,
}

/// A [`Tally`] opened for one batch. It has at least [`Tally::NARROW`] counts.
pub(crate) struct Counts<'a> {
    low: &'a mut [u8],
    high: &'a mut [u16],
    /// Whether every index fits 16 bits, and so needs no check.
    is_narrow: bool,
}

impl Counts<'_> {
    #[inline(always)]
    pub fn hit_all(&mut self, indices: &[u32]) {
        let (runs, rest) = indices.as_chunks::<8>();
        if self.is_narrow {
            // Each run is copied, so that its indices are all loaded before any count is stored.
            // The loads then need not wait to learn whether a store has changed them.
            for &run in runs {
                for index in run {
                    self.hit(usize::from(index as u16));
                }
            }
        }
        for &index in if self.is_narrow { rest } else { indices } {
            self.hit(index as usize);
        }
    }

    #[inline(always)]
    fn hit(&mut self, index: usize) {
        let count = &mut self.low[index];
        *count = count.wrapping_add(1);
        if *count == 0 {
            std::hint::cold_path();
            self.high[index] += 1;
        }
    }

    /// Adds any number of hits to one count.
    #[inline(always)]
    pub fn add(&mut self, index: u32, hits: u32) {
        let sum = u32::from(self.low[index as usize]) + hits;
        self.low[index as usize] = sum as u8;
        self.high[index as usize] += (sum >> 8) as u16;
    }

    pub fn clear(&mut self, index: u32) {
        (self.low[index as usize], self.high[index as usize]) = (0, 0);
    }
}

impl Tally {
    /// The most hits between one emptying and the next.
    pub const MAX_HITS: u64 = (1 << 24) - 1;
    /// The counts that a 16-bit index can reach.
    pub const NARROW: u64 = 1 << 16;
    pub const BYTES_PER_COUNT: u64 = 3;

    /// The counts `0..volume`, and a spare one at index `volume`, which the caller must clear.
    #[inline(always)]
    pub fn open(&mut self, volume: usize) -> Counts<'_> {
        let (length, is_narrow) =
            ((volume + 1).max(Self::NARROW as usize), volume < Self::NARROW as usize);
        if self.low.len() < length {
            self.low = vec![0; length];
            self.high = vec![0; length];
        }
        Counts { low: &mut self.low[..length], high: &mut self.high, is_narrow }
    }

    /// Adds the counts to `canvas` and clears them. They are `layers` rectangles `rect`, one for
    /// each colour-table entry from `first_entry` on.
    #[inline(always)]
    pub fn empty_into(&mut self, canvas: &Canvas, rect: Rect, first_entry: u32, layers: u32) {
        let area = rect.area() as usize;
        let entries = &canvas.entries[first_entry as usize..][..layers as usize];
        for (place, tile) in canvas.tiles_in(rect) {
            let part = place.intersection(canvas.rect).intersection(rect);
            let mut tile = lock(tile);
            for (layer, &entry) in entries.iter().enumerate() {
                for row in part.rows() {
                    let from = layer * area + rect.offset(part.left, row);
                    let counts = from..from + part.width();
                    let (low, high) = (&self.low[counts.clone()], &self.high[counts]);
                    add_row(&mut tile, place.offset(part.left, row), low, high, entry);
                }
            }
        }
        self.low[..area * entries.len()].fill(0);
        self.high[..area * entries.len()].fill(0);
    }
}

/// Adds a row of counts, times `entry`, to the cells of `tile` from the index `first` on.
#[inline(always)]
fn add_row(tile: &mut Tile, first: usize, low: &[u8], high: &[u16], entry: ColorEntry) {
    let most = high.iter().fold(0, |all, high| all | high);
    if most == 0 && low.iter().fold(0, |all, low| all | low) == 0 {
        return;
    }
    let count = |low: u8, high: u16| u32::from(high) << 8 | u32::from(low);
    // Counts so high that they could overrun a cell's headroom take the slow way.
    if count(u8::MAX, most) > SAFE_HITS {
        for (index, (&low, &high)) in (first..).zip(low.iter().zip(high)) {
            tile.add_hits(index, count(low, high), entry);
        }
        return;
    }
    tile.add_with(
        #[inline(always)]
        |cells| {
            let mut seen = [0; 4];
            let runs = cells[first..].chunks_mut(RUN).zip(low.chunks(RUN).zip(high.chunks(RUN)));
            for (cells, (low, high)) in runs {
                if most == 0 && low.first_chunk() == Some(&[0; RUN]) {
                    continue;
                }
                for (cell, (&low, &high)) in cells.iter_mut().zip(low.iter().zip(high)) {
                    let hits = count(low, high);
                    let amounts =
                        [entry[0] * hits, entry[1] * hits, entry[2] * hits, entry[3] * hits];
                    seen = add_and_track(cell, amounts, seen);
                }
            }
            seen
        },
    );
}
