//! Reporting how far tone mapping has come, and stopping it.
//!
//! A block usually takes well under a millisecond, but one with the largest dots or density
//! estimation takes minutes. So a block counts the cells that it writes, and reports whenever they
//! pass a few million. The core reads no clock, and a count costs the inner loops one addition.

use std::ops::ControlFlow;
use std::sync::Mutex;

use crate::machine::lock;

/// The cells that a thread writes between two reports: a few milliseconds of work.
const CELLS_PER_REPORT: usize = 1 << 21;

/// Progress is summed in integers, so that it ends at exactly 1. This is their count for a pixel.
const UNITS_PER_PIXEL: u64 = 1 << 10;

/// The caller's monitor, which is given the share of the work that is done.
pub(super) type Monitor<'a> = &'a mut (dyn FnMut(f64) -> ControlFlow<()> + Send);

/// The progress of all threads through one band of rows.
pub(super) struct BandProgress<'m>(Mutex<State<'m>>);

struct State<'m> {
    monitor: Monitor<'m>,
    done: u64,
    total: u64,
    is_stopped: bool,
}

impl<'m> BandProgress<'m> {
    pub fn new(pixels: u64, monitor: Monitor<'m>) -> Self {
        let total = pixels * UNITS_PER_PIXEL;
        Self(Mutex::new(State { monitor, done: 0, total, is_stopped: false }))
    }

    /// Whether the monitor has asked to stop. It is then never called again.
    pub fn is_stopped(&self) -> bool {
        lock(&self.0).is_stopped
    }

    /// Starts a block of `pixels`, whose stages have weights that sum to `total_weight`.
    pub fn block(&self, pixels: u64, total_weight: f64) -> BlockProgress<'_, 'm> {
        BlockProgress {
            band: self,
            units: pixels * UNITS_PER_PIXEL,
            reported: 0,
            cells: 0,
            total_weight,
            finished_weight: 0.0,
            stage_weight: 0.0,
        }
    }

    fn report(&self, units: u64) -> ControlFlow<()> {
        let state = &mut *lock(&self.0);
        state.done += units;
        if !state.is_stopped {
            state.is_stopped = (state.monitor)(state.done as f64 / state.total as f64).is_break();
        }
        if state.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// One thread's progress through the stages of one block.
pub(super) struct BlockProgress<'a, 'm> {
    band: &'a BandProgress<'m>,
    /// The block's units of progress, and how many of them the band has been told of.
    units: u64,
    reported: u64,
    /// The cells written since the last report.
    cells: usize,
    total_weight: f64,
    finished_weight: f64,
    stage_weight: f64,
}

impl BlockProgress<'_, '_> {
    /// Ends the stage in hand, and starts one of this `weight`.
    pub fn start_stage(&mut self, weight: f64) {
        self.finished_weight += self.stage_weight;
        self.stage_weight = weight;
    }

    /// Counts `cells` that were written in row number `row` of the stage's `rows`. It breaks if the
    /// block is to be abandoned.
    #[inline(always)]
    pub fn count(&mut self, cells: usize, row: usize, rows: usize) -> ControlFlow<()> {
        self.cells += cells;
        if self.cells < CELLS_PER_REPORT {
            return ControlFlow::Continue(());
        }
        self.report(row as f64 / rows as f64)
    }

    /// Reports the rest of the block.
    pub fn finish(self) -> ControlFlow<()> {
        self.band.report(self.units - self.reported)
    }

    #[cold]
    fn report(&mut self, share_of_stage: f64) -> ControlFlow<()> {
        let share = (self.finished_weight + self.stage_weight * share_of_stage) / self.total_weight;
        let reached = ((share * self.units as f64) as u64).clamp(self.reported, self.units);
        let new_units = reached - self.reported;
        self.reported = reached;
        self.cells = 0;
        self.band.report(new_units)
    }
}
