//! Hits that may fall anywhere, sorted by tile before they are added.
//!
//! A write to a random cell of a large histogram takes 13 ns on Zen 4, and a write to a tile that
//! has just been read from end to end takes 1.5 ns. So hits are held back until a tile has enough
//! of them to pay for that reading.
//!
//! They wait in two places. Each thread has a short bin for every tile, which needs no lock and
//! stays in cache. A full bin is moved to the tile's queue, which is long, and is shared by all
//! threads so that its memory does not multiply. The thread that fills a queue adds it to the tile.

use super::canvas::Canvas;
use super::record::{QUEUE, add_records};
use super::tile::{TILE_BYTES, Tile};
use crate::machine::lock;

/// A thread that finds a tile locked starts a private copy of it, and adds that in at the end. This
/// is how many it may have. Without them, a small picture or a bright spot would have every thread
/// wait for one lock.
const MAX_COPIES: usize = 8;

/// All of a thread's bins hold about this many records, unless that leaves each too few to be worth
/// a lock.
const RECORDS: usize = 1 << 16;
const SHORTEST_BIN: usize = 128;

/// The places of this many records are found before any of them is stored. Otherwise each load would
/// wait behind a store whose address is still unknown. It is a power of two.
const RUN: usize = 4;

/// A thread's bins, one for each tile of a canvas.
#[derive(Default)]
pub(crate) struct Bins {
    /// Records in each bin; a power of two.
    capacity: usize,
    records: Vec<u32>,
    /// For each bin, the place in `records` of its next record.
    heads: Vec<u32>,
    writer: QueueWriter,
}

/// A thread's means of moving its full bins to the queues, and full queues to the tiles.
#[derive(Default)]
struct QueueWriter {
    /// An empty queue, to swap for a full one.
    spare: Vec<u32>,
    /// Private copies of busy tiles, each with its number.
    copies: Vec<(usize, Tile)>,
}

impl Bins {
    /// The most memory of a thread's bins, and how much more they take for each tile.
    pub const BYTES: u64 = (MAX_COPIES * TILE_BYTES + 4 * (2 * RECORDS + 2 * QUEUE)) as u64;
    pub const BYTES_PER_TILE: u64 = 4 * (SHORTEST_BIN as u64 + 1);
    /// The memory of a tile's queue.
    pub const QUEUE_BYTES: u64 = 4 * QUEUE as u64;

    /// Takes hits as [`Address::of`](super::Address::of) gives them.
    #[inline(never)]
    pub fn add(&mut self, canvas: &Canvas, bins: &[u32], records: &[u32]) {
        if self.heads.is_empty() {
            self.open(canvas);
        }
        let ((bins, last_bins), (records, last_records)) = (bins.as_chunks(), records.as_chunks());
        self.add_runs(canvas, bins, records);
        if !last_bins.is_empty() {
            // The last run is filled up with hits that miss the canvas.
            let (mut bins, mut records) = ([canvas.tiles.len() as u32; RUN], [0; RUN]);
            bins[..last_bins.len()].copy_from_slice(last_bins);
            records[..last_records.len()].copy_from_slice(last_records);
            self.add_runs(canvas, &[bins], &[records]);
        }
    }

    /// Every bin has room for a whole run before this, and again after it.
    fn add_runs(&mut self, canvas: &Canvas, bins: &[[u32; RUN]], records: &[[u32; RUN]]) {
        let mut done = 0;
        while let Some(last) = self.append(&bins[done..], &records[done..]) {
            for bin in bins[done + last].map(|bin| bin as usize) {
                let held = bin * self.capacity..self.heads[bin] as usize;
                if held.len() > self.capacity - RUN {
                    self.heads[bin] = held.start as u32;
                    self.writer.take(canvas, bin, &self.records[held]);
                }
            }
            done += last + 1;
        }
    }

    /// Puts runs of records in their bins until one leaves a bin without room for another, and
    /// returns the index of that run. The caller empties the bin, because a loop with no call in it
    /// keeps everything in registers.
    #[inline(never)]
    fn append(&mut self, bins: &[[u32; RUN]], records: &[[u32; RUN]]) -> Option<usize> {
        let (heads, stored) = (&mut self.heads[..], &mut self.records[..]);
        // These bits are all set in the last `RUN` places of a bin, and in no others.
        let near_end = (self.capacity - RUN) as u32;
        bins.iter().zip(records).position(|(&bins, records)| {
            let places = bins.map(|bin| {
                let place = heads[bin as usize];
                heads[bin as usize] = place + 1;
                place
            });
            for (place, record) in places.into_iter().zip(*records) {
                stored[place as usize] = record;
            }
            places.iter().any(|place| !place & near_end == 0)
        })
    }

    /// Passes on all that is held. The hits are in the tiles once [`Canvas::drain_queues`] has run
    /// too, and the next ones may be for another canvas.
    pub fn flush(&mut self, canvas: &Canvas) {
        for (bin, head) in self.heads.drain(..).enumerate() {
            let held = &self.records[bin * self.capacity..head as usize];
            if !held.is_empty() {
                self.writer.take(canvas, bin, held);
            }
        }
        for (bin, copy) in self.writer.copies.drain(..) {
            lock(&canvas.tiles[bin]).add_tile(&copy);
        }
    }

    fn open(&mut self, canvas: &Canvas) {
        let bins = canvas.tiles.len() + 1;
        self.capacity = (RECORDS / bins).next_power_of_two().clamp(SHORTEST_BIN, QUEUE);
        if self.records.len() < bins * self.capacity {
            // The old array is freed first, so that the two are never held together.
            self.records = Vec::new();
            self.records = vec![0; bins * self.capacity];
        }
        self.heads.extend((0..bins).map(|bin| (bin * self.capacity) as u32));
    }
}

impl QueueWriter {
    /// Puts `records` in the queue of tile number `bin`, and adds that queue to the tile if it is
    /// full.
    fn take(&mut self, canvas: &Canvas, bin: usize, records: &[u32]) {
        // The bin of the hits that miss the canvas has no queue.
        let Some(queue) = canvas.queues.get(bin) else { return };
        if records.len() > QUEUE / 2 - RUN {
            return self.add(canvas, bin, records);
        }
        let mut queue = lock(queue);
        let mut full = Vec::new();
        if queue.len() + records.len() > QUEUE {
            full = std::mem::replace(&mut *queue, std::mem::take(&mut self.spare));
        }
        if queue.capacity() == 0 {
            queue.reserve_exact(QUEUE);
        }
        queue.extend_from_slice(records);
        drop(queue);
        if !full.is_empty() {
            self.add(canvas, bin, &full);
            full.clear();
            self.spare = full;
        }
    }

    /// Adds `records` to tile number `bin`, without waiting for it if that can be helped.
    fn add(&mut self, canvas: &Canvas, bin: usize, records: &[u32]) {
        let shared = &canvas.tiles[bin];
        if let Some((_, copy)) = self.copies.iter_mut().find(|copy| copy.0 == bin) {
            add_records(copy, canvas.entries, records);
        } else if let Ok(mut tile) = shared.try_lock() {
            add_records(&mut tile, canvas.entries, records);
        } else if self.copies.len() < MAX_COPIES {
            let mut copy = Tile::new(canvas.free_list);
            add_records(&mut copy, canvas.entries, records);
            self.copies.push((bin, copy));
        } else {
            add_records(&mut lock(shared), canvas.entries, records);
        }
    }
}
