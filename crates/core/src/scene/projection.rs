//! How a camera looks at space: its direction, its perspective and its depth of field.

use super::blur::Blur;
use super::haze::Haze;
use super::limits::check_signed;
use crate::error::Result;

/// How points with a depth become points of the plane. The default looks straight down the depth
/// axis from far away, so it leaves x and y as they are.
///
/// The parts apply in the order of the fields. After the three turns, x and y lie across the line
/// of sight, and the depth grows towards the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Projection {
    /// The depth that the camera is aimed at. The turns are about (0, 0, `height`).
    pub height: f64,
    /// Degrees by which space is turned about the depth axis, from y towards x.
    pub yaw: f64,
    /// Degrees by which it is turned about the y axis, from the depth axis towards x.
    pub bank: f64,
    /// Degrees by which it is turned about the x axis. At 90 the depth axis points up the picture.
    pub pitch: f64,
    /// What is added to x, y and the depth after the turns.
    pub shift: [f64; 3],
    /// The fading of colours with depth.
    pub haze: Haze,
    /// The depth of field.
    pub blur: Blur,
    /// One over the camera's distance: x and y are divided by 1 − `perspective` × depth.
    pub perspective: f64,
    /// Whether points behind the camera are drawn, upside down, as that division leaves them.
    pub shows_behind: bool,
}

impl Projection {
    /// Whether it leaves every x and y as it is.
    pub fn is_plain(&self) -> bool {
        !self.shows_depth() && [self.yaw, self.shift[0], self.shift[1]] == [0.0; 3]
    }

    /// Whether a point's depth makes a difference to the picture.
    pub fn shows_depth(&self) -> bool {
        [self.pitch, self.bank, self.perspective, self.blur.amount, self.haze.density] != [0.0; 5]
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_signed(&[
            ("the camera's height", self.height),
            ("the yaw in degrees", self.yaw),
            ("the bank in degrees", self.bank),
            ("the pitch in degrees", self.pitch),
            ("the perspective", self.perspective),
        ])?;
        check_signed(&self.shift.map(|part| ("a coordinate of the camera's shift", part)))?;
        self.haze.validate()?;
        self.blur.validate()
    }
}
