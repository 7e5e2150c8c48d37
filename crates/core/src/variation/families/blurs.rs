//! Variations that scatter points at random.

use std::f32::consts::LOG10_2;

use super::prelude::*;

family! {
    // Uniform in radius and not in area, so the disc is brightest in the middle.
    /// Scatters points over a disc, thickest at its centre.
    blur() passing depth { |_, w, noise| any_direction(noise) * (w * noise.uniform()) }

    /// Scatters points in a bell-shaped cloud.
    gaussian_blur() passing depth { |_, w, noise| any_direction(noise) * (w * bell(noise)) }

    /// Adds a bell-shaped cloud to the point, before the sum.
    pre_blur() { |_, w, noise| any_direction(noise) * (w * bell(noise)) }

    /// Fills a square.
    square() passing depth { |_, w, noise| xy(noise.uniform() - 0.5, noise.uniform() - 0.5) * w }

    /// Fills the slices of a pie.
    pie(slices = 6.0, rotation = 0.0, thickness = 0.5) {
        const spacing = TAU / slices;
        |_, w, noise| {
            let slice = (noise.uniform() * slices + 0.5).trunc();
            let place = noise.uniform().mul_add(thickness, slice);
            direction(place.mul_add(spacing, rotation)) * (w * noise.uniform())
        }
    }

    /// Draws an arch.
    arch() {
        |_, w, noise| {
            let (sin, cos) = sin_cos(noise.uniform() * (w * PI));
            xy(sin, sin * sin / cos) * w
        }
    }

    /// Scales each coordinate at random.
    noise() passing depth {
        |p, w, noise| {
            let factors = any_direction(noise) * (w * noise.uniform());
            xy(p.x * factors.x, p.y * factors.y)
        }
    }

    // The change that a random spin and zoom make to the point; `angle` shares it between them.
    /// Blurs along the radius, or around the origin.
    radial_blur(angle = 0.0) passing depth {
        const spin = w * libm::sin(angle * PI / 2.0);
        const zoom = w * libm::cos(angle * PI / 2.0);
        |p, w, noise| {
            let amount = bell(noise);
            let (sin, cos) = sin_cos(spin * amount);
            p.times(xy(zoom.mul_add(amount, cos - 1.0), sin))
        }
    }

    /// Scatters points along rays.
    rays() {
        |p, w, noise| {
            let slope = tan(noise.uniform() * (w * PI));
            xy(cos(p.x), sin(p.y)) * (w * w * slope / (p.norm() + EPS))
        }
    }

    /// Scatters points along a blade.
    blade() {
        |p, w, noise| {
            let (sin, cos) = sin_cos(noise.uniform() * w * p.radius());
            xy(cos + sin, cos - sin) * (w * p.x)
        }
    }

    /// Scatters points into twin triangles.
    twintrian() {
        |p, w, noise| {
            let (sin, cos) = sin_cos(noise.uniform() * w * p.radius());
            let spread = log2(sin.abs()) * (2.0 * LOG10_2) + cos;
            let spread = V::select(is_positive(sin.abs()), spread, w.splat(-30.0));
            xy(spread, spread - sin * PI) * (w * p.x)
        }
    }

    /// Fills a parabola, by the radius.
    parabola(height = 0.0, width = 0.0) {
        |p, w, noise| {
            let (sin, cos) = sin_cos(p.radius());
            xy(height * sin * sin * noise.uniform(), width * cos * noise.uniform()) * w
        }
    }
}

#[inline(always)]
fn any_direction<V: Real>(noise: &mut impl Noise<V>) -> Pair<V> {
    direction(noise.uniform() * TAU)
}

/// flam3's stand-in for a Gaussian: four uniform numbers, less 2. They are added as integers,
/// which saves three conversions.
#[inline(always)]
fn bell<V: Real>(noise: &mut impl Noise<V>) -> V {
    let mut sum = noise.word() >> 8;
    for _ in 1..4 {
        sum = sum.wrapping_add(noise.word() >> 8);
    }
    V::from_int(sum.wrapping_sub(sum.splat(2 << 24))) * (1.0 / (1 << 24) as f32)
}
