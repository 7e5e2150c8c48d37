//! A PNG's zlib stream, made on every thread.
//!
//! Rows are compressed in segments that end on a byte, so that they can be laid end to end. The
//! segments depend on the picture's width alone, so the file does not depend on threads or bands.

use std::io;

use rayon::prelude::*;
use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

const SEGMENT_BYTES: usize = 128 << 10;

/// Deflate with a 32 KiB window, at its fastest (RFC 1950).
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// An empty block that is marked as the last (RFC 1951).
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];
/// PNG's filter type that predicts a byte from the mean of those left of it and above it.
const AVERAGE: u8 = 3;

pub(super) struct Compressor {
    pixel_bytes: usize,
    row_bytes: usize,
    rows_left: usize,
    /// The last row compressed, and then the rows that do not yet fill a segment.
    held: Vec<u8>,
    /// Of the filtered rows so far, if there are any.
    checksum: Option<u32>,
}

impl Compressor {
    pub fn new(pixel_bytes: usize, row_bytes: usize, rows: usize) -> Self {
        Self { pixel_bytes, row_bytes, rows_left: rows, held: vec![0; row_bytes], checksum: None }
    }

    /// Takes whole rows, and returns the next parts of the stream.
    pub fn push(&mut self, bytes: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let rows: Vec<&[u8]> =
            self.held.chunks(self.row_bytes).chain(bytes.chunks(self.row_bytes)).collect();
        let (length, waiting) = (SEGMENT_BYTES.div_ceil(self.row_bytes), rows.len() - 1);
        let ready = if waiting == self.rows_left { waiting } else { waiting / length * length };
        let segments: Vec<(Vec<u8>, u32, usize)> = (0..ready)
            .into_par_iter()
            .step_by(length)
            .map_init(Segmenter::new, |segmenter, first| {
                segmenter.compress(&rows[first..=ready.min(first + length)], self.pixel_bytes)
            })
            .collect::<io::Result<_>>()?;
        self.held = rows[ready..].concat();
        self.rows_left -= ready;

        let mut parts = Vec::new();
        for (mut part, checksum, length) in segments {
            if self.checksum.is_none() {
                part.splice(..0, ZLIB_HEADER);
            }
            self.checksum =
                Some(adler32_combine(self.checksum.unwrap_or(1), checksum, length as u64));
            parts.push(part);
        }
        if let (0, Some(last), Some(checksum)) = (self.rows_left, parts.last_mut(), self.checksum) {
            last.extend(LAST_BLOCK.into_iter().chain(checksum.to_be_bytes()));
        }
        Ok(parts)
    }
}

struct Segmenter {
    deflate: Deflate,
    filtered: Vec<u8>,
    compressed: Vec<u8>,
}

impl Segmenter {
    fn new() -> Self {
        // A render is flat background and sampling noise, so the only repeats are runs. Looking for
        // nothing else is faster, and gives the same bytes on every processor.
        let config = DeflateConfig {
            level: 1,
            window_bits: -15,
            strategy: Strategy::Rle,
            ..Default::default()
        };
        Self {
            deflate: Deflate::new_with_config(config),
            filtered: Vec::new(),
            compressed: Vec::new(),
        }
    }

    /// Compresses all but the first of `rows`. Also returns the checksum and length of its input.
    fn compress(
        &mut self,
        rows: &[&[u8]],
        pixel_bytes: usize,
    ) -> io::Result<(Vec<u8>, u32, usize)> {
        self.filtered.clear();
        for pair in rows.windows(2) {
            let (above, row) = (pair[0], pair[1]);
            self.filtered.push(AVERAGE);
            let first = row[..pixel_bytes].iter().zip(above);
            self.filtered.extend(first.map(|(byte, above)| byte.wrapping_sub(above / 2)));
            let rest = row[pixel_bytes..].iter().zip(&above[pixel_bytes..]).zip(row);
            self.filtered
                .extend(rest.map(|((byte, &above), left)| byte.wrapping_sub(left.midpoint(above))));
        }
        // The bound is for a finished stream, and the marker of a flush takes a few bytes more.
        self.compressed.resize(zlib_rs::compress_bound(self.filtered.len()) + 64, 0);
        self.deflate.reset();
        let status =
            self.deflate.compress(&self.filtered, &mut self.compressed, DeflateFlush::SyncFlush);
        status.map_err(|cause| io::Error::other(cause.as_str()))?;
        let length = self.deflate.total_out() as usize;
        if length == self.compressed.len() {
            return Err(io::Error::other("the compressor overran its bound"));
        }
        Ok((self.compressed[..length].into(), adler32(1, &self.filtered), self.filtered.len()))
    }
}
