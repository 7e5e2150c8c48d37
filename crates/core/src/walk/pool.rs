//! The tuned walker for everything that cannot be cut into pieces: nonlinear maps, xaos, and maps
//! that contract only on average.
//!
//! It plays flam3's game. A walker starts at a random point, takes its burn-in, and then plots
//! about [`RUN`] points. A batch is a pool of such walkers, all a step at a time.

use rand_xoshiro::Xoshiro128Plus;

use super::grouping::{Groups, seed_streams};
use super::orbit::{BAD_VALUE, Tint, random_spot};
use super::piece::{apply, apply_chosen};
use super::{Odds, Worker};
use crate::histogram::{Address, Canvas};
use crate::plan::{Batch, Grid, Inks};
use crate::random::{Noise, Streams};
use crate::scene::{Point, Scene};
use crate::simd::{Dispatch, Isa, Kernel, LANES, Mask, Real, Table, Word};
use crate::variation::Transform;

/// Points from each start. For a system that mixes slowly, this number is part of the look.
const RUN: u64 = 10_000;

/// A walker that fails this often in a row has its random replacement plotted, so that a system
/// that always fails still ends.
pub(super) const STRIKES: u8 = 5;

/// How walkers move.
pub(super) enum Motion {
    /// Each lane looks up its own coefficients, a to f.
    Affine([Table; 6]),
    Grouped(Vec<Transform>),
}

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
    pub(super) motion: Motion,
    /// Each map's [`Tint`].
    pub(super) tints: [Table; 2],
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
        let tints = || indices.clone().map(|index| Tint::of_map(system, index));
        let center = [grid.center.x as f32, grid.center.y as f32];
        let origin = grid.to_cells.apply(Point::new(center[0].into(), center[1].into()));
        let [a, b, c, d, ..] = grid.to_cells.coefficients();
        let tint = Tint::of_final_map(system);
        // Without a burn-in of its own, an affine system has been shown to contract.
        let contracts = affine.is_some() && scene.settings.burn_in.is_none();
        Self {
            odds: Odds::new(system),
            motion: match affine {
                Some(maps) => Motion::Affine(std::array::from_fn(|letter| {
                    Table::of_floats(maps.iter().map(|map| map.coefficients()[letter] as f32))
                })),
                None => Motion::Grouped(system.maps().iter().map(Transform::new).collect()),
            },
            tints: [
                Table::of_floats(tints().map(|tint| tint.keep as f32)),
                Table::of_floats(tints().map(|tint| tint.add as f32)),
            ],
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

/// The walkers of one batch, and their working memory.
#[derive(Default)]
pub(super) struct Pool {
    xs: Vec<f32>,
    ys: Vec<f32>,
    colors: Vec<f32>,
    /// The map that each walker last came through, and the one that it tries now.
    previous: Vec<u32>,
    choices: Vec<u32>,
    /// For each walker, its failures in a row and the step of the last.
    strikes: Vec<(u8, u64)>,
    /// The walkers whose present step failed, and so does not count.
    failed: Vec<usize>,
    /// The points and colours as the final map shows them.
    seen: [Vec<f32>; 3],
    numbers: Vec<u32>,
    records: Vec<u32>,
    groups: Groups,
}

/// A batch's random streams. Walker i draws from lane i mod 16.
struct Dice {
    /// For fresh starts, in the order of the walkers.
    starts: Xoshiro128Plus,
    choices: Streams,
    lens_chances: Streams,
    lens: Vec<Streams>,
}

impl Pool {
    fn start(&mut self, walk: &PoolWalk, batch: &Batch) -> Dice {
        let (walkers, seeder) = (PoolWalk::walkers(batch.iterations), &mut batch.seeder());
        let mut dice = Dice {
            starts: seeder.stream(),
            choices: Streams::new(&seeder.lanes()),
            lens_chances: Streams::new(&seeder.lanes()),
            lens: walk.lens.iter().flat_map(|lens| seed_streams(&lens.transform, seeder)).collect(),
        };
        if let Motion::Grouped(transforms) = &walk.motion {
            self.groups.start(transforms, walkers, seeder);
        }
        for reals in
            [&mut self.xs, &mut self.ys, &mut self.colors].into_iter().chain(&mut self.seen)
        {
            reals.resize(walkers, 0.0);
        }
        for words in [&mut self.previous, &mut self.choices, &mut self.numbers, &mut self.records] {
            words.resize(walkers, 0);
        }
        self.strikes = vec![(0, 0); walkers];
        for i in 0..walkers {
            [self.xs[i], self.ys[i]] = random_spot(&mut dice.starts);
            self.colors[i] = dice.starts.uniform();
            self.choices[i] = walk.odds.first(&mut dice.starts);
        }
        dice
    }

    #[inline(always)]
    fn step<I: Isa>(&mut self, isa: I, walk: &PoolWalk, dice: &mut Dice, step: u64) {
        std::mem::swap(&mut self.previous, &mut self.choices);
        self.choose(isa, walk, &mut dice.choices);
        match &walk.motion {
            Motion::Affine(coefficients) => self.look_up(isa, coefficients),
            Motion::Grouped(transforms) => {
                self.groups.apply(isa, transforms, &self.choices, &mut self.xs, &mut self.ys);
            }
        }
        self.failed.clear();
        if !all_good(isa, walk, &self.xs, &self.ys) {
            self.rescue(walk, &mut dice.starts, step);
        }
    }

    /// Draws each walker's map, and blends its colour.
    #[inline(always)]
    fn choose<I: Isa>(&mut self, isa: I, walk: &PoolWalk, streams: &mut Streams) {
        let chooser = walk.odds.chooser::<I, false>(isa);
        let (row_after, [keep, add]) = (&walk.odds.row_after, &walk.tints);
        for lane in (0..LANES).step_by(I::WIDTH) {
            let mut stream = streams.load(isa, lane);
            let walkers =
                self.choices.chunks_exact_mut(LANES).zip(self.previous.chunks_exact(LANES));
            for ((choices, previous), colors) in walkers.zip(self.colors.chunks_exact_mut(LANES)) {
                let row = isa.lookup(row_after, isa.load_words(&previous[lane..]));
                let map = chooser.choose(row, Noise::<I::Real>::word(&mut stream));
                map.store(&mut choices[lane..]);
                let (keep, add) = (isa.lookup(keep, map), isa.lookup(add, map));
                let color = isa.load(&colors[lane..]);
                I::Real::from_bits(keep)
                    .mul_add(color, I::Real::from_bits(add))
                    .store(&mut colors[lane..]);
            }
            streams.store(lane, stream);
        }
    }

    #[inline(always)]
    fn look_up<I: Isa>(&mut self, isa: I, [a, b, c, d, e, f]: &[Table; 6]) {
        let columns = [
            a.column(isa),
            b.column(isa),
            c.column(isa),
            d.column(isa),
            e.column(isa),
            f.column(isa),
        ];
        let points = self.xs.chunks_exact_mut(I::WIDTH).zip(self.ys.chunks_exact_mut(I::WIDTH));
        for ((xs, ys), choices) in points.zip(self.choices.chunks_exact(I::WIDTH)) {
            let map = isa.load_words(choices);
            let (x, y) = apply_chosen::<I, false>(&columns, map, isa.load(xs), isa.load(ys));
            x.store(xs);
            y.store(ys);
        }
    }

    /// Restarts each walker that has a bad value. It tries again from the same row of odds.
    #[inline(never)]
    fn rescue(&mut self, walk: &PoolWalk, starts: &mut Xoshiro128Plus, step: u64) {
        for i in 0..self.xs.len() {
            if walk.is_good(self.xs[i], self.ys[i]) {
                continue;
            }
            [self.xs[i], self.ys[i]] = random_spot(starts);
            let (strikes, last) = self.strikes[i];
            let strikes = if last + 1 == step { strikes + 1 } else { 1 };
            self.strikes[i] = (strikes % STRIKES, step);
            if strikes < STRIKES {
                self.choices[i] = self.previous[i];
                self.failed.push(i);
            }
        }
    }

    /// Fills `seen`.
    #[inline(always)]
    fn look_through<I: Isa>(&mut self, isa: I, walk: &PoolWalk, lens: &Lens, dice: &mut Dice) {
        let [xs, ys, colors] = &mut self.seen;
        xs.copy_from_slice(&self.xs);
        ys.copy_from_slice(&self.ys);
        lens.transform.apply_all(isa, xs, ys, &mut self.groups.scratch, &mut dice.lens);
        for lane in (0..LANES).step_by(I::WIDTH) {
            let mut stream = dice.lens_chances.load(isa, lane);
            for i in (lane..xs.len()).step_by(LANES) {
                let applied = Noise::<I::Real>::uniform(&mut stream).less(isa.splat(lens.chance));
                let color = isa.load(&self.colors[i..]);
                let tinted = isa.splat(lens.tint[0]).mul_add(color, isa.splat(lens.tint[1]));
                I::Real::select(applied, tinted, color).store(&mut colors[i..]);
                I::Real::select(applied, isa.load(&xs[i..]), isa.load(&self.xs[i..]))
                    .store(&mut xs[i..]);
                I::Real::select(applied, isa.load(&ys[i..]), isa.load(&self.ys[i..]))
                    .store(&mut ys[i..]);
            }
            dice.lens_chances.store(lane, stream);
        }
        if !all_good(isa, walk, xs, ys) {
            for (x, y) in xs.iter_mut().zip(ys).filter(|(x, y)| !walk.is_good(**x, **y)) {
                [*x, *y] = random_spot(&mut dice.starts);
            }
        }
    }

    /// Fills `numbers` and `records` with the hits of this step, and returns how many there are.
    #[inline(always)]
    fn plot<I: Isa>(&mut self, isa: I, walk: &PoolWalk, address: Address) -> usize {
        let [xs, ys, colors] = if walk.lens.is_some() {
            self.seen.each_ref()
        } else {
            [&self.xs, &self.ys, &self.colors]
        };
        let points = xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH));
        let paints = colors.chunks_exact(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        let hits =
            self.numbers.chunks_exact_mut(I::WIDTH).zip(self.records.chunks_exact_mut(I::WIDTH));
        for (((xs, ys), (colors, choices)), (numbers, records)) in points.zip(paints).zip(hits) {
            let [column, row, level] = walk.plot(isa.load(xs), isa.load(ys), isa.load(colors));
            let ink = isa.lookup(&walk.first_inks, isa.load_words(choices)).wrapping_add(level);
            let (number, record) = address.of(column, row, ink);
            number.store(numbers);
            record.store(records);
        }
        let mut count = xs.len();
        for &i in self.failed.iter().rev() {
            self.numbers.copy_within(i + 1..count, i);
            self.records.copy_within(i + 1..count, i);
            count -= 1;
        }
        count
    }
}

