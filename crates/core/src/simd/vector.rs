//! Native vectors, through `fearless_simd`: the same code serves AVX-512, AVX2 and NEON.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

use fearless_simd::prelude::*;

use super::scalar::inlined;
use super::{Dispatch, Isa, LANES, Mask, Real, Rows, Word};

/// A vector instruction set.
#[derive(Clone, Copy)]
pub(super) struct Native<S>(pub S);

#[derive(Clone, Copy)]
pub(super) struct Reals<S: Simd>(S::f32s);

#[derive(Clone, Copy)]
pub(super) struct Words<S: Simd>(S::u32s);

#[derive(Clone, Copy)]
pub(super) struct Masks<S: Simd>(S::mask32s);

/// The operations for which an instruction set may have its own best way.
pub(super) trait Tuned: Simd {
    const MAX_PACKED_GROUPS: usize = 0;

    /// As [`Real::lesser`].
    #[inline(always)]
    fn lesser(self, a: Self::f32s, b: Self::f32s) -> Self::f32s {
        a.simd_lt(b).select(a, b)
    }

    /// As [`Real::greater`].
    #[inline(always)]
    fn greater(self, a: Self::f32s, b: Self::f32s) -> Self::f32s {
        b.simd_lt(a).select(a, b)
    }

    /// As [`Real::or_zero`].
    #[inline(always)]
    fn or_zero(self, values: Self::f32s, mask: Self::mask32s) -> Self::f32s {
        mask.select(values, Self::f32s::splat(self, 0.0))
    }

    #[inline(always)]
    fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [Self::f32s; 8] {
        std::array::from_fn(
            #[inline(always)]
            |field| {
                Self::f32s::from_fn(
                    self,
                    #[inline(always)]
                    |lane| rows.at(offset[lane])[field],
                )
            },
        )
    }

    #[inline(always)]
    fn lookup(self, entries: &[u32], index: Self::u32s) -> Self::u32s {
        gather(self, entries, index)
    }

    #[inline(always)]
    fn permute(self, entries: Self::u32s, index: Self::u32s) -> Self::u32s {
        Self::u32s::from_fn(
            self,
            #[inline(always)]
            |lane| entries[index[lane] as usize % Self::u32s::LEN],
        )
    }
}

/// One load for each lane, for tables that are too long to permute.
#[inline(always)]
pub(super) fn gather<S: Simd>(simd: S, entries: &[u32], index: S::u32s) -> S::u32s {
    S::u32s::from_fn(
        simd,
        #[inline(always)]
        |lane| entries[index[lane] as usize],
    )
}

#[cfg(target_arch = "aarch64")]
impl Tuned for fearless_simd::Neon {}

impl<S: Tuned + Into<Dispatch>> Isa for Native<S> {
    type Real = Reals<S>;
    type Word = Words<S>;
    const WIDTH: usize = S::f32s::LEN;
    const MAX_PACKED_GROUPS: usize = S::MAX_PACKED_GROUPS;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.vectorize(kernel)
    }

    inlined! {
        fn lookup(self, entries: &[u32], index: Words<S>) -> Words<S> { Words(self.0.lookup(entries, index.0)) }
        fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [Reals<S>; 8] { self.0.lookup_records(rows, offset).map(Reals) }
        fn permute(self, entries: Words<S>, index: Words<S>) -> Words<S> { Words(self.0.permute(entries.0, index.0)) }
        fn dispatch(self) -> Dispatch { self.0.into() }
        fn splat(self, value: f32) -> Reals<S> { Reals(S::f32s::splat(self.0, value)) }
        fn load(self, values: &[f32]) -> Reals<S> { Reals(S::f32s::from_slice(self.0, &values[..Self::WIDTH])) }
        fn load_words(self, words: &[u32]) -> Words<S> { Words(S::u32s::from_slice(self.0, &words[..Self::WIDTH])) }
    }
}

impl<S: Tuned> Real for Reals<S> {
    type Mask = Masks<S>;
    type Word = Words<S>;

