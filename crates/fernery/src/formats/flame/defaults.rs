//! Facts about flam3 that both the reader and the writer rely on.

/// The number of colours in flam3's palette. Fractorium's may have more.
pub const PALETTE_ENTRIES: usize = 256;

/// The unplotted steps of a fresh walker, which flam3 calls the fuse.
pub const FUSE: u32 = 15;
