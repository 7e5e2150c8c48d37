//! Tone mapping one rectangle of pixels.
//!
//! No result depends on where blocks begin and end: each stage gathers its terms in a fixed order,
//! or scatters them in the raster order of the whole picture.

use std::collections::VecDeque;

use super::Kernels;
use super::density::LogDensity;
use super::pixels::Developer;
use super::sheet::{Sheet, Sums, add_scaled};
use super::stamp::{Estimation, Stamp};
use crate::rect::Rect;
use crate::simd::{Isa, Kernel};
use crate::{Plan, Strip};

/// The stages, ready for a plan.
pub(super) struct Stages {
    pub kernels: Kernels,
    supersample: i32,
    extent: Rect,
    unit: f32,
    dot: Option<Stamp>,
    density: LogDensity,
    estimation: Option<Estimation>,
    developer: Developer,
}

/// One thread's working memory.
#[derive(Default)]
pub(super) struct Scratch {
    sheet: Sheet,
    spare: Sheet,
    /// The sheet's hits, from before the logarithm.
    hits: Vec<f32>,
    /// For one row, the hits of each cell with those above and below it.
    columns: Vec<f32>,
    /// A row of cells that is filtered vertically, and the row of pixels made from it.
    line: Vec<Sums>,
    pixels: Vec<Sums>,
}

/// A rectangle of the whole picture's pixels, and the bytes of each of its rows.
pub(super) struct Block<'a> {
    pub rect: Rect,
    pub rows: Vec<&'a mut [u8]>,
}

pub(super) struct ToneBlock<'a, 'b> {
    pub stages: &'a Stages,
    pub strips: &'a VecDeque<Strip>,
    pub scratch: &'a mut Scratch,
    pub block: Block<'b>,
}

impl Kernel for ToneBlock<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        let Self { stages, strips, scratch, block: Block { rect, rows } } = self;
        let cells = rect.scaled(stages.supersample);
        let needed = cells.grown(stages.kernels.apron().reach);
        if !strips.iter().any(|strip| strip.has_hits_in(needed)) {
            return rows.into_iter().for_each(|bytes| stages.developer.clear(bytes));
        }
        scratch.sheet.reset(needed);
        for strip in strips {
            strip.read(needed, &mut scratch.sheet.cells);
        }
        if let Some(dot) = &stages.dot {
            scratch.draw_dots(dot);
        }
        if stages.estimation.is_some() {
            scratch.hits.clear();
            scratch.hits.extend(scratch.sheet.cells.iter().map(|cell| cell[0] / stages.unit));
        }
        stages.density.apply(isa, &mut scratch.sheet.cells);
        let filtered = cells.grown(stages.kernels.overhang());
        if let Some(estimation) = &stages.estimation {
            scratch.estimate(estimation, filtered);
        }
        scratch.sheet.extend_edges(stages.extent);

        let step = stages.supersample as usize;
        for ((row, top), bytes) in rect.rows().zip(filtered.rows().step_by(step)).zip(rows) {
            let pixels = scratch.filter(&stages.kernels.taps, step, top, filtered);
            stages.developer.develop(isa, pixels, rect.left, row, bytes);
        }
    }
}

impl Stages {
    pub fn new(plan: &Plan) -> Self {
        let (kernels, grid) = (Kernels::new(plan.scene()), plan.grid());
        Self {
            supersample: grid.supersample,
            extent: grid.extent,
            unit: plan.inks().unit as f32,
            dot: kernels.dot.map(Stamp::dot),
            density: LogDensity::new(plan),
            estimation: kernels.estimator.map(|e| Estimation::new(&e, grid.supersample as u32)),
            developer: Developer::new(plan),
            kernels,
        }
    }
}

impl Scratch {
    #[inline(always)]
    fn draw_dots(&mut self, dot: &Stamp) {
        let rect = self.sheet.rect;
        self.spare.reset(rect);
        for row in rect.rows() {
            for (column, &cell) in rect.columns().zip(self.sheet.row(row, rect.columns())) {
                if cell[0] > 0.0 {
                    dot.press(cell, column, row, &mut self.spare, rect);
                }
            }
        }
        std::mem::swap(&mut self.sheet, &mut self.spare);
    }

    /// Blurs the sheet into one that is right inside `wanted`.
    #[inline(always)]
    fn estimate(&mut self, estimation: &Estimation, wanted: Rect) {
        let (rect, around) = (self.sheet.rect, estimation.neighborhood);
        let sources = rect.grown(-around);
        self.spare.reset(rect);
        for row in sources.rows() {
            self.columns.clear();
            self.columns.resize(rect.width(), 0.0);
            for row in row - around..=row + around {
                for (sum, hits) in
                    self.columns.iter_mut().zip(&self.hits[rect.offset(rect.left, row)..])
                {
                    *sum += hits;
                }
            }
            let cells = self.sheet.row(row, sources.columns());
            let squares = self.columns.windows(2 * around as usize + 1);
            for ((column, &cell), square) in sources.columns().zip(cells).zip(squares) {
                if cell[0] > 0.0 {
                    let stamp = estimation.stamp(square.iter().sum());
                    stamp.press(cell, column, row, &mut self.spare, wanted);
                }
            }
        }
        std::mem::swap(&mut self.sheet, &mut self.spare);
    }

    /// The row of pixels whose taps start at row `top` of the cells in `filtered`.
    #[inline(always)]
    fn filter(&mut self, taps: &[f32], step: usize, top: i32, filtered: Rect) -> &[Sums] {
        if taps.len() == 1 && step == 1 {
            return self.sheet.row(top, filtered.columns());
        }
        self.line.resize(filtered.width(), [0.0; 4]);
        let line = self.line.as_flattened_mut();
        line.fill(0.0);
        for (row, &tap) in (top..).zip(taps) {
            for (sum, value) in
                line.iter_mut().zip(self.sheet.row(row, filtered.columns()).as_flattened())
            {
                *sum += value * tap;
            }
        }
        self.pixels.resize((filtered.width() - taps.len()) / step + 1, [0.0; 4]);
        self.pixels.as_flattened_mut().fill(0.0);
        for (first, &tap) in taps.iter().enumerate() {
            for (pixel, &cell) in
                self.pixels.iter_mut().zip(self.line[first..].iter().step_by(step))
            {
                add_scaled(pixel, cell, tap);
            }
        }
        &self.pixels
    }
}
