//! The two halves of a batch on their own. Each is a limit on the speed of the whole.

use std::hint::black_box;

use super::piece::Sink;
use super::pool::RunBatch;
use super::{PieceWalk, Source, Worker};
use crate::histogram::{Address, Canvas};
use crate::plan::Batch;
use crate::simd::{Dispatch, Isa, Kernel, LANES, Word};
use crate::{Backend, Plan, Result, Strip};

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
            worker: Worker::new(32 << 20),
            strips: (0..plan.strips()).map(|index| plan.blank_strip(index)).collect(),
            hits: Vec::new(),
            numbers: Vec::new(),
        };
        halves.play(true);
        Ok(halves)
    }

    /// The iterations of one call of any method.
    pub fn iterations(&self) -> u64 {
        self.batch.iterations
    }

    /// The batch as a render runs it.
    pub fn both(&mut self) {
        let (source, inks) = (&self.plan.sampler().source, self.plan.inks());
        let canvas = Canvas::new(self.plan.layout(), &mut self.strips, &inks.table);
        source.walk(self.dispatch, inks, &self.batch, &mut self.worker, &canvas);
    }

    /// The walkers, with no histogram.
    pub fn walkers(&mut self) {
        self.play(false);
    }

    /// The histogram's writes, with no walkers.
    pub fn writes(&mut self) {
        let canvas = Canvas::new(self.plan.layout(), &mut self.strips, &self.plan.inks().table);
        let Some(pieces) = self.plan.sampler().source.pieces() else {
            return self.worker.bins.add(&canvas, &self.numbers, &self.hits);
        };
        let piece = &pieces[self.batch.piece];
        let mut counts = self.worker.tally.open(piece.volume() as usize);
        for &hit in &self.hits {
            counts.hit(hit);
        }
        self.worker.tally.empty_into(&canvas, piece.rect, piece.first_ink, piece.layers);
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
