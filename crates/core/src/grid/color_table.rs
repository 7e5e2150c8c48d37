//! The colour table: what each kind of hit adds to a cell.
//!
//! A cell holds four integer sums: the weight of its hits, and their red, green and blue times that
//! weight. Walkers never work those amounts out. They only name an entry of this table, which keeps
//! a waiting hit small, and lets a tally count hits first and colour them afterwards.
//!
//! When points are coloured by their last map, each map has one entry. When colours are blended,
//! the palette is divided into levels, and there is a run of entries, one for each level, for each
//! distinct opacity among the maps. With paint or haze, the levels are those of a [`ColorCube`]
//! instead. The entries of each layer follow those of the one before.

use std::f64::consts::LOG2_10;

use super::color_cube::ColorCube;
use crate::game::ColorBlend;
use crate::scene::{Color, Coloring, Interpolation, Look, Palette, Scene, System, Tone};

/// What one hit adds to a cell's four sums: its weight, and its red, green and blue times that.
pub(crate) type ColorEntry = [u32; 4];

/// The most that one hit adds to any sum.
pub(crate) const MAX_AMOUNT: u32 = 1 << 16;

/// The most entries in a table. An entry's number shares 32 bits with a cell's place in its tile.
pub(crate) const MAX_ENTRIES: usize = 1 << 18;

/// A channel at full strength, when every hit is opaque. Twelve bits are enough to resolve the
/// darkest step of 8-bit sRGB in linear light.
const FULL_COLOR: u32 = 4095;

/// The weight of the most opaque hit, when some are not opaque.
const FINE_UNIT: u32 = 4096;

/// The entries, and how a hit finds its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColorTable {
    pub entries: Vec<ColorEntry>,
    /// For each map, the number of its first entry.
    firsts: Vec<u32>,
    /// The entries that a map has in a row: 1, or the levels of a blend.
    pub levels: u32,
    /// The levels between the colours 0 and 1. Any further level is for the colour 1 itself.
    pub span: u32,
    /// The weight of one opaque hit.
    pub unit: u32,
    /// What a channel at full strength adds, for each unit of weight.
    pub full_color: u32,
    /// What the levels stand for, if not places in the palette.
    pub cube: Option<ColorCube>,
    /// How the hits of each layer find their entries, which are kept here and not there.
    pub layers: Vec<ColorTable>,
}

impl ColorTable {
    pub fn new(scene: &Scene) -> Self {
        let all: Vec<f64> = scene.systems().flat_map(visibility).collect();
        let units = if all.iter().all(|&v| v == 0.0 || v == 1.0) {
            (1, FULL_COLOR)
        } else {
            let most = all.iter().copied().fold(1.0, f64::max);
            ((f64::from(FINE_UNIT) / most) as u32, MAX_AMOUNT / FINE_UNIT)
        };
        let room = |system: &System| (MAX_ENTRIES * system.maps().len() / all.len()) as u32;
        let mut table = Self::of_system(scene, 1.0, units, room(&scene.system));
        for layer in &scene.layers {
            let mut part = Self::of_system(
                &scene.of_layer(layer),
                layer.brightness,
                units,
                room(&layer.system),
            );
            part.firsts.iter_mut().for_each(|first| *first += table.entries.len() as u32);
            table.entries.append(&mut part.entries);
            table.layers.push(part);
        }
        table
    }

