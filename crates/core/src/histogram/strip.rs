//! Strips: the unit in which the histogram is handed from stage to stage.

use std::fmt;
use std::ops::Range;

use rayon::prelude::*;

use super::tile::{Cell, FreeList, TILE_BYTES, TILE_HEIGHT, TILE_WIDTH, Tile};
use crate::error::{Error, Result};
use crate::geometry::Rect;

/// How a window of cells divides into strips and tiles, counted from its top left corner.
#[derive(Clone)]
pub(crate) struct Layout {
    pub window: Rect,
    pub(super) free_list: FreeList,
}

impl Layout {
    pub fn new(window: Rect) -> Self {
        Self { window, free_list: FreeList::default() }
    }

    pub fn strips(&self) -> usize {
        self.window.height().div_ceil(TILE_HEIGHT)
    }

    pub fn tiles_across(&self) -> usize {
        self.window.width().div_ceil(TILE_WIDTH)
    }

    /// The memory of a strip that is hit all over.
    pub fn strip_bytes(&self) -> u64 {
        (self.tiles_across() * TILE_BYTES) as u64
    }

    /// The cells of a run of strips.
    pub fn band(&self, strips: Range<usize>) -> Rect {
        let top_of = |strip| self.window.top + (strip * TILE_HEIGHT) as i32;
        Rect::new(self.window.columns(), top_of(strips.start)..top_of(strips.end))
            .intersection(self.window)
    }

    /// The strips that `rect` has rows in.
    pub fn strips_under(&self, rect: Rect) -> Range<usize> {
        let depth =
            |row: i32| (row.clamp(self.window.top, self.window.bottom) - self.window.top) as usize;
        depth(rect.top) / TILE_HEIGHT..depth(rect.bottom).div_ceil(TILE_HEIGHT)
    }

    /// A whole histogram with no hits.
    pub fn blank_strips(&self) -> Vec<Strip> {
        (0..self.strips()).map(|index| self.blank_strip(index)).collect()
    }

    pub fn blank_strip(&self, index: usize) -> Strip {
        Strip {
            index,
            rect: self.band(index..index + 1),
            tiles: (0..self.tiles_across()).map(|_| Tile::new(&self.free_list)).collect(),
            free_list: self.free_list.clone(),
        }
    }
}

/// Sixty-four rows of the histogram, as a row of tiles. Tiles that nothing hit take no memory.
pub struct Strip {
    index: usize,
    pub(crate) rect: Rect,
    pub(super) tiles: Vec<Tile>,
    free_list: FreeList,
}

impl fmt::Debug for Strip {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Strip").field("index", &self.index).finish_non_exhaustive()
    }
}

impl Strip {
    /// The most bytes that [`Self::encode_tile`] gives.
    pub const MAX_TILE_BYTES: usize = Tile::MAX_ENCODED;

    /// Its place in the histogram, counted from 0 at the top.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The number of its tiles.
    pub fn tile_count(&self) -> usize {
        self.tiles.len()
    }

    /// The sums of the tile in `column`, in a form that compresses well, unless it is blank.
    pub fn encode_tile(&self, column: usize) -> Option<Vec<u8>> {
        self.tiles.get(column)?.encode()
    }

    /// Adds the sums of `other`, in parallel. It must be the same strip of a histogram with the
    /// same cells. Adding to a blank strip is a quick way to copy one.
    pub fn add(&mut self, other: &Strip) -> Result<()> {
        if (self.index, self.rect) != (other.index, other.rect) {
            let due = format_args!("strip {} of a histogram with the same cells", self.index);
            return Err(Error::invalid("the strip to add", other.index, due));
        }
        self.tiles.par_iter_mut().zip(&other.tiles).for_each(|(tile, other)| tile.add_tile(other));
        Ok(())
    }

