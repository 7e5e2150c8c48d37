//! The slow, readable twin of each tuned walker: one point at a time, with `rand_xoshiro`'s own
//! generators, and no tally, bin or vector. The tests hold the tuned paths to it bit for bit.

use rand_xoshiro::Xoshiro128Plus;

use super::map_record::apply_affine;
use super::piece::PieceWalk;
use super::plotter::cell_index;
use super::pool::{MAX_TRIES, PoolWalk, wrapped};
use super::source::{Sampler, Source};
use super::words::WordWalk;
use crate::game::{ColoredVisit, Transform, random_start, unveiled};
use crate::grid::{Batch, ColorTable};
use crate::histogram::{Canvas, Layout, Strip};
use crate::random::{Noise, Seeder};
use crate::simd::{LANES, Records};

/// The twin of [`Sampler::histogram`].
pub(crate) fn histogram(
    sampler: &Sampler,
    layout: &Layout,
    color_table: &ColorTable,
) -> Vec<Strip> {
    let mut strips = layout.blank_strips();
    let canvas = Canvas::new(layout, &mut strips, &color_table.entries);
    for index in 0..sampler.batches.len() {
        let batch = sampler.batches.get(index);
        match &sampler.source {
            Source::Pieces(walk) => walk_piece(walk, &batch, &canvas),
            Source::Pool(walks) => walk_pool(&walks[batch.piece], &batch, &canvas),
            Source::Words(walk) => walk_words(walk, color_table, &batch, &canvas),
            Source::Orbit { .. } => panic!("an orbit has no tuned path"),
        }
    }
    drop(canvas);
    strips
}

fn walk_words(walk: &WordWalk, color_table: &ColorTable, batch: &Batch, canvas: &Canvas) {
    walk.words.for_each(walk.numbers(batch), |ColoredVisit { visit, color }| {
        let cell = walk.to_cells.apply(visit.point);
        let [column, row] = [cell.x, cell.y].map(|side| cell_index(side) as i32);
        canvas.plot(column, row, color_table.number(visit.map, color));
    });
}

#[derive(Clone, Copy)]
struct Walker {
    x: f32,
    y: f32,
    depth: f32,
    color: f32,
    map: u32,
}

impl Walker {
    /// How far it is from `origin` along each axis.
    fn step_from(self, origin: Self) -> [f32; 3] {
        [self.x - origin.x, self.y - origin.y, self.depth - origin.depth]
    }

