//! What every family imports: the notation, the vector maths, and a few small helpers.

pub(super) use std::f32::consts::{FRAC_1_PI, PI, TAU};

pub(super) use crate::random::Noise;
pub(super) use crate::simd::math::{
    atan2, clamp, cos, exp, exp2, flip_sign, ln, log2, pow, sin, sin_cos, sinh_cosh, tan,
};
pub(super) use crate::simd::{Real, Word};
pub(super) use crate::variation::definition::family;
pub(super) use crate::variation::pair::{Pair, direction, xy};

/// What flam3 adds to some divisors. It leaves visible holes, so it is part of those formulas.
pub(super) const EPS: f32 = 1e-10;

/// Keeps a divisor from zero and changes nothing else, where `f32` meets 0/0 and `f64` would not.
pub(super) const TINY: f32 = f32::MIN_POSITIVE;

/// `value`² + [`EPS`], which is how several variations turn a coefficient into a length.
pub(super) fn nonzero_square(value: f64) -> f64 {
    value * value + f64::from(EPS)
}

#[inline(always)]
pub(super) fn recip<V: Real>(x: V) -> V {
    x.splat(1.0) / x
}

/// What truncation leaves, which has the sign of `x`.
#[inline(always)]
pub(super) fn fract<V: Real>(x: V) -> V {
    x - x.trunc()
}

#[inline(always)]
pub(super) fn is_negative<V: Real>(x: V) -> V::Mask {
    x.less(x.splat(0.0))
}

#[inline(always)]
pub(super) fn is_positive<V: Real>(x: V) -> V::Mask {
    x.splat(0.0).less(x)
}

#[inline(always)]
pub(super) fn negate_if<V: Real>(mask: V::Mask, x: V) -> V {
    V::select(mask, -x, x)
}
