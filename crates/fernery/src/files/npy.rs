//! NumPy's `.npy` files, written a band of rows at a time.

use std::io::{self, Write};

use fernery_core::scene::Size;
use ndarray_npy::WritableElement;
use ndarray_npy::npy::header::{Header, Layout};

/// Starts an array of hits with a row for each of the picture's.
pub(crate) fn write_header(out: &mut dyn Write, size: Size) -> io::Result<()> {
    let header = Header {
        type_descriptor: u64::type_descriptor(),
        layout: Layout::Standard,
        shape: vec![size.height as usize, size.width as usize],
    };
    out.write_all(&header.to_bytes().map_err(io::Error::other)?)
}

/// Adds the next rows down.
pub(crate) fn write_rows(out: &mut dyn Write, hits: &[u64]) -> io::Result<()> {
    u64::write_slice(hits, out).map_err(io::Error::other)
}
