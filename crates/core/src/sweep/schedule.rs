//! The order in which a sweep takes batches and finishes strips.
//!
//! Pieces are sorted by their top rows, so a window of strips can slide down the picture and meet
//! each piece once. A piece that is taller than the window that memory allows is clipped by it, and
//! is walked again in a further pass for the rows below. A pool is one piece as tall as the
//! picture, so it takes a pass for each window.

use std::ops::Range;

use super::portion::Portion;
use crate::geometry::Rect;
use crate::grid::Shard;
use crate::plan::Plan;
use crate::plan::budget::Budget;
use crate::walk::piece::Piece;

/// How far a sweep has come. With the strips that it describes, it is all that a sweep needs to go
/// on, whatever its threads and memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The strips before this one have all their hits.
    pub finished: usize,
    /// The strips from this one on have none.
    pub reach: usize,
    /// The strips between have the hits of the batches before this one.
    pub batches: u64,
}

/// The work that finishes the next few strips. The workers wait for each other at its end.
pub(super) struct Band {
    pub batches: Range<u64>,
    /// The strips that are drawn on.
    pub strips: Range<usize>,
    /// The end of those that are then finished.
    pub goal: usize,
}

/// The bands of one plan under one budget.
pub(super) struct Schedule<'a> {
    plan: &'a Plan,
    budget: Budget,
    pub portion: Portion<'a>,
    /// For each piece, the end of the strips that it or any earlier piece can hit.
    reaches: Vec<u32>,
}

impl<'a> Schedule<'a> {
    pub fn new(plan: &'a Plan, budget: Budget) -> Self {
        let mut schedule = Self { plan, budget, portion: Portion::default(), reaches: Vec::new() };
        let ends = (0..plan.sampler().batches.pieces()).scan(0, |most, piece| {
            *most = plan.layout().strips_under(schedule.rect(piece)).end.max(*most);
            Some(*most as u32)
        });
        schedule.reaches = ends.collect();
        schedule
    }

    fn rect(&self, piece: usize) -> Rect {
        self.plan.sampler().source.reach(piece, self.plan.layout().window)
    }

    /// The end of the strips that the batches before `end` can hit.
    fn reach_of(&self, end: u64) -> usize {
        let piece = |last| self.plan.sampler().batches.piece_of(last);
        end.checked_sub(1).map_or(0, |last| self.reaches[piece(last)] as usize)
    }

    /// The next band, unless every strip is finished.
    pub fn next_band(&self, cursor: Cursor) -> Option<Band> {
        let (layout, sampler) = (self.plan.layout(), self.plan.sampler());
        let Cursor { finished, reach, batches: mut first } = cursor;
        if finished >= layout.strips() {
            return None;
        }
        let mut limit = (finished + self.budget.capacity).min(layout.strips());
        if self.reach_of(first) > reach {
            // Some hits fell below the window and were dropped. The window must then be finished as
            // it stands, and after that a new pass starts from the first batch.
            if finished < reach {
                limit = reach;
            } else {
                first = 0;
            }
        }
        let goal = (finished + self.budget.step).min(limit);
        let bottom = layout.band(0..goal).bottom;
        let above = |pieces: &[Piece]| pieces.partition_point(|p| p.rect.top < bottom);
        let pieces = sampler.source.pieces().map_or(sampler.batches.pieces(), above);
        let end = sampler.batches.first_of(pieces).max(first);
        let reach = self.reach_of(end).max(reach).clamp(goal, limit);
        Some(Band { batches: first..end, strips: finished..reach, goal })
    }

    /// The first of `batches` that is in the portion and in `shard`, and can hit `cells`.
    pub fn next_batch(&self, batches: Range<u64>, shard: Shard, cells: Rect) -> Option<u64> {
        let all = &self.plan.sampler().batches;
        let mut index = shard.next_from(batches.start);
        while index < batches.end {
            let piece = all.piece_of(index);
            let wanted = self.portion.of_piece(self.plan, piece);
            index = shard.next_from(index.max(wanted.start));
            if index < wanted.end.min(batches.end) && self.rect(piece).intersects(cells) {
                return Some(index);
            }
            index = shard.next_from(all.first_of(piece + 1));
        }
        None
    }

    /// The passes that remain after `cursor`, and about how many iterations they take.
    pub fn cost(&self, mut cursor: Cursor, shard: Shard) -> (usize, u64) {
        let all = &self.plan.sampler().batches;
        let (mut passes, mut iterations) = (1, 0u64);
        while let Some(Band { mut batches, strips, goal }) = self.next_band(cursor) {
            passes += usize::from(batches.start < cursor.batches);
            cursor = Cursor { finished: goal, reach: strips.end, batches: batches.end };
            let cells = self.plan.layout().band(strips);
            while let Some(index) = self.next_batch(batches.clone(), Shard::WHOLE, cells) {
                let piece = all.piece_of(index);
                let done = (index - all.first_of(piece)) * self.plan.sampler().source.batch_size();
                iterations =
                    iterations.saturating_add(all.iterations_of(piece).saturating_sub(done));
                batches.start = all.first_of(piece + 1);
            }
        }
        (passes, iterations / u64::from(shard.count()))
    }
}
