//! The logarithm: from a cell's sums to its log density and its colour.
//!
//! An attractor's density spans many powers of ten, so brightness follows its logarithm, as in the
//! flame algorithm. A cell's colour sums are scaled by the same factor as its weight, which keeps
//! its mean colour. Density is measured as a share of the whole measure per unit of the plane's
//! area, so more iterations or more pixels do not change the brightness.

use super::buffer::Sums;
use super::setup::ToneSetup;
use crate::grid::mixing_space;
use crate::scene::{Coloring, Flam3Tone, Mixer, Samples, Tone};
use crate::simd::{Isa, LANES, Real, math};

/// Steps in the table that colours by density.
const RAMP: usize = 1024;

/// With automatic exposure a cell may be this much brighter than full. A line one cell wide then
/// shows at about full strength, while a bright spot cannot bleed through the filter's tails.
const HEADROOM: f32 = 2.0;

/// The log density of a cell of weight w is `gain` ln(1 + `per_weight` w).
pub(super) struct LogDensity {
    per_weight: f32,
    gain: f32,
    /// The greatest log density.
    ceiling: f32,
    /// What one hit adds to the logarithm's argument, which sets the size of the noise. It is 0
    /// where the bias of that noise is not corrected: for dots, for a depth and under flam3's
    /// curve.
    grain: f32,
    /// A cell of n hits gains `glow` / (n + 1), and one hit has the weight `unit`.
    glow: f32,
    unit: f32,
    mixer: Option<Mixer>,
    /// Brings a colour sum to the scale of the weight.
    per_color: f32,
    /// The colour for each log density from 0 to `full`, when colouring by density.
    ramp: Option<Box<[Sums]>>,
    full: f32,
}

impl LogDensity {
    pub fn new(setup: &ToneSetup) -> Self {
        let (look, color_table, scale) = (&setup.scene.look, setup.color_table, setup.grid.scale);
        // The share of the measure per unit of area that one hit in a cell stands for.
        let per_hit = setup.point_mass * scale * scale;
        let brightness = look.brightness_or_default();
        let Flam3Tone { contrast, glow, .. } = match look.tone {
            Tone::Flam3(tone) => tone,
            Tone::Auto => Flam3Tone::default(),
        };
        let cells = setup.size().area() as f64 * f64::from(setup.grid.supersample.pow(2));
        let (per_hit, gain, ceiling, full) = match setup.exposure {
            Some(exposure) => {
                (per_hit / exposure.knee(), brightness * exposure.gain(), HEADROOM, 1.0)
            }
            None => {
                let gain = brightness * 268.0 / 256.0 * contrast;
                (per_hit / contrast, gain, f32::MAX, 2.0 * brightness as f32)
            }
        };
        let is_poisson = setup.exposure.is_some()
            && look.point_size.is_none()
            && !matches!(setup.scene.settings.samples, Some(Samples::Depth(_)));
        let palette = look.palette.clone().unwrap_or_default();
        let ramp_color = |step: usize| {
            let place = step as f64 / (RAMP - 1) as f64;
            let [r, g, b] = palette.sample(place, |color| mixing_space(look, color));
            [1.0, r as f32, g as f32, b as f32]
        };
        let per_hit = per_hit.min(1e15);
        Self {
            per_weight: (per_hit / f64::from(color_table.unit)) as f32,
            gain: gain as f32,
            ceiling,
            grain: if is_poisson { per_hit as f32 } else { 0.0 },
            glow: (glow * setup.point_mass * cells) as f32,
            unit: color_table.unit as f32,
            mixer: look.mixer.clone(),
            per_color: 1.0 / color_table.full_color as f32,
            ramp: (look.coloring == Coloring::Density).then(|| (0..RAMP).map(ramp_color).collect()),
            full,
        }
    }

    /// The log density of a cell of this `weight`.
    #[inline(always)]
    fn of<V: Real>(&self, weight: V) -> V {
        let x = (weight * self.per_weight).lesser(weight.splat(1e18));
        let sum = x + 1.0;
        // Scaling by x / (sum - 1) undoes the rounding of the sum, which would swamp a small x.
        let log = V::select(sum.equals(x.splat(1.0)), x, math::ln(sum) * (x / (sum - 1.0)));
        // The logarithm of a noisy count is too low on average, by half its variance times the
        // curvature. Adding that back keeps a short render as bright as a long one.
        let bias = x * (0.5 * self.grain) / (sum * sum);
        let density = ((log + bias) * self.gain).lesser(x.splat(self.ceiling));
        if self.glow == 0.0 {
            return density;
        }
        // A fraction of a hit stands for the chance of a whole one.
        let (hits, one) = (weight / self.unit, x.splat(1.0));
        density + hits.lesser(one) * self.glow / (hits.greater(one) + 1.0)
    }

    /// Replaces each cell's weight with its log density, and scales its colours to match.
    #[inline(always)]
    pub fn apply<I: Isa>(&self, isa: I, cells: &mut [Sums]) {
        let (runs, rest) = cells.as_chunks_mut::<LANES>();
        for run in runs {
            self.apply_to_run(isa, run);
        }
        let mut run = [[0.0; 4]; LANES];
        run[..rest.len()].copy_from_slice(rest);
        self.apply_to_run(isa, &mut run);
        rest.copy_from_slice(&run[..rest.len()]);
    }

    #[inline(always)]
    fn apply_to_run<I: Isa>(&self, isa: I, cells: &mut [Sums; LANES]) {
        let mut weights = [0.0; LANES];
        for (weight, cell) in weights.iter_mut().zip(&*cells) {
            *weight = cell[0];
        }
        if weights.iter().fold(0, |all, weight| all | weight.to_bits()) == 0 {
            return;
        }
        let mut factors = [0.0; LANES];
        for lane in (0..LANES).step_by(I::WIDTH) {
            let weight = isa.load(&weights[lane..]);
            let density = self.of(weight);
            let factor = if self.ramp.is_some() { density } else { density / weight };
            I::Real::select(isa.splat(0.0).less(weight), factor, weight)
                .store(&mut factors[lane..]);
        }
        for (cell, factor) in cells.iter_mut().zip(factors) {
            let [w, r, g, b] = match &self.ramp {
                Some(ramp) => ramp[((factor / self.full * RAMP as f32) as usize).min(RAMP - 1)],
                None => {
                    let ([w, r, g, b], scale) = (*cell, self.per_color);
                    [w * 1.0, r * scale, g * scale, b * scale]
                }
            };
            *cell = [w * factor, r * factor, g * factor, b * factor];
        }
        if let Some(mixer) = &self.mixer {
            mix(mixer, cells);
        }
    }
}

/// Passes the mean colour of each cell through `mixer`.
#[inline(never)]
fn mix(mixer: &Mixer, cells: &mut [Sums]) {
    for [density, color @ ..] in cells.iter_mut().filter(|cell| cell[0] != 0.0) {
        let mixed = mixer.apply(color.map(|channel| (channel / *density).into()));
        *color = mixed.map(|channel| channel as f32 * *density);
    }
}
