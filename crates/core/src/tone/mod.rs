//! Tone mapping: strips of the histogram become rows of pixels.
//!
//! A cell's sums are drawn as a dot if asked, and take their logarithm in [`density`]. flam3's
//! estimation blurs them with a [`stamp`], and the spatial filter joins them into pixels, which go
//! through a [`curve`] and are rounded in [`pixels`]. The logarithm comes before the filter, so an
//! edge is as smooth where it is dense as where it is faint.

mod block;
mod curve;
mod density;
mod kernels;
mod pixels;
mod sheet;
mod stamp;

use std::collections::VecDeque;
use std::fmt;
use std::sync::Mutex;

pub(crate) use kernels::Kernels;

use crate::machine::lock;
use crate::rect::Rect;
use crate::sweep::Budget;
use crate::{Error, Machine, Plan, Result, Strip};
use block::{Block, Scratch, Stages, ToneBlock};

/// Turns a plan's strips into pixels, holding only the strips that later rows still need.
pub struct ToneMapper<'a> {
    plan: &'a Plan,
    machine: &'a Machine,
    stages: Stages,
    scratches: Vec<Scratch>,
    held: VecDeque<Strip>,
    /// The index of the strip that is due next.
    received: usize,
    /// The first row of the whole picture that is yet to be made.
    row: i32,
    bytes: Vec<u8>,
}

impl<'a> ToneMapper<'a> {
    /// A tone mapper for `plan`, unless it cannot fit the machine's memory.
    pub fn new(plan: &'a Plan, machine: &'a Machine) -> Result<Self> {
        let workers = Budget::new(plan, machine)?.workers;
        Ok(Self {
            plan,
            machine,
            stages: Stages::new(plan),
            scratches: (0..workers).map(|_| Scratch::default()).collect(),
            held: VecDeque::new(),
            received: 0,
            row: plan.grid().region.top,
            bytes: Vec::new(),
        })
    }

    /// Takes the next strips down, and returns the rows that they complete, of
    /// [`Plan::row_bytes`] each. A pixel is sRGB, then straight alpha if the look is transparent.
    /// Sixteen-bit channels have their high byte first.
    pub fn push(&mut self, strips: Vec<Strip>) -> Result<&[u8]> {
        let (grid, layout) = (self.plan.grid(), self.plan.layout());
        for strip in strips {
            if strip.rect != layout.band(self.received..self.received + 1) {
                let due = format_args!("strip {} of the same plan", self.received);
                return Err(Error::invalid("the next strip", strip.index(), due));
            }
            self.held.push_back(strip);
            self.received += 1;
        }
        let reach = self.stages.kernels.apron().reach;
        let end = if self.received == layout.strips() {
            grid.region.bottom
        } else {
            let known = layout.band(0..self.received).bottom - reach;
            known.div_euclid(grid.supersample).clamp(self.row, grid.region.bottom)
        };
        let rect = Rect::new(grid.region.columns(), self.row..end);
        self.row = end;
        self.bytes.resize(rect.height() * self.plan.row_bytes(), 0);

        let pixel_bytes = self.plan.scene().look.pixel_bytes();
        let blocks = blocks(rect, self.stages.kernels.block(), pixel_bytes, &mut self.bytes);
        let (blocks, stages, strips) = (Mutex::new(blocks.into_iter()), &self.stages, &self.held);
        let next = || lock(&blocks).next();
        self.machine.each(&mut self.scratches, |scratch| {
            while let Some(block) = next() {
                self.machine.dispatch().run(ToneBlock { stages, strips, scratch, block });
            }
        });
        drop(blocks);
        self.held.retain(|strip| strip.rect.bottom > end * grid.supersample - reach);
        Ok(&self.bytes)
    }
}

/// Cuts `rect`, whose pixels are `bytes`, into blocks of at most `size`.
fn blocks(rect: Rect, size: [usize; 2], pixel_bytes: usize, bytes: &mut [u8]) -> Vec<Block<'_>> {
    // Rows are shared evenly, since a sliver of a block would be mostly apron.
    let [width, height] = [size[0], rect.height().div_ceil(rect.height().div_ceil(size[1]).max(1))];
    let (mut blocks, row_bytes) = (Vec::new(), rect.width() * pixel_bytes);
    let mut rows = bytes.chunks_mut(row_bytes);
    for top in rect.rows().step_by(height.max(1)) {
        let first = blocks.len();
        blocks.extend(rect.columns().step_by(width).map(|left| Block {
            rect: Rect::new(left..left + width as i32, top..top + height as i32).meet(rect),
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
