//! The tuned walker for everything that cannot be cut into pieces: nonlinear maps, xaos, and maps
//! that contract only on average.
//!
//! It plays flam3's game: a walker starts at a random point, takes its burn-in, and then plots ten
//! thousand points. To do that on vectors, a batch holds a pool of up to 512 such [`walkers`] in
//! arrays, and moves them all one step at a time. Each walker draws its own map, so that their
//! points are as independent as flam3's, and [`grouping`] then sorts them by map so that every
//! variation runs on full vectors. Hits may land anywhere in the picture, so they go through the
//! histogram's bins.
//!
//! A lone map needs no choice and no grouping. If it is a formula, its walkers start in its
//! [`basin`].

mod basin;
mod finals;
mod grouping;
mod hits;
mod paint;
mod system;
mod walkers;

pub(crate) use basin::Basin;
#[cfg(test)]
pub(super) use paint::wrapped;
#[cfg(test)]
pub(super) use system::MAX_TRIES;
pub(crate) use system::{POINTS_PER_WALKER, PoolWalk};
pub(crate) use walkers::Pool;

use crate::grid::Batch;
use crate::histogram::Address;
use crate::simd::{Isa, Kernel};

/// The kernel that runs one batch of a pool.
pub(crate) struct RunPool<'a> {
    pub walk: &'a PoolWalk,
    pub batch: &'a Batch,
    pub pool: &'a mut Pool,
    pub address: Address,
    /// Takes each step's hits: the number of each one's bin, and its record.
    pub sink: &'a mut dyn FnMut(&[u32], &[u32]),
}

impl Kernel for RunPool<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        // The odds are the longest table, so if they fit one register then every table does.
        if self.walk.odds.slots() <= I::WIDTH {
            self.run_as::<I, true>(isa)
        } else {
            self.run_as::<I, false>(isa)
        }
    }
}

impl RunPool<'_> {
    #[inline(always)]
    fn run_as<I: Isa, const SMALL: bool>(self, isa: I) {
        let Self { walk, batch, pool, address, sink } = self;
        let mut streams = pool.start(walk, batch);
        let (mut step, mut remaining) = (0, batch.iterations as usize);
        while remaining > 0 {
            step += 1;
            pool.step::<I, SMALL>(isa, walk, &mut streams, step);
            if step <= walk.burn_in.into() {
                continue;
            }
            if let Some(final_map) = &walk.final_map {
                pool.apply_final_map(isa, walk, final_map, &mut streams);
            }
            if walk.has_chain() {
                pool.apply_chain(isa.dispatch(), walk, &mut streams);
            }
            if let Some(camera_map) = &walk.camera_map {
                pool.apply_camera_map(isa, walk, camera_map, &mut streams);
            }
            pool.settle_colors(walk, &mut streams);
            let count = pool.plot::<I, SMALL>(isa, walk, address).min(remaining);
            let kept = pool.drop_misses(isa, count, address.discard);
            sink(&pool.numbers[..kept], &pool.records[..kept]);
            remaining -= count;
        }
    }
}
