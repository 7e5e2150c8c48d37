//! Walkers: the ways in which a batch becomes hits.
//!
//! | source | systems | how |
//! | --- | --- | --- |
//! | [`piece`] | contracting affine maps | sixteen walkers in registers, seen through one piece's map |
//! | [`pool`] | all others | some hundred walkers in arrays, grouped by map at each step |
//! | [`orbit`] | any, from a given start | one walker in `f64` |
//! | [`words`] | affine maps, with no randomness | every word of a given length |
//!
//! The first two are tuned, and the tests hold each to a plain scalar twin in `twin.rs`.

pub mod kernels;
mod odds;
mod orbit;
mod piece;
mod plotter;
mod points;
mod pool;
#[cfg(test)]
pub(crate) mod twin;
mod words;

pub(crate) use odds::Odds;
pub use orbit::Visit;
pub(crate) use orbit::{Orbit, Tint};
pub(crate) use piece::{Piece, PieceWalk};
pub use points::Points;
pub(crate) use pool::PoolWalk;
pub(crate) use words::Words;

use crate::histogram::{Bins, Canvas, Tally};
use crate::plan::{Batch, Inks};
use crate::rect::Rect;
use crate::scene::{Affine, Point};
use crate::simd::Dispatch;
use plotter::Plotter;

/// Where a plan's points come from.
pub(crate) enum Source {
    Pieces(Box<PieceWalk>),
    Pool(Box<PoolWalk>),
    Orbit { orbit: Box<Orbit>, start: Point, burn_in: u32, to_cells: Affine },
    Words { words: Box<Words>, to_cells: Affine },
}

/// One thread's private memory, which it keeps from batch to batch.
#[derive(Default)]
pub(crate) struct Worker {
    tally: Tally,
    bins: Bins,
    pool: pool::Pool,
}

impl Worker {
    /// Hands to `canvas` whatever its batches have left in the bins.
    pub fn flush(&mut self, canvas: &Canvas) {
        self.bins.flush(canvas);
    }
}

impl Source {
    /// The pieces, from the top down. Any other source is a single piece that may hit anywhere.
    pub fn pieces(&self) -> Option<&[Piece]> {
        match self {
            Self::Pieces(walk) => Some(&walk.pieces),
            _ => None,
        }
    }

    /// The cells that a piece can hit, or all of `window`.
    pub fn reach(&self, piece: usize, window: Rect) -> Rect {
        self.pieces().map_or(window, |pieces| pieces[piece].rect)
    }

    /// The iterations of a full batch.
    pub fn batch_size(&self) -> u64 {
        match self {
            Self::Pieces(walk) => walk.batch_size(),
            Self::Pool(_) => PoolWalk::BATCH,
            Self::Orbit { .. } => Orbit::BATCH,
            Self::Words { words, .. } => words.batch_size(),
        }
    }

    /// The memory of one worker's tally or pool.
    pub fn worker_bytes(&self) -> u64 {
        match self {
            Self::Pieces(walk) => walk.largest_tally() * Tally::BYTES_PER_COUNT,
            Self::Pool(walk) => walk.pool_bytes(),
            _ => 0,
        }
    }

    /// Whether any hit goes through bins.
    pub fn uses_bins(&self) -> bool {
        !matches!(self, Self::Pieces(walk) if walk.is_all_small)
    }

    /// Runs one batch. Its hits are all on `canvas` once `worker` is flushed and `canvas` settled.
    pub fn walk(
        &self,
        dispatch: Dispatch,
        inks: &Inks,
        batch: &Batch,
        worker: &mut Worker,
        canvas: &Canvas,
    ) {
        match self {
            Self::Pieces(walk) => walk.run(dispatch, batch, worker, canvas),
            Self::Pool(walk) => walk.run(dispatch, batch, worker, canvas),
            Self::Orbit { orbit, start, burn_in, to_cells } => {
                let walker = orbit.walker(&mut batch.seeder(), Some(*start), *burn_in);
                let mut plotter = Plotter::new(to_cells, inks, &mut worker.bins, canvas);
                walker
                    .take(batch.iterations as usize)
                    .flatten()
                    .for_each(|step| plotter.plot(step));
                plotter.flush();
            }
            Self::Words { words, to_cells } => {
                let first = batch.number * words.batch_size();
                let mut plotter = Plotter::new(to_cells, inks, &mut worker.bins, canvas);
                words.for_each(first..first + batch.iterations, |step| plotter.plot(step));
                plotter.flush();
            }
        }
    }
}
