//! Drawing the words of a depth, on vectors and without scattered writes.
//!
//! The words that share an outer part are a group: one table of points, seen through one affine
//! map. So the table's corners, put through the same arithmetic, give a [`Reach`] that holds all of
//! the group's hits. A group that misses the canvas is skipped, and one that fits a single cell is
//! only counted. Groups with neighbouring numbers lie close together, so a run of them is counted
//! in one [`Tally`], as a piece is. Only groups that are spread thinly go through the bins.
//!
//! [`Words::for_each`] is the readable twin. Every point is worked out here by the same operations
//! in the same order, in `f64`, and so lands in the same cell.

mod locate;
mod reach;
#[cfg(test)]
mod tests;

use std::ops::Range;

use locate::{Locate, RUN, Target};
use reach::Reach;

use super::plotter::Plotter;
use crate::game::{Outer, Words};
use crate::geometry::{Affine, Bounds, Point};
use crate::grid::{Batch, ColorTable};
use crate::histogram::{Address, Bins, Canvas, Counts, Tally};
use crate::simd::Dispatch;

/// The groups that are composed at a time, which bounds their memory.
const GROUPS: u64 = 512;

/// The most counts of a tally for each point. Emptying a sparser one costs more than the bins do.
const SPARSEST: u64 = 8;

/// A group is crowded if it has this many points for each count of its reach. One point after
/// another then hits the same count, and each increment would wait for the last. So the points take
/// turns among as many copies of the counts.
const CROWD: usize = 8;

/// The counts in each copy. No crowded group has more, since none has over 4,096 points.
const CROWDED_COUNTS: usize = 512;

/// The words of a depth, with their table of inner parts laid out for vectors.
pub(crate) struct WordWalk {
    pub words: Words,
    pub to_cells: Affine,
    /// The x, y and colour of each inner word that xaos allows.
    table: [Vec<f64>; 3],
    /// For each letter, the first of those words that ends in it; and then their number.
    starts: Vec<usize>,
    /// The bounds of their points, if all are finite.
    bounds: Option<Bounds>,
    /// The least and the greatest of their colours.
    colors: [f64; 2],
}

/// The words that share one outer part.
struct Group {
    outer: Outer,
    /// The outer part's first letter, which xaos may forbid after some inner words.
    first_letter: usize,
    /// The first colour-table entry of the map that is applied last.
    first_entry: u32,
    reach: Reach,
}

impl WordWalk {
    /// The most counts in a tally.
    pub const LARGEST_TALLY: u64 = 1 << 20;

    pub fn new(words: Words, to_cells: Affine) -> Self {
        let inner: Vec<(Point, f64, usize)> = words.inner().collect();
        let table: [Vec<f64>; 3] =
            [0, 1, 2].map(|i| inner.iter().map(|&(p, color, _)| [p.x, p.y, color][i]).collect());
        let is_finite = table.iter().flatten().all(|number| number.is_finite());
        let start = |letter| inner.partition_point(|word| word.2 < letter);
        Self {
            starts: (0..=words.letters()).map(start).collect(),
            bounds: is_finite.then(|| Bounds::around(inner.iter().map(|word| word.0))),
            colors: [f64::min, f64::max]
                .map(|pick| table[2].iter().copied().reduce(pick).unwrap_or(0.0)),
            table,
            words,
            to_cells,
        }
    }

    /// The numbers of the words in `batch`.
    pub fn numbers(&self, batch: &Batch) -> Range<u64> {
        let first = batch.number * self.words.batch_size();
        first..first + batch.iterations
    }

    /// Runs one batch. Some of its hits may wait in `bins`.
    pub fn walk(
        &self,
        dispatch: Dispatch,
        color_table: &ColorTable,
        batch: &Batch,
        (tally, bins): (&mut Tally, &mut Bins),
        canvas: &Canvas,
    ) {
        let (numbers, size) = (self.numbers(batch), self.words.group_size());
        // Words with no outer part end in different maps, and are too few to be worth tuning.
        if size == self.words.numbered() {
            let mut plotter = Plotter::new(&self.to_cells, color_table, bins, canvas);
            self.words.for_each(numbers, |step| plotter.plot(step));
            return plotter.flush();
        }
        // The tally is allocated once, and not each time that a larger one is needed.
        tally.open(Self::LARGEST_TALLY as usize);
        let mut counter = Counter {
            walk: self,
            dispatch,
            color_table,
            places: [[0; RUN]; 2],
            copies: [[0; _]; _],
        };
        let end = numbers.end / size;
        for first in (numbers.start / size..end).step_by(GROUPS as usize) {
            let groups: Vec<Group> = (first..end.min(first + GROUPS))
                .filter_map(|number| self.group(number, color_table))
                .filter(|group| group.reach.cells.intersects(canvas.rect))
                .collect();
            counter.draw(&groups, tally, bins, canvas);
        }
    }

    /// The group with this number, unless xaos forbids its outer part.
    fn group(&self, number: u64, color_table: &ColorTable) -> Option<Group> {
        let outer = self.words.outer(number)?;
        let (first_letter, last_letter) = outer.ends?;
        let map = self.words.map_of(last_letter);
        let entries = self.colors.map(|color| color_table.number(map, outer.blend.apply(color)));
        let reach = Reach::new(self.bounds, [&outer.map, &self.to_cells], entries);
        Some(Group { outer, first_letter, first_entry: color_table.first(map), reach })
    }

