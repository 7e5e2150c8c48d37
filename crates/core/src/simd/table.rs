//! Small tables that every lane indexes at once.

use super::{Isa, LANES, Real};

/// One aligned vector's worth of entries.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(super) struct Row(pub [u32; LANES]);

/// A column of 32-bit entries, laid out for [`Isa::lookup`](super::Isa::lookup).
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Padded with zeros to a power of two.
    pub(super) rows: Box<[Row]>,
    len: usize,
}

impl Table {
    pub fn new(entries: impl ExactSizeIterator<Item = u32>) -> Self {
        let len = entries.len();
        let mut rows = vec![Row([0; LANES]); len.div_ceil(LANES).next_power_of_two()];
        for (index, entry) in entries.enumerate() {
            rows[index / LANES].0[index % LANES] = entry;
        }
        Self { rows: rows.into(), len }
    }

    pub fn of_floats(entries: impl ExactSizeIterator<Item = f32>) -> Self {
        Self::new(entries.map(f32::to_bits))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> u32 {
        bytemuck::cast_slice(&self.rows)[index as usize]
    }

    #[cfg(test)]
    pub fn float(&self, index: u32) -> f32 {
        f32::from_bits(self.get(index))
    }

    /// The table, ready for a loop. `SMALL` promises that it has at most [`Isa::WIDTH`] entries.
    #[inline(always)]
    pub fn column<I: Isa, const SMALL: bool>(&self, isa: I) -> Column<'_, I, SMALL> {
        Column { isa, table: self, head: isa.load_words(&self.rows[0].0) }
    }
}

/// A [`Table`] that stays in a register if it is `SMALL`.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a, I: Isa, const SMALL: bool> {
    isa: I,
    table: &'a Table,
    head: I::Word,
}

impl<I: Isa, const SMALL: bool> Column<'_, I, SMALL> {
    #[inline(always)]
    pub fn words(&self, index: I::Word) -> I::Word {
        if SMALL { self.isa.permute(self.head, index) } else { self.isa.lookup(self.table, index) }
    }

    #[inline(always)]
    pub fn reals(&self, index: I::Word) -> I::Real {
        I::Real::from_bits(self.words(index))
    }
}
