//! One lane: plain `f32`, `u32` and `bool`.

use super::{Dispatch, Isa, LANES, Mask, Real, Rows, Word};

/// The instruction set that every processor has.
#[derive(Clone, Copy)]
pub(crate) struct Scalar;

/// Implements methods whose bodies are one expression.
macro_rules! inlined {
    ($(fn $name:ident($($argument:tt)*) $(-> $result:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name($($argument)*) $(-> $result)? $body)*
    };
}
pub(super) use inlined;

impl Isa for Scalar {
    type Real = f32;
    type Word = u32;
    const WIDTH: usize = 1;
    const MAX_PACKED_GROUPS: usize = 0;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    inlined! {
        fn lookup(self, entries: &[u32], index: u32) -> u32 { entries[index as usize] }
        fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [f32; 8] { *rows.at(offset[0]) }
        fn permute(self, entries: u32, _: u32) -> u32 { entries }
        fn dispatch(self) -> Dispatch { Dispatch::Scalar }
        fn splat(self, value: f32) -> f32 { value }
        fn load(self, values: &[f32]) -> f32 { values[0] }
        fn load_words(self, words: &[u32]) -> u32 { words[0] }
    }
}

impl Real for f32 {
    type Mask = bool;
    type Word = u32;

    inlined! {
        fn splat(self, value: f32) -> f32 { value }
        fn store(self, values: &mut [f32]) { values[0] = self }
        // Some C libraries round `fmaf` twice. This one is exact, and uses the instruction if any.
        fn mul_add(self, factor: f32, addend: f32) -> f32 { libm::fmaf(self, factor, addend) }
        fn sqrt(self) -> f32 { f32::sqrt(self) }
        fn abs(self) -> f32 { f32::abs(self) }
        fn floor(self) -> f32 { f32::floor(self) }
        fn trunc(self) -> f32 { f32::trunc(self) }
        fn round_ties_even(self) -> f32 { f32::round_ties_even(self) }
        fn less(self, other: f32) -> bool { self < other }
        fn at_most(self, other: f32) -> bool { self <= other }
        fn equals(self, other: f32) -> bool { self == other }
        fn select(mask: bool, yes: f32, no: f32) -> f32 { if mask { yes } else { no } }
        fn pack(self, _: bool) -> f32 { self }
        fn unpack(self, mask: bool, others: f32) -> f32 { if mask { self } else { others } }
        fn to_bits(self) -> u32 { f32::to_bits(self) }
        fn from_bits(bits: u32) -> f32 { f32::from_bits(bits) }
        fn to_int(self) -> u32 { self as i32 as u32 }
        fn from_int(int: u32) -> f32 { int as i32 as f32 }
    }
}

impl Word for u32 {
    type Mask = bool;

    inlined! {
        fn splat(self, value: u32) -> u32 { value }
        fn store(self, words: &mut [u32]) { words[0] = self }
        fn wrapping_add(self, other: u32) -> u32 { u32::wrapping_add(self, other) }
        fn wrapping_sub(self, other: u32) -> u32 { u32::wrapping_sub(self, other) }
        fn wrapping_mul(self, other: u32) -> u32 { u32::wrapping_mul(self, other) }
        fn less(self, other: u32) -> bool { self < other }
        fn equals(self, other: u32) -> bool { self == other }
        fn select(mask: bool, yes: u32, no: u32) -> u32 { std::hint::select_unpredictable(mask, yes, no) }
    }
}

impl Mask for bool {
    inlined! {
        fn count(self) -> usize { self.into() }
        fn any(self) -> bool { self }
    }
}
