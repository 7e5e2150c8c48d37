//! Hits that may fall anywhere, sorted by tile before they are added.
//!
//! A write to a random cell of a large histogram takes 13 ns on Zen 4, and one to a tile that has just
//! been read from end to end takes 1.5 ns. So hits wait until there are enough to pay for that
//! reading: first in a thread's own short bin, which stays in cache, and then in the tile's queue,
//! which all threads share so that its memory does not multiply.

use super::Canvas;
use super::tile::{
    Cell, SAFE_HITS, TILE_BYTES, TILE_CELLS, TILE_HEIGHT, TILE_WIDTH, Tile, add_noting,
};
use crate::machine::lock;
use crate::simd::Word;

/// A record is a cell's index in its tile, with the ink's number above it.
const CELL_BITS: u32 = TILE_CELLS.ilog2();

/// How many tiles a thread may copy because others hold them. Without copies, a small picture or a
/// bright spot would have every thread wait for one lock.
const MAX_COPIES: usize = 8;

/// The records that are added to a tile at once: two for each cell.
const QUEUE: usize = SAFE_HITS as usize;

/// All of a thread's bins hold about this many records, unless that leaves each too few to be worth
/// a lock.
const RECORDS: usize = 1 << 16;
const SHORTEST_BIN: usize = 128;

/// Turns a cell and an ink into a bin's number and a record.
#[derive(Clone, Copy)]
pub(crate) struct Address {
    left: u32,
    top: u32,
    width: u32,
    height: u32,
    across: u32,
    /// The bin of hits that miss the canvas. It is thrown away, which is cheaper than a branch.
    pub waste: u32,
}

impl Address {
    pub const MAX_INKS: usize = 1 << (32 - CELL_BITS);

    pub fn new(canvas: &Canvas) -> Self {
        Self {
            left: canvas.rect.left as u32,
            top: canvas.rect.top as u32,
            width: canvas.rect.width() as u32,
            height: canvas.rect.height() as u32,
            across: canvas.across as u32,
            waste: canvas.tiles.len() as u32,
        }
    }

    /// `column` and `row` are in two's complement.
    #[inline(always)]
    pub fn of<W: Word>(&self, column: W, row: W, ink: W) -> (W, W) {
        let x = column.wrapping_sub(ink.splat(self.left));
        let y = row.wrapping_sub(ink.splat(self.top));
        let inside = x.less(ink.splat(self.width)) & y.less(ink.splat(self.height));
        let tile_row = (y >> TILE_HEIGHT.ilog2()).wrapping_mul(ink.splat(self.across));
        let bin = tile_row.wrapping_add(x >> TILE_WIDTH.ilog2());
        let cell = (y & ink.splat(TILE_HEIGHT as u32 - 1)) << TILE_WIDTH.ilog2()
            | (x & ink.splat(TILE_WIDTH as u32 - 1));
        (W::select(inside, bin, ink.splat(self.waste)), ink << CELL_BITS | cell)
    }
}

/// A thread's bins, one for each tile of a canvas.
#[derive(Default)]
pub(crate) struct Bins {
    /// Records in each bin; a power of two.
    capacity: usize,
    records: Vec<u32>,
    /// For each bin, the place in `records` of its next record.
    heads: Vec<u32>,
    drain: Drain,
}

/// What takes full bins.
#[derive(Default)]
struct Drain {
    /// An empty queue, to swap for a full one.
    spare: Vec<u32>,
    copies: Vec<(usize, Tile)>,
}

impl Bins {
    /// The most memory of a thread's bins, and how much more they take for each tile.
    pub const BYTES: u64 = (MAX_COPIES * TILE_BYTES + 4 * (2 * RECORDS + 2 * QUEUE)) as u64;
    pub const BYTES_PER_TILE: u64 = 4 * (SHORTEST_BIN as u64 + 1);
    /// The memory of a tile's queue.
    pub const QUEUE_BYTES: u64 = 4 * QUEUE as u64;

