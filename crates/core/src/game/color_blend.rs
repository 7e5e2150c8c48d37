//! What maps do to a walker's colour.
//!
//! As in the flame algorithm, a walker carries a colour coordinate, which is a place in the palette
//! from 0 to 1. Each map moves it part of the way towards the map's own colour. That is an affine
//! map of one dimension, so a sequence of maps composes into a single blend.

use crate::scene::{Map, Paint, System};

/// What a map does to a blended colour c: it becomes `keep` c + `add`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ColorBlend {
    pub keep: f64,
    pub add: f64,
}

impl ColorBlend {
    /// The blend that changes no colour.
    pub const NONE: Self = Self { keep: 1.0, add: 0.0 };

    pub fn of_map(system: &System, index: usize) -> Self {
        let map = &system.maps()[index];
        Self::towards(system.color(index), map.color_speed).with_cycle_of(map)
    }

    /// The blend of the first final map, if there is one.
    pub fn of_final_map(system: &System) -> Self {
        system.final_map().map_or(Self::NONE, Self::of_final)
    }

    /// A final map with no colour of its own leaves colours alone.
    pub fn of_final(map: &Map) -> Self {
        map.color
            .map_or(Self::NONE, |color| Self::towards(color, map.color_speed))
            .with_cycle_of(map)
    }

    /// Adds the step of a map that cycles. Wrapping the result is left to the walker.
    fn with_cycle_of(self, map: &Map) -> Self {
        match map.paint {
            Paint::Cycle(step) => Self { add: self.add + step, ..self },
            _ => self,
        }
    }

    fn towards(color: f64, speed: f64) -> Self {
        Self { keep: 1.0 - speed, add: speed * color }
    }

    pub fn apply(self, color: f64) -> f64 {
        self.keep * color + self.add
    }

    /// The colour blend of `inner` and then `self`.
    pub fn after(self, inner: Self) -> Self {
        Self { keep: self.keep * inner.keep, add: self.apply(inner.add) }
    }
}
