//! The tuned walker for everything that cannot be cut into pieces: nonlinear maps, xaos, and maps
//! that contract only on average.
//!
//! It plays flam3's game. A walker starts at a random point, takes its burn-in, and then plots
//! about [`RUN`] points. A batch is a pool of such walkers, all a step at a time.

use rand_xoshiro::Xoshiro128Plus;

use super::grouping::{Groups, seed_streams};
use super::orbit::{BAD_VALUE, Tint, random_spot};
use super::piece::{apply, jump, record};
use super::{Odds, Worker};
use crate::histogram::{Address, Canvas};
use crate::plan::{Batch, Grid, Inks};
use crate::random::{Noise, Streams};
use crate::scene::{Affine, Point, Scene};
use crate::simd::{Aligned, Dispatch, Isa, Kernel, LANES, Mask, Real, Records, Table, Word};
use crate::variation::Transform;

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

/// The walkers of one batch, and their working memory.
#[derive(Default)]
pub(super) struct Pool {
    xs: Aligned<f32>,
    ys: Aligned<f32>,
    colors: Aligned<f32>,
    /// The map that each walker last came through, and the one that it tries now.
    previous: Aligned<u32>,
    choices: Aligned<u32>,
    /// For each walker, its failures in a row and the step of the last.
    strikes: Vec<(u8, u64)>,
    /// The walkers whose present step failed, and so does not count.
    failed: Vec<usize>,
    /// The points and colours as the final map shows them.
    seen: [Aligned<f32>; 3],
    numbers: Aligned<u32>,
    records: Aligned<u32>,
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
        if let Some(transforms) = &walk.transforms {
            self.groups.start(transforms, walkers, seeder);
        }
        for reals in
            [&mut self.xs, &mut self.ys, &mut self.colors].into_iter().chain(&mut self.seen)
        {
            reals.resize(walkers);
        }
        self.previous.resize(walkers);
        self.choices.resize(walkers);
        self.numbers.resize(walkers);
        self.records.resize(walkers);
        self.strikes = vec![(0, 0); walkers];
        for i in 0..walkers {
            [self.xs[i], self.ys[i]] = random_spot(&mut dice.starts);
            self.colors[i] = dice.starts.uniform();
            self.choices[i] = walk.odds.first(&mut dice.starts);
        }
        dice
    }

    #[inline(always)]
    fn step<I: Isa, const SMALL: bool>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        dice: &mut Dice,
        step: u64,
    ) {
        std::mem::swap(&mut self.previous, &mut self.choices);
        self.choose::<I, SMALL>(isa, walk, &mut dice.choices);
        match &walk.transforms {
            None => self.look_up::<I, SMALL>(isa, &walk.maps),
            Some(transforms) => {
                self.blend::<I, SMALL>(isa, &walk.maps);
                self.groups.apply(isa, transforms, &self.choices, &mut self.xs, &mut self.ys);
            }
        }
        self.failed.clear();
        if !all_good(isa, walk, &self.xs, &self.ys) {
            self.rescue(walk, &mut dice.starts, step);
        }
    }

    /// Draws each walker's map.
    #[inline(always)]
    fn choose<I: Isa, const SMALL: bool>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        streams: &mut Streams,
    ) {
        let chooser = walk.odds.chooser::<I, SMALL>(isa);
        let row_after = walk.odds.row_after.column::<I, SMALL>(isa);
        // Rows are looked up in a loop of their own, so that each loop's chain is short.
        for (rows, previous) in
            self.choices.chunks_exact_mut(I::WIDTH).zip(self.previous.chunks_exact(I::WIDTH))
        {
            row_after.words(isa.load_words(previous)).store(rows);
        }
        for lane in (0..LANES).step_by(I::WIDTH) {
            let mut stream = streams.load(isa, lane);
            for choices in self.choices.as_chunks_mut::<LANES>().0 {
                let choices = &mut choices[lane..];
                chooser
                    .choose(isa.load_words(choices), Noise::<I::Real>::word(&mut stream))
                    .store(choices);
            }
            streams.store(lane, stream);
        }
    }

    /// Moves each walker's colour towards its map's.
    #[inline(always)]
    fn blend<I: Isa, const SMALL: bool>(&mut self, isa: I, maps: &Records) {
        let (keep, add) =
            (maps.field(6).column::<I, SMALL>(isa), maps.field(7).column::<I, SMALL>(isa));
        for (colors, choices) in
            self.colors.chunks_exact_mut(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH))
        {
            let map = isa.load_words(choices);
            let (keep, add) =
                (I::Real::from_bits(keep.words(map)), I::Real::from_bits(add.words(map)));
            keep.mul_add(isa.load(colors), add).store(colors);
        }
    }

    /// Moves each walker through its affine map, and blends its colour.
    #[inline(always)]
    fn look_up<I: Isa, const SMALL: bool>(&mut self, isa: I, maps: &Records) {
        let maps = maps.fields::<I, SMALL>(isa);
        let points = self.xs.chunks_exact_mut(I::WIDTH).zip(self.ys.chunks_exact_mut(I::WIDTH));
        let paints =
            self.colors.chunks_exact_mut(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        for ((xs, ys), (colors, choices)) in points.zip(paints) {
            let map = maps.of(isa.load_words(choices));
            let (x, y, color) = jump(map, isa.load(xs), isa.load(ys), isa.load(colors));
            x.store(xs);
            y.store(ys);
            color.store(colors);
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
            for (x, y) in xs.iter_mut().zip(ys.iter_mut()).filter(|(x, y)| !walk.is_good(**x, **y))
            {
                [*x, *y] = random_spot(&mut dice.starts);
            }
        }
    }

    /// Fills `numbers` and `records` with the hits of this step, and returns how many there are.
    #[inline(always)]
    fn plot<I: Isa, const SMALL: bool>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        address: Address,
    ) -> usize {
        let [xs, ys, colors] = if walk.lens.is_some() {
            self.seen.each_ref()
        } else {
            [&self.xs, &self.ys, &self.colors]
        };
        let first_inks = walk.first_inks.column::<I, SMALL>(isa);
        let points = xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH));
        let paints = colors.chunks_exact(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        let (numbers, records) = (&mut self.numbers[..], &mut self.records[..]);
        let hits = numbers.chunks_exact_mut(I::WIDTH).zip(records.chunks_exact_mut(I::WIDTH));
        for (((xs, ys), (colors, choices)), (numbers, records)) in points.zip(paints).zip(hits) {
            let [column, row, level] = walk.plot(isa.load(xs), isa.load(ys), isa.load(colors));
            let ink = first_inks.words(isa.load_words(choices)).wrapping_add(level);
            let (number, record) = address.of(column, row, ink);
            number.store(numbers);
            record.store(records);
        }
        let mut count = xs.len();
        for &i in self.failed.iter().rev() {
            numbers.copy_within(i + 1..count, i);
            records.copy_within(i + 1..count, i);
            count -= 1;
        }
        count
    }

    /// Drops the hits that miss the canvas, if that is cheaper than binning them. Returns how many
    /// of the `count` are left.
    #[inline(always)]
    fn drop_misses<I: Isa>(&mut self, isa: I, count: usize, waste: u32) -> usize {
        let (numbers, records) = (&mut self.numbers[..], &mut self.records[..]);
        numbers[count..].fill(waste);
        if numbers.iter().fold(0, |misses, &number| misses + u32::from(number == waste))
            < count as u32 / 4
        {
            return count;
        }
        let mut kept = 0;
        for at in (0..numbers.len()).step_by(I::WIDTH) {
            let (number, record) = (isa.load_words(&numbers[at..]), isa.load_words(&records[at..]));
            let inside = number.less(number.splat(waste));
            I::Real::from_bits(number).pack(inside).to_bits().store(&mut numbers[kept..]);
            I::Real::from_bits(record).pack(inside).to_bits().store(&mut records[kept..]);
            kept += inside.count();
        }
        kept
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
    /// Takes hits, as bins' numbers and records.
    pub sink: &'a mut dyn FnMut(&[u32], &[u32]),
}

impl Kernel for RunBatch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        // The odds are the longest table.
        if self.walk.odds.slots() <= I::WIDTH {
            self.run_as::<I, true>(isa)
        } else {
            self.run_as::<I, false>(isa)
        }
    }
}

impl RunBatch<'_> {
    #[inline(always)]
    fn run_as<I: Isa, const SMALL: bool>(self, isa: I) {
        let Self { walk, batch, pool, address, sink } = self;
        let mut dice = pool.start(walk, batch);
        let (mut step, mut remaining) = (0, batch.iterations as usize);
        while remaining > 0 {
            step += 1;
            pool.step::<I, SMALL>(isa, walk, &mut dice, step);
            if step <= walk.burn_in.into() {
                continue;
            }
            if let Some(lens) = &walk.lens {
                pool.look_through(isa, walk, lens, &mut dice);
            }
            let count = pool.plot::<I, SMALL>(isa, walk, address).min(remaining);
            let kept = pool.drop_misses(isa, count, address.waste);
            sink(&pool.numbers[..kept], &pool.records[..kept]);
            remaining -= count;
        }
    }
}