    /// Adds encoded tiles, in parallel. `fetch` gives the bytes for a column, if there are any.
    pub fn add_encoded<E: From<Error> + Send>(
        &mut self,
        fetch: impl Fn(usize) -> Result<Option<Vec<u8>>, E> + Sync,
    ) -> Result<(), E> {
        let free_list = &self.free_list;
        self.tiles.par_iter_mut().enumerate().try_for_each(|(column, tile)| {
            let Some(bytes) = fetch(column)? else { return Ok(()) };
            let malformed = || Error::invalid("a stored tile", "malformed", "as fernery wrote it");
            let other = Tile::decode(&bytes, free_list).ok_or_else(malformed)?;
            match tile.cells() {
                Some(_) => tile.add_tile(&other),
                None => *tile = other,
            }
            Ok(())
        })
    }

    /// Whether any cell of `rect` may have been hit.
    pub(crate) fn has_hits_in(&self, rect: Rect) -> bool {
        self.tiles_in(rect).any(|(_, tile)| tile.cells().is_some())
    }

    /// Writes the sums that lie in `rect` to `sums`, which holds that rectangle row by row. Blank
    /// tiles are skipped.
    #[inline(always)]
    pub(crate) fn read(&self, rect: Rect, sums: &mut [[f32; 4]]) {
        for (place, tile) in self.tiles_in(rect) {
            let part = place.intersection(self.rect).intersection(rect);
            for (row, cells) in rows_of(tile, place, part) {
                let sums = sums[rect.offset(part.left, row)..][..cells.len()].as_flattened_mut();
                for (sum, &low) in sums.iter_mut().zip(cells.as_flattened()) {
                    // The top bit is clear, and a signed conversion is a single instruction.
                    *sum = low as i32 as f32;
                }
            }
            for (column, row, high) in carries_of(tile, place, part) {
                for (sum, high) in sums[rect.offset(column, row)].iter_mut().zip(high) {
                    *sum += high as f32;
                }
            }
        }
    }

    /// The tiles that touch `rect`, each with the cells that it would cover were the window larger.
    pub(super) fn tiles_in(&self, rect: Rect) -> impl Iterator<Item = (Rect, &Tile)> {
        let columns = tile_columns(self.rect, rect);
        columns.map(|column| (tile_place(self.rect, column, 0), &self.tiles[column]))
    }
}

/// The columns of the tiles of `band` that `rect` touches.
pub(super) fn tile_columns(band: Rect, rect: Rect) -> Range<usize> {
    let part = rect.intersection(band);
    if part.is_empty() {
        return 0..0;
    }
    let [left, right] = [part.left, part.right].map(|column| (column - band.left) as usize);
    left / TILE_WIDTH..right.div_ceil(TILE_WIDTH)
}

/// The cells of a tile of `band`.
pub(super) fn tile_place(band: Rect, column: usize, row: usize) -> Rect {
    let left = band.left + (column * TILE_WIDTH) as i32;
    let top = band.top + (row * TILE_HEIGHT) as i32;
    Rect::new(left..left + TILE_WIDTH as i32, top..top + TILE_HEIGHT as i32)
}

/// Each row of `part` of the tile at `place`, with its number. A blank tile has none.
#[inline(always)]
pub(super) fn rows_of(
    tile: &Tile,
    place: Rect,
    part: Rect,
) -> impl Iterator<Item = (i32, &[Cell])> {
    let rows = if part.is_empty() { 0..0 } else { part.rows() };
    rows.filter_map(move |row| {
        Some((row, &tile.cells()?[place.offset(part.left, row)..][..part.width()]))
    })
}

/// The column, row and high parts of each carry in `part` of the tile at `place`.
pub(super) fn carries_of(
    tile: &Tile,
    place: Rect,
    part: Rect,
) -> impl Iterator<Item = (i32, i32, [u128; 4])> {
    tile.carried().filter_map(move |(index, high)| {
        let column = place.left + (index % TILE_WIDTH) as i32;
        let row = place.top + (index / TILE_WIDTH) as i32;
        part.contains(column, row).then_some((column, row, high))
    })
}
