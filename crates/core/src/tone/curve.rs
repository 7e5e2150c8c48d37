//! The tone curves: from a pixel's filtered log density and colour to its levels.

use super::exposure::Exposure;
use crate::scene::{Look, Tone};
use crate::simd::{Real, math};

/// Red, green, blue and straight alpha, as sRGB levels from 0 to 255.
pub(super) type Levels<V> = [V; 4];

/// The power of the log density that an edge's opacity follows. It undoes the logarithm's bend, so
/// that the opacity is the share of the pixel that is covered. Were edges lifted like faint areas,
/// a small picture, which has more of them, would be brighter than a large one.
const EDGE_POWER: f32 = 1.38;

pub(super) struct Curve {
    inverse_gamma: f32,
    /// The base-2 logarithm of the log density below which a pixel is the edge of a solid shape.
    edge: f32,
    transparent: bool,
    flam3: Option<Flam3>,
}

struct Flam3 {
    threshold: f32,
    /// The slope of the straight line below the threshold.
    slope: f32,
    vibrancy: f32,
    highlight_power: f32,
    balance: [f32; 3],
    cover: f32,
    saturation: f32,
    matte: bool,
}

impl Curve {
    pub fn new(look: &Look, exposure: Option<Exposure>) -> Self {
        let edge = exposure.map_or(0.0, |e| {
            look.brightness_or_default() * e.gain() * libm::log1p(e.floor / e.knee())
        });
        let inverse_gamma = 1.0 / look.gamma_or_default();
        let flam3 = match look.tone {
            Tone::Auto => None,
            Tone::Flam3(tone) => Some(Flam3 {
                threshold: tone.gamma_threshold as f32,
                slope: libm::pow(tone.gamma_threshold, inverse_gamma - 1.0).min(1e30) as f32,
                vibrancy: tone.vibrancy as f32,
                highlight_power: tone.highlight_power as f32,
                balance: tone.balance.map(|factor| factor as f32),
                cover: tone.cover as f32,
                saturation: tone.saturation as f32,
                matte: tone.matte,
            }),
        };
        Self {
            inverse_gamma: inverse_gamma as f32,
            edge: libm::log2(edge).clamp(-1000.0, 0.0) as f32,
            transparent: look.transparent,
            flam3,
        }
    }

    /// The levels of a pixel, which may be out of range. A NaN among them stands for 0.
    #[inline(always)]
    pub fn levels<V: Real>(&self, [density, r, g, b]: [V; 4], background: [V; 3]) -> Levels<V> {
        // A filter with negative lobes can overshoot.
        let zero = density.splat(0.0);
        let (density, color) =
            (density.greater(zero), [r.greater(zero), g.greater(zero), b.greater(zero)]);
        match &self.flam3 {
            None => self.automatic(density, color, background),
            Some(flam3) => self.as_flam3(flam3, density, color, background),
        }
    }

    /// The density decides only how opaque the mean colour is, so any background works alike. It is
    /// laid over the background in sRGB, as a viewer lays a transparent picture over one.
    #[inline(always)]
    fn automatic<V: Real>(&self, density: V, mut color: [V; 3], background: [V; 3]) -> Levels<V> {
        let one = density.splat(1.0);
        let log = math::log2(density).greater(one.splat(-1000.0));
        let steeper =
            (log - self.edge).lesser(one.splat(0.0)) * (EDGE_POWER - self.inverse_gamma).max(0.0);
        let alpha = math::exp2(log * self.inverse_gamma + steeper).lesser(one);
        let alpha = V::select(one.splat(0.0).less(density), alpha, one.splat(0.0));
        let per_density = one / density.greater(density.splat(1e-30));
        for (channel, background) in color.iter_mut().zip(background) {
            let mean = srgb((*channel * per_density).lesser(one));
            let laid = (mean - background).mul_add(alpha, background);
            *channel = if self.transparent { mean } else { laid } * 255.0;
        }
        [color[0], color[1], color[2], alpha * 255.0]
    }

