//! What a caller may choose about reading.

use super::Dialect;

/// How files are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether to leave out, with a warning, what cannot be drawn, instead of refusing the flame.
    pub lenient: bool,
    /// The text of `flam3-palettes.xml`, which flames with a numbered palette need.
    pub palette_library: Option<String>,
    /// The most bytes that reading may hold at once, the text included. A file or an entry that
    /// would need more is refused before the memory is taken.
    pub memory: Option<u64>,
    /// The program whose meaning flames are given; by default the one that wrote each.
    pub dialect: Option<Dialect>,
    /// Whether a flame keeps the depth that its variations give, even if its own camera cannot see
    /// that. It is then slower, but can be looked at from the side.
    pub keep_depth: bool,
}

/// The options that bear on the meaning of a flame.
#[derive(Clone, Copy, Debug)]
pub(super) struct FlameReading {
    pub lenient: bool,
    pub dialect: Option<Dialect>,
    pub keep_depth: bool,
}

impl From<&ReadOptions> for FlameReading {
    fn from(options: &ReadOptions) -> Self {
        Self { lenient: options.lenient, dialect: options.dialect, keep_depth: options.keep_depth }
    }
}
