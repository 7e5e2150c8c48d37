//! Roots of the point, on a branch that is picked at random. Iterating them draws Julia sets.

use super::angular::wedges;
use super::complex::logarithm;
use super::prelude::*;

family! {
    // Either square root of y + ix, found without trigonometry.
    /// Takes either square root, with the axes swapped.
    julia() {
        |p, w, noise| {
            let major = ((p.radius() + p.y.abs()) * 0.5 + TINY).sqrt();
            let root = xy(major, p.x * 0.5 / major);
            Pair::select(is_negative(p.y), root.swapped(), root) * flip_sign(w, noise.word())
        }
    }

    /// Takes a random root.
    julian(power = 1.0, dist = 1.0) passing depth {
        const share = 1.0 / power;
        const exponent = dist / power / 2.0;
        |p, w, noise| {
            let angle = unwound(p.angle(), branch(power, noise)) * share;
            direction(angle) * (w * pow(p.norm(), exponent))
        }
    }

    // Every other branch is mirrored, as in a kaleidoscope.
    /// Takes a random root, and mirrors every other one.
    juliascope(power = 1.0, dist = 1.0) passing depth {
        const share = 1.0 / power;
        const exponent = dist / power / 2.0;
        |p, w, noise| {
            let branch = branch(power, noise);
            let odd = is_positive(fract(branch * 0.5));
            let angle = unwound(negate_if(odd, p.angle()), branch) * share;
            direction(angle) * (w * pow(p.norm(), exponent))
        }
    }

    /// Takes a random root, and opens gaps between sectors.
    wedge_julia(angle = 0.0, count = 1.0, power = 1.0, dist = 0.0) {
        const share = 1.0 / power;
        const exponent = dist / power / 2.0;
        |p, w, noise| {
            let root_angle = unwound(p.angle(), branch(power, noise)) * share;
            wedges(root_angle, angle, count) * (w * pow(p.norm(), exponent))
        }
    }

    // z to the complex power (r, i) / power
    /// Takes a random branch of a complex power.
    cpow(r = 1.0, i = 0.0, power = 1.0) {
        const real = r / power;
        const imaginary = i / power;
        const spacing = TAU / power;
        |p, w, noise| {
            let exponent = logarithm(p).times(xy(real, imaginary));
            let branch = (power * noise.uniform()).floor();
            direction(branch.mul_add(spacing, exponent.y)) * (w * exp(exponent.x))
        }
    }
}

/// A whole number from 0 up to, but without, |`power`|.
#[inline(always)]
fn branch<V: Real>(power: V, noise: &mut impl Noise<V>) -> V {
    (power.abs() * noise.uniform()).trunc()
}

/// `angle` plus so many whole `turns`.
#[inline(always)]
fn unwound<V: Real>(angle: V, turns: V) -> V {
    turns.mul_add(angle.splat(TAU), angle)
}
