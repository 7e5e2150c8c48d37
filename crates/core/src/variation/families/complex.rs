//! Functions of the point as a complex number, and coordinates with two foci.

use std::f32::consts::FRAC_2_PI;

use super::prelude::*;

family! {
    /// The complex exponential.
    exp() { |p, w| direction(p.y) * (w * exp(p.x)) }

    /// The complex exponential of x − 1 + iπy.
    exponential() { |p, w| direction(p.y * PI) * (w * exp(p.x - 1.0)) }

    /// The complex logarithm.
    log() passing depth { |p, w| logarithm(p) * w }

    /// The complex sine.
    sin() { |p, w| Parts::of(p).sine() * w }
    /// The complex cosine.
    cos() { |p, w| Parts::of(p).cosine() * w }
    /// The complex tangent.
    tan() { |p, w| tangent(p) * w }
    /// The complex secant.
    sec() { |p, w| secant(p) * w }
    /// The complex cosecant.
    csc() { |p, w| cosecant(p) * w }
    /// The complex cotangent.
    cot() { |p, w| cotangent(p) * w }

    /// The complex cosine of πx + iy.
    cosine() { |p, w| Parts::of(xy(p.x * PI, p.y)).cosine() * w }

    // Swapping the axes turns each circular function into its hyperbolic one.
    /// The complex hyperbolic sine.
    sinh() { |p, w| Parts::of(p.swapped()).sine().swapped() * w }
    /// The complex hyperbolic cosine.
    cosh() { |p, w| Parts::of(p.swapped()).cosine().conjugate() * w }
    /// The complex hyperbolic tangent.
    tanh() { |p, w| tangent(p.swapped()).swapped() * w }
    /// The complex hyperbolic secant.
    sech() { |p, w| secant(p.swapped()).conjugate() * w }
    /// The complex hyperbolic cosecant.
    csch() { |p, w| cosecant(p.swapped()).swapped() * -w }

    // In flam3 this is the conjugate of the function that it is named for.
    /// The conjugate of the complex hyperbolic cotangent.
    coth() { |p, w| cotangent(p.swapped()).conjugate().swapped() * w }

    /// Gathers the plane about two foci.
    foci() passing depth { |p, w| cotangent(p.swapped() * w.splat(0.5)).conjugate().swapped() * w }

    // (az + b) / (cz + d)
    /// The Möbius map (az + b)/(cz + d).
    mobius(
        re_a = 0.0, im_a = 0.0, re_b = 0.0, im_b = 0.0,
        re_c = 0.0, im_c = 0.0, re_d = 0.0, im_d = 0.0,
    ) passing depth {
        |p, w| {
            let above = p.times(xy(re_a, im_a)) + xy(re_b, im_b);
            let below = p.times(xy(re_c, im_c)) + xy(re_d, im_d);
            quotient(above * w, below)
        }
    }

    // z / (1 + c₁z + c₂z²)
    /// The quotient z/(1 + c₁z + c₂z²).
    curl(c1 = 1.0, c2 = 0.0) {
        |p, w| {
            let below = p.times(xy(p.x.mul_add(c2, c1), p.y * c2));
            quotient(p * w, xy(below.x + 1.0, below.y))
        }
    }

    // z to the power (1 + e^iβ) / 2
    /// A complex power that winds the plane into a spiral.
    escher(beta = 0.0) passing depth {
        const real = (1.0 + libm::cos(beta)) / 2.0;
        const imaginary = libm::sin(beta) / 2.0;
        |p, w| {
            let exponent = logarithm(p).times(xy(real, imaginary));
            direction(exponent.y) * (w * exp(exponent.x))
        }
    }

    /// Gives bipolar coordinates.
    bipolar(shift = 0.0) passing depth {
        |p, w| {
            let (ratio, angle) = bipolar(p, w.splat(1.0));
            let turns = angle * (1.0 / TAU) - shift * 0.5;
            xy(ln(ratio) * (1.0 / TAU), (turns - turns.round_ties_even()) * 2.0) * w
        }
    }

    /// Bends the plane along the field lines of two poles.
    flux(spread = 0.0) passing depth {
        |p, w| {
            let (ratio, angle) = bipolar(p, w);
            direction(angle * 0.5) * (w * (spread + 2.0) * ratio.sqrt().sqrt())
        }
    }

    /// Gives elliptic coordinates.
    elliptic() {
        |p, w| {
            let (height, ray) = elliptic(p);
            xy(ray.bearing(), height) * (w * FRAC_2_PI)
        }
    }

    /// Rolls elliptic coordinates into a disc.
    edisc() {
        // flam3's divisor is a little short of cosh π.
        const scale = w / 11.57034632;
        |p, w| {
            let (height, ray) = elliptic(p);
            Parts::of(xy(height, ray.angle())).cosine().conjugate() * scale
        }
    }
}

