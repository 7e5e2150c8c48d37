//! The histogram: exact integer sums, in tiles that threads lock one at a time.
//!
//! A [`Strip`] is a row of [tiles](tile). Walkers never write to a tile directly, because scattered
//! writes to memory are what a renderer's time goes on. They fill a [`Tally`] or [`Bins`], which
//! stay in cache, and those are added to a [`Canvas`] of the strips that are being drawn.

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
