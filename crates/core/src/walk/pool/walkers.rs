//! A pool's walkers, and the stages of one step.
//!
//! Each stage is a short loop over all the walkers: choose a map, apply it, and restart those that
//! escaped. The stages that then plot them are in [`hits`](super::hits). Within a short loop the
//! walkers do not wait for each other, so the processor overlaps many of them, and the arrays stay
//! in the first-level cache.
//!
//! `SMALL` promises that every table of the system fits one vector register.

use rand_xoshiro::Xoshiro128Plus;

use super::finals::Chain;
use super::grouping::{Groups, seed_streams};
use super::paint::{Painter, Rgb, wrapped};
use super::system::{MAX_TRIES, PoolWalk};
use crate::game::{StepColor, Walkers, unveiled};
use crate::grid::Batch;
use crate::random::{Noise, Streams};
use crate::simd::{Aligned, Isa, LANES, Mask, Real, Records, Word};
use crate::walk::map_record::apply_record;

/// The walkers of one batch, and their working memory.
#[derive(Default)]
pub(crate) struct Pool {
    pub(super) xs: Aligned<f32>,
    pub(super) ys: Aligned<f32>,
    pub(super) depths: Aligned<f32>,
    pub(super) colors: Aligned<f32>,
    /// What each walker shows, if there is a painter.
    pub(super) shown: Vec<Rgb>,
    /// Whether each walker is hidden, if any can be.
    pub(super) hidden: Vec<bool>,
    /// The x, y and depth before the present step, if that sets the colour.
    origins: [Aligned<f32>; 3],
    /// The map that each walker last came through, and the one that it tries now.
    previous: Aligned<u32>,
    pub(super) choices: Aligned<u32>,
    /// For each walker, how many bad values it has had in a row, and the step of the last.
    retries: Vec<(u8, u64)>,
    /// The walkers whose present step failed, and so does not count.
    pub(super) failed: Vec<usize>,
    /// The x, y, depths and colours as the final map and the camera show them.
    pub(super) plotted: [Aligned<f32>; 4],
    /// The hits of the present step: the number of each one's bin, and its record.
    pub(super) numbers: Aligned<u32>,
    pub(super) records: Aligned<u32>,
    pub(super) groups: Groups,
    pub(super) chain: Chain,
}

/// A batch's random streams. Walker i draws from lane i mod 16.
pub(super) struct BatchStreams {
    /// For fresh starts, in the order of the walkers.
    pub(super) starts: Xoshiro128Plus,
    /// For the choice of a map or, since a lone map needs none, for the nudges of its basin.
    choices: Streams,
    /// For whether the final map is applied.
    pub(super) final_chances: Streams,
    /// For the final map's random variations.
    pub(super) final_map: Vec<Streams>,
    /// For the camera's choice of a copy, and its blur.
    pub(super) camera_map: Vec<Streams>,
    /// For the random variations of each map of the chain.
    pub(super) chain: Vec<Vec<Streams>>,
    /// For the painter's rounding, in the order of the walkers.
    pub(super) dither: Option<Xoshiro128Plus>,
}

impl Pool {
    /// Puts every walker at a random point, and seeds the batch's streams.
    pub(super) fn start(&mut self, walk: &PoolWalk, batch: &Batch) -> BatchStreams {
        let (walkers, seeder) = (PoolWalk::walkers(batch.iterations), &mut batch.seeder());
        let mut streams = BatchStreams {
            starts: seeder.stream(),
            choices: Streams::new(&seeder.lanes()),
            final_chances: Streams::new(&seeder.lanes()),
            final_map: walk
                .final_map
                .iter()
                .flat_map(|final_map| seed_streams(&final_map.transform, seeder))
                .collect(),
            camera_map: walk.camera_map.iter().flat_map(|map| seed_streams(map, seeder)).collect(),
            chain: walk.chain.iter().map(|map| seed_streams(&map.transform, seeder)).collect(),
            dither: walk.painter.is_some().then(|| seeder.stream()),
        };
        if let Some(transforms) = &walk.transforms {
            self.groups.start(transforms, walkers, walk.uses_depth_or_color, seeder);
        }
        let own = [&mut self.xs, &mut self.ys, &mut self.depths, &mut self.colors];
        for reals in own.into_iter().chain(&mut self.origins).chain(&mut self.plotted) {
            reals.resize(walkers);
        }
        self.previous.resize(walkers);
        self.choices.resize(walkers);
        self.numbers.resize(walkers);
        self.records.resize(walkers);
        self.hidden = vec![false; if walk.hides.is_some() { walkers } else { 0 }];
        self.retries = vec![(0, 0); walkers];
        for i in 0..walkers {
            [self.xs[i], self.ys[i], self.depths[i]] = walk.fresh_start(&mut streams.starts);
            self.colors[i] = streams.starts.uniform();
            self.choices[i] = walk.odds.first(&mut streams.starts);
        }
        self.previous.copy_from_slice(&self.choices);
        if let Some(painter) = &walk.painter {
            self.shown = self.colors.iter().map(|&place| painter.cube.palette(place)).collect();
        }
        streams
    }

