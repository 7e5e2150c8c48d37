//! Depth of field: how far a point that is out of focus is scattered, and in what shape.

use super::limits::{LIMIT, check_signed};
use crate::error::{Result, check_range};

/// A depth of field. Each point is moved to a random place in a copy of the aperture, whose radius
/// is [`amount`](Self::amount) times the point's distance from the [`focus`](Self::focus).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blur {
    /// The radius for each unit of distance from the focus. At 0 everything is sharp.
    pub amount: f64,
    /// What is sharp.
    pub focus: Focus,
    /// The half-axes a and b of an ellipse about the line of sight. The radius is multiplied by
    /// (x/a)² + (y/b)², which keeps the middle of the picture sharp.
    pub ellipse: Option<[f64; 2]>,
    /// The shape that a point is spread into.
    pub aperture: Aperture,
    /// Degrees by which the aperture is turned, from x towards y.
    pub rotate: f64,
    /// The share of the points whose aperture is shrunk by a random factor, from 0 to 1. At 0 the
    /// shape has a hard edge, and at 1 it fades outwards from a bright middle.
    pub fade: f64,
}

/// Where a picture is sharp, in the camera's coordinates: after its turns and its shift.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Focus {
    /// At this depth.
    Plane(f64),
    /// At this depth, and at any that is nearer to the camera.
    Foreground(f64),
    /// About a point.
    Point {
        /// Its x, y and depth.
        center: [f64; 3],
        /// The distance up to which the blur is held back. The inner five ninths are quite sharp.
        radius: f64,
        /// The distance is taken as this root of its square, so 2 gives the true one.
        root: f64,
    },
}

/// The shape of a point that is out of focus, before it [fades](Blur::fade).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Aperture {
    /// The unit circle, which fading fills.
    #[default]
    Ring,
    /// The unit disc, in which a radius is acos(2uᵖ − 1)/π for a uniform u.
    Disc {
        /// The power p. A greater one moves the light outwards.
        power: f64,
    },
    /// A rectangle of height 1.
    Rectangle {
        /// Its extent along x.
        width: f64,
    },
    /// A star whose tips are on the unit circle.
    Star {
        /// The number of tips.
        tips: u32,
        /// The radius of the corners between them.
        inner: f64,
    },
    /// Two halves of ellipses, which mirror each other in the x axis.
    Heart {
        /// Degrees by which each ellipse leans. 45 is usual.
        lean: f64,
        /// Its length over its width. 1.5 is usual.
        stretch: f64,
    },
}

impl Default for Blur {
    fn default() -> Self {
        Self {
            amount: 0.0,
            focus: Focus::Plane(0.0),
            ellipse: None,
            aperture: Aperture::Ring,
            rotate: 0.0,
            fade: 1.0,
        }
    }
}

impl Blur {
    pub(super) fn validate(&self) -> Result<()> {
        check_range("the amount of blur", self.amount, 0.0..=LIMIT)?;
        check_range("the blur's fade", self.fade, 0.0..=1.0)?;
        check_signed(&[("the aperture's rotation in degrees", self.rotate)])?;
        for &half_axis in self.ellipse.iter().flatten() {
            check_range("a half-axis of the blur's ellipse", half_axis, 1.0 / LIMIT..=LIMIT)?;
        }
        self.focus.validate()?;
        self.aperture.validate()
    }
}

impl Focus {
    fn validate(self) -> Result<()> {
        match self {
            Self::Plane(depth) | Self::Foreground(depth) => {
                check_signed(&[("the depth of the focus", depth)])
            }
            Self::Point { center, radius, root } => {
                check_signed(&center.map(|part| ("a coordinate of the focus", part)))?;
                check_range("the radius of the focus", radius, 0.0..=LIMIT)?;
                check_range("the root of the focus", root, 1e-3..=1e3)
            }
        }
    }
}

impl Aperture {
    fn validate(self) -> Result<()> {
        match self {
            Self::Ring => Ok(()),
            Self::Disc { power } => check_range("the disc's power", power, 0.0..=LIMIT),
            Self::Rectangle { width } => check_signed(&[("the rectangle's width", width)]),
            Self::Star { tips, inner } => {
                check_range("the number of the star's tips", tips.into(), 1.0..=1024.0)?;
                check_signed(&[("the star's inner radius", inner)])
            }
            Self::Heart { lean, stretch } => {
                check_signed(&[("the heart's lean", lean), ("the heart's stretch", stretch)])
            }
        }
    }
}
