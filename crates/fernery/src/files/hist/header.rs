//! The start of a `.hist` file, which says what render it is of.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use fernery_core::Shard;

use super::layout::{
    CHECKSUM_BYTES, HEADER_BYTES, MAGIC, VERSION, checksum, damaged, ends_too_soon,
};
use crate::error::{Error, Result};
use crate::formats::MAX_FILE_BYTES;

#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// Shared, because a merge may have thousands of files with one recipe.
    pub recipe: Arc<str>,
    pub shard: Shard,
    /// The seed of every later checksum in the file.
    pub(super) checksum: u64,
}

impl Header {
    /// Reads and checks a header. It reads no further, so `source` may be a pipe.
    pub fn read(source: &mut impl Read, path: &Path) -> Result<Self> {
        // A length in the file is only a claim, so memory is taken as the bytes arrive.
        let mut bytes = Vec::new();
        let mut read_more = |bytes: &mut Vec<u8>, count: usize| {
            source.by_ref().take(count as u64).read_to_end(bytes).map_err(Error::reading(path))
        };
        read_more(&mut bytes, HEADER_BYTES)?;
        if bytes.is_empty() || !MAGIC.starts_with(&bytes[..MAGIC.len().min(bytes.len())]) {
            return Err(Error::unusable(path, "is not a fernery histogram"));
        }
        let &[_, _, version, number, count, length] = bytes.as_chunks::<4>().0 else {
            return Err(ends_too_soon(path));
        };
        let [version, number, count, length] =
            [version, number, count, length].map(u32::from_le_bytes);
        if version > VERSION {
            let fault = format_args!(
                "has format version {version}, which needs a newer fernery; this one reads {VERSION}"
            );
            return Err(Error::unusable(path, fault));
        }
        if u64::from(length) > MAX_FILE_BYTES {
            return Err(damaged(path, "its header"));
        }

        let rest = length as usize + CHECKSUM_BYTES;
        if read_more(&mut bytes, rest)? < rest {
            return Err(ends_too_soon(path));
        }
        let (record, stored) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
        let checksum = checksum(record, 0, 0);
        if stored != checksum.to_le_bytes() {
            return Err(damaged(path, "its header"));
        }
        let recipe = str::from_utf8(&record[HEADER_BYTES..]);
        Ok(Self {
            recipe: recipe.map_err(|_| damaged(path, "its recipe"))?.into(),
            shard: Shard::new(number, count).map_err(|_| damaged(path, "its header"))?,
            checksum,
        })
    }

    /// The header of the file at `path`, if there is a file there and it has a sound one.
    pub fn of_existing(path: &Path) -> Option<Self> {
        // Opening a pipe would wait for a writer.
        let mut file = path.is_file().then(|| File::open(path))?.ok()?;
        Self::read(&mut file, path).ok()
    }

    /// The bytes that it takes in the file.
    pub(super) fn length(&self) -> u64 {
        (HEADER_BYTES + self.recipe.len() + CHECKSUM_BYTES) as u64
    }
}
