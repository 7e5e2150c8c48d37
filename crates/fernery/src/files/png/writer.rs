//! A still picture, encoded a band of rows at a time.

use std::io;
use std::path::Path;

use fernery_core::Plan;
use png::chunk::{self, ChunkType};
use rayon::prelude::*;
use zlib_rs::crc32::crc32;

use super::deflate::Compressor;
use super::header::{encoder, failed};
use crate::error::Result;

/// Makes the parts of a file, which the caller writes in order. The `png` crate compresses and
/// checksums on one thread, so it makes only the header.
pub(crate) struct PngEncoder(Compressor);

impl PngEncoder {
    /// An encoder, and the file's first part. Errors name `path`.
    pub fn start(path: &Path, plan: &Plan) -> Result<(Self, Vec<u8>)> {
        let mut header = Vec::new();
        // The crate's writer ends its file when it is dropped, and that end is taken off again.
        drop(encoder(&mut header, path, plan)?.write_header().map_err(failed(path))?);
        header.truncate(header.strip_suffix(&Self::end()[..]).unwrap_or(&header).len());
        let (pixel_bytes, rows) = (plan.scene().look.pixel_bytes(), plan.output_size().height);
        Ok((Self(Compressor::new(pixel_bytes, plan.row_bytes(), rows as usize)), header))
    }

    /// Takes the next whole rows down, and returns the next parts.
    pub fn push(&mut self, rows: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        Ok(self.0.push(rows)?.into_par_iter().map(|data| framed(chunk::IDAT, &data)).collect())
    }

    /// The file's last part.
    pub fn end() -> Vec<u8> {
        framed(chunk::IEND, &[])
    }
}

/// A chunk: the length of its data, its type, the data, and a checksum of those two.
fn framed(ChunkType(name): ChunkType, data: &[u8]) -> Vec<u8> {
    let checksum = crc32(crc32(0, &name), data);
    [&(data.len() as u32).to_be_bytes(), &name, data, &checksum.to_be_bytes()].concat()
}
