//! `.hist` files: whole histograms, shards of them, and checkpoints. `docs/histograms.md` gives the
//! layout. A file is written and read from the top down, a strip at a time.

mod checkpoint;
mod merge;
mod reader;
mod writer;

use xxhash_rust::xxh3::xxh3_64_with_seed;

pub(crate) use checkpoint::Checkpoint;
pub use merge::Histogram;
pub(crate) use merge::next_strip;
pub(crate) use reader::Reader;
pub(crate) use writer::Writer;

/// The first byte is not ASCII and the last is a line feed, so a transfer as text shows at once.
const MAGIC: [u8; 8] = *b"\x89FERNH\r\n";
const VERSION: u32 = 1;

/// The magic, the version, the shard's number and count, and the length of the recipe.
const HEADER_BYTES: usize = MAGIC.len() + 4 * 4;
/// A tile's entry in its strip's table: its compressed length and its hash.
const ENTRY_BYTES: usize = 4 + 8;
/// The three numbers of a cursor.
const TRAILER_BYTES: usize = 3 * 8;
const SEAL_BYTES: usize = 8;

/// The checksum that follows a record. It covers the header's seal and the record's `offset` too, so
/// a record that is moved, or taken from another render, fails it.
fn seal(record: &[u8], header_seal: u64, offset: u64) -> u64 {
    xxh3_64_with_seed(record, header_seal.wrapping_add(offset))
}
