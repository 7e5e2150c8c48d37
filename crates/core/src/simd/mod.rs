//! The one home of vectors.
//!
//! Kernels are written once, over an instruction set [`Isa`] and its lanes of [`Real`] and
//! [`Word`]. Plain `f32` and `u32` are lanes too, so the scalar twin shares formulas with the
//! vector paths. Every operation here is exactly specified by IEEE 754 or by integer arithmetic,
//! which is why all back ends give the same bits. There is no approximate reciprocal, and
//! [`Real::mul_add`] is fused everywhere. The sign and payload of a NaN do differ between
//! processors, so no result may depend on them.
//!
//! Code compiles for an instruction set only if it is inlined into [`Isa::run`]: mark every
//! function and closure that touches a vector `#[inline(always)]`.

mod aligned;
mod backend;
pub(crate) mod math;
mod scalar;
mod table;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

pub(crate) use aligned::Aligned;
pub use backend::Backend;
pub(crate) use backend::{Dispatch, Kernel};
pub(crate) use table::{Column, Fields, Records, Rows, Table};

/// The logical lane count, which is part of the sampler's definition. A narrower back end takes
/// the lanes a vector at a time.
pub(crate) const LANES: usize = 16;

/// An instruction set that this processor has.
pub(crate) trait Isa: Copy + Send + Sync {
    type Real: Real<Word = Self::Word, Mask = <Self::Word as Word>::Mask>;
    type Word: Word;
    /// Lanes in one vector; it divides [`LANES`].
    const WIDTH: usize;
    /// Up to this many groups, a [`Real::pack`] for each beats sorting one lane at a time.
    const MAX_PACKED_GROUPS: usize;

    /// Calls `kernel` in a function that is compiled for this instruction set.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// This instruction set as a value, which can pass through a function pointer.
    fn dispatch(self) -> Dispatch;
    fn splat(self, value: f32) -> Self::Real;
    /// The first [`Self::WIDTH`] values.
    fn load(self, values: &[f32]) -> Self::Real;
    fn load_words(self, words: &[u32]) -> Self::Word;
    /// The entry that each lane of `index` names. `entries` are a power of two, and more than the lanes.
    fn lookup(self, entries: &[u32], index: Self::Word) -> Self::Word;
    /// The fields of the records at the first [`Self::WIDTH`] offsets.
    fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [Self::Real; 8];
    /// The lane of `entries` that each lane of `index` names.
    fn permute(self, entries: Self::Word, index: Self::Word) -> Self::Word;

    #[inline(always)]
    fn splat_word(self, value: u32) -> Self::Word {
        Self::Real::to_bits(self.splat(0.0)).splat(value)
    }
}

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

    /// `value` in every lane. `self` only vouches for the instruction set.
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

    /// `value` in every lane. `self` only vouches for the instruction set.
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
