//! Variations that work in polar coordinates: twists, fans and discs.

use super::prelude::*;

family! {
    /// Turns each point by the square of its radius.
    swirl() passing depth { |p, w| p.times(direction(p.norm()).swapped()) * w }

    /// Doubles the angle.
    horseshoe() passing depth {
        |p, w| xy((p.x - p.y) * (p.x + p.y), p.x * p.y * 2.0) * (w / (p.radius() + EPS))
    }

    /// Unrolls the angle along x, and the radius along y.
    polar() passing depth { |p, w| xy(p.bearing() * FRAC_1_PI, p.radius() - 1.0) * w }

    /// Unrolls the angle along x, and the radius's logarithm along y.
    polar2() passing depth { |p, w| xy(p.bearing(), ln(p.norm()) * 0.5) * (w * FRAC_1_PI) }

    /// Shears the angle both ways by the radius.
    handkerchief() {
        |p, w| {
            let (bearing, radius) = (p.bearing(), p.radius());
            xy(sin(bearing + radius), cos(bearing - radius)) * (w * radius)
        }
    }

    /// Mixes the cubes of the two waves of `handkerchief`.
    ex() {
        |p, w| {
            let (bearing, radius) = (p.bearing(), p.radius());
            let (a, b) = (sin(bearing + radius), cos(bearing - radius));
            let (a, b) = (a * a * a, b * b * b);
            xy(a + b, a - b) * (w * radius)
        }
    }

    /// Multiplies the angle by the radius.
    heart() {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius * p.bearing());
            xy(sin, -cos) * (w * radius)
        }
    }

    /// Swaps the angle and the radius.
    disc() passing depth { |p, w| direction(p.radius() * PI).swapped() * (p.bearing() * (w * FRAC_1_PI)) }

    /// A `disc` with a rate and a twist.
    disc2(rot = 0.0, twist = 0.0) {
        const overwind = 1.0 + twist - twist.clamp(-TAU, TAU);
        const shift_x = (libm::cos(twist) - 1.0) * overwind;
        const shift_y = libm::sin(twist) * overwind;
        |p, w| {
            let spoke = direction((p.x + p.y) * (rot * PI)).swapped() + xy(shift_x, shift_y);
            spoke * (p.bearing() * (w * FRAC_1_PI))
        }
    }

    /// Winds the inverted plane into a spiral.
    spiral() passing depth {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius + EPS);
            (p.swapped() * recip(radius) + xy(sin, -cos)) * (w / (radius + EPS))
        }
    }

    /// Divides x by the square of the radius.
    hyperbolic() passing depth {
        |p, w| {
            let radius = p.radius();
            xy(p.x / (radius + EPS), p.y * (radius + EPS)) * (w / radius)
        }
    }

    /// Folds the angle and the radius into a diamond.
    diamond() {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius);
            xy(p.x * cos, p.y * sin) * (w / radius)
        }
    }

    /// Raises the radius to the sine of the angle.
    power() {
        |p, w| {
            let radius = p.radius();
            let unit = p * recip(radius);
            unit.swapped() * (w * pow(radius, unit.x))
        }
    }

    /// Turns alternate sectors opposite ways, by constants from the map's affine.
    fan() reading affine {
        const blade = PI * nonzero_square(affine.e);
        const phase = affine.f;
        |p, w| fan(p, blade, phase) * w
    }

    /// Turns alternate sectors opposite ways.
    fan2(x = 0.0, y = 0.0) passing depth {
        const blade = PI * nonzero_square(x);
        |p, w| fan(p, blade, y).swapped() * w
    }

    /// Turns points ever more towards the circle whose radius is its weight.
    whorl(inside = 0.0, outside = 0.0) {
        |p, w| {
            let depth = w - p.radius();
            // Points that were mapped onto the rim land exactly on it far more often in `f32`.
            p.turned(V::select(is_positive(depth), inside, outside) / (depth + TINY)) * w
        }
    }

    // Spins the disc of radius w about its centre, and pushes the rest of the plane away from it.
    /// Turns a disc, and pushes the rest of the plane away.
    lazysusan(spin = 0.0, space = 0.0, twist = 0.0, x = 0.0, y = 0.0) passing depth {
        |p, w| {
            let center = xy(x, -y);
            let offset = p - center;
            let radius = offset.radius();
            let spun = offset.turned(twist.mul_add(w - radius, spin));
            let pushed = offset * (space / radius + 1.0);
            Pair::select(radius.less(w), spun, pushed) * w + center
        }
    }

    /// Opens gaps between sectors.
    wedge(angle = 0.0, hole = 0.0, count = 1.0, swirl = 0.0) passing depth {
        |p, w| {
            let radius = p.radius();
            wedges(swirl.mul_add(radius, p.angle()), angle, count) * (w * (radius + hole))
        }
    }

    /// A `wedge` of the inverted plane.
    wedge_sph(angle = 0.0, hole = 0.0, count = 1.0, swirl = 0.0) {
        |p, w| {
            let radius = recip(p.radius() + EPS);
            wedges(swirl.mul_add(radius, p.angle()), angle, count) * (w * (radius + hole))
        }
    }
}

/// Exchanges the two halves of every `blade` radians of bearing, and swaps the axes.
#[inline(always)]
fn fan<V: Real>(p: Pair<V>, blade: V, phase: V) -> Pair<V> {
    let second_half = blade.splat(0.5).less(fract((p.bearing() + phase) / blade));
    p.swapped().turned(negate_if(second_half, blade * 0.5))
}

/// Where `angle` points once `count` wedges of `gap` radians are driven into the circle.
#[inline(always)]
pub(super) fn wedges<V: Real>(angle: V, gap: V, count: V) -> Pair<V> {
    let per_radian = count * (1.0 / TAU);
    let passed = (angle * per_radian + 0.5).floor();
    direction(passed.mul_add(gap, angle * (-(gap * per_radian) + 1.0)))
}
