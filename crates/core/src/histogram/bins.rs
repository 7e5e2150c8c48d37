//! A thread's private lists of hits, one for each tile.

use super::Canvas;
use super::tile::{SAFE_HITS, TILE_BYTES, TILE_CELLS, TILE_HEIGHT, TILE_WIDTH, Tile, add_noting};
use crate::machine::lock;
use crate::simd::Word;

/// A record is a cell's index in its tile, with the ink's number above it.
const CELL_BITS: u32 = TILE_CELLS.ilog2();

/// How many tiles a thread may copy because others hold them. Without copies, a small picture or a
/// bright spot would have every thread queue for one lock.
const MAX_COPIES: usize = 8;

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

/// Hits sorted by tile. Appending to a few hundred lists stays in cache, and a full list is added to
/// its tile under one lock, while the tile is in cache too.
pub(crate) struct Bins {
    /// The most records in all.
    budget: usize,
    /// Records in each bin; a power of two.
    capacity: usize,
    records: Vec<u32>,
    /// For each bin, the place in `records` of its next record.
    heads: Vec<u32>,
    copies: Vec<(usize, Tile)>,
}

impl Bins {
    /// The memory of bins beside their records.
    pub const OVERHEAD: u64 = (MAX_COPIES * TILE_BYTES) as u64;

    pub fn new(bytes: u64) -> Self {
        let budget = bytes as usize / size_of::<u32>();
        Self { budget, capacity: 0, records: Vec::new(), heads: Vec::new(), copies: Vec::new() }
    }

    /// Takes hits as [`Address::of`] gives them.
    #[inline(never)]
    pub fn add(&mut self, canvas: &Canvas, bins: &[u32], records: &[u32]) {
        if self.heads.is_empty() {
            self.open(canvas);
        }
        let (heads, stored) = (&mut self.heads[..], &mut self.records[..]);
        let capacity = self.capacity;
        for (&bin, &record) in bins.iter().zip(records) {
            let head = &mut heads[bin as usize];
            stored[*head as usize] = record;
            *head += 1;
            if *head as usize & (capacity - 1) == 0 {
                *head -= capacity as u32;
                drain(
                    canvas,
                    bin as usize,
                    &stored[*head as usize..][..capacity],
                    &mut self.copies,
                );
            }
        }
    }

    /// Adds all that is held to `canvas`. The next hits may be for another canvas.
    pub fn flush(&mut self, canvas: &Canvas) {
        for (bin, head) in self.heads.drain(..).enumerate() {
            let held = &self.records[bin * self.capacity..head as usize];
            if !held.is_empty() {
                drain(canvas, bin, held, &mut self.copies);
            }
        }
        for (bin, copy) in self.copies.drain(..) {
            lock(&canvas.tiles[bin]).absorb(&copy);
        }
    }

    fn open(&mut self, canvas: &Canvas) {
        let bins = canvas.tiles.len() + 1;
        self.capacity = 1 << (self.budget / bins).clamp(1, SAFE_HITS as usize).ilog2();
        if self.records.len() < bins * self.capacity {
            self.records = Vec::new();
            self.records = vec![0; bins * self.capacity];
        }
        self.heads.extend((0..bins).map(|bin| (bin * self.capacity) as u32));
    }
}

#[cold]
fn drain(canvas: &Canvas, bin: usize, records: &[u32], copies: &mut Vec<(usize, Tile)>) {
    let Some(shared) = canvas.tiles.get(bin) else { return };
    if let Some((_, copy)) = copies.iter_mut().find(|copy| copy.0 == bin) {
        add_records(copy, canvas, records);
    } else if let Ok(mut tile) = shared.try_lock() {
        add_records(&mut tile, canvas, records);
    } else if copies.len() < MAX_COPIES {
        let mut copy = Tile::new(canvas.spares);
        add_records(&mut copy, canvas, records);
        copies.push((bin, copy));
    } else {
        add_records(&mut lock(shared), canvas, records);
    }
}

#[inline(never)]
fn add_records(tile: &mut Tile, canvas: &Canvas, records: &[u32]) {
    let inks = canvas.inks;
    tile.add_with(|cells| {
        records.iter().fold([0; 4], |seen, &record| {
            let ink = inks[(record >> CELL_BITS) as usize];
            add_noting(&mut cells[record as usize % TILE_CELLS], ink, seen)
        })
    });
}
