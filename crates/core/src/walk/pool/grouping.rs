//! Moving a pool of walkers through nonlinear maps, on full vectors.
//!
//! Every walker makes its own choice, so neighbouring lanes want different maps. Running every map
//! on every lane and masking the results would cost as many times the work as there are maps. So
//! the walkers are copied into one group for each map, each group goes through its map, and they
//! are copied back.
//!
//! There are two ways to do the copying, which give the same groups. With few maps and a processor
//! that has compress and expand instructions, it is done a vector at a time. Otherwise it is a
//! counting sort, a walker at a time.

use crate::game::{Scratch, Transform, Walkers};
use crate::random::{Seeder, Streams};
use crate::simd::{Aligned, Isa, LANES, Mask, Real, Word};

/// The counting sort finds the places of this many walkers before it stores any of them. Otherwise
/// each load would wait behind a store whose address is still unknown.
const RUN: usize = 4;

/// Working memory for [`Groups::apply`].
#[derive(Default)]
pub(super) struct Groups {
    /// For each map, the streams of its random variations. The k-th walker of a group draws from
    /// lane k mod 16, and a group is padded to whole vectors, whose spare lanes draw too.
    streams: Vec<Vec<Streams>>,
    /// The room of each group in `xs` and `ys`, which is enough for every walker.
    stride: usize,
    /// For each map, where its group ends. An odd number of maps gets one more, which is empty.
    ends: Vec<u32>,
    /// For each walker, its place in `xs` and `ys`.
    places: Aligned<u32>,
    xs: Aligned<f32>,
    ys: Aligned<f32>,
    /// These two are empty unless a formula needs them.
    depths: Aligned<f32>,
    colors: Aligned<f32>,
    pub scratch: Scratch,
}

/// The streams of a transform's random variations.
pub(super) fn seed_streams(transform: &Transform, seeder: &mut Seeder) -> Vec<Streams> {
    (0..transform.streams()).map(|_| Streams::new(&seeder.lanes())).collect()
}

impl Groups {
    /// The memory of the groups' points.
    pub fn bytes(maps: usize, walkers: usize) -> u64 {
        (2 * maps.next_multiple_of(2) * (walkers + LANES) * size_of::<f32>()) as u64
    }

    /// Readies the groups for a batch. With `carries_all`, depths and colours are grouped too.
    pub fn start(
        &mut self,
        transforms: &[Transform],
        walkers: usize,
        carries_all: bool,
        seeder: &mut Seeder,
    ) {
        self.streams = transforms.iter().map(|transform| seed_streams(transform, seeder)).collect();
        self.stride = walkers + LANES;
        let groups = transforms.len().next_multiple_of(2);
        self.ends.resize(groups, 0);
        self.places.resize(walkers);
        self.xs.resize(groups * self.stride);
        self.ys.resize(groups * self.stride);
        let length = if carries_all { self.xs.len() } else { 0 };
        self.depths.resize(length);
        self.colors.resize(length);
    }

    /// Moves every walker through the map at `index`. They are one group already, so the result is
    /// that of [`Self::apply`].
    #[inline(always)]
    pub fn apply_lone<I: Isa>(
        &mut self,
        isa: I,
        transforms: &[Transform],
        index: usize,
        walkers: Walkers,
    ) {
        transforms[index].apply_all(isa, walkers, &mut self.scratch, &mut self.streams[index]);
    }

    /// Moves each walker through the map that `choices` gives it.
    #[inline(always)]
    pub fn apply<I: Isa>(
        &mut self,
        isa: I,
        transforms: &[Transform],
        choices: &[u32],
        Walkers { xs, ys, depths, colors }: Walkers,
    ) {
        let carries_all = !self.depths.is_empty();
        let by_vectors = transforms.len() <= I::MAX_PACKED_GROUPS && !carries_all;
        if by_vectors {
            self.pack(isa, choices, xs, ys);
        } else {
            self.group(choices, xs, ys);
        }
        if carries_all {
            for ((&place, &depth), &color) in self.places.iter().zip(&*depths).zip(&*colors) {
                self.depths[place as usize] = depth;
                self.colors[place as usize] = color;
            }
        }
        for (map, transform) in transforms.iter().enumerate() {
            let (start, end) = (map * self.stride, self.ends[map] as usize);
            if start < end {
                // Old values left in the padding could shrink into subnormals, which are slow.
                self.xs[end..end + LANES].fill(0.5);
                self.ys[end..end + LANES].fill(0.25);
                let group = start..end.next_multiple_of(LANES);
                let (xs, ys) = (&mut self.xs[group.clone()], &mut self.ys[group.clone()]);
                let mut walkers = Walkers { xs, ys, ..Walkers::default() };
                if carries_all {
                    self.depths[end..end + LANES].fill(0.0);
                    self.colors[end..end + LANES].fill(0.0);
                    walkers.depths = &mut self.depths[group.clone()];
                    walkers.colors = &mut self.colors[group];
                }
                transform.apply_all(isa, walkers, &mut self.scratch, &mut self.streams[map]);
            }
        }
        if by_vectors {
            self.unpack(isa, choices, xs, ys);
        } else {
            self.ungroup(xs, ys);
        }
        if carries_all {
            for ((&place, depth), color) in self.places.iter().zip(depths).zip(colors) {
                *depth = self.depths[place as usize];
                *color = self.colors[place as usize];
            }
        }
    }

