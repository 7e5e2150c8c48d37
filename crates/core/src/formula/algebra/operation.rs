//! The operations that every formula comes down to.
//!
//! Each is written once for `f64`, which works out constants and is the reference, and once for
//! lanes of `f32`, which serves the scalar twin and every back end. A condition is the number 1 or 0.

use std::f32::consts::LOG10_2;

use super::word::{boxed, unboxed};
use crate::simd::{Mask, Real, Word, math};

/// Work that needs an operation as a function on lanes. It is compiled once for each operation, so
/// a loop inside it has no choice left to make.
pub(crate) trait WithLanes<V> {
    type Output;

    /// `function` ignores the arguments that its operation does not take.
    fn run(self, function: impl Fn([V; 3]) -> V) -> Self::Output;
}

/// Defines [`Operation`] from entries of the form `Name(arguments) => in f64, in lanes;`.
macro_rules! operations {
    ($($name:ident($($argument:ident),+) => $exact:expr, $lanes:expr;)*) => {
        /// A function of one, two or three real numbers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Operation {
            $($name),*
        }

        impl Operation {
            /// The result in `f64`.
            #[inline]
            pub fn exact(self, arguments: [f64; 3]) -> f64 {
                match self {
                    $(Self::$name => {
                        let [$($argument),+, ..] = arguments;
                        $exact
                    })*
                }
            }

            /// Hands this operation's function on lanes to `work`.
            #[inline(always)]
            pub fn with_lanes<V: Real, W: WithLanes<V>>(self, work: W) -> W::Output {
                match self {
                    $(Self::$name => work.run(#[inline(always)] |[$($argument),+, ..]| $lanes),)*
                }
            }
        }
    };
}

operations! {
    Negate(a) => -a, -a;
    Abs(a) => a.abs(), a.abs();
    Sqrt(a) => libm::sqrt(a), a.sqrt();
    Floor(a) => a.floor(), a.floor();
    Trunc(a) => a.trunc(), a.trunc();
    Round(a) => a.round_ties_even(), a.round_ties_even();
    Sin(a) => libm::sin(a), math::sin(a);
    Cos(a) => libm::cos(a), math::cos(a);
    Tan(a) => libm::tan(a), math::tan(a);
    Atan(a) => libm::atan(a), math::atan2(a, a.splat(1.0));
    Sinh(a) => libm::sinh(a), math::sinh_cosh(a).0;
    Cosh(a) => libm::cosh(a), math::sinh_cosh(a).1;
    Tanh(a) => libm::tanh(a), tanh(a);
    Exp(a) => libm::exp(a), math::exp(a);
    Ln(a) => libm::log(a), math::ln(a);
    Log2(a) => libm::log2(a), math::log2(a);
    Log10(a) => libm::log10(a), math::log2(a) * LOG10_2;

    Add(a, b) => a + b, a + b;
    Subtract(a, b) => a - b, a - b;
    Multiply(a, b) => a * b, a * b;
    Divide(a, b) => a / b, a / b;
    Power(a, b) => libm::pow(a, b), power(a, b);
    Atan2(y, x) => libm::atan2(y, x), math::atan2(y, x);
    // Both give `b` if either is a NaN.
    Min(a, b) => if a < b { a } else { b }, a.lesser(b);
    Max(a, b) => if b < a { a } else { b }, a.greater(b);
    Less(a, b) => f64::from(a < b), one_if(a.less(b), a);
    AtMost(a, b) => f64::from(a <= b), one_if(a.at_most(b), a);
    Equal(a, b) => f64::from(a == b), one_if(a.equals(b), a);

    Select(test, yes, no) => if test == 0.0 { no } else { yes },
        V::select(test.equals(test.splat(0.0)), no, yes);
    // A program fuses a product with the sum that it feeds. In `f64` they stay as they were typed.
    ProductPlus(a, b, c) => a * b + c, a.mul_add(b, c);
    ProductMinus(a, b, c) => a * b - c, a.mul_add(b, -c);
    MinusProduct(a, b, c) => c - a * b, (-a).mul_add(b, c);

    ToWord(a) => boxed(a as i64 as u32), to_word(a);
    FromWord(a) => f64::from(unboxed(a) as i32), V::from_int(a.to_bits());
    WordAdd(a, b) => boxed(unboxed(a).wrapping_add(unboxed(b))),
        V::from_bits(a.to_bits().wrapping_add(b.to_bits()));
    WordMultiply(a, b) => boxed(unboxed(a).wrapping_mul(unboxed(b))),
        V::from_bits(a.to_bits().wrapping_mul(b.to_bits()));
    WordAnd(a, b) => boxed(unboxed(a) & unboxed(b)), V::from_bits(a.to_bits() & b.to_bits());
    WordXor(a, b) => boxed(unboxed(a) ^ unboxed(b)), V::from_bits(a.to_bits() ^ b.to_bits());
    WordShift(a, b) => boxed(unboxed(a).wrapping_shr(unboxed(b))),
        V::from_bits(shifted_right(a.to_bits(), b.to_bits()));
}

#[inline(always)]
fn to_word<V: Real>(x: V) -> V {
    // Back ends disagree outside the range of an `i32`, and on a NaN, which the first limit removes.
    V::from_bits(x.greater(x.splat(-2_147_483_648.0)).lesser(x.splat(2_147_483_520.0)).to_int())
}

/// Shifts each lane by its own count, a power of two at a time.
#[inline(always)]
fn shifted_right<W: Word>(mut word: W, count: W) -> W {
    for step in [1, 2, 4, 8, 16] {
        word = W::select((count & count.splat(step)).equals(count.splat(0)), word, word >> step);
    }
    word
}

/// 1 in the lanes of `mask`, and 0 in the others. `like` only vouches for the instruction set.
#[inline(always)]
fn one_if<V: Real>(mask: V::Mask, like: V) -> V {
    V::select(mask, like.splat(1.0), like.splat(0.0))
}

#[inline(always)]
fn tanh<V: Real>(x: V) -> V {
    // Beyond 10 the result rounds to ±1, and far beyond it the quotient would be ∞/∞.
    let (sinh, cosh) = math::sinh_cosh(math::clamp(x, -10.0, 10.0));
    sinh / cosh
}

/// A power whose base may be negative if its exponent is whole.
#[inline(always)]
fn power<V: Real>(base: V, exponent: V) -> V {
    let size = math::pow(base.abs(), exponent);
    let negative = base.less(base.splat(0.0));
    if !negative.any() {
        return size;
    }
    let half = exponent * 0.5;
    let signed = V::select(half.floor().equals(half), size, -size);
    let signed = V::select(exponent.floor().equals(exponent), signed, base.splat(f32::NAN));
    V::select(negative, signed, size)
}
