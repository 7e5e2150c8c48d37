//! The slow, readable twin of each tuned walker: one point at a time, with `rand_xoshiro`'s own
//! generators, and no tally, bin or vector. The tests hold the tuned paths to it bit for bit.

use rand_xoshiro::Xoshiro128Plus;

use super::orbit::random_spot;
use super::piece::{apply, layer};
use super::pool::STRIKES;
use super::{PieceWalk, PoolWalk, Source};
use crate::histogram::Canvas;
use crate::plan::Batch;
use crate::random::{Noise, Seeder};
use crate::simd::{LANES, Records};
use crate::variation::Transform;
use crate::{Plan, Strip};

/// The whole histogram of `plan`.
pub(crate) fn histogram(plan: &Plan) -> Vec<Strip> {
    let mut strips: Vec<Strip> = (0..plan.strips()).map(|index| plan.blank_strip(index)).collect();
    let canvas = Canvas::new(plan.layout(), &mut strips, &plan.inks().table);
    for index in 0..plan.batches() {
        let batch = plan.sampler().batches.get(index);
        match &plan.sampler().source {
            Source::Pieces(walk) => walk_piece(walk, &batch, &canvas),
            Source::Pool(walk) => walk_pool(walk, &batch, &canvas),
            Source::Orbit { .. } | Source::Words { .. } => panic!("these have no tuned path"),
        }
    }
    drop(canvas);
    strips
}

#[derive(Clone, Copy)]
struct Walker {
    x: f32,
    y: f32,
    color: f32,
    map: u32,
}

impl Walker {
    fn jump(&mut self, maps: &Records, map: u32) {
        let [a, b, c, d, e, f, keep, add] = *maps.rows().at(8 * map);
        let Self { x, y, color, .. } = *self;
        self.x = a.mul_add(x, b.mul_add(y, e));
        self.y = c.mul_add(x, d.mul_add(y, f));
        self.color = keep.mul_add(color, add);
    }
}

fn walk_piece(walk: &PieceWalk, batch: &Batch, canvas: &Canvas) {
    let piece = &walk.pieces[batch.piece];
    for (lane, mut stream) in (0..).zip(batch.seeder().lanes()) {
        let mut walker = Walker { x: 0.0, y: 0.0, color: 0.5, map: 0 };
        let points = (lane..batch.iterations).step_by(LANES).count();
        for step in 0..walk.burn_in as usize + points {
            let map = walk.odds.first(&mut stream);
            walker.jump(&walk.maps, map);
            if step >= walk.burn_in as usize {
                let (column, row) = apply(&piece.plot, walker.x, walker.y);
                let ink = piece.first_ink + layer(piece, walker.color);
                canvas.plot(piece.rect.left + column as i32, piece.rect.top + row as i32, ink);
            }
        }
    }
}

/// A transform's random streams, lane by lane.
struct Lanes<'a> {
    transform: &'a Transform,
    streams: Vec<Vec<Xoshiro128Plus>>,
    /// How many points have drawn from them.
    drawn: usize,
}

impl<'a> Lanes<'a> {
    fn new(transform: &'a Transform, seeder: &mut Seeder) -> Self {
        let sets: Vec<_> = (0..transform.streams()).map(|_| seeder.lanes()).collect();
        let streams = (0..LANES).map(|lane| sets.iter().map(|set| set[lane].clone()).collect());
        Self { transform, streams: streams.collect(), drawn: 0 }
    }

    fn apply(&mut self, point: [f32; 2]) -> [f32; 2] {
        self.drawn += 1;
        self.transform.apply(point, &mut self.streams[(self.drawn - 1) % LANES])
    }

    /// The spare lanes of a group's last vector draw too.
    fn pad(&mut self) {
        while !self.drawn.is_multiple_of(LANES) {
            self.apply([0.5, 0.25]);
        }
    }
}

fn walk_pool(walk: &PoolWalk, batch: &Batch, canvas: &Canvas) {
    let seeder = &mut batch.seeder();
    let (mut starts, mut choices, mut chances) = (seeder.stream(), seeder.lanes(), seeder.lanes());
    let mut lens = walk.lens.as_ref().map(|lens| (lens, Lanes::new(&lens.transform, seeder)));
    let mut maps: Vec<Lanes> =
        walk.transforms.iter().flatten().map(|t| Lanes::new(t, seeder)).collect();
    let fresh = |_| {
        let [x, y] = random_spot(&mut starts);
        (Walker { x, y, color: starts.uniform(), map: walk.odds.first(&mut starts) }, 0)
    };
    let mut walkers: Vec<(Walker, u8)> =
        (0..PoolWalk::walkers(batch.iterations)).map(fresh).collect();

    let mut remaining = batch.iterations;
    for step in 1u64.. {
        for (i, (walker, strikes)) in walkers.iter_mut().enumerate() {
            let map = walk.odds.after(walker.map, &mut choices[i % LANES]);
            let point = [walker.x, walker.y];
            walker.jump(&walk.maps, map);
            if let Some(nonlinear) = maps.get_mut(map as usize) {
                [walker.x, walker.y] = nonlinear.apply(point);
            }
            if walk.is_good(walker.x, walker.y) {
                *strikes = 0;
            } else {
                [walker.x, walker.y] = random_spot(&mut starts);
                *strikes = (*strikes + 1) % STRIKES;
            }
            if *strikes == 0 {
                walker.map = map;
            }
        }
        maps.iter_mut().for_each(Lanes::pad);
        if step <= walk.burn_in.into() {
            continue;
        }
        for (i, &(mut seen, strikes)) in walkers.iter().enumerate() {
            if let Some((lens, lanes)) = &mut lens {
                let image = lanes.apply([seen.x, seen.y]);
                if Noise::<f32>::uniform(&mut chances[i % LANES]) < lens.chance {
                    let is_good = walk.is_good(image[0], image[1]);
                    [seen.x, seen.y] = if is_good { image } else { random_spot(&mut starts) };
                    seen.color = lens.tint[0].mul_add(seen.color, lens.tint[1]);
                }
            }
            if strikes == 0 {
                let [column, row, level] = walk.plot(seen.x, seen.y, seen.color);
                canvas.plot(column as i32, row as i32, walk.first_inks.get(seen.map) + level);
                remaining -= 1;
                if remaining == 0 {
                    return;
                }
            }
        }
    }
}
