//! What each kind of hit adds to a cell.

use std::f64::consts::LOG2_10;

use crate::histogram::{Address, Ink, MAX_INK};
use crate::scene::{Color, Coloring, Interpolation, Look, Scene, Tone};
use crate::walk::Tint;

/// Twelve bits resolve the darkest 8-bit sRGB step in linear light.
const FULL_COLOR: u32 = 4095;

/// The weight of the most opaque hit, when some are not opaque.
const FINE_UNIT: u32 = 4096;

/// The table of inks. A map has `levels` of them in a row, one for each step of the palette.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inks {
    pub table: Vec<Ink>,
    firsts: Vec<u32>,
    pub levels: u32,
    /// The weight of one opaque hit.
    pub unit: u32,
    /// A full channel, for each unit of weight.
    pub full_color: u32,
}

impl Inks {
    pub fn new(scene: &Scene) -> Self {
        let (system, look) = (&scene.system, &scene.look);
        let visibility: Vec<f64> =
            system.maps().iter().map(|map| libm::pow(map.opacity, LOG2_10)).collect();
        let (unit, full_color) = if visibility.iter().all(|&v| v == 0.0 || v == 1.0) {
            (1, FULL_COLOR)
        } else {
            let most = visibility.iter().copied().fold(1.0, f64::max);
            ((f64::from(FINE_UNIT) / most) as u32, MAX_INK / FINE_UNIT)
        };
        let weights: Vec<u32> =
            visibility.iter().map(|v| (v * f64::from(unit)).round() as u32).collect();
        let ink = |weight: u32, color: [f64; 3]| {
            let [r, g, b] = color.map(|v| (v * f64::from(weight * full_color)).round() as u32);
            [weight, r, g, b]
        };
        let palette = look.palette.clone().unwrap_or_default();
        let paint = |place: f64| palette.sample(place, |color| mixing_space(look, color));

        // Maps that each replace a walker's colour leave no blend, and their inks can be exact.
        let is_unmixed = system.maps().iter().all(|map| map.color_speed == 1.0)
            && Tint::of_final_map(system).keep == 1.0;
        if look.coloring != Coloring::Blend || is_unmixed {
            let color = |map| {
                if look.coloring == Coloring::Density { [0.0; 3] } else { paint(system.color(map)) }
            };
            let table = weights.iter().enumerate().map(|(map, &w)| ink(w, color(map))).collect();
            return Self {
                table,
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
        let levels = wanted.min((Address::MAX_INKS / distinct.len()) as u32);
        let shades: Vec<[f64; 3]> =
            (0..levels).map(|level| paint((f64::from(level) + 0.5) / f64::from(levels))).collect();
        let table = distinct.iter().flat_map(|&w| shades.iter().map(move |&shade| ink(w, shade)));
        let first = |weight: &u32| distinct.partition_point(|other| other < weight) as u32 * levels;
        Self {
            table: table.collect(),
            firsts: weights.iter().map(first).collect(),
            levels,
            unit,
            full_color,
        }
    }

    /// The first ink of a map.
    pub fn first(&self, map: usize) -> u32 {
        self.firsts[map]
    }

    pub fn is_visible(&self, map: usize) -> bool {
        self.table[self.first(map) as usize][0] > 0
    }

    /// The level of a blended colour.
    pub fn level(&self, color: f64) -> u32 {
        ((color * f64::from(self.levels)) as u32).min(self.levels - 1)
    }

    /// The ink of a point that `map` gave this blended `color`.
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
