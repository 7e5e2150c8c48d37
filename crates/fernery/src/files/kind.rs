//! The kinds of file that a render writes.

use std::path::Path;

use fernery_core::Error as EngineError;

use super::paths::extension;

/// What a render writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// The picture, with its recipe.
    Png,
    /// The hits of each pixel, unfiltered: unsigned 64-bit numbers, with row 0 at the top.
    Npy,
    /// The whole histogram, with its recipe.
    Hist,
}

impl OutputKind {
    /// The kind that the extension of `path` stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, EngineError> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "png" => Ok(Self::Png),
            "npy" => Ok(Self::Npy),
            "hist" => Ok(Self::Hist),
            _ => {
                let allowed = "a .png, .npy or .hist file";
                Err(EngineError::invalid("the output", path.display(), allowed))
            }
        }
    }
}
