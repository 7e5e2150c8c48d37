//! The fading of colours with depth.

use super::color::Color;
use super::limits::check_signed;
use crate::error::{Result, check_range};

/// Fading with depth. A point that lies d beyond `start` keeps exp(−`density` d²) of its own colour,
/// and takes the rest from the haze. The default has no density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Haze {
    /// How fast colours fade.
    pub density: f64,
    /// The depth, as the camera sees it, below which they do.
    pub start: f64,
    /// What they fade to.
    pub color: Color,
}

impl Default for Haze {
    fn default() -> Self {
        Self { density: 0.0, start: 0.0, color: Color::BLACK }
    }
}

impl Haze {
    pub(super) fn validate(&self) -> Result<()> {
        check_range("the density of the haze", self.density, 0.0..=1e9)?;
        check_signed(&[("the start of the haze", self.start)])?;
        self.color.validate("the haze")
    }
}
