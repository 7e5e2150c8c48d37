//! A tile: the unit of locking, of allocation and of storage.
//!
//! A sum must never wrap, and may need 80 bits, but cells that wide would crowd the cache. So a
//! cell holds the low 31 bits of each sum, and the few cells that overflow keep the rest, their
//! carry, in a small map. The 32nd bit is headroom: a run of additions may spill into it, and only
//! afterwards is the tile searched for something to carry. That keeps branches out of the hot
//! loops.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::grid::{ColorEntry, MAX_AMOUNT};
use crate::machine::lock;

pub(super) const TILE_WIDTH: usize = 256;
pub(crate) const TILE_HEIGHT: usize = 64;
pub(super) const TILE_CELLS: usize = TILE_WIDTH * TILE_HEIGHT;
/// A quarter of a megabyte, so that a tile stays in any core's second-level cache.
pub(crate) const TILE_BYTES: usize = TILE_CELLS * size_of::<Cell>();

/// The low [`LOW_BITS`] of four sums: weight, red, green and blue.
pub(super) type Cell = [u32; 4];

/// The bits of a sum that stay in its cell between two runs of additions.
const LOW_BITS: u32 = 31;
const LOW_MASK: u32 = (1 << LOW_BITS) - 1;

/// The hits that one cell can take within its headroom.
pub(super) const SAFE_HITS: u32 = (1 << LOW_BITS) / MAX_AMOUNT;

/// An encoded carry: the cell's index and its four high parts, as 64-bit numbers.
const CARRY_BYTES: usize = 5 * 8;

type Cells = Box<[Cell; TILE_CELLS]>;

/// The memory of tiles that have been dropped, for new tiles to take. Reusing it saves the page
/// faults of fresh memory, and keeps the allocator from holding more than the budget.
#[derive(Clone, Default)]
pub(super) struct FreeList(Arc<Mutex<Vec<Cells>>>);

impl FreeList {
    /// A tile's worth of cells that may hold anything.
    fn take_uncleared(&self) -> Cells {
        let free = lock(&self.0).pop();
        let fresh = || vec![[0; 4]; TILE_CELLS].try_into().expect("the length is the array's");
        free.unwrap_or_else(fresh)
    }

    /// A tile's worth of zeros.
    fn take(&self) -> Cells {
        // Fresh pages are cleared too, although they are zero: if they were read before they were
        // written, each would fault twice. `black_box` keeps the compiler from skipping that.
        let mut cells: Cells = std::hint::black_box(self.take_uncleared());
        cells.fill([0; 4]);
        cells
    }
}

/// A sum is `carry << LOW_BITS | low`, so equal sums are stored alike however they were added up.
pub(super) struct Tile {
    /// Allocated at the first hit.
    cells: Option<Cells>,
    carries: BTreeMap<usize, [u64; 4]>,
    free_list: FreeList,
}

impl Drop for Tile {
    fn drop(&mut self) {
        if let Some(cells) = self.cells.take() {
            lock(&self.free_list.0).push(cells);
        }
    }
}

impl Tile {
    pub const MAX_ENCODED: usize = TILE_BYTES + TILE_CELLS * CARRY_BYTES;

    pub fn new(free_list: &FreeList) -> Self {
        Self { cells: None, carries: BTreeMap::new(), free_list: free_list.clone() }
    }

    /// The low parts of the sums, row by row, unless nothing has been added.
    pub fn cells(&self) -> Option<&[Cell; TILE_CELLS]> {
        self.cells.as_deref()
    }

    /// The rest of the sums, for the few cells that have any.
    pub fn carried(&self) -> impl Iterator<Item = (usize, [u128; 4])> {
        self.carries.iter().map(|(&index, high)| (index, high.map(|h| u128::from(h) << LOW_BITS)))
    }

    pub fn is_blank(&self) -> bool {
        self.carries.is_empty()
            && self.cells().is_none_or(|cells| cells.iter().all(|cell| *cell == [0; 4]))
    }

