//! A still picture, written a band of rows at a time.

use std::io::Write;
use std::path::Path;

use fernery_core::Plan;
use png::chunk;

use super::deflate::Compressor;
use super::header::{encoder, failed};
use crate::error::{Error, Result};

/// The `png` crate compresses on one thread, so this writer does that part itself.
pub(crate) struct PngWriter<'a, W: Write> {
    writer: png::Writer<W>,
    /// What errors call the output.
    path: &'a Path,
    compressor: Compressor,
}

impl<'a, W: Write> PngWriter<'a, W> {
    /// Writes the header.
    pub fn new(out: W, path: &'a Path, plan: &Plan) -> Result<Self> {
        let writer = encoder(out, path, plan)?.write_header().map_err(failed(path))?;
        let (pixel_bytes, rows) = (plan.scene().look.pixel_bytes(), plan.output_size().height);
        let compressor = Compressor::new(pixel_bytes, plan.row_bytes(), rows as usize);
        Ok(Self { writer, path, compressor })
    }

    /// Writes the next whole rows down.
    pub fn write_rows(&mut self, rows: &[u8]) -> Result<()> {
        for part in self.compressor.push(rows).map_err(Error::writing(self.path))? {
            self.writer.write_chunk(chunk::IDAT, &part).map_err(failed(self.path))?;
        }
        Ok(())
    }

    /// Ends the file. Dropping the writer would do so too, but would swallow any error.
    pub fn finish(self) -> Result<()> {
        self.writer.finish().map_err(failed(self.path))
    }
}