    fn apply_record(&mut self, maps: &Records, map: u32) {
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
        let mut walker = Walker { x: 0.0, y: 0.0, depth: 0.0, color: 0.5, map: 0 };
        let points = (lane..batch.iterations).step_by(LANES).count();
        for step in 0..walk.burn_in as usize + points {
            let map = walk.odds.first(&mut stream);
            walker.apply_record(&walk.maps, map);
            if step >= walk.burn_in as usize {
                let (column, row) = apply_affine(&piece.to_cells, walker.x, walker.y);
                let entry = piece.first_entry + piece.layer(walker.color);
                canvas.plot(piece.rect.left + column as i32, piece.rect.top + row as i32, entry);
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

    fn apply(&mut self, Walker { x, y, depth, color, map }: Walker) -> Walker {
        let streams = &mut self.streams[self.drawn % LANES];
        self.drawn += 1;
        let [x, y, depth, color] = self.transform.apply([x, y, depth, color], streams);
        Walker { x, y, depth, color, map }
    }

    /// The spare lanes of a group's last vector draw too.
    fn pad(&mut self) {
        while !self.drawn.is_multiple_of(LANES) {
            self.apply(Walker { x: 0.5, y: 0.25, depth: 0.0, color: 0.0, map: 0 });
        }
    }
}

fn walk_pool(walk: &PoolWalk, batch: &Batch, canvas: &Canvas) {
    let seeder = &mut batch.seeder();
    let (mut starts, mut choices, mut chances) = (seeder.stream(), seeder.lanes(), seeder.lanes());
    let mut final_map = walk
        .final_map
        .as_ref()
        .map(|final_map| (final_map, Lanes::new(&final_map.transform, seeder)));
    let mut camera_map = walk.camera_map.as_ref().map(|map| Lanes::new(map, seeder));
    let mut chain: Vec<Lanes> =
        walk.chain.iter().map(|map| Lanes::new(&map.transform, seeder)).collect();
    let mut painter = walk.painter.as_ref().map(|painter| (painter, seeder.stream()));
    let mut maps: Vec<Lanes> =
        walk.transforms.iter().flatten().map(|t| Lanes::new(t, seeder)).collect();
    let fresh = |_| {
        let [x, y, depth] = walk.fresh_start(&mut starts);
        (Walker { x, y, depth, color: starts.uniform(), map: walk.odds.first(&mut starts) }, 0)
    };
    let mut walkers: Vec<(Walker, u8)> =
        (0..PoolWalk::walkers(batch.iterations)).map(fresh).collect();
    let first_shown = |(walker, _): &(Walker, u8)| {
        walk.painter.as_ref().map_or([0.0; 3], |painter| painter.cube.palette(walker.color))
    };
    let mut shown: Vec<[f32; 3]> = walkers.iter().map(first_shown).collect();
    let mut hidden = vec![false; walkers.len()];

    let mut remaining = batch.iterations;
    for step in 1u64.. {
        for (i, (walker, retries)) in walkers.iter_mut().enumerate() {
            let (before, stream) = (*walker, &mut choices[i % LANES]);
            let map = match walk.lone_map {
                Some(index) => index as u32,
                None => walk.odds.after(walker.map, stream),
            };
            walker.apply_record(&walk.maps, map);
            if walk.cycles.as_ref().is_some_and(|cycles| cycles[map as usize]) {
                walker.color = wrapped(walker.color);
            }
            if let Some(nonlinear) = maps.get_mut(map as usize) {
                *walker = nonlinear.apply(Walker { color: walker.color, ..before });
            }
            if walk.hides.as_ref().is_some_and(|hides| hides[map as usize]) {
                (walker.color, hidden[i]) = unveiled(walker.color);
            }
            if let Some(basin) = &walk.basin {
                [walker.x, walker.y] = basin.nudged(walker.x, walker.y, stream);
            }
            if let Some(step_color) = walk.step_color {
                walker.color = step_color.of(walker.x - before.x, walker.y - before.y);
            }
            if let Some(painter) = &walk.painter {
                let rule = painter.rules[map as usize];
                shown[i] = painter.paint(rule, shown[i], walker.color, || walker.step_from(before));
            }
            if walk.is_good(walker.x, walker.y) {
                *retries = 0;
            } else {
                [walker.x, walker.y, walker.depth] = walk.fresh_start(&mut starts);
                *retries = (*retries + 1) % MAX_TRIES;
            }
            if *retries == 0 {
                walker.map = map;
            }
        }
        maps.iter_mut().for_each(Lanes::pad);
        if step <= walk.burn_in.into() {
            continue;
        }
        for (i, &(mut plotted, retries)) in walkers.iter().enumerate() {
            if let Some((final_map, lanes)) = &mut final_map {
                let color = final_map.blend[0].mul_add(plotted.color, final_map.blend[1]);
                let image = lanes.apply(Walker { color, ..plotted });
                if Noise::<f32>::uniform(&mut chances[i % LANES]) < final_map.chance {
                    plotted = image;
                    if walk.replaces_bad_images && !walk.is_good(image.x, image.y) {
                        [plotted.x, plotted.y] = random_start(&mut starts);
                    }
                }
            }
            let (mut shown, mut hidden) = (shown[i], hidden[i]);
            for (index, (map, lanes)) in walk.chain.iter().zip(&mut chain).enumerate() {
                let before = plotted;
                plotted = lanes.apply(Walker { color: map.blend(before.color), ..before });
                if map.hides {
                    (plotted.color, hidden) = unveiled(plotted.color);
                }
                if let Some(painter) = &walk.painter {
                    let rule = painter.final_rules[index];
                    shown = painter.paint(rule, shown, plotted.color, || plotted.step_from(before));
                }
            }
            if hidden {
                plotted.x = f32::NAN;
            }
            if let Some(lanes) = &mut camera_map {
                plotted = lanes.apply(plotted);
            }
            if let Some((painter, dither)) = &mut painter {
                plotted.color =
                    painter.coordinate(shown, plotted.depth, Noise::<f32>::word(dither));
            }
            if retries == 0 {
                let [column, row, level] = walk.plot(plotted.x, plotted.y, plotted.color);
                canvas.plot(column as i32, row as i32, walk.first_entries.get(plotted.map) + level);
                remaining -= 1;
                if remaining == 0 {
                    return;
                }
            }
        }
    }
}