    #[inline(always)]
    fn as_flam3<V: Real>(
        &self,
        flam3: &Flam3,
        density: V,
        color: [V; 3],
        background: [V; 3],
    ) -> Levels<V> {
        let (zero, one) = (density.splat(0.0), density.splat(1.0));
        let gamma = density.splat(self.inverse_gamma);
        let power = math::pow(density, gamma).lesser(one.splat(1e30));
        let share = density / flam3.threshold;
        let faded = (one - share) * density * flam3.slope + share * power;
        let curved = V::select(density.less(one.splat(flam3.threshold)), faded, power);
        let alpha = (curved * flam3.cover).lesser(one);
        let [red, green, blue] = flam3.balance;
        let color = [color[0] * red, color[1] * green, color[2] * blue];

        let gain = V::select(zero.less(density), curved / density * (256.0 * flam3.vibrancy), zero);
        let mut levels = flam3.highlights([color[0] * gain, color[1] * gain, color[2] * gain]);
        for ((level, channel), background) in levels.iter_mut().zip(color).zip(background) {
            if flam3.vibrancy != 1.0 {
                *level = *level + math::pow(channel, gamma) * (256.0 * (1.0 - flam3.vibrancy));
            }
            let laid = if self.transparent && !flam3.matte {
                V::select(zero.less(alpha), *level / alpha, zero)
            } else {
                *level + (one - alpha) * (background * 256.0)
            };
            // flam3 truncates where we round.
            *level = laid - 0.5;
        }
        if flam3.saturation != 0.0 {
            levels = flam3.saturated(levels);
        }
        [levels[0], levels[1], levels[2], alpha * 255.0]
    }
}

impl Flam3 {
    /// Changes the HSL saturation, and keeps the hue and the lightness. The hue of grey is red.
    #[inline(always)]
    fn saturated<V: Real>(&self, mut levels: [V; 3]) -> [V; 3] {
        let (zero, full) = (levels[0].splat(0.0), levels[0].splat(255.0));
        for level in &mut levels {
            *level = level.greater(zero).lesser(full);
        }
        let [r, g, b] = levels;
        let (least, most) = (r.lesser(g).lesser(b), r.greater(g).greater(b));
        let (lightness, chroma) = ((least + most) * 0.5, most - least);
        let room = full - (least + most - full).abs();
        let wanted = (chroma + room * self.saturation).greater(zero).lesser(room);
        for (level, of_grey) in levels.iter_mut().zip([1.0, 0.0, 0.0]) {
            let is_grey = chroma.less(zero.splat(0.5));
            let place = V::select(is_grey, zero.splat(of_grey), (*level - least) / chroma);
            *level = lightness + (place - 0.5) * wanted;
        }
        levels
    }

    /// Brings an overexposed colour back towards the gamut.
    #[inline(always)]
    fn highlights<V: Real>(&self, mut levels: [V; 3]) -> [V; 3] {
        let power = self.highlight_power;
        if power <= -1.0 {
            return levels;
        }
        let brightest = levels[0].greater(levels[1]).greater(levels[2]);
        let full = brightest.splat(255.0);
        let fit = full / brightest;
        let saturation = if power >= 0.0 { math::pow(fit, fit.splat(power)) } else { fit };
        for level in &mut levels {
            let tamed = if power >= 0.0 {
                full - (full - *level * fit) * saturation
            } else {
                *level * (fit * (1.0 + power) - power)
            };
            *level = V::select(full.less(brightest), tamed, *level);
        }
        levels
    }
}

/// Encodes linear light from 0 to 1 (IEC 61966-2-1).
#[inline(always)]
fn srgb<V: Real>(light: V) -> V {
    let curved = math::pow(light, light.splat(1.0 / 2.4)) * 1.055 - 0.055;
    V::select(light.at_most(light.splat(0.003_130_8)), light * 12.92, curved)
}
