//! Finding the cause of a picture that shows next to nothing.

use std::f64::consts::LOG2_10;

use fernery_core::scene::{Color, Coloring, Scene};
use fernery_core::{Plan, Warning};

use super::report::Report;
use crate::warning::Blank;

/// A picture is nearly empty if less than this share of it is hit, or covered by dots.
const LEAST_COVERAGE: f64 = 2e-4;

/// A point of the attractor may lie on the corner between this many cells.
const CELLS_AT_A_POINT: u64 = 4;

/// In a picture of fewer cells than this, one point is a visible share.
const SMALLEST_PICTURE: f64 = 256.0;

/// The share of the points below which hardly any can be said to count.
const HARDLY_ANY: f64 = 0.01;

impl Report {
    /// Why the picture shows next to nothing, if it does and the plan has not said so. This must be the report of all of `plan`,
    /// and not of a shard.
    pub fn blank(&self, plan: &Plan) -> Option<Blank> {
        let (scene, pixels) = (plan.scene(), plan.output_size().area());
        let supersample = f64::from(scene.settings.supersample);
        let dot_side = (scene.look.point_size.unwrap_or(0.0) * supersample).max(1.0);
        let is_one_point = dot_side == 1.0
            && self.cells_hit <= CELLS_AT_A_POINT
            && pixels as f64 * supersample * supersample >= SMALLEST_PICTURE;
        let is_empty = is_one_point || self.coverage * dot_side * dot_side < LEAST_COVERAGE;
        let is_flat = self.is_flat && pixels > 1;
        if !is_empty && !is_flat {
            return None;
        }

        // The causes are tried in the order in which they act on a point.
        let Self { iterations, hits, .. } = *self;
        let visible = visible_share(scene);
        Some(if visible < HARDLY_ANY {
            Blank::Opacity
        } else if (hits as f64) < HARDLY_ANY * visible * iterations as f64 {
            Blank::View { hits, iterations }
        } else if is_empty && plan.diagnostics().iter().any(tells_of_a_cycle) {
            return None;
        } else if is_empty && hits > 100 * self.cells_hit {
            Blank::Collapsed
        } else if is_empty {
            Blank::FewPoints { hits }
        } else if hides_in_background(scene) {
            Blank::Palette
        } else if self.coverage > 0.5 && scene.look.brightness_or_default() >= 0.1 {
            Blank::Filled
        } else {
            Blank::Tone
        })
    }
}

/// Whether `warning` already says why the picture is a few dots.
fn tells_of_a_cycle(warning: &Warning) -> bool {
    matches!(warning, Warning::Periodic { .. } | Warning::OneBranch)
}

/// What the mean point counts for, given its map's opacity.
fn visible_share(scene: &Scene) -> f64 {
    let maps = scene.system.maps().iter().zip(scene.system.probabilities(None));
    maps.map(|(map, probability)| probability * libm::pow(map.opacity, LOG2_10)).sum()
}

/// Whether the colours of the palette that the points can take are all the background's.
fn hides_in_background(Scene { system, look, .. }: &Scene) -> bool {
    let palette = look.palette.clone().unwrap_or_default();
    let colors = palette.colors();
    let is_background = |color: &Color| {
        let mut pairs = color.channels().into_iter().zip(look.background.channels());
        pairs.all(|(channel, background)| (channel - background).abs() < 0.01)
    };
    let of_map =
        |map| &colors[((system.color(map) * colors.len() as f64) as usize).min(colors.len() - 1)];
    let is_hidden = match look.coloring {
        Coloring::Map | Coloring::Blend => (0..system.maps().len()).map(of_map).all(is_background),
        _ => colors.iter().all(is_background),
    };
    is_hidden && !look.transparent
}
