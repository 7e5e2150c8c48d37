//! One batch of a pool: each step is a few short loops over all its walkers.

use rand_xoshiro::Xoshiro128Plus;

use super::grouping::{Groups, seed_streams};
use super::{Lens, PoolWalk, STRIKES};
use crate::histogram::Address;
use crate::plan::Batch;
use crate::random::{Noise, Streams};
use crate::simd::{Aligned, Isa, Kernel, LANES, Mask, Real, Records, Word};
use crate::walk::orbit::random_spot;
use crate::walk::piece::jump;

/// The walkers of one batch, and their working memory.
#[derive(Default)]
pub(crate) struct Pool {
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
        let offsets = &mut [0; LANES];
        let mut maps = maps.fields::<I, SMALL>(isa, offsets);
        let points = self.xs.chunks_exact_mut(I::WIDTH).zip(self.ys.chunks_exact_mut(I::WIDTH));
        let paints =
            self.colors.chunks_exact_mut(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        for ((xs, ys), (colors, choices)) in points.zip(paints) {
            maps.pick(isa.load_words(choices));
            let (x, y, color) = jump(maps.picked(), isa.load(xs), isa.load(ys), isa.load(colors));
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

pub(crate) struct RunBatch<'a> {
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