    /// Runs `add` on the cells, and then carries what has overflowed. `add` may put at most 2³¹ on
    /// each sum, and must return the bitwise or of the sums that it changed.
    #[inline(always)]
    pub fn add_with(&mut self, add: impl FnOnce(&mut [Cell; TILE_CELLS]) -> Cell) {
        let cells = self.cells.get_or_insert_with(|| self.free_list.take());
        if add(cells).iter().any(|&sum| sum > LOW_MASK) {
            self.carry();
        }
    }

    #[cold]
    fn carry(&mut self) {
        for (index, cell) in self.cells.iter_mut().flat_map(|cells| cells.iter_mut().enumerate()) {
            if cell.iter().fold(0, |all, sum| all | sum) > LOW_MASK {
                add_high(&mut self.carries, index, cell.map(|sum| (sum >> LOW_BITS).into()));
                *cell = cell.map(|sum| sum & LOW_MASK);
            }
        }
    }

    /// Adds any number of hits to one cell.
    pub fn add_hits(&mut self, index: usize, hits: u32, entry: ColorEntry) {
        let cell = &mut self.cells.get_or_insert_with(|| self.free_list.take())[index];
        let sums: [u64; 4] =
            std::array::from_fn(|i| u64::from(cell[i]) + u64::from(hits) * u64::from(entry[i]));
        *cell = sums.map(|sum| sum as u32 & LOW_MASK);
        add_high(&mut self.carries, index, sums.map(|sum| sum >> LOW_BITS));
    }

    /// Adds the sums of `other`.
    pub fn add_tile(&mut self, other: &Self) {
        let Some(others) = other.cells() else { return };
        if self.cells.is_none() {
            let cells = self.cells.insert(self.free_list.take_uncleared());
            cells.copy_from_slice(others);
        } else {
            self.add_with(|cells| {
                let pairs = cells.iter_mut().zip(others);
                pairs.fold([0; 4], |seen, (cell, other)| add_and_track(cell, *other, seen))
            });
        }
        for (&index, &high) in &other.carries {
            add_high(&mut self.carries, index, high);
        }
    }

    /// A hash of the sums, which also depends on `place`. A blank tile's is zero.
    pub fn digest(&self, place: u64) -> u64 {
        let Some(cells) = self.cells().filter(|_| !self.is_blank()) else { return 0 };
        let low = if cfg!(target_endian = "little") {
            xxh3_64_with_seed(bytemuck::cast_slice(cells), place)
        } else {
            let bytes: Vec<u8> = cells.iter().flatten().flat_map(|sum| sum.to_le_bytes()).collect();
            xxh3_64_with_seed(&bytes, place)
        };
        xxh3_64_with_seed(&self.encoded_carries().collect::<Vec<_>>(), low)
    }

    /// Sixteen planes, each with one byte of every cell, and then the carries. Most planes are
    /// nearly constant, which is what makes them compress.
    pub fn encode(&self) -> Option<Vec<u8>> {
        let cells = self.cells().filter(|_| !self.is_blank())?;
        let mut bytes = Vec::with_capacity(TILE_BYTES + self.carries.len() * CARRY_BYTES);
        for channel in 0..4 {
            let sums: Vec<u32> = cells.iter().map(|cell| cell[channel]).collect();
            for shift in [0, 8, 16, 24] {
                bytes.extend(sums.iter().map(|sum| (sum >> shift) as u8));
            }
        }
        bytes.extend(self.encoded_carries());
        Some(bytes)
    }

    fn encoded_carries(&self) -> impl Iterator<Item = u8> {
        let numbers = self.carries.iter().flat_map(|(&i, &[w, r, g, b])| [i as u64, w, r, g, b]);
        numbers.flat_map(u64::to_le_bytes)
    }

