//! Writing a `.hist` file.

use std::io::{self, Write};

use fernery_core::{Cursor, Shard, Strip};
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::layout::{MAGIC, VERSION, checksum};

/// A place in a file that is being written. It does not hold the file, because a checkpoint goes on
/// in a new file from a copy of this place.
#[derive(Clone, Copy)]
pub(crate) struct Writer {
    header_checksum: u64,
    /// The bytes written so far.
    pub(super) offset: u64,
}

impl Writer {
    /// Writes the header.
    pub fn start(out: &mut dyn Write, recipe: &str, shard: Shard) -> io::Result<Self> {
        let numbers = [VERSION, shard.number(), shard.count(), recipe.len() as u32];
        let header =
            [&MAGIC, numbers.map(u32::to_le_bytes).as_flattened(), recipe.as_bytes()].concat();
        let mut writer = Self { header_checksum: 0, offset: 0 };
        writer.header_checksum = writer.record(out, &header)?;
        Ok(writer)
    }

    /// Writes the next strip down.
    pub fn strip(&mut self, out: &mut dyn Write, strip: &Strip) -> io::Result<()> {
        self.encode_strip(strip).iter().try_for_each(|part| out.write_all(part))
    }

    /// The parts of the next strip down, which the caller must write: a table of its tiles, and
    /// then the tiles, packed in parallel.
    pub fn encode_strip(&mut self, strip: &Strip) -> Vec<Vec<u8>> {
        let pack = |column| {
            let encoded = strip.encode_tile(column);
            let mut packed = encoded.map_or_else(Vec::new, |b| lz4_flex::compress_prepend_size(&b));
            packed.shrink_to_fit();
            (xxh3_64(&packed), packed)
        };
        let tiles: Vec<(u64, Vec<u8>)> =
            (0..strip.tile_count()).into_par_iter().map(pack).collect();
        let mut table = Vec::new();
        for (hash, packed) in &tiles {
            table.extend((packed.len() as u32).to_le_bytes());
            table.extend(hash.to_le_bytes());
        }
        table.extend(checksum(&table, self.header_checksum, self.offset).to_le_bytes());
        let tiles = tiles.into_iter().map(|(_, packed)| packed);
        let parts: Vec<Vec<u8>> = std::iter::once(table).chain(tiles).collect();
        self.offset += parts.iter().map(|part| part.len() as u64).sum::<u64>();
        parts
    }

    /// Ends a file that holds the strips up to `cursor.reach`.
    pub fn trailer(mut self, out: &mut dyn Write, cursor: Cursor) -> io::Result<()> {
        let numbers = [cursor.finished as u64, cursor.reach as u64, cursor.batches];
        self.record(out, numbers.map(u64::to_le_bytes).as_flattened()).map(drop)
    }

    /// Writes `bytes` and their checksum, which it returns.
    fn record(&mut self, out: &mut dyn Write, bytes: &[u8]) -> io::Result<u64> {
        let checksum = checksum(bytes, self.header_checksum, self.offset);
        self.write(out, bytes)?;
        self.write(out, &checksum.to_le_bytes())?;
        Ok(checksum)
    }

    fn write(&mut self, out: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
        self.offset += bytes.len() as u64;
        out.write_all(bytes)
    }
}
