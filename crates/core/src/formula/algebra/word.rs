//! Words: integers of 32 bits that wrap, from which hashes of a cell's number are made.
//!
//! A word travels in the place of a real number, and only operations on words, or a choice, ever
//! see it. In an `f32` it is the bits themselves. In an `f64` it is the payload of a NaN with a
//! mark that no arithmetic gives, so that a constant word can be told from a constant number.

use super::operation::Operation;
use super::term::Term;

const MARK: u64 = 0x7ffc_5eed << 32;

/// The `f64` that stands for `word`.
pub(crate) fn boxed(word: u32) -> f64 {
    f64::from_bits(MARK | u64::from(word))
}

/// The word that `value` stands for.
pub(crate) fn unboxed(value: f64) -> u32 {
    value.to_bits() as u32
}

/// A constant in `f32`, whether it is a number or a word.
#[inline]
pub(crate) fn narrowed(value: f64) -> f32 {
    if value.to_bits() >> 32 == MARK >> 32 { f32::from_bits(unboxed(value)) } else { value as f32 }
}

/// A word. Arithmetic on it adds nodes to its graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'g>(pub Term<'g>);

impl<'g> Word<'g> {
    /// The whole part of `number`.
    pub fn of(number: Term<'g>) -> Self {
        Self(number.unary(Operation::ToWord))
    }

    /// The number from -2³¹ up to 2³¹ that has these bits.
    pub fn signed(self) -> Term<'g> {
        self.0.unary(Operation::FromWord)
    }

    /// Its low 24 bits, as a number from 0 up to 1.
    pub fn fraction(self) -> Term<'g> {
        self.binary(Operation::WordAnd, self.like(0xff_ffff)).signed() * (1.0 / f64::from(1 << 24))
    }

    pub fn binary(self, operation: Operation, other: Self) -> Self {
        Self(self.0.binary(operation, other.0))
    }

    /// Zeros come in at the top.
    pub fn shifted_right(self, count: Self) -> Self {
        self.binary(Operation::WordShift, count)
    }

    /// A word in which every bit depends on all of these. The factors are those of MurmurHash3.
    pub fn mixed(self) -> Self {
        let fold = |word: Self| word.binary(Operation::WordXor, word.shifted_right(self.like(16)));
        let times = |word: Self, factor| word.binary(Operation::WordMultiply, self.like(factor));
        fold(times(fold(times(fold(self), 0x85eb_ca6b)), 0xc2b2_ae35))
    }

    /// A constant in the same graph.
    pub fn like(self, word: u32) -> Self {
        Self(self.0.like(boxed(word)))
    }
}
