//! Facts about flames that both the reader and the writer rely on.

use fernery_core::scene::Interpolation;

/// The number of colours in flam3's palette. Fractorium's may have more.
pub const PALETTE_ENTRIES: usize = 256;

/// The unplotted steps of a fresh walker, which flam3 calls the fuse.
pub const FUSE: u32 = 15;

/// The ways to look a colour up that `palette_mode` cannot name to flam3. A written flame has the
/// nearest mode for other programs, and one of these names in `fernery_lookup`.
pub const LOOKUPS: [(&str, Interpolation); 3] = [
    ("fine", Interpolation::Fine),
    ("floor", Interpolation::Floor),
    ("nearest", Interpolation::Nearest),
];
