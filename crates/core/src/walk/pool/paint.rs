//! The colours that walkers show, where those are more than a place in the palette.
//!
//! What a walker shows depends only on its map, its place in the palette and the length of its step.
//! So it needs no grouping, and is worked out in a plain loop after the step. That loop is compiled
//! once, and serves every back end and the twin. A scene without paint or haze never runs it.

use crate::grid::{ColorCube, ColorTable, mixing_space};
use crate::scene::{Coloring, Map, Paint, Scene};

/// Red, green and blue, in the space where colours are averaged.
pub(crate) type Rgb = [f32; 3];

/// A map's [`Paint`], with its colours looked up.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    Palette,
    Toward { color: Rgb, share: f32 },
    Distance { start: f32, factor: f32 },
}

impl Rule {
    const KEEP: Self = Self::Toward { color: [0.0; 3], share: 0.0 };
}

/// The paint of a scene's maps, and its haze.
pub(crate) struct Painter {
    pub cube: ColorCube,
    /// The rule of each map, and of each final map.
    pub rules: Vec<Rule>,
    pub final_rules: Vec<Rule>,
    /// Whether any rule needs the length of a step.
    pub measures: bool,
    haze: Option<Rgb>,
    /// The share of the palette that one entry of the cube stands for.
    per_entry: f32,
}

impl Painter {
    /// The painter of `scene`, if it needs one.
    pub fn new(scene: &Scene, color_table: &ColorTable) -> Option<Self> {
        let (cube, Scene { system, look, camera, .. }) = (color_table.cube.clone()?, scene);
        let palette = look.palette.clone().unwrap_or_default();
        let rgb = |color| mixing_space(look, color).map(|channel| channel as f32);
        let own = |place| palette.sample(place, |it| mixing_space(look, it)).map(|v| v as f32);
        let blended = |map: &Map, place: f64| match map.paint {
            Paint::Palette | Paint::Cycle(_) => Rule::Palette,
            Paint::Keep => Rule::KEEP,
            Paint::Toward { color, share } => {
                Rule::Toward { color: color.map_or_else(|| own(place), rgb), share: share as f32 }
            }
            Paint::Distance(factor) => {
                Rule::Distance { start: place as f32, factor: factor as f32 }
            }
        };
        let rule = |(index, map)| match look.coloring {
            Coloring::Blend => blended(map, system.color(index)),
            Coloring::Map => Rule::Toward { color: own(system.color(index)), share: 1.0 },
            _ => Rule::Palette,
        };
        let final_rule = |map: &Map| {
            // A final map with no colour of its own leaves colours alone.
            let has_color = map.color.is_some() || map.formulas().any(|it| it.sets_color());
            match look.coloring {
                Coloring::Blend if has_color || map.paint != Paint::Palette => {
                    blended(map, map.color.unwrap_or(0.0))
                }
                _ => Rule::KEEP,
            }
        };
        let rules: Vec<Rule> = system.maps().iter().enumerate().map(rule).collect();
        let final_rules: Vec<Rule> = system.final_maps().iter().map(final_rule).collect();
        let measures =
            rules.iter().chain(&final_rules).any(|it| matches!(it, Rule::Distance { .. }));
        let haze = Some(camera.projection.haze).filter(|haze| haze.density > 0.0);
        let per_entry = 1.0 / color_table.span as f32;
        Some(Self {
            cube,
            rules,
            final_rules,
            measures,
            haze: haze.map(|it| rgb(it.color)),
            per_entry,
        })
    }

    /// What a walker shows after `rule`, if it showed `shown` and is now at `place` in the palette.
    /// `step` gives how far it has moved along each axis.
    #[inline]
    pub fn paint(
        &self,
        rule: Rule,
        shown: Rgb,
        place: f32,
        step: impl FnOnce() -> [f32; 3],
    ) -> Rgb {
        match rule {
            Rule::Palette => self.cube.palette(place),
            Rule::Toward { color, share } => mix(shown, color, share),
            Rule::Distance { start, factor } => {
                let [x, y, depth] = step();
                self.cube.palette(wrapped(start + factor * (x * x + y * y + depth * depth).sqrt()))
            }
        }
    }

    /// The colour coordinate that plots a hit in the colour `shown`, with a random `word`.
    /// `clarity` is the share of it that the haze lets through, if there is one.
    #[inline]
    pub fn coordinate(&self, shown: Rgb, clarity: f32, word: u32) -> f32 {
        let color = self.haze.map_or(shown, |haze| mix(haze, shown, clarity));
        (self.cube.entry(color, word) as f32 + 0.5) * self.per_entry
    }
}

#[inline]
fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    [0, 1, 2].map(|channel| from[channel] + (to[channel] - from[channel]) * share)
}

/// `place` less its floor. A cast does that without a call, on a processor of any age.
#[inline]
pub(crate) fn wrapped(place: f32) -> f32 {
    let part = place - (place as i32) as f32;
    if part < 0.0 { part + 1.0 } else { part }
}

/// The x, y and depth of some walkers.
pub(super) type Places<'a> = [&'a [f32]; 3];

impl Painter {
    /// Paints every walker by the rule that `rule_of` gives its index, after a step `from` places,
    /// which are read only if the painter [`measures`](Self::measures).
    #[inline(never)]
    pub(super) fn paint_all(
        &self,
        rule_of: impl Fn(usize) -> Rule,
        shown: &mut [Rgb],
        colors: &[f32],
        [from, to]: [Places; 2],
    ) {
        for (i, (shown, &place)) in shown.iter_mut().zip(colors).enumerate() {
            let step = || [0, 1, 2].map(|axis| to[axis][i] - from[axis][i]);
            *shown = self.paint(rule_of(i), *shown, place, step);
        }
    }
}
