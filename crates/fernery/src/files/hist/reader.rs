//! Reading a `.hist` file. No length in it is trusted beyond a fixed limit and the file's own size.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use fernery_core::scene::Scene;
use fernery_core::{Cursor, Plan, Strip};
use lz4_flex::block::get_maximum_output_size;
use xxhash_rust::xxh3::xxh3_64;

use super::header::Header;
use super::layout::{CHECKSUM_BYTES, ENTRY_BYTES, TRAILER_BYTES, checksum, damaged, ends_too_soon};
use crate::error::{Error, Result};
use crate::files::paths::STANDARD_INPUT;
use crate::formats::scene_file;

/// A place in a file whose header and trailer are sound. The file is open only while it is being
/// read, so a merge may have more inputs than a process may have files.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    pub path: PathBuf,
    pub header: Header,
    /// How far the render had come when the file was written.
    pub cursor: Cursor,
    /// Where the next strip starts, and where the strips end.
    offset: u64,
    end: u64,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        let is_stream = |found: fs::Metadata| !found.is_file() && !found.is_dir();
        if fs::metadata(path).map_or(path == STANDARD_INPUT, is_stream) {
            let fault = "is a pipe, but a histogram is read from both ends; save it to a file";
            return Err(Error::unusable(path, fault));
        }
        let mut file = File::open(path).map_err(Error::reading(path))?;
        let length = file.metadata().map_err(Error::reading(path))?.len();
        let header = Header::read(&mut file, path)?;
        let first_strip = header.length();
        let trailer_start =
            length.saturating_sub((TRAILER_BYTES + CHECKSUM_BYTES) as u64).max(first_strip);

        let cursor = Cursor::default();
        let mut reader =
            Self { path: path.into(), header, cursor, offset: trailer_start, end: length };
        let trailer = reader.record(&mut file, TRAILER_BYTES, "its end")?;
        let [finished, reach, batches] =
            [0, 1, 2].map(|index| u64::from_le_bytes(trailer.as_chunks().0[index]));
        let [finished, reach] = [finished, reach].map(|n| n.try_into().unwrap_or(usize::MAX));
        let cursor = Cursor { finished, reach, batches };
        Ok(Self { cursor, offset: first_strip, end: trailer_start, ..reader })
    }

    pub fn scene(&self) -> Result<Scene> {
        scene_file::read(&self.header.recipe).map_err(Error::parsing(&self.path))
    }

    /// Adds the file's next strip to `strip`.
    fn add_to(&mut self, strip: &mut Strip) -> Result<()> {
        let part = format!("strip {}", strip.index() + 1);
        let mut file = File::open(&self.path).map_err(Error::reading(&self.path))?;
        let table = self.record(&mut file, strip.tile_count() * ENTRY_BYTES, &part)?;
        let mut tiles = Vec::new();
        for entry in table.as_chunks::<ENTRY_BYTES>().0 {
            let [a, b, c, d, hash @ ..] = *entry;
            let length = u32::from_le_bytes([a, b, c, d]) as usize;
            if length > 4 + get_maximum_output_size(Strip::MAX_TILE_BYTES) {
                return Err(damaged(&self.path, &part));
            }
            tiles.push((self.bytes(&mut file, length)?, u64::from_le_bytes(hash)));
        }
        let damaged = || damaged(&self.path, &part);
        let added = strip.add_encoded(|column| match &tiles[column] {
            (packed, _) if packed.is_empty() => Ok(None),
            (packed, hash) => unpack(packed, *hash).map(Some).ok_or_else(damaged),
        });
        added.map_err(|_| damaged())
    }

    /// Reads `length` bytes, and verifies the checksum behind them.
    fn record(&mut self, file: &mut File, length: usize, part: &str) -> Result<Vec<u8>> {
        let offset = self.offset;
        let mut bytes = self.bytes(file, length + CHECKSUM_BYTES)?;
        let stored = bytes.split_off(length);
        if stored != checksum(&bytes, self.header.checksum, offset).to_le_bytes() {
            return Err(damaged(&self.path, part));
        }
        Ok(bytes)
    }

    fn bytes(&mut self, file: &mut File, length: usize) -> Result<Vec<u8>> {
        if length as u64 > self.end.saturating_sub(self.offset) {
            return Err(ends_too_soon(&self.path));
        }
        let mut bytes = vec![0; length];
        if length > 0 {
            file.seek(SeekFrom::Start(self.offset)).map_err(Error::reading(&self.path))?;
            file.read_exact(&mut bytes).map_err(Error::reading(&self.path))?;
        }
        self.offset += length as u64;
        Ok(bytes)
    }
}

/// The strip at `index` of `plan`: the sum of the next strip of each of the `readers`.
pub(crate) fn next_strip(readers: &mut [Reader], plan: &Plan, index: usize) -> Result<Strip> {
    let mut strip = plan.blank_strip(index);
    readers.iter_mut().try_for_each(|reader| reader.add_to(&mut strip))?;
    Ok(strip)
}

/// The bytes of a tile, unless they are damaged or claim to be larger than any tile.
fn unpack(packed: &[u8], hash: u64) -> Option<Vec<u8>> {
    let (length, block) = lz4_flex::block::uncompressed_size(packed).ok()?;
    if xxh3_64(packed) != hash || length > Strip::MAX_TILE_BYTES {
        return None;
    }
    lz4_flex::decompress(block, length).ok()
}
