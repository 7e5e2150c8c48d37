//! Elementary functions on lanes, the same bits on every back end.
//!
//! Each one reduces its argument to a short interval and evaluates a minimax polynomial there,
//! without a branch. All are good to a few units in the last place, and a NaN gives a NaN. None
//! uses [`Real::to_int`], on which back ends disagree: see [`ROUNDER`].

#[cfg(test)]
mod tests;

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E, PI};

use super::{Real, Word};

const SIGN: u32 = 1 << 31;
const MANTISSA: u32 = (1 << 23) - 1;

/// Adding this rounds a number below 2²² to an integer, and leaves that integer, in two's
/// complement, in the low bits of the sum.
const ROUNDER: f32 = (3 << 22) as f32;

/// From here on, neighbouring `f32`s are half a radian apart or more.
const HUGE_ANGLE: f32 = (1 << 22) as f32;

/// What the nearest `f32` lacks of each constant.
const FRAC_PI_2_REST: f32 = -4.371139e-8;
const LOG2_E_REST: f32 = 1.925963e-8;

/// Horner's rule, with the coefficient of the highest power first.
#[inline(always)]
fn polynomial<V: Real, const N: usize>(x: V, coefficients: [f32; N]) -> V {
    let mut sum = x.splat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, x.splat(coefficient));
    }
    sum
}

/// `x`, negated in the lanes where `signs` has its top bit set.
#[inline(always)]
pub(crate) fn flip_sign<V: Real>(x: V, signs: V::Word) -> V {
    V::from_bits(x.to_bits() ^ (signs & signs.splat(SIGN)))
}

/// `x` held between the bounds. A NaN passes through.
#[inline(always)]
pub(crate) fn clamp<V: Real>(x: V, least: f32, most: f32) -> V {
    x.splat(most).lesser(x.splat(least).greater(x))
}

/// The sine and the cosine, both within [-1, 1].
///
/// Rounding has robbed an angle of 2²² or more of its phase, so it gets one from its mantissa.
/// Such angles, infinity included, then spread evenly round the circle, as they would in `f64`.
#[inline(always)]
pub(crate) fn sin_cos<V: Real>(x: V) -> (V, V) {
    let bits = x.to_bits();
    let folded = (bits & bits.splat(SIGN | MANTISSA)) | bits.splat((HUGE_ANGLE / 2.0).to_bits());
    let x = V::select(x.splat(HUGE_ANGLE).at_most(x.abs()), V::from_bits(folded), x);

    let rounded = x.mul_add(x.splat(FRAC_2_PI), x.splat(ROUNDER));
    let quarter_turns = rounded - ROUNDER;
    let rest = quarter_turns.mul_add(x.splat(-FRAC_PI_2), x);
    let rest = quarter_turns.mul_add(x.splat(-FRAC_PI_2_REST), rest);

    // Fitted up to 0.82, a little past π/4, because `quarter_turns` can miss the nearest.
    let square = rest * rest;
    let sin = polynomial(square, [-0.00019488373, 0.008331962, -0.16666651]);
    let sin = sin.mul_add(square * rest, rest);
    let cos = polynomial(square, [-0.0013571886, 0.041654356, -0.49999863, 1.0]);

    let (quadrant, one) = (rounded.to_bits(), bits.splat(1));
    let odd = (quadrant & one).equals(one);
    (
        flip_sign(V::select(odd, cos, sin), quadrant << 30),
        flip_sign(V::select(odd, sin, cos), quadrant.wrapping_add(one) << 30),
    )
}

#[inline(always)]
pub(crate) fn sin<V: Real>(x: V) -> V {
    sin_cos(x).0
}

#[inline(always)]
pub(crate) fn cos<V: Real>(x: V) -> V {
    sin_cos(x).1
}

#[inline(always)]
pub(crate) fn tan<V: Real>(x: V) -> V {
    let (sin, cos) = sin_cos(x);
    sin / cos
}

/// The angle of (`x`, `y`) from the x axis, in [-π, π]. Zeros count with their signs, as in C, but
/// two infinities give a NaN.
#[inline(always)]
pub(crate) fn atan2<V: Real>(y: V, x: V) -> V {
    let (run, rise) = (x.abs(), y.abs());
    let steep = run.less(rise);
    // The addend keeps the origin from 0/0, and is lost in any sum above 1e-30.
    let slope = V::select(steep, run, rise) / (V::select(steep, rise, run) + f32::MIN_POSITIVE);
    let square = slope * slope;
    let angle = polynomial(
        square,
        [
            -0.0049098535,
            0.025035454,
            -0.060609788,
            0.09995456,
            -0.14050376,
            0.19975609,
            -0.33332464,
        ],
    );
    let angle = angle.mul_add(square * slope, slope);

    let angle = V::select(steep, x.splat(FRAC_PI_2) - angle, angle);
    let rightwards = x.to_bits().less(x.to_bits().splat(SIGN));
    flip_sign(V::select(rightwards, angle, x.splat(PI) - angle), y.to_bits())
}

