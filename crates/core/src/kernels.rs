//! The two halves of a batch on their own, for benchmarks.
//!
//! A batch moves walkers and writes their hits to the histogram. Timing each half alone shows which
//! one limits the whole, and how close the whole comes to that limit.

use std::hint::black_box;

use crate::error::Result;
use crate::grid::Batch;
use crate::histogram::{Address, Canvas, Strip, Tally};
use crate::plan::Plan;
use crate::simd::{Backend, Dispatch, Isa, Kernel, LANES, Word};
use crate::walk::piece::{Piece, PieceWalk, Sink};
use crate::walk::pool::RunPool;
use crate::walk::{Source, Worker};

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
            strips: plan.layout().blank_strips(),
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
        let (source, color_table) = (&self.plan.sampler().source, self.plan.color_table());
        let canvas = Canvas::new(self.plan.layout(), &mut self.strips, &color_table.entries);
        for _ in 0..REPEATS {
            source.walk(self.dispatch, color_table, &self.batch, &mut self.worker, &canvas);
        }
        self.worker.flush(&canvas);
        canvas.drain_queues();
    }

    /// The walkers, with no histogram.
    pub fn walkers(&mut self) {
        (0..REPEATS).for_each(|_| self.play(false));
    }

    /// The histogram's writes, with no walkers.
    pub fn writes(&mut self) {
        let canvas =
            Canvas::new(self.plan.layout(), &mut self.strips, &self.plan.color_table().entries);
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
        canvas.drain_queues();
    }

    fn play(&mut self, record: bool) {
        let Self { plan, dispatch, ref batch, ref mut hits, ref mut numbers, .. } = *self;
        match &plan.sampler().source {
            Source::Pieces(walk) => {
                dispatch.run(Recorder { walk, batch, hits: record.then_some(hits) })
            }
            Source::Pool(walks) => {
                let walk = &walks[batch.piece];
                let address = Address::new(&Canvas::new(plan.layout(), &mut self.strips, &[]));
                let sink = &mut |new_numbers: &[u32], records: &[u32]| {
                    if black_box(record) {
                        numbers.extend(new_numbers);
                        hits.extend(records);
                    }
                };
                dispatch.run(RunPool { walk, batch, pool: &mut self.worker.pool, address, sink });
            }
            Source::Orbit { .. } | Source::Words { .. } => {}
        }
    }
}

/// Plays a piece's batch, and keeps its hits or drops them.
struct Recorder<'a> {
    walk: &'a PieceWalk,
    batch: &'a Batch,
    hits: Option<&'a mut Vec<u32>>,
}

impl Kernel for Recorder<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(mut self, isa: I) {
        self.walk.play(isa, self.batch, &mut self);
    }
}

impl<I: Isa> Sink<I> for Recorder<'_> {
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
        tally.empty_into(canvas, piece.rect, piece.first_entry, piece.layers);
    }
}
