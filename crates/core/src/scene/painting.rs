//! What a scene's paint, haze and hidden points ask of its walkers.

use super::Scene;
use super::look::Coloring;
use super::map::Map;
use super::paint::Paint;
use super::system::System;
use crate::error::{Error, Result};
use crate::formula::Formula;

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

impl Scene {
    /// Whether the hits of its own system can have colours that are not in the palette.
    pub(crate) fn is_painted(&self) -> bool {
        let is_hazy = self.camera.projection.haze.density > 0.0;
        (self.look.coloring == Coloring::Blend && self.system.leaves_palette())
            || (self.look.coloring != Coloring::Density && is_hazy)
    }

    /// What it has that only a pool of walkers can draw, if anything.
    pub(crate) fn pool_only_part(&self) -> Option<&'static str> {
        let cycles = self.look.coloring == Coloring::Blend && self.system.cycles();
        let parts = [
            (!self.layers.is_empty(), "layers"),
            (self.is_painted(), "paint or haze"),
            (cycles, "a colour cycle"),
            (self.system.hides(), "a variation that hides points"),
        ];
        parts.into_iter().find_map(|(is_present, part)| is_present.then_some(part))
    }

    /// Checks that a final map is applied by chance only in the plain game, which alone can do that.
    pub(super) fn validate_final_chance(&self) -> Result<()> {
        let is_by_chance = |map: &Map| map.opacity > 0.0 && map.opacity < 1.0;
        if let Some(map) = self.system.final_map().filter(|map| is_by_chance(map))
            && (self.is_painted() || map.cycles() || self.system.hides())
        {
            let allowed = "0 or 1 with paint, haze, a colour cycle or hidden points";
            return Err(Error::invalid("the opacity of the final map", map.opacity, allowed));
        }
        Ok(())
    }
}