    /// Moves every walker through one map. `step` counts the steps of this batch.
    #[inline(always)]
    pub(super) fn step<I: Isa, const SMALL: bool>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        streams: &mut BatchStreams,
        step: u64,
    ) {
        if walk.step_color.is_some() || walk.painter.as_ref().is_some_and(|it| it.measures) {
            self.origins[0].copy_from_slice(&self.xs);
            self.origins[1].copy_from_slice(&self.ys);
            self.origins[2].copy_from_slice(&self.depths);
        }
        if walk.lone_map.is_none() {
            std::mem::swap(&mut self.previous, &mut self.choices);
            self.choose::<I, SMALL>(isa, walk, &mut streams.choices);
        }
        match &walk.transforms {
            None => {
                self.apply_affine_maps::<I, SMALL>(isa, &walk.maps);
                self.wrap_colors(walk);
            }
            Some(transforms) => {
                self.blend::<I, SMALL>(isa, &walk.maps);
                self.wrap_colors(walk);
                let Self { xs, ys, depths, colors, .. } = self;
                let walkers = Walkers { xs, ys, depths, colors };
                match walk.lone_map {
                    Some(index) => self.groups.apply_lone(isa, transforms, index, walkers),
                    None => self.groups.apply(isa, transforms, &self.choices, walkers),
                }
            }
        }
        if let Some(hides) = &walk.hides {
            self.note_hidden(hides);
        }
        if let Some(basin) = &walk.basin {
            basin.nudge_all(isa, &mut self.xs, &mut self.ys, &mut streams.choices);
        }
        if let Some(step_color) = walk.step_color {
            self.color_by_step(isa, step_color);
        }
        if let Some(painter) = &walk.painter {
            self.paint(painter);
        }
        self.failed.clear();
        if !all_good(isa, walk, &self.xs, &self.ys) {
            self.restart_bad_walkers(walk, &mut streams.starts, step);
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
        // Each walker's row of odds is looked up in a loop of its own, and parked in `choices`. Two
        // short chains of dependent instructions run faster than one long one.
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

    /// Wraps the colours of the walkers whose maps cycle.
    #[inline(never)]
    fn wrap_colors(&mut self, walk: &PoolWalk) {
        let Some(cycles) = &walk.cycles else { return };
        for (place, &map) in self.colors.iter_mut().zip(&self.choices[..]) {
            *place = [*place, wrapped(*place)][usize::from(cycles[map as usize])];
        }
    }

    /// Notes which walkers are hidden, among those whose maps decide that.
    #[inline(never)]
    fn note_hidden(&mut self, hides: &[bool]) {
        let walkers = self.colors.iter_mut().zip(&mut self.hidden);
        for ((color, hidden), &map) in walkers.zip(&self.choices[..]) {
            (*color, *hidden) =
                [(*color, *hidden), unveiled(*color)][usize::from(hides[map as usize])];
        }
    }

    /// Applies each walker's paint.
    #[inline(never)]
    fn paint(&mut self, painter: &Painter) {
        let from = self.origins.each_ref().map(|values| &values[..]);
        let rule_of = |walker: usize| painter.rules[self.choices[walker] as usize];
        painter.paint_all(
            rule_of,
            &mut self.shown,
            &self.colors,
            [from, [&self.xs, &self.ys, &self.depths]],
        );
    }

    /// Sets each walker's colour from the step that it has just taken.
    #[inline(always)]
    fn color_by_step<I: Isa>(&mut self, isa: I, step_color: StepColor) {
        let [from_xs, from_ys, _] = &self.origins;
        let origins = from_xs.chunks_exact(I::WIDTH).zip(from_ys.chunks_exact(I::WIDTH));
        let points = self.xs.chunks_exact(I::WIDTH).zip(self.ys.chunks_exact(I::WIDTH));
        let colors = self.colors.chunks_exact_mut(I::WIDTH);
        for (((xs, ys), (from_xs, from_ys)), colors) in points.zip(origins).zip(colors) {
            let (dx, dy) = (isa.load(xs) - isa.load(from_xs), isa.load(ys) - isa.load(from_ys));
            step_color.of(dx, dy).store(colors);
        }
    }

    /// Moves each walker through its affine map, and blends its colour.
    #[inline(always)]
    fn apply_affine_maps<I: Isa, const SMALL: bool>(&mut self, isa: I, maps: &Records) {
        let offsets = &mut [0; LANES];
        let mut maps = maps.fields::<I, SMALL>(isa, offsets);
        let points = self.xs.chunks_exact_mut(I::WIDTH).zip(self.ys.chunks_exact_mut(I::WIDTH));
        let colors =
            self.colors.chunks_exact_mut(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        for ((xs, ys), (colors, choices)) in points.zip(colors) {
            maps.pick(isa.load_words(choices));
            let (x, y, color) =
                apply_record(maps.picked(), isa.load(xs), isa.load(ys), isa.load(colors));
            x.store(xs);
            y.store(ys);
            color.store(colors);
        }
    }

    /// Restarts each walker that has a bad value. It tries again from the same row of odds.
    #[inline(never)]
    fn restart_bad_walkers(&mut self, walk: &PoolWalk, starts: &mut Xoshiro128Plus, step: u64) {
        for i in 0..self.xs.len() {
            if walk.is_good(self.xs[i], self.ys[i]) {
                continue;
            }
            [self.xs[i], self.ys[i], self.depths[i]] = walk.fresh_start(starts);
            let (retries, last) = self.retries[i];
            let retries = if last + 1 == step { retries + 1 } else { 1 };
            self.retries[i] = (retries % MAX_TRIES, step);
            if retries < MAX_TRIES {
                self.choices[i] = self.previous[i];
                self.failed.push(i);
            }
        }
    }
}

/// Whether no point has a bad value. That is the usual case, so it is tested on vectors first.
#[inline(always)]
pub(super) fn all_good<I: Isa>(isa: I, walk: &PoolWalk, xs: &[f32], ys: &[f32]) -> bool {
    let mut good = walk.is_good(isa.splat(0.0), isa.splat(0.0));
    for (xs, ys) in xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH)) {
        good = good & walk.is_good(isa.load(xs), isa.load(ys));
    }
    !(!good).any()
}
