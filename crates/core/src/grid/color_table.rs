//! What each kind of hit adds to a cell.

use std::f64::consts::LOG2_10;

use crate::game::ColorBlend;
use crate::scene::{Color, Coloring, Interpolation, Look, Scene, Tone};

/// What one hit adds to a cell's four sums: its weight, and its red, green and blue times that.
pub(crate) type ColorEntry = [u32; 4];

/// The most that one hit adds to any sum.
pub(crate) const MAX_AMOUNT: u32 = 1 << 16;

/// The most entries in a table. An entry's number shares 32 bits with a cell's place in its tile.
pub(crate) const MAX_ENTRIES: usize = 1 << 18;

/// Twelve bits resolve the darkest 8-bit sRGB step in linear light.
const FULL_COLOR: u32 = 4095;

/// The weight of the most opaque hit, when some are not opaque.
const FINE_UNIT: u32 = 4096;

/// The table of colour-table entries. A map has `levels` of them in a row, one for each step of the
/// palette.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColorTable {
    pub entries: Vec<ColorEntry>,
    firsts: Vec<u32>,
    pub levels: u32,
    /// The weight of one opaque hit.
    pub unit: u32,
    /// A full channel, for each unit of weight.
    pub full_color: u32,
}

impl ColorTable {
    pub fn new(scene: &Scene) -> Self {
        let (system, look) = (&scene.system, &scene.look);
        let visibility: Vec<f64> =
            system.maps().iter().map(|map| libm::pow(map.opacity, LOG2_10)).collect();
        let (unit, full_color) = if visibility.iter().all(|&v| v == 0.0 || v == 1.0) {
            (1, FULL_COLOR)
        } else {
            let most = visibility.iter().copied().fold(1.0, f64::max);
            ((f64::from(FINE_UNIT) / most) as u32, MAX_AMOUNT / FINE_UNIT)
        };
        let weights: Vec<u32> =
            visibility.iter().map(|v| (v * f64::from(unit)).round() as u32).collect();
        let entry = |weight: u32, color: [f64; 3]| {
            let [r, g, b] = color.map(|v| (v * f64::from(weight * full_color)).round() as u32);
            [weight, r, g, b]
        };
        let palette = look.palette.clone().unwrap_or_default();
        let palette_color = |place: f64| palette.sample(place, |color| mixing_space(look, color));

        // Maps that each replace a walker's colour leave no blend, and their colour-table entries
        // can be exact.
        let is_unmixed = system.maps().iter().all(|map| map.color_speed == 1.0)
            && ColorBlend::of_final_map(system).keep == 1.0;
        if look.coloring != Coloring::Blend || is_unmixed {
            let color = |map| {
                if look.coloring == Coloring::Density {
                    [0.0; 3]
                } else {
                    palette_color(system.color(map))
                }
            };
            let entries =
                weights.iter().enumerate().map(|(map, &w)| entry(w, color(map))).collect();
            return Self {
                entries,
                firsts: (0..weights.len() as u32).collect(),
                levels: 1,
                unit,
                full_color,
            };
        }
        let mut distinct = weights.clone();
        distinct.sort_unstable();
        distinct.dedup();
        // A level must not straddle a step of the palette, and a slope needs several.
        let colors = palette.colors().len() as u32;
        let wanted = match palette.interpolation() {
            Interpolation::Step => colors,
            Interpolation::Linear => (4 * colors).max(256),
            Interpolation::Smooth => colors.max(256),
        };
        let levels = wanted.min((MAX_ENTRIES / distinct.len()) as u32);
        let level_colors: Vec<[f64; 3]> = (0..levels)
            .map(|level| palette_color((f64::from(level) + 0.5) / f64::from(levels)))
            .collect();
        let entries =
            distinct.iter().flat_map(|&w| level_colors.iter().map(move |&color| entry(w, color)));
        let first = |weight: &u32| distinct.partition_point(|other| other < weight) as u32 * levels;
        Self {
            entries: entries.collect(),
            firsts: weights.iter().map(first).collect(),
            levels,
            unit,
            full_color,
        }
    }

    /// The first colour-table entry of a map.
    pub fn first(&self, map: usize) -> u32 {
        self.firsts[map]
    }

    pub fn is_visible(&self, map: usize) -> bool {
        self.entries[self.first(map) as usize][0] > 0
    }

    /// The level of a blended colour.
    pub fn level(&self, color: f64) -> u32 {
        ((color * f64::from(self.levels)) as u32).min(self.levels - 1)
    }

    /// The colour-table entry of a point that `map` gave this blended `color`.
    #[inline(always)]
    pub fn number(&self, map: usize, color: f64) -> u32 {
        self.first(map) + if self.levels == 1 { 0 } else { self.level(color) }
    }
}

/// The channels that are averaged: linear light, except that flam3 averages them as they are.
pub(crate) fn mixing_space(look: &Look, color: Color) -> [f64; 3] {
    match look.tone {
        Tone::Auto => color.linear(),
        Tone::Flam3(_) => color.channels(),
    }
}
