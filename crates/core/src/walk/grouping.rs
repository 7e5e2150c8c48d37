//! Moving a pool of walkers through nonlinear maps, on full vectors.
//!
//! Every walker makes its own choice, so neighbours want different maps. The walkers are copied
//! into one group for each map, each group goes through its map, and they are copied back.

use crate::random::{Seeder, Streams};
use crate::simd::{Isa, LANES};
use crate::variation::{Scratch, Transform};

/// Working memory for [`Groups::apply`].
#[derive(Default)]
pub(super) struct Groups {
    /// For each map, the streams of its random variations. The k-th walker of a group draws from
    /// lane k mod 16, and a group is padded to whole vectors, whose spare lanes draw too.
    streams: Vec<Vec<Streams>>,
    /// For each map: first the size of its group, then where the group starts.
    starts: Vec<u32>,
    /// For each walker: first its place in its group, then its place in `xs` and `ys`.
    places: Vec<u32>,
    xs: Vec<f32>,
    ys: Vec<f32>,
    pub scratch: Scratch,
}

/// The streams of a transform's random variations.
pub(super) fn seed_streams(transform: &Transform, seeder: &mut Seeder) -> Vec<Streams> {
    (0..transform.streams()).map(|_| Streams::new(&seeder.lanes())).collect()
}

impl Groups {
    pub fn start(&mut self, transforms: &[Transform], walkers: usize, seeder: &mut Seeder) {
        self.streams = transforms.iter().map(|transform| seed_streams(transform, seeder)).collect();
        self.starts.resize(transforms.len() + 1, 0);
        self.places.resize(walkers, 0);
        let padded = walkers + transforms.len().min(walkers) * LANES;
        self.xs.resize(padded, 0.0);
        self.ys.resize(padded, 0.0);
    }

    /// Moves each walker through the map that `choices` gives it.
    #[inline(always)]
    pub fn apply<I: Isa>(
        &mut self,
        isa: I,
        transforms: &[Transform],
        choices: &[u32],
        xs: &mut [f32],
        ys: &mut [f32],
    ) {
        self.group(choices, xs, ys);
        for (map, transform) in transforms.iter().enumerate() {
            let group = self.starts[map] as usize..self.starts[map + 1] as usize;
            if !group.is_empty() {
                let (xs, ys) = (&mut self.xs[group.clone()], &mut self.ys[group]);
                transform.apply_all(isa, xs, ys, &mut self.scratch, &mut self.streams[map]);
            }
        }
        self.ungroup(xs, ys);
    }

    /// A counting sort.
    #[inline(never)]
    fn group(&mut self, choices: &[u32], xs: &[f32], ys: &[f32]) {
        let (starts, places) = (&mut self.starts[..], &mut self.places[..]);
        let (grouped_xs, grouped_ys) = (&mut self.xs[..], &mut self.ys[..]);
        starts.fill(0);
        for (place, &map) in places.iter_mut().zip(choices) {
            *place = starts[map as usize];
            starts[map as usize] += 1;
        }
        let mut end = 0;
        for start in starts.iter_mut() {
            let size = std::mem::replace(start, end);
            end += size.next_multiple_of(LANES as u32);
            if size > 0 {
                // Old values left in the padding could shrink into subnormals, which are slow.
                let last = end as usize - LANES..end as usize;
                grouped_xs[last.clone()].fill(0.5);
                grouped_ys[last].fill(0.25);
            }
        }
        for ((place, &map), (&x, &y)) in places.iter_mut().zip(choices).zip(xs.iter().zip(ys)) {
            *place += starts[map as usize];
            grouped_xs[*place as usize] = x;
            grouped_ys[*place as usize] = y;
        }
    }

    #[inline(never)]
    fn ungroup(&self, xs: &mut [f32], ys: &mut [f32]) {
        let (grouped_xs, grouped_ys) = (&self.xs[..], &self.ys[..self.xs.len()]);
        for (&place, (x, y)) in self.places.iter().zip(xs.iter_mut().zip(ys)) {
            (*x, *y) = (grouped_xs[place as usize], grouped_ys[place as usize]);
        }
    }
}
