//! The two halves of a batch on their own. Each is a limit on the speed of the whole.

use std::hint::black_box;

use super::piece::Sink;
use super::pool::RunBatch;
use super::{Piece, PieceWalk, Source, Worker};
use crate::histogram::{Address, Canvas, Tally};
use crate::plan::Batch;
use crate::simd::{Dispatch, Isa, Kernel, LANES, Word};
use crate::{Backend, Plan, Result, Strip};

/// Batches in one call, which are enough to fill the tiles' queues many times.
const REPEATS: u64 = 16;

/// A plan's heaviest batch, with its hits recorded.
pub struct Halves<'a> {
    plan: &'a Plan,
    dispatch: Dispatch,
    batch: Batch,
    worker: Worker,
    strips: Vec<Strip>,
    /// A piece's hits are places in its tally. Others are records, each with a bin's number.
    hits: Vec<u32>,
    numbers: Vec<u32>,
}

impl<'a> Halves<'a> {
    /// The halves of `plan`, which must be a chaos game with many walkers.
    pub fn new(plan: &'a Plan, backend: Backend) -> Result<Self> {
        let batches = &plan.sampler().batches;
        let heaviest = (0..batches.pieces()).max_by_key(|&piece| batches.iterations_of(piece));
        let mut halves = Self {
            plan,
            dispatch: Dispatch::new(backend)?,
            batch: batches.get(batches.first_of(heaviest.unwrap_or(0))),
            worker: Worker::default(),
            strips: (0..plan.strips()).map(|index| plan.blank_strip(index)).collect(),
            hits: Vec::new(),
            numbers: Vec::new(),
        };
        halves.play(true);
        Ok(halves)
    }

    /// The iterations of one call of any method.
    pub fn iterations(&self) -> u64 {
        REPEATS * self.batch.iterations
    }

    /// The batch as a render runs it.
    pub fn both(&mut self) {
        let (source, inks) = (&self.plan.sampler().source, self.plan.inks());
        let canvas = Canvas::new(self.plan.layout(), &mut self.strips, &inks.table);
        for _ in 0..REPEATS {
            source.walk(self.dispatch, inks, &self.batch, &mut self.worker, &canvas);
        }
        self.worker.flush(&canvas);
        canvas.settle();
    }

    /// The walkers, with no histogram.
    pub fn walkers(&mut self) {
        (0..REPEATS).for_each(|_| self.play(false));
    }

    /// The histogram's writes, with no walkers.
    pub fn writes(&mut self) {
        let canvas = Canvas::new(self.plan.layout(), &mut self.strips, &self.plan.inks().table);
        let piece = self.plan.sampler().source.pieces().map(|pieces| pieces[self.batch.piece]);
        let Worker { tally, bins, .. } = &mut self.worker;
        for _ in 0..REPEATS {
            match piece {
                Some(piece) => {
                    self.dispatch.run(Count { tally, hits: &self.hits, piece, canvas: &canvas })
                }
                None => bins.add(&canvas, &self.numbers, &self.hits),
            }
        }
        bins.flush(&canvas);
        canvas.settle();
    }

    fn play(&mut self, record: bool) {
        let Self { plan, dispatch, ref batch, ref mut hits, ref mut numbers, .. } = *self;
        match &plan.sampler().source {
            Source::Pieces(walk) => dispatch.run(Tap { walk, batch, hits: record.then_some(hits) }),
            Source::Pool(walk) => {
                let address = Address::new(&Canvas::new(plan.layout(), &mut self.strips, &[]));
                let sink = &mut |new_numbers: &[u32], records: &[u32]| {
                    if black_box(record) {
                        numbers.extend(new_numbers);
                        hits.extend(records);
                    }
                };
                dispatch.run(RunBatch { walk, batch, pool: &mut self.worker.pool, address, sink });
            }
            Source::Orbit { .. } | Source::Words { .. } => {}
        }
    }
}

/// Plays a piece's batch, and keeps its hits or drops them.
struct Tap<'a> {
    walk: &'a PieceWalk,
    batch: &'a Batch,
    hits: Option<&'a mut Vec<u32>>,
}

impl Kernel for Tap<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(mut self, isa: I) {
        self.walk.play(isa, self.batch, &mut self);
    }
}

impl<I: Isa> Sink<I> for Tap<'_> {
    #[inline(always)]
    fn take(&mut self, isa: I, count: usize, mut next: impl FnMut() -> [I::Word; 3]) {
        let piece = self.walk.pieces[self.batch.piece];
        let (mut places, mut all) = ([0; LANES], isa.splat_word(0));
        for _ in 0..count / I::WIDTH {
            let place = piece.place(next());
            all = all ^ place;
            if let Some(hits) = &mut self.hits {
                place.store(&mut places);
                hits.extend(&places[..I::WIDTH]);
            }
        }
        black_box(all);
    }
}

/// Tallies a piece's recorded hits.
struct Count<'a, 'c> {
    tally: &'a mut Tally,
    hits: &'a [u32],
    piece: Piece,
    canvas: &'a Canvas<'c>,
}

impl Kernel for Count<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, _: I) {
        let Self { tally, hits, piece, canvas } = self;
        tally.open(piece.volume() as usize).hit_all(hits);
        tally.empty_into(canvas, piece.rect, piece.first_ink, piece.layers);
    }
}
