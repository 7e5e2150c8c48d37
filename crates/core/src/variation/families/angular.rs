//! Variations that work in polar coordinates: twists, fans and discs.

use super::prelude::*;

family! {
    swirl() passing depth { |p, w| p.times(direction(p.norm()).swapped()) * w }

    horseshoe() passing depth {
        |p, w| xy((p.x - p.y) * (p.x + p.y), p.x * p.y * 2.0) * (w / (p.radius() + EPS))
    }

    polar() passing depth { |p, w| xy(p.bearing() * FRAC_1_PI, p.radius() - 1.0) * w }

    polar2() passing depth { |p, w| xy(p.bearing(), ln(p.norm()) * 0.5) * (w * FRAC_1_PI) }

    handkerchief() {
        |p, w| {
            let (bearing, radius) = (p.bearing(), p.radius());
            xy(sin(bearing + radius), cos(bearing - radius)) * (w * radius)
        }
    }

    ex() {
        |p, w| {
            let (bearing, radius) = (p.bearing(), p.radius());
            let (a, b) = (sin(bearing + radius), cos(bearing - radius));
            let (a, b) = (a * a * a, b * b * b);
            xy(a + b, a - b) * (w * radius)
        }
    }

    heart() {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius * p.bearing());
            xy(sin, -cos) * (w * radius)
        }
    }

    disc() passing depth { |p, w| direction(p.radius() * PI).swapped() * (p.bearing() * (w * FRAC_1_PI)) }

    disc2(rot = 0.0, twist = 0.0) {
        const overwind = 1.0 + twist - twist.clamp(-TAU, TAU);
        const shift_x = (libm::cos(twist) - 1.0) * overwind;
        const shift_y = libm::sin(twist) * overwind;
        |p, w| {
            let spoke = direction((p.x + p.y) * (rot * PI)).swapped() + xy(shift_x, shift_y);
            spoke * (p.bearing() * (w * FRAC_1_PI))
        }
    }

    spiral() passing depth {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius + EPS);
            (p.swapped() * recip(radius) + xy(sin, -cos)) * (w / (radius + EPS))
        }
    }

    hyperbolic() passing depth {
        |p, w| {
            let radius = p.radius();
            xy(p.x / (radius + EPS), p.y * (radius + EPS)) * (w / radius)
        }
    }

    diamond() {
        |p, w| {
            let radius = p.radius();
            let (sin, cos) = sin_cos(radius);
            xy(p.x * cos, p.y * sin) * (w / radius)
        }
    }

    power() {
        |p, w| {
            let radius = p.radius();
            let unit = p * recip(radius);
            unit.swapped() * (w * pow(radius, unit.x))
        }
    }

    fan() reading affine {
        const blade = PI * nonzero_square(affine.e);
        const phase = affine.f;
        |p, w| fan(p, blade, phase) * w
    }

    fan2(x = 0.0, y = 0.0) passing depth {
        const blade = PI * nonzero_square(x);
        |p, w| fan(p, blade, y).swapped() * w
    }

    whorl(inside = 0.0, outside = 0.0) {
        |p, w| {
            let depth = w - p.radius();
            // Points that were mapped onto the rim land exactly on it far more often in `f32`.
            p.turned(V::select(is_positive(depth), inside, outside) / (depth + TINY)) * w
        }
    }

    // Spins the disc of radius w about its centre, and pushes the rest of the plane away from it.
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

    wedge(angle = 0.0, hole = 0.0, count = 1.0, swirl = 0.0) passing depth {
        |p, w| {
            let radius = p.radius();
            wedges(swirl.mul_add(radius, p.angle()), angle, count) * (w * (radius + hole))
        }
    }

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
