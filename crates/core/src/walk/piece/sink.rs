//! Where a piece's hits go: to a tally or, if the piece is large, to bins.

use super::image::Piece;
use crate::histogram::{Address, Bins, Canvas, Counts, Tally};
use crate::simd::{Isa, Word};

/// Takes a piece's hits. The sink owns the loop and calls the walkers, so that the two compile into
/// one loop that keeps the walkers in registers.
pub(crate) trait Sink<I: Isa> {
    /// Takes `count` hits from `next`. Each call of that gives a vector of columns, rows and
    /// layers.
    fn take(&mut self, isa: I, count: usize, next: impl FnMut() -> [I::Word; 3]);
}

/// Counts hits in the thread's own tally.
pub(super) struct ToTally<'a> {
    pub tally: &'a mut Tally,
    pub piece: &'a Piece,
}

impl<I: Isa> Sink<I> for ToTally<'_> {
    #[inline(always)]
    fn take(&mut self, _: I, count: usize, mut next: impl FnMut() -> [I::Word; 3]) {
        /// Hits wait in a ring this long. Counting old hits in the same loop that makes new ones
        /// keeps the vector units and the load-store units busy together.
        const RING: usize = 256;
        let (piece, volume) = (*self.piece, self.piece.volume() as u32);
        let mut counts: Counts = self.tally.open(volume as usize);
        // The ring starts full of hits on the spare count at `volume`, which is cleared afterwards.
        let mut ring = [volume; RING];
        let mut newest = 0;
        for step in 0..count.div_ceil(I::WIDTH) {
            let place = piece.place(next());
            newest = step * I::WIDTH % RING;
            let slot = &mut ring[newest..][..I::WIDTH];
            counts.hit_all(slot);
            place.store(slot);
        }
        // The last vector may hold more hits than were asked for. Those go to the spare count too.
        let unwanted = count.next_multiple_of(I::WIDTH) - count;
        ring[newest + I::WIDTH - unwanted..][..unwanted].fill(volume);
        counts.hit_all(&ring);
        counts.clear(volume);
    }
}

/// Sorts hits into bins, as a pool's are.
pub(super) struct ToBins<'a, 'c> {
    pub bins: &'a mut Bins,
    pub canvas: &'a Canvas<'c>,
    pub piece: &'a Piece,
}

impl<I: Isa> Sink<I> for ToBins<'_, '_> {
    #[inline(always)]
    fn take(&mut self, isa: I, count: usize, mut next: impl FnMut() -> [I::Word; 3]) {
        const RUN: usize = 512;
        let (address, piece) = (Address::new(self.canvas), self.piece);
        let (mut numbers, mut records) = ([0; RUN], [0; RUN]);
        for first in (0..count).step_by(RUN) {
            let run = RUN.min(count - first);
            for at in (0..run).step_by(I::WIDTH) {
                let [column, row, layer] = next();
                let (number, record) = address.of(
                    column.wrapping_add(isa.splat_word(piece.rect.left as u32)),
                    row.wrapping_add(isa.splat_word(piece.rect.top as u32)),
                    layer.wrapping_add(isa.splat_word(piece.first_entry)),
                );
                number.store(&mut numbers[at..]);
                record.store(&mut records[at..]);
            }
            self.bins.add(self.canvas, &numbers[..run], &records[..run]);
        }
    }
}
