//! One interface to the four sources of points.

use super::piece::{Piece, PieceWalk, RunPiece};
use super::plotter::Plotter;
use super::pool::{Pool, PoolWalk, RunPool};
use super::words::WordWalk;
use crate::game::{Orbit, Words};
use crate::geometry::{Affine, Point, Rect};
use crate::grid::{Batch, Batches, ColorTable};
use crate::histogram::{Address, Bins, Canvas, Layout, Strip, Tally};
use crate::scene::Run;
use crate::simd::Dispatch;

/// Where a picture's points come from.
pub(crate) enum Source {
    Pieces(Box<PieceWalk>),
    /// The scene's own system, and then each layer. They are pieces of equal mass.
    Pool(Vec<PoolWalk>),
    Orbit {
        orbit: Box<Orbit>,
        start: Point,
        burn_in: u32,
        to_cells: Affine,
    },
    Words(Box<WordWalk>),
}

/// One thread's private memory, which it keeps from batch to batch.
#[derive(Default)]
pub(crate) struct Worker {
    pub tally: Tally,
    pub bins: Bins,
    pub pool: Pool,
}

impl Worker {
    /// Hands to `canvas` whatever its batches have left in the bins.
    pub fn flush(&mut self, canvas: &Canvas) {
        self.bins.flush(canvas);
    }
}

impl Source {
    /// The pieces, from the top down. The pieces of any other source may hit anywhere.
    pub fn pieces(&self) -> Option<&[Piece]> {
        match self {
            Self::Pieces(walk) => Some(&walk.pieces),
            _ => None,
        }
    }

    /// The cells that the piece with this index can hit. Other sources can hit all of `window`.
    pub fn reach(&self, piece: usize, window: Rect) -> Rect {
        self.pieces().map_or(window, |pieces| pieces[piece].rect)
    }

    /// The iterations of a full batch.
    pub fn batch_size(&self) -> u64 {
        match self {
            Self::Pieces(walk) => walk.batch_size(),
            Self::Pool(_) => PoolWalk::BATCH,
            Self::Orbit { .. } => Orbit::BATCH,
            Self::Words(walk) => walk.words.batch_size(),
        }
    }

    /// The memory of one worker's tally or pool.
    pub fn worker_bytes(&self) -> u64 {
        match self {
            Self::Pieces(walk) => walk.largest_tally() * Tally::BYTES_PER_COUNT,
            Self::Pool(walks) => walks.iter().map(PoolWalk::pool_bytes).max().unwrap_or(0),
            Self::Orbit { .. } => 0,
            Self::Words(_) => WordWalk::LARGEST_TALLY * Tally::BYTES_PER_COUNT,
        }
    }

    /// Whether any hit goes through bins.
    pub fn uses_bins(&self) -> bool {
        !matches!(self, Self::Pieces(walk) if walk.is_all_small)
    }

    /// Runs one batch. Some of its hits may wait in bins and queues: all are in the tiles once
    /// [`Worker::flush`] and [`Canvas::drain_queues`] have run.
    pub fn walk(
        &self,
        dispatch: Dispatch,
        color_table: &ColorTable,
        batch: &Batch,
        worker: &mut Worker,
        canvas: &Canvas,
    ) {
        let Worker { tally, bins, pool } = worker;
        match self {
            Self::Pieces(walk) => dispatch.run(RunPiece { walk, batch, tally, bins, canvas }),
            Self::Pool(walks) => {
                let walk = &walks[batch.piece];
                let sink =
                    &mut |numbers: &[u32], records: &[u32]| bins.add(canvas, numbers, records);
                dispatch.run(RunPool { walk, batch, pool, address: Address::new(canvas), sink });
            }
            Self::Orbit { orbit, start, burn_in, to_cells } => {
                let walker = orbit.walker(&mut batch.seeder(), Some(*start), *burn_in);
                let mut plotter = Plotter::new(to_cells, color_table, bins, canvas);
                walker
                    .take(batch.iterations as usize)
                    .flatten()
                    .for_each(|step| plotter.plot(step));
                plotter.flush();
            }
            Self::Words(walk) => walk.walk(dispatch, color_table, batch, (tally, bins), canvas),
        }
    }
}

/// A source of points, and its batches.
pub(crate) struct Sampler {
    pub source: Source,
    pub batches: Batches,
    /// The share of the whole measure that one point stands for.
    pub point_mass: f64,
    /// The points that the batches make.
    pub points: u64,
}

impl Sampler {
    /// The sampler that shares the iterations of `runs` among the pieces of `source`.
    pub fn new(source: Source, runs: &[Run]) -> Self {
        let masses: Vec<f64> = match &source {
            Source::Pieces(walk) => walk.pieces.iter().map(|piece| piece.mass).collect(),
            Source::Pool(walks) => vec![1.0 / walks.len() as f64; walks.len()],
            _ => vec![1.0],
        };
        let points = runs.iter().map(|run| run.iterations).sum();
        Self {
            batches: Batches::new(&masses, runs, source.batch_size()),
            source,
            point_mass: masses.iter().sum::<f64>() / points as f64,
            points,
        }
    }

    /// The sampler that makes each of the `words` once.
    pub fn of_words(words: Words, to_cells: Affine) -> Self {
        // Batches go by the words' numbers, but the words that xaos forbids make no point.
        let (points, run) = (words.count(), Run { seed: 0, iterations: words.numbered() });
        let numbered = Self::new(Source::Words(WordWalk::new(words, to_cells).into()), &[run]);
        Self { points, point_mass: 1.0 / points as f64, ..numbered }
    }

    /// The whole histogram, walked on this thread and held in memory, as suits a small one.
    pub fn histogram(
        &self,
        dispatch: Dispatch,
        layout: &Layout,
        color_table: &ColorTable,
    ) -> Vec<Strip> {
        let mut strips = layout.blank_strips();
        let canvas = Canvas::new(layout, &mut strips, &color_table.entries);
        let mut worker = Worker::default();
        for index in 0..self.batches.len() {
            self.source.walk(dispatch, color_table, &self.batches.get(index), &mut worker, &canvas);
        }
        worker.flush(&canvas);
        canvas.drain_queues();
        drop(canvas);
        strips
    }
}
