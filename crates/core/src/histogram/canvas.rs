//! The strips that are being drawn on, shared between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::record::add_records;
use super::strip::{tile_columns, tile_place};
use super::tile::{FreeList, TILE_HEIGHT, Tile};
use super::{Layout, Strip};
use crate::geometry::Rect;
use crate::grid::ColorEntry;
use crate::machine::lock;

/// A run of consecutive strips, with a lock on each tile. Hits outside it are dropped.
pub(crate) struct Canvas<'a> {
    pub rect: Rect,
    pub(super) across: usize,
    /// Row by row.
    pub(super) tiles: Vec<Mutex<&'a mut Tile>>,
    /// For each tile, the records that [`Bins`](super::Bins) have yet to add to it.
    pub(super) queues: Vec<Mutex<Vec<u32>>>,
    /// The queues that [`Self::drain_queues`] has taken.
    drained: AtomicUsize,
    pub(super) entries: &'a [ColorEntry],
    pub(super) free_list: &'a FreeList,
}

impl<'a> Canvas<'a> {
    pub fn new(layout: &'a Layout, strips: &'a mut [Strip], entries: &'a [ColorEntry]) -> Self {
        let first = strips.first().map_or(0, Strip::index);
        Self {
            rect: layout.band(first..first + strips.len()),
            across: layout.tiles_across(),
            queues: (0..strips.len() * layout.tiles_across()).map(|_| Mutex::default()).collect(),
            drained: AtomicUsize::new(0),
            tiles: strips.iter_mut().flat_map(|strip| &mut strip.tiles).map(Mutex::new).collect(),
            entries,
            free_list: &layout.free_list,
        }
    }

    /// Empties the queues, once all bins are flushed. Threads that call it together share the work.
    pub fn drain_queues(&self) {
        let next = || self.drained.fetch_add(1, Ordering::Relaxed);
        for index in std::iter::repeat_with(next).take_while(|&index| index < self.queues.len()) {
            let records = std::mem::take(&mut *lock(&self.queues[index]));
            if !records.is_empty() {
                add_records(&mut lock(&self.tiles[index]), self.entries, &records);
            }
        }
    }

    /// The tiles that `rect` touches, each with its cells.
    pub(super) fn tiles_in(
        &self,
        rect: Rect,
    ) -> impl Iterator<Item = (Rect, &Mutex<&'a mut Tile>)> {
        let part = rect.intersection(self.rect);
        let depth = |row: i32| (row - self.rect.top).max(0) as usize;
        let rows = depth(part.top) / TILE_HEIGHT..depth(part.bottom).div_ceil(TILE_HEIGHT);
        rows.flat_map(move |row| {
            tile_columns(self.rect, rect).map(move |column| {
                (tile_place(self.rect, column, row), &self.tiles[row * self.across + column])
            })
        })
    }

    /// Adds one hit, slowly.
    #[cfg(test)]
    pub fn plot(&self, column: i32, row: i32, entry: u32) {
        for (place, tile) in self.tiles_in(Rect::new(column..column + 1, row..row + 1)) {
            let entry = self.entries[entry as usize];
            lock(tile).add_hits(place.offset(column, row), 1, entry);
        }
    }
}
