//! Further systems in the same picture.

use super::color::Palette;
use super::projection::Projection;
use super::system::System;
use crate::geometry::Affine;

/// A system that is drawn into the same histogram as a scene's own, like a second exposure of one
/// film. The scene's system and each layer get equal shares of the iterations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// Its maps and their odds.
    pub system: System,
    /// Its palette, or by default the scene's.
    pub palette: Option<Palette>,
    /// The factor on its colours, from 0 to 1. Its points add to the density in full.
    pub brightness: f64,
    /// How its depth is seen, or by default as the scene's camera sees it.
    pub projection: Option<Projection>,
    /// Moves it in the plane of the picture, after the projection.
    pub placement: Affine,
}

impl Layer {
    /// The most layers that a scene may have beside its own system.
    pub const MAX: usize = 255;

    /// The layer that draws `system` just as the scene draws its own.
    pub fn new(system: System) -> Self {
        let placement = Affine::IDENTITY;
        Self { system, palette: None, brightness: 1.0, projection: None, placement }
    }
}