/// 2^(n + `fraction`), where `rounded` is [`ROUNDER`] + n, with n from -127 to 128, and `fraction`
/// is within ±½. The two ends of n have the exponent fields of zero and of infinity.
#[inline(always)]
#[expect(clippy::approx_constant, reason = "the coefficient is fitted, and only near ln 2")]
fn power_of_two<V: Real>(rounded: V, fraction: V) -> V {
    let whole = rounded.to_bits();
    let scale = V::from_bits(whole.wrapping_add(whole.splat(127)) << 23);
    polynomial(fraction, [0.0013264727, 0.009671513, 0.055507336, 0.24022242, 0.693147, 1.0])
        * scale
}

/// 2^`x`: zero below -126.5, and infinite from 127.5.
#[inline(always)]
pub(crate) fn exp2<V: Real>(x: V) -> V {
    let x = clamp(x, -127.0, 128.0);
    let rounded = x + ROUNDER;
    power_of_two(rounded, x - (rounded - ROUNDER))
}

/// e^`x`: zero below -87.7, and infinite from 88.4.
#[inline(always)]
pub(crate) fn exp<V: Real>(x: V) -> V {
    let x = clamp(x, -127.0 * LN_2, 128.0 * LN_2);
    let rounded = x.mul_add(x.splat(LOG2_E), x.splat(ROUNDER));
    let fraction = x.mul_add(x.splat(LOG2_E), x.splat(ROUNDER) - rounded);
    power_of_two(rounded, x.mul_add(x.splat(LOG2_E_REST), fraction))
}

/// The hyperbolic sine and cosine, infinite from ±88.4.
#[inline(always)]
pub(crate) fn sinh_cosh<V: Real>(x: V) -> (V, V) {
    let rising = exp(x.abs()) * 0.5;
    let falling = x.splat(0.25) / rising;
    // Near zero the difference of the two cancels, so a polynomial takes over.
    let square = x * x;
    let near = polynomial(square, [0.00020377405, 0.008330211, 0.16666718]).mul_add(square * x, x);
    let far = flip_sign(rising - falling, x.to_bits());
    (V::select(square.less(x.splat(1.0)), near, far), rising + falling)
}

/// The logarithm to base 2. A subnormal counts as zero, and gives -∞.
#[inline(always)]
pub(crate) fn log2<V: Real>(x: V) -> V {
    // Split into 2^exponent × mantissa with the mantissa in [√½, √2), so that nothing cancels
    // near 1.
    let bits = x.to_bits();
    let least = bits.splat(FRAC_1_SQRT_2.to_bits());
    let shifted = bits.wrapping_sub(least).wrapping_add(bits.splat(1f32.to_bits()));
    let exponent = V::from_int(shifted >> 23) - 127.0;
    let excess = V::from_bits((shifted & bits.splat(MANTISSA)).wrapping_add(least)) - 1.0;
    let ratio = polynomial(
        excess,
        [
            -0.14581165,
            0.23404235,
            -0.24887687,
            0.2870987,
            -0.36023962,
            0.48092324,
            -0.7213528,
            1.4426949,
        ],
    );
    let log = ratio.mul_add(excess, exponent);

    let log = V::select(x.less(x.splat(f32::INFINITY)), log, x);
    let log = V::select(x.less(x.splat(f32::MIN_POSITIVE)), x.splat(f32::NEG_INFINITY), log);
    V::select(x.less(x.splat(0.0)), x.splat(f32::NAN), log)
}

/// The natural logarithm. A subnormal counts as zero, and gives -∞.
#[inline(always)]
pub(crate) fn ln<V: Real>(x: V) -> V {
    log2(x) * LN_2
}

/// `base`^`exponent`, for a base that is not negative. Anything to the power 0 is 1. The relative
/// error grows by about 2e-7 with each factor of two between the result and 1.
#[inline(always)]
pub(crate) fn pow<V: Real>(base: V, exponent: V) -> V {
    V::select(exponent.equals(base.splat(0.0)), base.splat(1.0), exp2(log2(base) * exponent))
}
