//! Reading a `.hist` file. No length in it is trusted beyond a fixed limit and the file's own size.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fernery_core::{Cursor, Strip};
use lz4_flex::block::get_maximum_output_size;
use xxhash_rust::xxh3::xxh3_64;

use super::{ENTRY_BYTES, HEADER_BYTES, MAGIC, SEAL_BYTES, TRAILER_BYTES, VERSION, seal};
use crate::formats::{MAX_FILE_BYTES, scene_file};
use crate::{Error, Result, Scene, Shard};

/// A place in a file whose header and trailer are sound. The file is open only while it is being
/// read, so a merge may have more inputs than a process may have files.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    pub path: PathBuf,
    pub recipe: Arc<str>,
    pub shard: Shard,
    pub cursor: Cursor,
    header_seal: u64,
    /// Where the next strip starts, and where the strips end.
    offset: u64,
    end: u64,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path).map_err(Error::reading(path))?;
        let length = file.metadata().map_err(Error::reading(path))?.len();
        let mut reader = Self {
            path: path.into(),
            recipe: "".into(),
            shard: Shard::WHOLE,
            cursor: Cursor::default(),
            header_seal: 0,
            offset: 0,
            end: length,
        };
        reader.header(&mut file)?;
        let first_strip = reader.offset;
        reader.offset = length.saturating_sub((TRAILER_BYTES + SEAL_BYTES) as u64).max(first_strip);
        let end = reader.offset;
        let (trailer, _) = reader.record(&mut file, TRAILER_BYTES, "its end")?;
        let [finished, reach, batches] =
            [0, 1, 2].map(|i| u64::from_le_bytes(trailer.as_chunks().0[i]));
        let [finished, reach] = [finished, reach].map(|n| n.try_into().unwrap_or(usize::MAX));
        Ok(Self { cursor: Cursor { finished, reach, batches }, offset: first_strip, end, ..reader })
    }

    fn header(&mut self, file: &mut File) -> Result<()> {
        let start = self.bytes(file, HEADER_BYTES.min(self.end as usize))?;
        if start.is_empty() || !MAGIC.starts_with(&start[..MAGIC.len().min(start.len())]) {
            return Err(Error::unusable(&self.path, "is not a fernery histogram"));
        }
        let &[_, _, version, number, count, length] = start.as_chunks::<4>().0 else {
            return Err(self.damaged("its header"));
        };
        let [version, number, count, length] =
            [version, number, count, length].map(u32::from_le_bytes);
        if version > VERSION {
            let fault = format_args!(
                "has format version {version}, which needs a newer fernery; this one reads {VERSION}"
            );
            return Err(Error::unusable(&self.path, fault));
        }
        if u64::from(length) > MAX_FILE_BYTES {
            return Err(self.damaged("its header"));
        }
        self.offset = 0;
        let (header, seal) = self.record(file, HEADER_BYTES + length as usize, "its header")?;
        self.recipe =
            str::from_utf8(&header[HEADER_BYTES..]).map_err(|_| self.damaged("its recipe"))?.into();
        self.shard = Shard::new(number, count).map_err(|_| self.damaged("its header"))?;
        self.header_seal = seal;
        Ok(())
    }

    pub fn scene(&self) -> Result<Scene> {
        scene_file::read(&self.recipe).map_err(Error::parsing(&self.path))
    }

    /// Adds the file's next strip to `strip`.
    pub fn add_to(&mut self, strip: &mut Strip) -> Result<()> {
        let part = format!("strip {}", strip.index() + 1);
        let mut file = File::open(&self.path).map_err(Error::reading(&self.path))?;
        let (table, _) = self.record(&mut file, strip.tile_count() * ENTRY_BYTES, &part)?;
        let mut tiles = Vec::new();
        for entry in table.as_chunks::<ENTRY_BYTES>().0 {
            let [a, b, c, d, hash @ ..] = *entry;
            let length = u32::from_le_bytes([a, b, c, d]) as usize;
            if length > 4 + get_maximum_output_size(Strip::MAX_TILE_BYTES) {
                return Err(self.damaged(&part));
            }
            tiles.push((self.bytes(&mut file, length)?, u64::from_le_bytes(hash)));
        }
        let added = strip.add_encoded(|column| match &tiles[column] {
            (packed, _) if packed.is_empty() => Ok(None),
            (packed, hash) => unpack(packed, *hash).map(Some).ok_or_else(|| self.damaged(&part)),
        });
        added.map_err(|_| self.damaged(&part))
    }

    /// Reads `length` bytes and checks the seal behind them.
    fn record(&mut self, file: &mut File, length: usize, part: &str) -> Result<(Vec<u8>, u64)> {
        let offset = self.offset;
        let mut bytes = self.bytes(file, length + SEAL_BYTES)?;
        let found = bytes.split_off(length);
        let expected = seal(&bytes, self.header_seal, offset);
        if found != expected.to_le_bytes() {
            return Err(self.damaged(part));
        }
        Ok((bytes, expected))
    }

    fn bytes(&mut self, file: &mut File, length: usize) -> Result<Vec<u8>> {
        if length as u64 > self.end - self.offset {
            return Err(Error::unusable(&self.path, "is truncated or corrupt: it ends too soon"));
        }
        let mut bytes = vec![0; length];
        if length > 0 {
            let read =
                file.seek(SeekFrom::Start(self.offset)).and_then(|_| file.read_exact(&mut bytes));
            read.map_err(Error::reading(&self.path))?;
        }
        self.offset += length as u64;
        Ok(bytes)
    }

    fn damaged(&self, part: &str) -> Error {
        Error::unusable(&self.path, format_args!("is truncated or corrupt: {part} fails its check"))
    }
}

fn unpack(packed: &[u8], hash: u64) -> Option<Vec<u8>> {
    let (length, block) = lz4_flex::block::uncompressed_size(packed).ok()?;
    if xxh3_64(packed) != hash || length > Strip::MAX_TILE_BYTES {
        return None;
    }
    lz4_flex::decompress(block, length).ok()
}
