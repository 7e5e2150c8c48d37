//! What the reader and the writer of scene files must agree on.

use std::fmt::Debug;

use fernery_core::scene::{BitDepth, Interpolation};

use crate::formats::ParseError;

/// The newest version of the format.
pub(super) const VERSION: u64 = 1;

/// The size of the largest scene file. Parsed TOML takes far more memory than its text, and the
/// largest xaos matrix still fits.
const MAX_BYTES: usize = 8 << 20;

pub(super) const INTERPOLATIONS: &[(&str, Interpolation)] = &[
    ("smooth", Interpolation::Smooth),
    ("step", Interpolation::Step),
    ("linear", Interpolation::Linear),
    ("fine", Interpolation::Fine),
    ("floor", Interpolation::Floor),
    ("nearest", Interpolation::Nearest),
];
pub(super) const BIT_DEPTHS: &[(&str, BitDepth)] =
    &[("8", BitDepth::Eight), ("16", BitDepth::Sixteen)];

pub(super) fn check_size(text: &str) -> Result<(), ParseError> {
    if text.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(ParseError::new(format_args!(
            "a scene file may not be larger than {limit} MiB"
        )));
    }
    Ok(())
}

/// The engine's enums may grow, and a recipe that left a new case out would be wrong in silence.
pub(super) fn unwritable(value: impl Debug) -> ParseError {
    ParseError::new(format_args!("scene files have no way to state {value:?}"))
}