    /// The table of the scene's own system, in at most `room` entries.
    fn of_system(
        scene: &Scene,
        brightness: f64,
        (unit, full_color): (u32, u32),
        room: u32,
    ) -> Self {
        let (system, look) = (&scene.system, &scene.look);
        let weights: Vec<u32> =
            visibility(system).map(|v| (v * f64::from(unit)).round() as u32).collect();
        let entry = |weight: u32, color: [f64; 3]| {
            let [r, g, b] =
                color.map(|v| (v * brightness * f64::from(weight * full_color)).round() as u32);
            [weight, r, g, b]
        };
        let mut palette = look.palette.clone().unwrap_or_default();
        if look.coloring == Coloring::StepDirection {
            palette = palette.closed();
        }
        let palette_color = |place: f64| palette.sample(place, |color| mixing_space(look, color));

        // Maps that each replace a walker's colour leave no blend, and their colour-table entries
        // can be exact.
        let is_unmixed = system.maps().iter().all(|map| map.color_speed == 1.0)
            && ColorBlend::of_final_map(system).keep == 1.0
            && system.final_maps().len() < 2
            && !system.cycles()
            && !system.has_direct_color();
        let is_blended = look.coloring == Coloring::Blend && !is_unmixed;
        if !is_blended && !look.coloring.follows_step() && !scene.is_painted() {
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
                span: 1,
                unit,
                full_color,
                cube: None,
                layers: Vec::new(),
            };
        }
        let mut distinct = weights.clone();
        distinct.sort_unstable();
        distinct.dedup();
        // Where each map keeps a walker's colour or replaces it, whole areas have one colour, and an
        // error in it shows. Few entries are then in use, so a long table costs a pool nothing.
        // Pieces would have to be smaller for it.
        let has_flat_areas = system.maps().iter().all(|map| [0.0, 1.0].contains(&map.color_speed))
            && !(system.has_direct_color() || scene.is_painted())
            && (system.xaos().is_some() || system.affine_maps().is_none());
        let (span, end) = divisions(&palette, if has_flat_areas { 64 } else { 4 });
        let room = room / distinct.len() as u32;
        // Colours pile up at 0 and 1, so the outer levels of a fine palette show those exactly.
        let is_fine = palette.interpolation() == Interpolation::Fine;
        let sampled = |span: u32, count| {
            let place = move |level: u32| match level {
                0 if is_fine => 0.0,
                _ if is_fine && level + 1 == span => 1.0,
                _ => (f64::from(level) + 0.5) / f64::from(span),
            };
            (0..count).map(place).map(palette_color)
        };
        let cube = scene.is_painted().then(|| ColorCube::new(room, sampled(span, span)));
        let span = span.min(room - end);
        let level_colors: Vec<[f64; 3]> =
            cube.as_ref().map_or_else(|| sampled(span, span + end).collect(), ColorCube::colors);
        let levels = level_colors.len() as u32;
        let span = if cube.is_some() { levels } else { span };
        let entries =
            distinct.iter().flat_map(|&w| level_colors.iter().map(move |&color| entry(w, color)));
        let first = |weight: &u32| distinct.partition_point(|other| other < weight) as u32 * levels;
        Self {
            entries: entries.collect(),
            firsts: weights.iter().map(first).collect(),
            levels,
            span,
            unit,
            full_color,
            cube,
            layers: Vec::new(),
        }
    }

    /// The number of the first entry of `map`.
    pub fn first(&self, map: usize) -> u32 {
        self.firsts[map]
    }

    /// Whether the hits of `map` have any weight.
    pub fn is_visible(&self, map: usize) -> bool {
        self.entries[self.first(map) as usize][0] > 0
    }

    /// The level of a blended colour.
    pub fn level(&self, color: f64) -> u32 {
        ((color * f64::from(self.span)) as u32).min(self.levels - 1)
    }

    /// The number of the entry for a point that `map` gave this blended `color`.
    #[inline(always)]
    pub fn number(&self, map: usize, color: f64) -> u32 {
        self.first(map) + if self.levels == 1 { 0 } else { self.level(color) }
    }
}

/// What a point of each map counts for.
fn visibility(system: &System) -> impl Iterator<Item = f64> {
    system.maps().iter().map(|map| libm::pow(map.opacity, LOG2_10))
}

/// The levels that `palette` needs between 0 and 1, and at 1 itself. In a stepped palette a level
/// must not straddle two colours. A gradient needs enough levels between two colours to look smooth,
/// and a fine one has `per_gap` of them.
fn divisions(palette: &Palette, per_gap: u32) -> (u32, u32) {
    let colors = palette.colors().len() as u32;
    let gaps = (colors - 1).max(1);
    match palette.interpolation() {
        Interpolation::Step => (colors, 0),
        Interpolation::Linear => ((4 * colors).max(256), 0),
        Interpolation::Smooth => (colors.max(256), 0),
        Interpolation::Fine => ((per_gap * gaps).max(256), 0),
        Interpolation::Floor => (gaps, 1),
        Interpolation::Nearest => (2 * gaps, 0),
    }
}

/// The channels of `color` in the space where colours are averaged. That is linear light, except
/// under flam3's tone curve, since flam3 averages sRGB values as they are.
pub(crate) fn mixing_space(look: &Look, color: Color) -> [f64; 3] {
    match look.tone {
        Tone::Auto => color.linear(),
        Tone::Flam3(_) => color.channels(),
    }
}
