//! Small tables that every lane indexes at once.

use super::LANES;

/// One aligned vector's worth of entries.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row(pub [u32; LANES]);

/// A column of 32-bit entries, laid out for [`Isa::lookup`](super::Isa::lookup).
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Padded with zeros to a power of two.
    pub(super) rows: Box<[Row]>,
}

impl Table {
    pub fn new(entries: impl ExactSizeIterator<Item = u32>) -> Self {
        let mut rows = vec![Row([0; LANES]); entries.len().div_ceil(LANES).next_power_of_two()];
        for (index, entry) in entries.enumerate() {
            rows[index / LANES].0[index % LANES] = entry;
        }
        Self { rows: rows.into() }
    }

    pub fn of_floats(entries: impl ExactSizeIterator<Item = f32>) -> Self {
        Self::new(entries.map(f32::to_bits))
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> u32 {
        self.rows[index as usize / LANES].0[index as usize % LANES]
    }
}
