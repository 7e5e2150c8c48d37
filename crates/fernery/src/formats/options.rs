//! What a caller may choose about reading.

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
}
