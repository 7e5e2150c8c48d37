//! NumPy's `.npy` files, written a band of rows at a time.

use std::io::{self, Write};

use fernery_core::scene::Size;
use ndarray_npy::WritableElement;
use ndarray_npy::npy::header::{Header, Layout};
use rayon::prelude::*;

/// Starts an array of hits with a row for each of the picture's.
pub(crate) fn write_header(out: &mut dyn Write, size: Size) -> io::Result<()> {
    let header = Header {
        type_descriptor: u64::type_descriptor(),
        layout: Layout::Standard,
        shape: vec![size.height as usize, size.width as usize],
    };
    out.write_all(&header.to_bytes().map_err(io::Error::other)?)
}

/// The bytes that follow the header.
pub(crate) fn bytes_of(size: Size) -> u64 {
    size.area() * size_of::<u64>() as u64
}

/// The bytes of each of the `rows`, in the processor's own order, which the header names.
pub(crate) fn encode_rows(rows: Vec<Vec<u64>>) -> Vec<Vec<u8>> {
    let bytes = |row: Vec<u64>| row.into_iter().map(u64::to_ne_bytes).collect::<Vec<_>>();
    rows.into_par_iter().map(|row| bytes(row).into_flattened()).collect()
}
