//! `.hist` files: whole histograms, shards of them, and checkpoints. `docs/histograms.md` gives the
//! layout. A file is written and read from the top down, a strip at a time.

mod checkpoint;
mod header;
mod layout;
mod merge;
mod reader;
mod writer;

pub(crate) use checkpoint::Checkpoint;
pub(crate) use header::Header;
pub(crate) use layout::MAGIC;
pub use merge::Histogram;
pub(crate) use reader::{Reader, next_strip};
pub(crate) use writer::Writer;
