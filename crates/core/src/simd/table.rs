//! Small tables that every lane indexes at once.
//!
//! Each walker in a vector needs the coefficients of its own map, and gather instructions are slow.
//! A table that fits one vector is kept in a register, where a look-up is a single permute. The
//! `SMALL` parameter tells the compiler that this is so, and leaves no branch in the loop.

use super::isa::ROOM;
use super::{Aligned, Isa, LANES, Real, Rows, Word};

/// A column of 32-bit entries.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Padded with zeros to a power of two.
    entries: Aligned<u32>,
    len: usize,
}

impl Table {
    pub fn new(entries: impl IntoIterator<Item = u32>) -> Self {
        let mut given: Vec<u32> = entries.into_iter().collect();
        if given.iter().all(|&entry| entry == 0) {
            // An index wraps round, so it finds a zero in the shortest table too, and sooner.
            given = vec![0];
        }
        let mut entries = Aligned::zeros(given.len().next_power_of_two());
        entries[..given.len()].copy_from_slice(&given);
        Self { entries, len: given.len() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> u32 {
        self.entries[index as usize & (self.entries.len() - 1)]
    }

    /// The table, ready for a loop. `SMALL` promises that it has at most [`Isa::WIDTH`] entries.
    #[inline(always)]
    pub fn column<I: Isa, const SMALL: bool>(&self, isa: I) -> Column<'_, I, SMALL> {
        let entries = &self.entries[..self.len.next_power_of_two()];
        Column { isa, entries, head: isa.load_words(&self.entries) }
    }
}

/// A [`Table`] that stays in a register if it fits one.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a, I: Isa, const SMALL: bool> {
    isa: I,
    entries: &'a [u32],
    head: I::Word,
}

impl<I: Isa, const SMALL: bool> Column<'_, I, SMALL> {
    #[inline(always)]
    pub fn words(&self, index: I::Word) -> I::Word {
        if SMALL || self.entries.len() <= I::WIDTH {
            self.isa.permute(self.head, index)
        } else {
            self.isa.lookup(self.entries, index)
        }
    }
}

/// Up to 8,192 records of eight numbers, stored both ways. A few are best permuted column by
/// column. Many are best loaded whole and transposed, at a cost that does not grow with their
/// number.
#[derive(Clone, Debug)]
pub(crate) struct Records {
    rows: Aligned<f32>,
    columns: [Table; 8],
    len: usize,
}

impl Records {
    pub fn new(records: impl IntoIterator<Item = [f32; 8]>) -> Self {
        let records: Vec<[f32; 8]> = records.into_iter().collect();
        let mut rows = Aligned::zeros(ROOM);
        rows[..8 * records.len()].copy_from_slice(records.as_flattened());
        let columns =
            std::array::from_fn(|i| Table::new(records.iter().map(|row| row[i].to_bits())));
        Self { rows, columns, len: records.len() }
    }

    #[inline(always)]
    pub fn rows(&self) -> Rows<'_> {
        Rows(self.rows.first_chunk().expect("they were made so long"))
    }

    pub fn field(&self, field: usize) -> &Table {
        &self.columns[field]
    }

    /// The records, ready for a loop. `SMALL` is as in [`Table::column`]. `offsets` is working
    /// space.
    #[inline(always)]
    pub fn fields<'a, I: Isa, const SMALL: bool>(
        &'a self,
        isa: I,
        offsets: &'a mut [u32; LANES],
    ) -> Fields<'a, I, SMALL> {
        let mut heads = [isa.splat_word(0); 8];
        for (head, column) in heads.iter_mut().zip(&self.columns) {
            *head = isa.load_words(&column.entries);
        }
        // Loading lanes from memory is cheaper than extracting them, which the compiler would
        // rather do.
        let (index, offsets) = (isa.splat_word(0), std::hint::black_box(offsets));
        Fields { isa, rows: self.rows(), index, offsets, heads, are_few: self.len <= I::WIDTH }
    }
}

/// [`Records`] that stay in registers if they fit.
pub(crate) struct Fields<'a, I: Isa, const SMALL: bool> {
    isa: I,
    rows: Rows<'a>,
    heads: [I::Word; 8],
    are_few: bool,
    /// The records that are picked, as each way needs them.
    index: I::Word,
    offsets: &'a mut [u32; LANES],
}

impl<I: Isa, const SMALL: bool> Fields<'_, I, SMALL> {
    /// Picks each lane's record. The earlier that is before [`Self::picked`], the less it waits.
    #[inline(always)]
    pub fn pick(&mut self, index: I::Word) {
        self.index = index;
        if !SMALL {
            (index << 3).store(self.offsets);
        }
    }

    /// Each lane's record. Fields that are not used cost nothing.
    #[inline(always)]
    pub fn picked(&self) -> [I::Real; 8] {
        if !SMALL && !self.are_few {
            return self.isa.lookup_records(self.rows, self.offsets);
        }
        let mut fields = [self.isa.splat(0.0); 8];
        for (field, head) in fields.iter_mut().zip(self.heads) {
            *field = I::Real::from_bits(self.isa.permute(head, self.index));
        }
        fields
    }
}
