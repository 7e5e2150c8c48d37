//! Records: hits packed into four bytes each, while they wait to be added to their tile.
//!
//! A record holds a cell's index in its tile, and above that the number of a colour-table entry.

use super::tile::{Cell, SAFE_HITS, TILE_BYTES, TILE_CELLS, Tile, add_and_track};
use crate::grid::{ColorEntry, MAX_ENTRIES};

/// The low bits of a record, which hold the cell.
pub(super) const CELL_BITS: u32 = TILE_CELLS.ilog2();
const _: () = assert!(MAX_ENTRIES == 1 << (32 - CELL_BITS));

/// The records in a full queue, which are added to a tile at once: two for each cell.
pub(super) const QUEUE: usize = SAFE_HITS as usize;

/// Adds the hits of `records` to `tile`. There must be at most [`QUEUE`], so that no sum can wrap.
#[inline(never)]
pub(super) fn add_records(tile: &mut Tile, entries: &[ColorEntry], records: &[u32]) {
    tile.add_with(|cells| {
        if records.len() > TILE_CELLS / 8 {
            prefetch(cells, records);
        }
        let mut add = |seen, record: u32| {
            add_and_track(
                &mut cells[record as usize % TILE_CELLS],
                entries[(record >> CELL_BITS) as usize],
                seen,
            )
        };
        let (runs, rest) = records.as_chunks::<4>();
        let seen = runs.iter().fold([0; 4], |seen, &run| run.into_iter().fold(seen, &mut add));
        rest.iter().copied().fold(seen, add)
    });
}

/// Brings a tile and its records into cache, by reading one word of each cache line. The processor
/// fetches ahead of reads that come in order. Reading six stretches side by side keeps more lines
/// on their way from memory than reading one would.
#[inline(always)]
fn prefetch(cells: &[Cell; TILE_CELLS], records: &[u32]) {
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
