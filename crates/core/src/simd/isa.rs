//! What a kernel needs of an instruction set, beyond the operations on its lanes.

use super::backend::Dispatch;
use super::lanes::{LANES, Real, Word};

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
    /// The entry that each lane of `index` names. `entries` are a power of two, and more than the
    /// lanes.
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

/// Records of eight floats, laid end to end. The array is so long that any 16-bit offset has a
/// whole record behind it, which lets the compiler drop the bounds check.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a>(pub(super) &'a [f32; ROOM]);

/// The floats behind [`Rows`]: every 16-bit offset, and a record beyond the last.
pub(super) const ROOM: usize = (1 << 16) + LANES;

impl<'a> Rows<'a> {
    /// The record at `offset`, which is eight times its index.
    #[inline(always)]
    pub fn at(self, offset: u32) -> &'a [f32; 8] {
        self.0[usize::from(offset as u16)..].first_chunk().expect("there is room")
    }
}
