//! The tuned walker for everything that cannot be cut into pieces: nonlinear maps, xaos, and maps
//! that contract only on average.
//!
//! It plays flam3's game. A walker starts at a random point, takes its burn-in, and then plots
//! about [`RUN`] points. A batch is a pool of such walkers, all a step at a time.

mod batch;
mod grouping;

pub(super) use batch::{Pool, RunBatch};

use super::orbit::{BAD_VALUE, Tint};
use super::piece::{apply, record};
use super::{Odds, Worker};
use crate::histogram::{Address, Canvas};
use crate::plan::{Batch, Grid, Inks};
use crate::scene::{Affine, Point, Scene};
use crate::simd::{Dispatch, LANES, Real, Records, Table};
use crate::variation::Transform;
use grouping::Groups;

/// Points from each start. For a system that mixes slowly, this number is part of the look.
const RUN: u64 = 10_000;

/// A walker that fails this often in a row has its random replacement plotted, so that a system
/// that always fails still ends.
pub(super) const STRIKES: u8 = 5;

/// The final map.
pub(super) struct Lens {
    pub transform: Transform,
    pub tint: [f32; 2],
    /// The probability that it is applied.
    pub chance: f32,
}

/// A system and a camera, ready for pools.
pub(crate) struct PoolWalk {
    pub(super) odds: Odds,
    /// Each a [`record`]. Only its tint is used if there are `transforms`.
    pub(super) maps: Records,
    /// The maps, unless they are all affine.
    pub(super) transforms: Option<Vec<Transform>>,
    pub(super) first_inks: Table,
    pub(super) lens: Option<Lens>,
    pub(super) burn_in: u32,
    /// The greatest coordinate that is not a bad value.
    limit: f32,
    /// Taken off before `to_cells`, which is exact for the points in view.
    center: [f32; 2],
    to_cells: [f32; 6],
    levels: f32,
}

impl PoolWalk {
    pub const BATCH: u64 = 512 * RUN;

    pub fn new(scene: &Scene, grid: &Grid, inks: &Inks, burn_in: u32) -> Self {
        let system = &scene.system;
        let (indices, affine) = (0..system.maps().len(), system.affine_maps());
        let affine_of = |index: usize| affine.as_ref().map_or(Affine::IDENTITY, |maps| maps[index]);
        let center = [grid.center.x as f32, grid.center.y as f32];
        let origin = grid.to_cells.apply(Point::new(center[0].into(), center[1].into()));
        let [a, b, c, d, ..] = grid.to_cells.coefficients();
        let tint = Tint::of_final_map(system);
        // Without a burn-in of its own, an affine system has been shown to contract.
        let contracts = affine.is_some() && scene.settings.burn_in.is_none();
        Self {
            odds: Odds::new(system),
            maps: Records::new(
                indices.clone().map(|i| record(&affine_of(i), Tint::of_map(system, i))),
            ),
            transforms: affine
                .is_none()
                .then(|| system.maps().iter().map(Transform::new).collect()),
            first_inks: Table::new(indices.clone().map(|index| inks.first(index))),
            lens: system.final_map().filter(|map| map.opacity > 0.0).map(|map| Lens {
                transform: Transform::new(map),
                tint: [tint.keep as f32, tint.add as f32],
                chance: map.opacity as f32,
            }),
            burn_in,
            limit: if contracts { 1e30 } else { BAD_VALUE },
            center,
            to_cells: [a, b, c, d, origin.x, origin.y].map(|v| v as f32),
            levels: inks.levels as f32,
        }
    }

    /// The size of the pool for a batch of `iterations`.
    pub(super) fn walkers(iterations: u64) -> usize {
        (iterations.div_ceil(RUN) as usize).next_multiple_of(LANES)
    }

    /// The memory of a pool.
    pub fn pool_bytes(&self) -> u64 {
        Groups::bytes(self.transforms.as_ref().map_or(0, Vec::len), Self::walkers(Self::BATCH))
    }

    /// Whether a point is neither a NaN nor too far out.
    #[inline(always)]
    pub(super) fn is_good<V: Real>(&self, x: V, y: V) -> V::Mask {
        x.abs().at_most(x.splat(self.limit)) & y.abs().at_most(x.splat(self.limit))
    }

    /// A point's column and row, and its colour's level.
    #[inline(always)]
    pub(super) fn plot<V: Real>(&self, x: V, y: V, color: V) -> [V::Word; 3] {
        #[inline(always)]
        fn cell<V: Real>(at: V) -> V::Word {
            at.greater(at.splat(-1e9)).lesser(at.splat(1e9)).floor().to_int()
        }
        let (column, row) = apply(&self.to_cells, x - self.center[0], y - self.center[1]);
        let level = (color * self.levels).greater(x.splat(0.0)).lesser(x.splat(self.levels - 1.0));
        [cell(column), cell(row), level.to_int()]
    }

    pub(super) fn run(
        &self,
        dispatch: Dispatch,
        batch: &Batch,
        worker: &mut Worker,
        canvas: &Canvas,
    ) {
        let Worker { pool, bins, .. } = worker;
        let mut sink = |numbers: &[u32], records: &[u32]| bins.add(canvas, numbers, records);
        dispatch.run(RunBatch {
            walk: self,
            batch,
            pool,
            address: Address::new(canvas),
            sink: &mut sink,
        });
    }
}
