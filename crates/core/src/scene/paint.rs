//! Colouring rules beyond the palette's blend.

use super::color::Color;
use super::limits::check_signed;
use crate::error::{Result, check_range};

/// What a map does to the colour that a walker shows, under
/// [`Coloring::Blend`](super::Coloring::Blend).
///
/// A walker has a place in the palette, which every map blends towards its own. Usually it shows
/// the palette's colour there, but it can also carry any other colour from step to step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Paint {
    /// It shows the palette at its place.
    #[default]
    Palette,
    /// Its blended place moves on by this step, and wraps from 1 to 0. It shows the palette there.
    Cycle(f64),
    /// It goes on showing what it did.
    Keep,
    /// What it shows moves towards one colour.
    Toward {
        /// That colour, or by default the palette's at the map's own place.
        color: Option<Color>,
        /// How much of the way it moves, from 0 to 1.
        share: f64,
    },
    /// It shows the palette at the map's own place, plus this factor times the length of its step.
    /// The sum wraps from 1 to 0.
    Distance(f64),
}

impl Paint {
    pub(super) fn validate(self) -> Result<()> {
        match self {
            Self::Palette | Self::Keep => Ok(()),
            Self::Cycle(step) => check_range("the step of a colour cycle", step, -1000.0..=1000.0),
            Self::Distance(factor) => check_signed(&[("the factor on a step's length", factor)]),
            Self::Toward { color, share } => {
                color.map_or(Ok(()), |color| color.validate("a map's paint"))?;
                check_range("the share of a map's paint", share, 0.0..=1.0)
            }
        }
    }
}