#[inline(always)]
fn all_good<I: Isa>(isa: I, walk: &PoolWalk, xs: &[f32], ys: &[f32]) -> bool {
    let mut good = walk.is_good(isa.splat(0.0), isa.splat(0.0));
    for (xs, ys) in xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH)) {
        good = good & walk.is_good(isa.load(xs), isa.load(ys));
    }
    !(!good).any()
}

pub(super) struct RunBatch<'a> {
    pub walk: &'a PoolWalk,
    pub batch: &'a Batch,
    pub pool: &'a mut Pool,
    pub address: Address,
    /// Takes the hits of a step, as bins' numbers and records.
    pub sink: &'a mut dyn FnMut(&[u32], &[u32]),
}

impl Kernel for RunBatch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        let Self { walk, batch, pool, address, sink } = self;
        let mut dice = pool.start(walk, batch);
        let (mut step, mut remaining) = (0, batch.iterations as usize);
        while remaining > 0 {
            step += 1;
            pool.step(isa, walk, &mut dice, step);
            if step <= walk.burn_in.into() {
                continue;
            }
            if let Some(lens) = &walk.lens {
                pool.look_through(isa, walk, lens, &mut dice);
            }
            let count = pool.plot(isa, walk, address).min(remaining);
            sink(&pool.numbers[..count], &pool.records[..count]);
            remaining -= count;
        }
    }
}