    /// The tile that [`Self::encode`] wrote, unless `bytes` are not such a tile.
    pub fn decode(bytes: &[u8], free_list: &FreeList) -> Option<Self> {
        let (planes, carries) = bytes.split_at_checked(TILE_BYTES)?;
        let (carries, []) = carries.as_chunks::<CARRY_BYTES>() else { return None };
        let mut tile = Self::new(free_list);
        let cells = tile.cells.insert(free_list.take());
        for (channel, planes) in planes.as_chunks::<TILE_CELLS>().0.chunks(4).enumerate() {
            let [a, b, c, top] = planes else { return None };
            if top.iter().fold(0, |all, byte| all | byte) >> (LOW_BITS - 24) != 0 {
                return None;
            }
            for (i, cell) in cells.iter_mut().enumerate() {
                cell[channel] = u32::from_le_bytes([a[i], b[i], c[i], top[i]]);
            }
        }
        for carry in carries {
            let [index, high @ ..]: [u64; 5] =
                std::array::from_fn(|i| u64::from_le_bytes(carry.as_chunks().0[i]));
            // The most iterations of the heaviest entry come to less than 2⁸⁰.
            if index >= TILE_CELLS as u64 || high.iter().any(|part| part >> 49 != 0) {
                return None;
            }
            add_high(&mut tile.carries, index as usize, high);
        }
        Some(tile)
    }
}

/// Adds `amounts` to `cell`, and returns the bitwise or of `seen` and the new sums. Passed along a
/// run of additions, that tells at the end whether any sum has reached its top bit.
#[inline(always)]
pub(super) fn add_and_track(cell: &mut Cell, amounts: Cell, seen: Cell) -> Cell {
    let [w, r, g, b] = *cell;
    *cell = [w + amounts[0], r + amounts[1], g + amounts[2], b + amounts[3]];
    [seen[0] | cell[0], seen[1] | cell[1], seen[2] | cell[2], seen[3] | cell[3]]
}

fn add_high(carries: &mut BTreeMap<usize, [u64; 4]>, index: usize, high: [u64; 4]) {
    if high != [0; 4] {
        for (sum, part) in carries.entry(index).or_default().iter_mut().zip(high) {
            *sum = sum.saturating_add(part);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ENTRY: ColorEntry = [1, MAX_AMOUNT, 4095, 0];

    fn sums(tile: &Tile, index: usize) -> [u128; 4] {
        let high = tile.carried().find(|carry| carry.0 == index).map_or([0; 4], |carry| carry.1);
        std::array::from_fn(|i| high[i] + u128::from(tile.cells().unwrap()[index][i]))
    }

    #[test]
    fn sums_pass_32_bits_and_are_stored_alike_however_they_were_added() {
        let free_list = FreeList::default();
        let (mut at_once, mut in_runs) = (Tile::new(&free_list), Tile::new(&free_list));
        let runs = 5;
        at_once.add_hits(7, runs * SAFE_HITS, ENTRY);
        for _ in 0..runs {
            in_runs.add_with(|cells| {
                add_and_track(&mut cells[7], ENTRY.map(|v| v * SAFE_HITS), [0; 4])
            });
        }
        assert_eq!(sums(&in_runs, 7), ENTRY.map(|v| u128::from(v) * u128::from(runs * SAFE_HITS)));
        assert_eq!(in_runs.digest(1), at_once.digest(1));
        assert_ne!(in_runs.digest(1), in_runs.digest(2));
    }

    #[test]
    fn an_encoded_tile_comes_back_and_a_malformed_one_is_refused() {
        let free_list = FreeList::default();
        let mut tile = Tile::new(&free_list);
        tile.add_hits(TILE_CELLS - 1, u32::MAX, ENTRY);
        let mut bytes = tile.encode().unwrap();
        let mut twice = Tile::decode(&bytes, &free_list).unwrap();
        twice.add_tile(&tile);
        assert_eq!(sums(&twice, TILE_CELLS - 1), sums(&tile, TILE_CELLS - 1).map(|sum| 2 * sum));

        assert!(Tile::decode(&bytes[..bytes.len() - 1], &free_list).is_none());
        bytes[TILE_BYTES + 2] = 1;
        assert!(Tile::decode(&bytes, &free_list).is_none(), "a carry outside the tile");
    }
}
