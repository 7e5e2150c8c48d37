//! A background that changes across the picture.

use super::Color;
use crate::error::Result;

/// A shaded background. It spans the whole picture, whatever its size and whichever region of it is
/// rendered.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Backdrop {
    /// The colours at the top left, top right, bottom left and bottom right.
    pub corners: [Color; 4],
    /// The colour in the middle; by default the mean of the corners. It leaves the edges alone.
    pub center: Option<Color>,
}

impl Backdrop {
    /// The bilinear blend of these `corners`.
    pub const fn new(corners: [Color; 4]) -> Self {
        Self { corners, center: None }
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.corners.iter().chain(&self.center).try_for_each(|color| color.validate("the backdrop"))
    }
}
