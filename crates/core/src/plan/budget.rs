//! Sharing out the memory budget.
//!
//! Some memory is needed whatever happens: the program, the pieces, and the strips that tone
//! mapping holds back. What is left is divided between workers, each with its own tally and
//! buffers, and the strips that are drawn on at once. With too little, a render uses fewer threads
//! and more passes, and gives the same pixels.

use super::Plan;
use crate::error::{Error, Result};
use crate::histogram::{Bins, TILE_HEIGHT};
use crate::machine::Machine;
use crate::tone::Filters;
use crate::walk::piece::Piece;

const MIB: u64 = 1 << 20;

/// The program, its scene and its pilot render. An idle process measures 6 MiB.
const BASE: u64 = 16 * MIB;

/// A thread's stack, its share of the allocator and a compressor.
const THREAD: u64 = MIB;

/// The bytes of histogram that are finished in one band, for each worker. More would leave the
/// last-level cache before it is tone-mapped, and less would make workers wait for each other at
/// the ends of many short bands.
const STEP: u64 = 16 * MIB;

/// An entry in a tile's map of carries, with its share of the tree.
const CARRY: u64 = 80;

/// How much of everything a render may hold. It assumes that every tile is hit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The threads that walk and tone-map at once.
    pub workers: usize,
    /// The strips handed on at a time.
    pub step: usize,
    /// The most strips that are drawn on at once; at least `step`.
    pub capacity: usize,
    /// The bytes that a band's pixels and the strips held back for them may take.
    pub output: u64,
}

impl Plan {
    /// How many strips to hand to a [`ToneMapper`](crate::ToneMapper) at a time, unless this plan
    /// cannot fit the machine's memory.
    pub fn strips_at_once(&self, machine: &Machine) -> Result<usize> {
        Ok(Budget::new(self, machine)?.step)
    }

    /// The bytes that the budget keeps for making pixels. An output that makes none may use them
    /// for whatever it has yet to write.
    pub fn output_bytes(&self, machine: &Machine) -> Result<u64> {
        Ok(Budget::new(self, machine)?.output)
    }
}

impl Budget {
    pub fn new(plan: &Plan, machine: &Machine) -> Result<Self> {
        Self::with_rows(plan, machine, plan.row_bytes())
    }

    /// The budget if a row of pixels takes `row_bytes`.
    pub fn with_rows(plan: &Plan, machine: &Machine, row_bytes: usize) -> Result<Self> {
        let (layout, grid, source) = (plan.layout(), plan.grid(), &plan.sampler().source);
        let filters = Filters::new(plan.scene());
        let strip = layout.strip_bytes();
        let cells = grid.supersample as usize;
        // Pixels, and as much again for their compressed form.
        let output = 2 * (row_bytes * TILE_HEIGHT.div_ceil(cells)) as u64;
        // Tone mapping holds back the strips under its filters, and a writer encodes one more.
        let held = (2 * filters.margin().reach as usize + cells).div_ceil(TILE_HEIGHT) + 1;
        let held = held.min(layout.strips()) as u64 * strip;
        let pieces = plan.pieces().unwrap_or(0) * 2 * size_of::<Piece>();
        let fixed = BASE
            + machine.reserved.min(1 << 62)
            + THREAD * machine.threads() as u64
            + pieces as u64
            + held;

        let (mut worker, mut live) = (source.worker_bytes() + filters.scratch_bytes(), strip);
        if source.uses_bins() {
            let per_tile = Bins::QUEUE_BYTES + machine.threads() as u64 * Bins::BYTES_PER_TILE;
            worker += Bins::BYTES;
            live += layout.tiles_across() as u64 * per_tile;
        }

        // A cell whose sum passes 2³¹ needs a carry. The iterations limit how many can, and so does
        // the number of cells.
        let heaviest = plan.color_table().entries.iter().flatten().copied().max().unwrap_or(0);
        let carries = (u128::from(plan.iterations()) * u128::from(heaviest)) >> 31;
        let carries = (carries as u64).saturating_mul(CARRY);
        let cost =
            |strips: usize| strips as u64 * live + carries.min(strips as u64 * strip * CARRY / 16);

        let least = worker + output + cost(1);
        let Some(spare) = machine.memory().checked_sub(fixed + least) else {
            return Err(Error::Memory { needed: fixed + least, allowed: machine.memory() });
        };
        // Further workers may take a third of what is spare, and a band a quarter of what they
        // leave.
        let workers = machine.threads().min(1 + (spare / 3 / worker) as usize);
        let room = machine.memory() - fixed - workers as u64 * worker;
        let step = (workers as u64 * STEP).min(room / 4) / (cost(1) + output);
        let step = (step as usize).clamp(1, layout.strips());
        let fits = |&strips: &usize| cost(strips) + step as u64 * output <= room;
        let capacity = (step..=layout.strips()).take_while(fits).last().unwrap_or(step);
        Ok(Self { workers, step, capacity, output: step as u64 * output + held })
    }
}
