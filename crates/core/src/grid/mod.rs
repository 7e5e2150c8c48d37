//! The plain data that the walkers, the histogram and the tone mapper all share.
//!
//! - A [`Frame`] is the part of the plane that shows, and a [`Grid`] lays the cells over it.
//! - A [`ColorTable`] says what each kind of hit adds to a cell.
//! - [`Batches`] cut the iterations into numbered units of work, and a [`Shard`] is a share of
//!   those.

mod batches;
mod cells;
mod color_cube;
mod color_table;
mod frame;
mod shard;

pub(crate) use batches::{Batch, Batches};
pub(crate) use cells::{Grid, Margin};
pub(crate) use color_cube::ColorCube;
pub(crate) use color_table::{ColorEntry, ColorTable, MAX_AMOUNT, MAX_ENTRIES, mixing_space};
pub(crate) use frame::Frame;
pub use shard::Shard;