    /// Groups a walker at a time.
    #[inline(never)]
    fn group(&mut self, choices: &[u32], xs: &[f32], ys: &[f32]) {
        let (ends, length) = (&mut self.ends[..], self.xs.len());
        for (map, end) in ends.iter_mut().enumerate() {
            *end = (map * self.stride) as u32;
        }
        let (grouped_xs, grouped_ys) = (&mut self.xs[..], &mut self.ys[..length]);
        let walkers = choices
            .as_chunks::<RUN>()
            .0
            .iter()
            .zip(xs.as_chunks::<RUN>().0)
            .zip(ys.as_chunks::<RUN>().0);
        for (((&maps, &xs), &ys), stored) in walkers.zip(self.places.as_chunks_mut::<RUN>().0) {
            let mut places = [0; RUN];
            for (place, map) in places.iter_mut().zip(maps) {
                *place = ends[map as usize];
                ends[map as usize] = *place + 1;
            }
            for ((place, x), y) in places.into_iter().zip(xs).zip(ys) {
                (grouped_xs[place as usize], grouped_ys[place as usize]) = (x, y);
            }
            *stored = places;
        }
    }

    /// The reverse of [`Self::group`].
    #[inline(never)]
    fn ungroup(&self, xs: &mut [f32], ys: &mut [f32]) {
        let (grouped_xs, grouped_ys) = (&self.xs[..], &self.ys[..self.xs.len()]);
        for (&place, (x, y)) in self.places.iter().zip(xs.iter_mut().zip(ys)) {
            (*x, *y) = (grouped_xs[place as usize], grouped_ys[place as usize]);
        }
    }

    /// Groups a vector at a time, with one pass over the walkers for each two maps.
    #[inline(always)]
    fn pack<I: Isa>(&mut self, isa: I, choices: &[u32], xs: &[f32], ys: &[f32]) {
        let length = self.xs.len();
        let (group_xs, group_ys) = (&mut self.xs[..], &mut self.ys[..length]);
        for (first, ends) in (0..).step_by(2).zip(self.ends.as_chunks_mut::<2>().0) {
            let mut at = [first * self.stride, (first + 1) * self.stride];
            let points = xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH));
            for ((xs, ys), choices) in points.zip(choices.chunks_exact(I::WIDTH)) {
                let (x, y, choices) = (isa.load(xs), isa.load(ys), isa.load_words(choices));
                for (map, at) in (first as u32..).zip(&mut at) {
                    let (chosen, place) =
                        (choices.equals(isa.splat_word(map)), *at..*at + I::WIDTH);
                    x.pack(chosen).store(&mut group_xs[place.clone()]);
                    y.pack(chosen).store(&mut group_ys[place]);
                    *at += chosen.count();
                }
            }
            *ends = at.map(|at| at as u32);
        }
    }

    /// The reverse of [`Self::pack`].
    #[inline(always)]
    fn unpack<I: Isa>(&self, isa: I, choices: &[u32], xs: &mut [f32], ys: &mut [f32]) {
        let (group_xs, group_ys) = (&self.xs[..], &self.ys[..self.xs.len()]);
        for first in (0..self.ends.len()).step_by(2) {
            let mut at = [first * self.stride, (first + 1) * self.stride];
            let points = xs.chunks_exact_mut(I::WIDTH).zip(ys.chunks_exact_mut(I::WIDTH));
            for ((xs, ys), choices) in points.zip(choices.chunks_exact(I::WIDTH)) {
                let (mut x, mut y, choices) = (isa.load(xs), isa.load(ys), isa.load_words(choices));
                for (map, at) in (first as u32..).zip(&mut at) {
                    let (chosen, place) =
                        (choices.equals(isa.splat_word(map)), *at..*at + I::WIDTH);
                    x = isa.load(&group_xs[place.clone()]).unpack(chosen, x);
                    y = isa.load(&group_ys[place]).unpack(chosen, y);
                    *at += chosen.count();
                }
                x.store(xs);
                y.store(ys);
            }
        }
    }
}
