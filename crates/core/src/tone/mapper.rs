//! Taking strips as they come, and sharing their pixels out among threads.

use std::collections::VecDeque;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::block::{Block, Scratch, Stages, ToneBlock};
use super::progress::{BandProgress, Monitor};
use super::setup::ToneSetup;
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::grid::Grid;
use crate::histogram::{Layout, Strip};
use crate::machine::{Machine, lock};

/// Turns a histogram's strips into pixels, holding only the strips that later rows still need.
pub struct ToneMapper<'a> {
    machine: &'a Machine,
    grid: Grid,
    layout: Layout,
    pixel_bytes: usize,
    stages: Stages,
    /// One for each thread that takes part.
    scratches: Vec<Scratch>,
    held: VecDeque<Strip>,
    /// The index of the strip that is due next.
    received: usize,
    /// The first row of the whole picture that is yet to be made.
    row: i32,
    /// The rows that were made last.
    bytes: Vec<u8>,
}

impl<'a> ToneMapper<'a> {
    /// A tone mapper that keeps at most `workers` of the machine's threads busy.
    pub(crate) fn from_setup(setup: &ToneSetup, machine: &'a Machine, workers: usize) -> Self {
        Self {
            machine,
            grid: *setup.grid,
            layout: Layout::new(setup.grid.window),
            pixel_bytes: setup.pixel_bytes(),
            stages: Stages::new(setup),
            scratches: (0..workers).map(|_| Scratch::default()).collect(),
            held: VecDeque::new(),
            received: 0,
            row: setup.grid.region.top,
            bytes: Vec::new(),
        }
    }

    /// Takes the next strips down, and returns the rows that they complete. A pixel is sRGB, then
    /// straight alpha if the look is transparent, with channels as
    /// [`ChannelType`](super::ChannelType) describes them. At the look's own bit depth, a row has
    /// [`Plan::row_bytes`](crate::Plan::row_bytes).
    pub fn push(&mut self, strips: Vec<Strip>) -> Result<&[u8]> {
        let rows = self.push_with(strips, |_| ControlFlow::Continue(()))?;
        Ok(rows.expect("this monitor never breaks"))
    }

    /// As [`Self::push`], but tells `monitor` the share of this call's work that is done, as a
    /// number from 0 to 1. It is called every few milliseconds, by one thread at a time, unless the
    /// strips complete no row.
    ///
    /// Soon after `monitor` breaks, this returns `None`. The strips are kept, so a later push,
    /// which need bring none, returns the abandoned rows as well as its own.
    pub fn push_with(
        &mut self,
        strips: Vec<Strip>,
        mut monitor: impl FnMut(f64) -> ControlFlow<()> + Send,
    ) -> Result<Option<&[u8]>> {
        self.receive(strips)?;
        let end = self.end_of_complete_rows();
        let band = Rect::new(self.grid.region.columns(), self.row..end);
        if self.tone_band(band, &mut monitor).is_break() {
            return Ok(None);
        }
        self.row = end;
        let first_needed = end * self.grid.supersample - self.stages.filters.margin().reach;
        self.held.retain(|strip| strip.rect.bottom > first_needed);
        Ok(Some(&self.bytes))
    }

    fn receive(&mut self, strips: Vec<Strip>) -> Result<()> {
        for strip in strips {
            if strip.rect != self.layout.band(self.received..self.received + 1) {
                let due = format_args!("strip {} of the same plan", self.received);
                return Err(Error::invalid("the next strip", strip.index(), due));
            }
            self.held.push_back(strip);
            self.received += 1;
        }
        Ok(())
    }

    /// The end of the rows of pixels whose cells have all arrived, margin included.
    fn end_of_complete_rows(&self) -> i32 {
        let Grid { region, supersample, .. } = self.grid;
        if self.received == self.layout.strips() {
            return region.bottom;
        }
        let arrived = self.layout.band(0..self.received).bottom;
        let usable = arrived - self.stages.filters.margin().reach;
        usable.div_euclid(supersample).clamp(self.row, region.bottom)
    }

    /// Fills `bytes` with the pixels of `band`.
    fn tone_band(&mut self, band: Rect, monitor: Monitor) -> ControlFlow<()> {
        let Self { machine, pixel_bytes, ref stages, held: ref strips, .. } = *self;
        self.bytes.resize(band.area() as usize * pixel_bytes, 0);
        let blocks = blocks(band, stages.filters.block(), pixel_bytes, &mut self.bytes);
        let blocks = Mutex::new(blocks.into_iter());
        let next_block = || lock(&blocks).next();
        let progress = &BandProgress::new(band.area(), monitor);
        machine.each(&mut self.scratches, |scratch| {
            while let Some(block) = next_block() {
                let kernel = ToneBlock { stages, strips, scratch, block, progress };
                if machine.dispatch().run(kernel).is_break() {
                    break;
                }
            }
        });
        if progress.is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Cuts `rect`, whose pixels are `bytes`, into blocks of at most `size`.
fn blocks(rect: Rect, size: [usize; 2], pixel_bytes: usize, bytes: &mut [u8]) -> Vec<Block<'_>> {
    let [width, most_rows] = size;
    // The rows are shared evenly, since a thin last block would be mostly margin.
    let blocks_down = rect.height().div_ceil(most_rows).max(1);
    let height = rect.height().div_ceil(blocks_down);
    let (mut blocks, row_bytes) = (Vec::new(), rect.width() * pixel_bytes);
    let mut rows = bytes.chunks_mut(row_bytes);
    for top in rect.rows().step_by(height.max(1)) {
        let first = blocks.len();
        blocks.extend(rect.columns().step_by(width).map(|left| Block {
            rect: Rect::new(left..left + width as i32, top..top + height as i32).intersection(rect),
            rows: Vec::with_capacity(height),
        }));
        for row in rows.by_ref().take(height) {
            for (block, part) in blocks[first..].iter_mut().zip(row.chunks_mut(width * pixel_bytes))
            {
                block.rows.push(part);
            }
        }
    }
    blocks
}

impl fmt::Debug for ToneMapper<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ToneMapper").field("row", &self.row).finish_non_exhaustive()
    }
}
