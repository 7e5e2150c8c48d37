//! The operations on a vector's lanes: of floats, of integers and of conditions.
//!
//! Plain `f32`, `u32` and `bool` implement these traits too, as vectors of one lane.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

/// The number of logical lanes. Each has its own random stream, so this number is part of what
/// decides the pixels. A back end with narrower vectors takes the lanes a vector at a time.
pub(crate) const LANES: usize = 16;

/// Lanes of `f32`. In mixed arithmetic the scalar goes on the right.
pub(crate) trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
    + Div<f32, Output = Self>
{
    type Mask: Mask;
    type Word: Word<Mask = Self::Mask>;

    /// `value` in every lane. The value of `self` is not used: having a vector at all proves
    /// that the processor has the instruction set.
    fn splat(self, value: f32) -> Self;
    fn store(self, values: &mut [f32]);
    /// `self * factor + addend`, rounded once.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn floor(self) -> Self;
    fn trunc(self) -> Self;
    fn round_ties_even(self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn at_most(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// The lanes of `mask`, moved to the front. The rest hold anything.
    fn pack(self, mask: Self::Mask) -> Self;
    /// The reverse of [`Self::pack`], with `others` in the lanes outside `mask`.
    fn unpack(self, mask: Self::Mask, others: Self) -> Self;
    fn to_bits(self) -> Self::Word;
    fn from_bits(bits: Self::Word) -> Self;
    /// Truncates to a two's-complement integer. Back ends disagree on a NaN and outside the range
    /// of `i32`, so such lanes must be clamped before or discarded after.
    fn to_int(self) -> Self::Word;
    /// Converts a two's-complement integer.
    fn from_int(int: Self::Word) -> Self;

    /// The lesser, or `other` if either is a NaN.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        Self::select(self.less(other), self, other)
    }

    /// The lanes of `mask`, and zero in the others.
    #[inline(always)]
    fn or_zero(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.splat(0.0))
    }

    /// The greater, or `other` if either is a NaN.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self::select(other.less(self), self, other)
    }
}

/// Lanes of `u32`.
pub(crate) trait Word:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    type Mask: Mask;

    /// `value` in every lane. The value of `self` is not used: having a vector at all proves
    /// that the processor has the instruction set.
    fn splat(self, value: u32) -> Self;
    fn store(self, words: &mut [u32]);
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    fn wrapping_mul(self, other: Self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
}

/// Lanes of `bool`.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    fn any(self) -> bool;
    fn count(self) -> usize;
}
