//! Small tables that every lane indexes at once.

use super::{Aligned, Isa, LANES, Real};

/// A column of 32-bit entries, laid out for [`Isa::lookup`].
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Padded with zeros to a power of two, so that an index is masked and not checked.
    pub(super) entries: Aligned<u32>,
    len: usize,
}

impl Table {
    pub fn new(entries: impl IntoIterator<Item = u32>) -> Self {
        let mut given: Vec<u32> = entries.into_iter().collect();
        if given.iter().all(|&entry| entry == 0) {
            // Any index finds a zero in the shortest table too, and sooner.
            given.truncate(1);
        }
        let mut entries = Aligned::zeros(given.len().max(LANES).next_power_of_two());
        entries[..given.len()].copy_from_slice(&given);
        Self { entries, len: given.len() }
    }

    #[inline(always)]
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
        Column { isa, table: self, head: isa.load_words(&self.entries) }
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
}

/// One record of a [`Records`].
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Record(pub [f32; 8]);

/// Records of eight numbers, stored both ways. A few are best permuted column by column; many are
/// best loaded whole and transposed, at a cost that does not grow with their number.
#[derive(Clone, Debug)]
pub(crate) struct Records {
    /// Padded to a power of two.
    pub(super) rows: Box<[Record]>,
    pub(super) columns: [Table; 8],
}

impl Records {
    pub fn new(records: impl IntoIterator<Item = [f32; 8]>) -> Self {
        let mut rows: Vec<Record> = records.into_iter().map(Record).collect();
        let columns =
            std::array::from_fn(|i| Table::new(rows.iter().map(|row| row.0[i].to_bits())));
        rows.resize(rows.len().next_power_of_two(), Record([0.0; 8]));
        Self { rows: rows.into(), columns }
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> &[f32; 8] {
        &self.rows[index as usize & (self.rows.len() - 1)].0
    }

    pub fn field(&self, field: usize) -> &Table {
        &self.columns[field]
    }

    /// The records, ready for a loop. `SMALL` is as in [`Table::column`].
    #[inline(always)]
    pub fn fields<I: Isa, const SMALL: bool>(&self, isa: I) -> Fields<'_, I, SMALL> {
        let mut heads = [isa.splat_word(0); 8];
        for (head, column) in heads.iter_mut().zip(&self.columns) {
            *head = isa.load_words(&column.entries);
        }
        Fields { isa, records: self, heads }
    }
}

/// [`Records`] that stay in registers if they are `SMALL`.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a, I: Isa, const SMALL: bool> {
    isa: I,
    records: &'a Records,
    heads: [I::Word; 8],
}

impl<I: Isa, const SMALL: bool> Fields<'_, I, SMALL> {
    /// Each lane's record. Fields that are not used cost nothing.
    #[inline(always)]
    pub fn of(&self, index: I::Word) -> [I::Real; 8] {
        if !SMALL {
            return self.isa.lookup_records(self.records, index);
        }
        let mut fields = [self.isa.splat(0.0); 8];
        for (field, head) in fields.iter_mut().zip(self.heads) {
            *field = I::Real::from_bits(self.isa.permute(head, index));
        }
        fields
    }
}