    /// Takes hits as [`Address::of`] gives them.
    #[inline(never)]
    pub fn add(&mut self, canvas: &Canvas, bins: &[u32], records: &[u32]) {
        if self.heads.is_empty() {
            self.open(canvas);
        }
        let mut done = 0;
        while let Some(last) = self.append(&bins[done..], &records[done..]) {
            let bin = bins[done + last] as usize;
            self.heads[bin] -= self.capacity as u32;
            self.drain.take(canvas, bin, &self.records[bin * self.capacity..][..self.capacity]);
            done += last + 1;
        }
    }

    /// Stops at a record that fills its bin, and returns its index. A loop with no call in it keeps
    /// everything in registers.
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

    /// Passes on all that is held. The hits are in the tiles once [`Canvas::settle`] has run too,
    /// and the next ones may be for another canvas.
    pub fn flush(&mut self, canvas: &Canvas) {
        for (bin, head) in self.heads.drain(..).enumerate() {
            let held = &self.records[bin * self.capacity..head as usize];
            if !held.is_empty() {
                self.drain.take(canvas, bin, held);
            }
        }
        for (bin, copy) in self.drain.copies.drain(..) {
            lock(&canvas.tiles[bin]).absorb(&copy);
        }
    }

    fn open(&mut self, canvas: &Canvas) {
        let bins = canvas.tiles.len() + 1;
        self.capacity = (RECORDS / bins).next_power_of_two().clamp(SHORTEST_BIN, QUEUE);
        if self.records.len() < bins * self.capacity {
            self.records = Vec::new();
            self.records = vec![0; bins * self.capacity];
        }
        self.heads.extend((0..bins).map(|bin| (bin * self.capacity) as u32));
    }
}

impl Drain {
    fn take(&mut self, canvas: &Canvas, bin: usize, records: &[u32]) {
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

    fn add(&mut self, canvas: &Canvas, bin: usize, records: &[u32]) {
        let shared = &canvas.tiles[bin];
        if let Some((_, copy)) = self.copies.iter_mut().find(|copy| copy.0 == bin) {
            add_records(copy, canvas, records);
        } else if let Ok(mut tile) = shared.try_lock() {
            add_records(&mut tile, canvas, records);
        } else if self.copies.len() < MAX_COPIES {
            let mut copy = Tile::new(canvas.spares);
            add_records(&mut copy, canvas, records);
            self.copies.push((bin, copy));
        } else {
            add_records(&mut lock(shared), canvas, records);
        }
    }
}

/// There are at most [`QUEUE`] `records`.
#[inline(never)]
pub(super) fn add_records(tile: &mut Tile, canvas: &Canvas, records: &[u32]) {
    let inks = canvas.inks;
    tile.add_with(|cells| {
        if records.len() > TILE_CELLS / 8 {
            fetch(cells, records);
        }
        let mut add = |seen, record: u32| {
            add_noting(
                &mut cells[record as usize % TILE_CELLS],
                inks[(record >> CELL_BITS) as usize],
                seen,
            )
        };
        let (runs, rest) = records.as_chunks::<4>();
        let seen = runs.iter().fold([0; 4], |seen, &run| run.into_iter().fold(seen, &mut add));
        rest.iter().copied().fold(seen, add)
    });
}

/// Brings a tile and its records into cache by reading one word of each line. The processor runs
/// ahead of reads that come in order, and six such streams keep more lines on their way than one.
#[inline(always)]
fn fetch(cells: &[Cell; TILE_CELLS], records: &[u32]) {
    const LINES: usize = TILE_BYTES / 64 / 4;
    let cell = |line: usize| cells[line * 4][0];
    let record = |line: usize| records.get(line * 16).copied().unwrap_or(0);
    let all = (0..LINES).fold(0, |all, i| {
        all | cell(i)
            | cell(i + LINES)
            | cell(i + 2 * LINES)
            | cell(i + 3 * LINES)
            | record(i)
            | record(i + LINES)
    });
    std::hint::black_box(all);
}