#[inline(always)]
pub(super) fn logarithm<V: Real>(z: Pair<V>) -> Pair<V> {
    xy(ln(z.norm()) * 0.5, z.angle())
}

#[inline(always)]
fn quotient<V: Real>(above: Pair<V>, below: Pair<V>) -> Pair<V> {
    above.times(below.conjugate() * recip(below.norm()))
}

/// What the circular functions of x + iy are made of: sin x, cos x, sinh y and cosh y.
#[derive(Clone, Copy)]
struct Parts<V> {
    sin: V,
    cos: V,
    sinh: V,
    cosh: V,
}

/// The hyperbolic functions overflow an `f64` here, and flam3's quotients of them become NaNs.
const OVERFLOW: f32 = 710.476;

impl<V: Real> Parts<V> {
    #[inline(always)]
    fn of(z: Pair<V>) -> Self {
        let ((sin, cos), (sinh, cosh)) = (sin_cos(z.x), sinh_cosh(z.y));
        Self { sin, cos, sinh, cosh }
    }

    // The parts for a quotient. It has reached its limit well before y is ±40, so y is held
    // there, where sinh² y is still an `f32`. From ±`overflow` on it fails, as flam3's does.
    #[inline(always)]
    fn bounded(z: Pair<V>, overflow: f32) -> Self {
        let finite = z.y.abs().less(z.y.splat(overflow));
        Self::of(xy(z.x, V::select(finite, clamp(z.y, -40.0, 40.0), z.y.splat(f32::NAN))))
    }

    #[inline(always)]
    fn sine(self) -> Pair<V> {
        xy(self.sin * self.cosh, self.cos * self.sinh)
    }

    #[inline(always)]
    fn cosine(self) -> Pair<V> {
        xy(self.cos * self.cosh, -(self.sin * self.sinh))
    }
}

// The divisors below are |cos z|² and |sin z|² as sums of squares. The usual cosh 2y ± cos 2x
// cancels near the poles.

#[inline(always)]
fn tangent<V: Real>(z: Pair<V>) -> Pair<V> {
    let Parts { sin, cos, sinh, cosh } = Parts::bounded(z, OVERFLOW / 2.0);
    xy(sin * cos, sinh * cosh) * recip(xy(cos, sinh).norm())
}

#[inline(always)]
fn cotangent<V: Real>(z: Pair<V>) -> Pair<V> {
    let Parts { sin, cos, sinh, cosh } = Parts::bounded(z, OVERFLOW / 2.0);
    xy(sin * cos, -(sinh * cosh)) * recip(xy(sin, sinh).norm())
}

#[inline(always)]
fn secant<V: Real>(z: Pair<V>) -> Pair<V> {
    let parts = Parts::bounded(z, OVERFLOW);
    parts.cosine().conjugate() * recip(xy(parts.cos, parts.sinh).norm())
}

#[inline(always)]
fn cosecant<V: Real>(z: Pair<V>) -> Pair<V> {
    let parts = Parts::bounded(z, OVERFLOW);
    parts.sine().conjugate() * recip(xy(parts.sin, parts.sinh).norm())
}

/// For foci at ∓`focus` on the x axis: the squared ratio of the distances to them, and the angle
/// that they subtend.
#[inline(always)]
fn bipolar<V: Real>(p: Pair<V>, focus: V) -> (V, V) {
    let (left, right) = (xy(p.x + focus, p.y), xy(p.x - focus, p.y));
    (left.norm() / right.norm(), atan2(p.y * focus * 2.0, left.x.mul_add(right.x, p.y * p.y)))
}

/// For the ellipse through `p` with foci at ±1 and semi-major axis a: ln(a + √(a - 1)), signed
/// like y, and a vector along the eccentric anomaly, in the upper half plane.
#[inline(always)]
fn elliptic<V: Real>(p: Pair<V>) -> (V, Pair<V>) {
    // Near the x axis a - 1 or a - |x| cancels, and its root would keep three digits. So find by
    // how much a exceeds the greater of 1 and |x|, without a subtraction.
    let (x, zero) = (p.x.abs(), p.x.splat(0.0));
    let excess = (detour(x + 1.0, p.y) + detour((x - 1.0).abs(), p.y)) * 0.5;
    let beyond_focus = excess + (x - 1.0).greater(zero);
    let beyond_x = excess + (-x + 1.0).greater(zero);
    let axis = beyond_focus + 1.0;
    let height = negate_if(!is_positive(p.y), ln(axis + beyond_focus.sqrt()));
    (height, xy(p.x, (beyond_x * (axis + x)).sqrt()))
}

/// √(`run`² + `rise`²) - `run`, for a run that is not negative.
#[inline(always)]
fn detour<V: Real>(run: V, rise: V) -> V {
    rise * rise / (xy(run, rise).radius() + run + TINY)
}
