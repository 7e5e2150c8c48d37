//! Colouring a point by the step that led to it.
//!
//! A strange attractor has only one map, so the last map applied tells nothing. How far, or which
//! way, a walker has just moved does tell apart the sheets that are folded over each other.

use std::f32::consts::TAU;

use crate::simd::{Real, math};

/// How a step becomes a place in the palette.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StepColor {
    /// The palette spans the lengths from `shortest` to `shortest + 1 / scale`.
    Length { shortest: f32, scale: f32 },
    /// The palette spans one turn from the x axis towards the y axis, and starts at -x.
    Direction,
}

impl StepColor {
    /// The colouring that spreads the palette over the lengths from `shortest` to `longest`.
    pub fn of_lengths(shortest: f64, longest: f64) -> Self {
        // Steps that are all alike get the palette's start, and not a range of rounding errors.
        let range = (longest - shortest).max(1e-4 * longest).max(1e-30);
        Self::Length { shortest: shortest as f32, scale: (1.0 / range) as f32 }
    }

    /// The colour of the step (`dx`, `dy`). It is from 0 to 1, even for a NaN.
    #[inline(always)]
    pub fn of<V: Real>(self, dx: V, dy: V) -> V {
        let color = match self {
            Self::Length { shortest, scale } => (dx.mul_add(dx, dy * dy).sqrt() - shortest) * scale,
            Self::Direction => math::atan2(dy, dx) * (1.0 / TAU) + 0.5,
        };
        color.greater(dx.splat(0.0)).lesser(dx.splat(1.0))
    }
}
