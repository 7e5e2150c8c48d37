//! The sizes and checksums that the writer and the reader of `.hist` files agree on.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::error::Error;

/// The first byte is not ASCII and the last is a line feed, so a transfer as text shows at once.
pub(crate) const MAGIC: [u8; 8] = *b"\x89FERNH\r\n";
pub(super) const VERSION: u32 = 1;

/// The magic, the version, the shard's number and count, and the length of the recipe.
pub(super) const HEADER_BYTES: usize = MAGIC.len() + 4 * 4;
/// A tile's entry in its strip's table: its compressed length and its hash.
pub(super) const ENTRY_BYTES: usize = 4 + 8;
/// The three numbers of a cursor.
pub(super) const TRAILER_BYTES: usize = 3 * 8;
pub(super) const CHECKSUM_BYTES: usize = 8;

/// The checksum that follows a record. It covers the header's checksum and the record's `offset`
/// too, so a record that is moved, or taken from another render, fails it. For the header itself,
/// both are 0.
pub(super) fn checksum(record: &[u8], header_checksum: u64, offset: u64) -> u64 {
    xxh3_64_with_seed(record, header_checksum.wrapping_add(offset))
}

/// The error for a `part` of the file, such as "its header", that is not as it was written.
pub(super) fn damaged(path: &Path, part: &str) -> Error {
    Error::unusable(path, format_args!("is truncated or corrupt: {part} fails its check"))
}

pub(super) fn ends_too_soon(path: &Path) -> Error {
    Error::unusable(path, "is truncated or corrupt: it ends too soon")
}
