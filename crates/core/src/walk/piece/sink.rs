//! Where a piece's hits go: to a tally or, if the piece is large, to bins.

use super::{Piece, PieceWalk};
use crate::histogram::{Address, Bins, Canvas, Counts, Tally};
use crate::plan::Batch;
use crate::simd::{Isa, Kernel, Word};
use crate::walk::Worker;

pub(crate) trait Sink<I: Isa> {
    /// Takes `count` hits from `next`, which gives a vector of columns, rows and layers a call.
    fn take(&mut self, isa: I, count: usize, next: impl FnMut() -> [I::Word; 3]);
}

struct ToTally<'a> {
    tally: &'a mut Tally,
    piece: &'a Piece,
}

impl<I: Isa> Sink<I> for ToTally<'_> {
    #[inline(always)]
    fn take(&mut self, _: I, count: usize, mut next: impl FnMut() -> [I::Word; 3]) {
        /// Hits wait in a ring this long. Counting old hits in the same loop that makes new ones
        /// keeps the vector units and the load-store units busy together.
        const RING: usize = 256;
        let (piece, volume) = (*self.piece, self.piece.volume() as u32);
        let mut counts: Counts = self.tally.open(volume as usize);
        let mut ring = [volume; RING];
        let mut newest = 0;
        for step in 0..count.div_ceil(I::WIDTH) {
            let place = piece.place(next());
            newest = step * I::WIDTH % RING;
            let slot = &mut ring[newest..][..I::WIDTH];
            counts.hit_all(slot);
            place.store(slot);
        }
        let unwanted = count.next_multiple_of(I::WIDTH) - count;
        ring[newest + I::WIDTH - unwanted..][..unwanted].fill(volume);
        counts.hit_all(&ring);
        counts.clear(volume);
    }
}

struct ToBins<'a, 'c> {
    bins: &'a mut Bins,
    canvas: &'a Canvas<'c>,
    piece: &'a Piece,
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
                    layer.wrapping_add(isa.splat_word(piece.first_ink)),
                );
                number.store(&mut numbers[at..]);
                record.store(&mut records[at..]);
            }
            self.bins.add(self.canvas, &numbers[..run], &records[..run]);
        }
    }
}

pub(super) struct RunBatch<'a, 'c> {
    pub walk: &'a PieceWalk,
    pub batch: &'a Batch,
    pub worker: &'a mut Worker,
    pub canvas: &'a Canvas<'c>,
}

impl Kernel for RunBatch<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        let Self { walk, batch, worker: Worker { tally, bins, .. }, canvas } = self;
        let piece = &walk.pieces[batch.piece];
        // Both ways give the same sums. A large tally is not worth scanning for a few hits.
        if piece.is_small() || piece.volume() <= Piece::LARGE.min(8 * batch.iterations) {
            walk.play(isa, batch, &mut ToTally { tally, piece });
            tally.empty_into(canvas, piece.rect, piece.first_ink, piece.layers);
        } else {
            walk.play(isa, batch, &mut ToBins { bins, canvas, piece });
        }
    }
}
