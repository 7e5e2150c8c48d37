//! Walking a run in instalments, before its iterations are settled.
//!
//! A batch's random streams depend on its seed, its piece and its number, and not on the plan's
//! iterations. So a full batch is the same in every plan of a scene that has it, and only the last,
//! short batch of each piece belongs to one count of iterations alone.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::plan::Plan;

/// The batches of each piece that a sweep walks; by default all.
#[derive(Clone, Copy, Default)]
pub(super) struct Portion<'a> {
    /// Whether each piece's short batch is left out.
    pub only_full: bool,
    /// A plan whose full batches have been walked already.
    earlier: Option<&'a Plan>,
}

impl<'a> Portion<'a> {
    /// Leaves out the full batches of `earlier`, unless `plan` does not have them all.
    pub fn leave_out(&mut self, earlier: &'a Plan, plan: &Plan) -> Result<()> {
        let mut alike = earlier.scene().clone();
        alike.settings.samples = plan.scene().settings.samples;
        let is_one_run = |plan: &Plan| plan.scene().settings.runs().len() == 1;
        let mut pieces = 0..plan.sampler().batches.pieces();
        if alike == *plan.scene()
            && is_one_run(earlier)
            && is_one_run(plan)
            && pieces.all(|piece| full_batches(earlier, piece) <= full_batches(plan, piece))
        {
            self.earlier = Some(earlier);
            return Ok(());
        }
        Err(Error::invalid("the earlier plan", "another render", "this one with fewer iterations"))
    }

    /// The indices in `plan` of the batches of `piece` that are walked.
    pub fn of_piece(self, plan: &Plan, piece: usize) -> Range<u64> {
        let batches = &plan.sampler().batches;
        let first = batches.first_of(piece);
        let walked = self.earlier.map_or(0, |earlier| full_batches(earlier, piece));
        let end = if self.only_full {
            first + full_batches(plan, piece)
        } else {
            batches.first_of(piece + 1)
        };
        first + walked..end
    }
}

/// The number of full batches that the first run of `plan` gives `piece`. They come first.
fn full_batches(plan: &Plan, piece: usize) -> u64 {
    plan.sampler().batches.full_batches_of(piece)
}
