//! Variations that bend each axis by a smooth or periodic function.

use super::prelude::*;

family! {
    /// Takes the sine of each coordinate.
    sinusoidal() passing depth { |p, w| xy(sin(p.x), sin(p.y)) * w }

    /// Wraps x around a cylinder.
    cylinder() { |p, w| xy(sin(p.x), p.y) * w }

    /// Gives sin x / cos y and tan y.
    tangent() {
        |p, w| {
            let (sin_y, cos_y) = sin_cos(p.y);
            xy(sin(p.x), sin_y) * (w / cos_y)
        }
    }

    /// Replaces y by a secant of the radius.
    secant2() {
        |p, w| {
            let cos = cos(w * p.radius());
            xy(p.x, recip(cos) - negate_if(is_negative(cos), w.splat(1.0))) * w
        }
    }

    // Peter de Jong's attractor.
    /// Peter de Jong's map.
    pdj(a = 0.0, b = 0.0, c = 0.0, d = 0.0) passing depth {
        |p, w| xy(sin(a * p.y) - cos(b * p.x), sin(c * p.x) - cos(d * p.y)) * w
    }

    /// Ripples each coordinate with the other, by constants from the map's affine.
    waves() reading affine {
        const scalex = affine.b;
        const scaley = affine.d;
        const freqx = 1.0 / nonzero_square(affine.e);
        const freqy = 1.0 / nonzero_square(affine.f);
        |p, w| ripple(p, xy(scalex, scaley), xy(p.y * freqx, p.x * freqy)) * w
    }

    /// Ripples each coordinate with the other.
    waves2(freqx = 0.0, scalex = 0.0, freqy = 0.0, scaley = 0.0) passing depth {
        |p, w| ripple(p, xy(scalex, scaley), xy(p.y * freqx, p.x * freqy)) * w
    }

    /// Jitters each coordinate by a tangent of the other, by constants from the map's affine.
    popcorn() reading affine {
        const x = affine.e;
        const y = affine.f;
        |p, w| ripple(p, xy(x, y), xy(tan(p.y * 3.0), tan(p.x * 3.0))) * w
    }

    /// Jitters each coordinate by a tangent of the other.
    popcorn2(x = 0.0, y = 0.0, c = 0.0) {
        |p, w| ripple(p, xy(x, y), xy(tan(p.y * c), tan(p.x * c))) * w
    }

    /// Ripples each coordinate with the other, and more so far out.
    auger(sym = 0.0, weight = 0.5, freq = 1.0, scale = 1.0) passing depth {
        |p, w| {
            let heights = xy((scale * 0.5 + p.x.abs()) * sym, scale * 0.5 + p.y.abs());
            ripple(p, heights * weight, p.swapped() * freq) * w
        }
    }

    // A Gaussian bump along each axis.
    /// Raises a bell-shaped bump along each axis.
    curve(xamp = 0.0, yamp = 0.0, xlength = 1.0, ylength = 1.0) {
        const x_decay = -1.0 / (xlength * xlength).max(1e-20);
        const y_decay = -1.0 / (ylength * ylength).max(1e-20);
        |p, w| (p + xy(xamp * exp(p.y * p.y * x_decay), yamp * exp(p.x * p.x * y_decay))) * w
    }

    // Mirrors what lies between a damped wave and its reflection.
    /// Mirrors the band that lies within a damped wave.
    oscilloscope(
        separation = 1.0,
        frequency = std::f64::consts::PI,
        amplitude = 1.0,
        damping = 0.0,
    ) {
        const pulsatance = TAU * frequency;
        |p, w| {
            let envelope = amplitude * exp(-damping * p.x.abs());
            let trace = envelope.mul_add(cos(pulsatance * p.x), separation);
            xy(p.x, negate_if(p.y.abs().at_most(trace), p.y)) * w
        }
    }
}

/// Shifts each coordinate by its own sine wave.
#[inline(always)]
fn ripple<V: Real>(p: Pair<V>, heights: Pair<V>, phases: Pair<V>) -> Pair<V> {
    xy(sin(phases.x).mul_add(heights.x, p.x), sin(phases.y).mul_add(heights.y, p.y))
}
