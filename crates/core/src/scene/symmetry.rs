//! Mirrored and turned copies of everything that is drawn.

use super::limits::check_signed;
use crate::error::{Result, check_range};
use crate::geometry::Point;

/// Copies of a picture about a centre, as a kaleidoscope makes them. The default makes none.
///
/// It comes after the final map and before the [`Projection`](super::Projection), and walkers know
/// nothing of it. Each point goes to one copy at random, and the picture is exposed as if it had
/// gone to them all. The parts apply in the order of the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symmetry {
    /// The point that the turns and the mirrors leave in place.
    pub center: Point,
    /// What is added to each point before it is copied.
    pub shift: Point,
    /// Degrees by which it is then turned, from x towards y.
    pub rotate: f64,
    /// Whether there is a copy with x reversed.
    pub mirror_x: bool,
    /// Whether there is a copy with y reversed.
    pub mirror_y: bool,
    /// The number of copies that are spread evenly round the centre, with the original among them.
    pub order: u32,
    /// Whether the original is drawn once more beside those, and so has twice their weight.
    pub doubles_original: bool,
}

impl Default for Symmetry {
    fn default() -> Self {
        Self {
            center: Point::default(),
            shift: Point::default(),
            rotate: 0.0,
            mirror_x: false,
            mirror_y: false,
            order: 1,
            doubles_original: false,
        }
    }
}

impl Symmetry {
    /// The greatest [`order`](Self::order).
    pub const MAX_ORDER: u32 = 4096;

    /// Whether it makes no copy and moves no point.
    pub fn is_plain(&self) -> bool {
        *self == Self { center: self.center, ..Self::default() }
    }

    /// How many times each point is drawn.
    pub fn copies(&self) -> u32 {
        let mirrors = u32::from(self.mirror_x) + u32::from(self.mirror_y);
        self.order.saturating_add(self.doubles_original.into()).saturating_mul(1 << mirrors)
    }

    pub(super) fn validate(&self) -> Result<()> {
        let Self { center, shift, .. } = self;
        let coordinates = [center.x, center.y, shift.x, shift.y];
        check_signed(&coordinates.map(|part| ("a coordinate of the symmetry", part)))?;
        check_signed(&[("the symmetry's rotation in degrees", self.rotate)])?;
        check_range("the order of the symmetry", self.order.into(), 1.0..=Self::MAX_ORDER.into())
    }
}
