//! Writing a `.hist` file.

use std::io::Write;
use std::path::Path;

use fernery_core::{Cursor, Strip};
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::{MAGIC, VERSION, seal};
use crate::output::{Sink, recipe_of};
use crate::{Error, Plan, Result, Shard, Timings};

pub(crate) struct Writer<'a, W> {
    pub(super) out: W,
    path: &'a Path,
    header_seal: u64,
    /// The bytes written so far.
    pub(super) offset: u64,
    /// The cursor of a finished render.
    end: Cursor,
}

impl<'a, W: Write> Writer<'a, W> {
    /// Writes the header.
    pub fn new(out: W, path: &'a Path, plan: &Plan, shard: Shard) -> Result<Self> {
        let recipe = recipe_of(plan)?;
        let numbers = [VERSION, shard.number(), shard.count(), recipe.len() as u32];
        let header =
            [&MAGIC, numbers.map(u32::to_le_bytes).as_flattened(), recipe.as_bytes()].concat();
        let end = Cursor { finished: plan.strips(), reach: plan.strips(), batches: plan.batches() };
        let mut writer = Self { out, path, header_seal: 0, offset: 0, end };
        writer.header_seal = writer.record(&header)?;
        Ok(writer)
    }

    /// Writes the next strip down.
    pub fn strip(&mut self, strip: &Strip) -> Result<()> {
        let pack = |column| {
            let packed =
                strip.encode_tile(column).map(|bytes| lz4_flex::compress_prepend_size(&bytes));
            let mut packed = packed.unwrap_or_default();
            packed.shrink_to_fit();
            (xxh3_64(&packed), packed)
        };
        let tiles: Vec<(u64, Vec<u8>)> =
            (0..strip.tile_count()).into_par_iter().map(pack).collect();
        let mut table = Vec::new();
        for (hash, packed) in &tiles {
            table.extend((packed.len() as u32).to_le_bytes().into_iter().chain(hash.to_le_bytes()));
        }
        self.record(&table)?;
        tiles.iter().try_for_each(|(_, packed)| self.write(packed))
    }

    /// Ends a file that holds the strips up to `cursor.reach`.
    pub fn trailer(&mut self, Cursor { finished, reach, batches }: Cursor) -> Result<()> {
        self.record([finished as u64, reach as u64, batches].map(u64::to_le_bytes).as_flattened())?;
        Ok(())
    }

    fn record(&mut self, bytes: &[u8]) -> Result<u64> {
        let seal = seal(bytes, self.header_seal, self.offset);
        self.write(bytes)?;
        self.write(&seal.to_le_bytes())?;
        Ok(seal)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.offset += bytes.len() as u64;
        self.out.write_all(bytes).map_err(Error::writing(self.path))
    }
}

impl<W: Write + Send> Sink for Writer<'_, W> {
    fn push(&mut self, strips: Vec<Strip>, _: &mut Timings) -> Result<()> {
        strips.iter().try_for_each(|strip| self.strip(strip))
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        self.trailer(self.end)
    }
}
