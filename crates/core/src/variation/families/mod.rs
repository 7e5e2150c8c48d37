//! The formulas, by family, and the few helpers that they share.
//!
//! The authority is flam3, which computes in `f64`. Where `f32` would overflow or cancel, a formula
//! is rearranged, and says so. Where flam3 divides by zero, so do we: the walker then recovers as
//! flam3's does.

mod angular;
mod blurs;
mod complex;
mod folds;
mod radial;
mod roots;
mod waves;

use std::f32::consts::{FRAC_1_PI, PI, TAU};

use super::definition::{Definition, family};
use super::pair::{Pair, direction, xy};
use crate::random::Noise;
use crate::simd::math::{
    atan2, clamp, cos, exp, exp2, flip_sign, ln, log2, pow, sin, sin_cos, sinh_cosh, tan,
};
use crate::simd::{Real, Word};

pub(super) fn all() -> impl Iterator<Item = &'static Definition> {
    [
        radial::FAMILY,
        angular::FAMILY,
        waves::FAMILY,
        folds::FAMILY,
        complex::FAMILY,
        roots::FAMILY,
        blurs::FAMILY,
    ]
    .into_iter()
    .flatten()
}

/// What flam3 adds to some divisors. It leaves visible holes, so it is part of those formulas.
const EPS: f32 = 1e-10;

/// Keeps a divisor from zero and changes nothing else, where `f32` meets 0/0 and `f64` would not.
const TINY: f32 = f32::MIN_POSITIVE;

/// `value`² + [`EPS`], which is how several variations turn a coefficient into a length.
fn nonzero_square(value: f64) -> f64 {
    value * value + f64::from(EPS)
}

#[inline(always)]
fn recip<V: Real>(x: V) -> V {
    x.splat(1.0) / x
}

/// What truncation leaves, which has the sign of `x`.
#[inline(always)]
fn fract<V: Real>(x: V) -> V {
    x - x.trunc()
}

#[inline(always)]
fn is_negative<V: Real>(x: V) -> V::Mask {
    x.less(x.splat(0.0))
}

#[inline(always)]
fn is_positive<V: Real>(x: V) -> V::Mask {
    x.splat(0.0).less(x)
}

#[inline(always)]
fn negate_if<V: Real>(mask: V::Mask, x: V) -> V {
    V::select(mask, -x, x)
}
