//! The histogram: exact integer sums, in tiles that threads lock one at a time.
//!
//! There is one histogram for all the threads, so its memory does not multiply by their number. It
//! is cut into [tiles](tile) that fit a core's cache, and a [`Strip`] is one row of tiles. The
//! strips that are being drawn on make up a [`Canvas`].
//!
//! Walkers never write to a tile directly, because scattered writes to memory are where a
//! renderer's time goes. Hits that fall close together are counted in a thread's own [`Tally`], and
//! hits that may fall anywhere are sorted by tile in its [`Bins`]. Both stay in cache, and are
//! added to the canvas in bulk.

mod address;
mod bins;
mod canvas;
mod counts;
mod record;
mod strip;
mod tally;
mod tile;

pub(crate) use address::Address;
pub(crate) use bins::Bins;
pub(crate) use canvas::Canvas;
pub use counts::{HitCounter, Totals};
pub(crate) use strip::Layout;
pub use strip::Strip;
pub(crate) use tally::{Counts, Tally};
pub(crate) use tile::TILE_HEIGHT;
