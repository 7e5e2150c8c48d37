//! Flame files, as flam3, Apophysis, Fractorium and JWildfire write them.

use super::{Entry, ParseError, Written};
use crate::Scene;

/// How flames are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether to leave out, with a warning, what cannot be drawn, instead of refusing the flame.
    pub lenient: bool,
    /// The text of `flam3-palettes.xml`, which flames with a numbered palette need.
    pub palette_library: Option<String>,
}

/// Reads every flame in `text`. A faulty flame leaves the others usable.
pub fn read(_text: &str, _options: &Options) -> Result<Vec<Entry>, ParseError> {
    Err(ParseError::new("flames cannot be read yet"))
}

/// Writes `scene` as a flame that flam3 can render.
pub fn write(_scene: &Scene) -> Result<Written, ParseError> {
    Err(ParseError::new("flames cannot be written yet"))
}

/// Whether reading `text` may need [`Options::palette_library`].
pub fn mentions_numbered_palette(_text: &str) -> bool {
    false
}