    /// The stretches of the table that xaos lets the outer part of `group` follow.
    fn stretches(&self, group: &Group) -> impl Iterator<Item = Range<usize>> {
        let letters = self.words.letters_before(group.first_letter);
        letters.map(|letters| self.starts[letters.start]..self.starts[letters.end])
    }

    /// Those stretches, cut into runs of at most [`RUN`] points.
    fn runs(&self, group: &Group) -> impl Iterator<Item = Range<usize>> {
        self.stretches(group).flat_map(|Range { start, end }| {
            (start..end).step_by(RUN).map(move |first| first..end.min(first + RUN))
        })
    }
}

/// What a batch needs to turn groups into hits.
struct Counter<'a> {
    walk: &'a WordWalk,
    dispatch: Dispatch,
    color_table: &'a ColorTable,
    /// What [`Locate`] found for the last run of points.
    places: [[u32; RUN]; 2],
    /// The counts of a crowded group, which are zero between groups. The padding keeps two copies
    /// from lying 4,096 bytes apart, which the processor would take for the same address.
    copies: [[u32; CROWDED_COUNTS + 16]; CROWD],
}

impl Counter<'_> {
    /// Draws `groups` in one tally if they lie close enough, and otherwise each half by itself.
    fn draw(&mut self, groups: &[Group], tally: &mut Tally, bins: &mut Bins, canvas: &Canvas) {
        let Some(all) = groups.iter().map(|group| group.reach).reduce(Reach::union) else { return };
        let points = (groups.len() * self.walk.table[0].len()) as u64;
        if all.volume() <= WordWalk::LARGEST_TALLY.min(SPARSEST * points) {
            let mut counts = tally.open(all.volume() as usize);
            groups.iter().for_each(|group| self.count(group, all, &mut counts));
            tally.empty_into(canvas, all.cells, all.first_entry, all.layers());
        } else if let [group] = groups {
            for run in self.walk.runs(group) {
                let [numbers, records] =
                    self.locate(group, run, Target::Bins(Address::new(canvas)));
                bins.add(canvas, numbers, records);
            }
        } else {
            let (first, second) = groups.split_at(groups.len() / 2);
            self.draw(first, tally, bins, canvas);
            self.draw(second, tally, bins, canvas);
        }
    }

    /// Adds the hits of `group` to `counts`, which are those of the reach `all`.
    fn count(&mut self, group: &Group, all: Reach, counts: &mut Counts) {
        let (walk, own) = (self.walk, group.reach);
        let volume = own.volume() as usize;
        if volume == 1 {
            let points: usize = walk.stretches(group).map(|stretch| stretch.len()).sum();
            counts.add(all.index(own.cells.left, own.cells.top, own.first_entry), points as u32);
        } else if volume <= CROWDED_COUNTS.min(walk.table[0].len() / CROWD) {
            self.count_crowded(group, all, counts);
        } else {
            for run in walk.runs(group) {
                counts.hit_all(self.locate(group, run, Target::Tally(all))[0]);
            }
        }
    }

    fn count_crowded(&mut self, group: &Group, all: Reach, counts: &mut Counts) {
        let own = group.reach;
        for run in self.walk.runs(group) {
            let length = self.locate(group, run, Target::Tally(own))[0].len();
            let (turns, rest) = self.places[0][..length].as_chunks::<CROWD>();
            let mut hit = |indices: &[u32]| {
                for (copy, &index) in self.copies.iter_mut().zip(indices) {
                    copy[index as usize % CROWDED_COUNTS] += 1;
                }
            };
            turns.iter().for_each(|turn| hit(turn));
            hit(rest);
        }
        let [sums, others @ ..] = &mut self.copies;
        let sums = &mut sums[..own.volume() as usize];
        for copy in others {
            sums.iter_mut().zip(copy).for_each(|(sum, count)| *sum += std::mem::take(count));
        }
        let mut rows = sums.chunks_mut(own.cells.width());
        for entry in own.first_entry..=own.last_entry {
            for (row, sums) in own.cells.rows().zip(&mut rows) {
                for (index, sum) in (all.index(own.cells.left, row, entry)..).zip(sums) {
                    counts.add(index, std::mem::take(sum));
                }
            }
        }
    }

    /// Finds where in `target` the points of one `run` of the table go.
    fn locate(&mut self, group: &Group, run: Range<usize>, target: Target) -> [&[u32]; 2] {
        let [x, y, colors] = &self.walk.table;
        let [first, second] = &mut self.places;
        let (first, second) = (&mut first[..run.len()], &mut second[..run.len()]);
        self.dispatch.run(Locate {
            table: [&x[run.clone()], &y[run.clone()], &colors[run]],
            outer: &group.outer,
            to_cells: &self.walk.to_cells,
            color_table: self.color_table,
            first_entry: group.first_entry,
            only_entry: (group.reach.layers() == 1).then_some(group.reach.first_entry),
            target,
            places: [first, second],
        });
        [first, second]
    }
}
