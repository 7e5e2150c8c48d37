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
        let mut done = 0;
        while let Some(last) = self.append(&bins[done..], &records[done..]) {
            let bin = bins[done + last] as usize;
            self.heads[bin] -= self.capacity as u32;
            self.writer.take(canvas, bin, &self.records[bin * self.capacity..][..self.capacity]);
            done += last + 1;
        }
    }

    /// Puts records in their bins until one fills its bin, and returns the index of that one. The
    /// caller empties the bin, because a loop with no call in it keeps everything in registers.
    #[inline(never)]
    fn append(&mut self, bins: &[u32], records: &[u32]) -> Option<usize> {
        let (heads, stored, last) =
            (&mut self.heads[..], &mut self.records[..], self.capacity as u32 - 1);
        bins.iter().zip(records).position(|(&bin, &record)| {
            let head = heads[bin as usize];
            heads[bin as usize] = head + 1;
            stored[head as usize] = record;
            (head + 1) & last == 0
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
        if records.len() >= QUEUE / 2 {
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