    inlined! {
        fn splat(self, value: f32) -> Self { Self(S::f32s::splat(self.0.token(), value)) }
        fn store(self, values: &mut [f32]) { self.0.store_slice(&mut values[..S::f32s::LEN]) }
        fn mul_add(self, factor: Self, addend: Self) -> Self { Self(self.0.mul_add_precise(factor.0, addend.0)) }
        fn sqrt(self) -> Self { Self(self.0.sqrt()) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn floor(self) -> Self { Self(self.0.floor()) }
        fn trunc(self) -> Self { Self(self.0.trunc()) }
        fn round_ties_even(self) -> Self { Self(self.0.round_ties_even()) }
        fn less(self, other: Self) -> Masks<S> { Masks(self.0.simd_lt(other.0)) }
        fn at_most(self, other: Self) -> Masks<S> { Masks(self.0.simd_le(other.0)) }
        fn equals(self, other: Self) -> Masks<S> { Masks(self.0.simd_eq(other.0)) }
        fn select(mask: Masks<S>, yes: Self, no: Self) -> Self { Self(mask.0.select(yes.0, no.0)) }
        fn pack(self, mask: Masks<S>) -> Self { Self(self.0.compress(mask.0)) }
        fn unpack(self, mask: Masks<S>, others: Self) -> Self { Self(self.0.expand_merge(mask.0, others.0)) }
        fn lesser(self, other: Self) -> Self { Self(self.0.token().lesser(self.0, other.0)) }
        fn greater(self, other: Self) -> Self { Self(self.0.token().greater(self.0, other.0)) }
        fn or_zero(self, mask: Masks<S>) -> Self { Self(self.0.token().or_zero(self.0, mask.0)) }
        fn to_bits(self) -> Words<S> { Words(self.0.bitcast()) }
        fn from_bits(bits: Words<S>) -> Self { Self(bits.0.bitcast()) }
        fn to_int(self) -> Words<S> { Words(S::i32s::truncate_from(self.0).bitcast()) }
        fn from_int(int: Words<S>) -> Self { Self(S::f32s::float_from(int.0.bitcast::<S::i32s>())) }
    }
}

impl<S: Simd> Word for Words<S> {
    type Mask = Masks<S>;

    inlined! {
        fn splat(self, value: u32) -> Self { Self(S::u32s::splat(self.0.token(), value)) }
        fn store(self, words: &mut [u32]) { self.0.store_slice(&mut words[..S::u32s::LEN]) }
        fn wrapping_add(self, other: Self) -> Self { Self(self.0 + other.0) }
        fn wrapping_sub(self, other: Self) -> Self { Self(self.0 - other.0) }
        fn wrapping_mul(self, other: Self) -> Self { Self(self.0 * other.0) }
        fn less(self, other: Self) -> Masks<S> { Masks(self.0.simd_lt(other.0)) }
        fn equals(self, other: Self) -> Masks<S> { Masks(self.0.simd_eq(other.0)) }
        fn select(mask: Masks<S>, yes: Self, no: Self) -> Self { Self(mask.0.select(yes.0, no.0)) }
    }
}

impl<S: Simd> Mask for Masks<S> {
    inlined! {
        fn count(self) -> usize { self.0.to_bitmask().count_ones() as usize }
        fn any(self) -> bool { self.0.any_true() }
    }
}

/// Forwards operators to the wrapped vector.
macro_rules! operators {
    ($lanes:ident: $($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for $lanes<S> {
            type Output = Self;
            inlined! { fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) } }
        }
    )*};
    ($lanes:ident with $scalar:ty: $($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator<$scalar> for $lanes<S> {
            type Output = Self;
            inlined! { fn $method(self, other: $scalar) -> Self { Self(self.0.$method(other)) } }
        }
    )*};
    ($lanes:ident alone: $operator:ident $method:ident) => {
        impl<S: Simd> $operator for $lanes<S> {
            type Output = Self;
            inlined! { fn $method(self) -> Self { Self(self.0.$method()) } }
        }
    };
}

operators!(Reals: Add add, Sub sub, Mul mul, Div div);
operators!(Reals with f32: Add add, Sub sub, Mul mul, Div div);
operators!(Reals alone: Neg neg);
operators!(Words: BitAnd bitand, BitOr bitor, BitXor bitxor);
operators!(Words with u32: Shl shl, Shr shr);
operators!(Masks: BitAnd bitand, BitOr bitor, BitXor bitxor);
operators!(Masks alone: Not not);
