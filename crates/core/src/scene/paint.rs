//! Colouring rules beyond the palette's blend.

use super::color::Color;
use super::limits::check_signed;
use super::map::Map;
use super::system::System;
use crate::error::{Result, check_range};
use crate::formula::Formula;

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

impl Map {
    /// Whether a walker's place in the palette wraps in this map.
    pub(crate) fn cycles(&self) -> bool {
        matches!(self.paint, Paint::Cycle(_))
    }

    /// Whether the length of its step, in space, sets the colour.
    pub(super) fn measures_steps(&self) -> bool {
        matches!(self.paint, Paint::Distance(_))
    }

    /// Whether it decides if a walker is plotted.
    pub(crate) fn hides(&self) -> bool {
        self.variations
            .iter()
            .any(|it| it.weight() != 0.0 && it.formula().is_some_and(Formula::hides))
    }

    /// Whether it can leave a walker showing another colour than the palette's at its place.
    fn leaves_palette(&self) -> bool {
        match self.paint {
            Paint::Palette | Paint::Cycle(_) => false,
            Paint::Keep => self.color_speed != 0.0 || self.formulas().any(Formula::sets_color),
            Paint::Toward { .. } | Paint::Distance(_) => true,
        }
    }
}

impl System {
    /// Whether its walkers must carry a colour beside their place in the palette.
    pub(crate) fn leaves_palette(&self) -> bool {
        self.all_maps().into_iter().any(Map::leaves_palette)
    }

    /// Whether any map can hide a walker.
    pub(crate) fn hides(&self) -> bool {
        self.all_maps().into_iter().any(Map::hides)
    }

    /// Whether any map cycles through the palette.
    pub(crate) fn cycles(&self) -> bool {
        self.all_maps().into_iter().any(Map::cycles)
    }
}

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
