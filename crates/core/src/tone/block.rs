//! Tone mapping one rectangle of pixels.
//!
//! A block copies its cells, and the margin around them that the filters reach, into a buffer of
//! floats, and runs every stage there. Neighbouring blocks repeat the work on their shared margins,
//! which is what lets threads run without waiting for each other.
//!
//! No result depends on where blocks begin and end: each stage gathers its terms in a fixed order,
//! or scatters them in the raster order of the whole picture.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::brush::Brush;
use super::buffer::{CellBuffer, Sums, add_scaled};
use super::density::LogDensity;
use super::estimation::{Blur, Estimation, Sources};
use super::filters::Filters;
use super::progress::{BandProgress, BlockProgress};
use super::quantize::Quantizer;
use super::setup::ToneSetup;
use super::splat::Splat;
use super::stencil::Stencil;
use crate::geometry::Rect;
use crate::histogram::Strip;
use crate::simd::{Isa, Kernel};

/// The cells that take their logarithm between two counts of progress.
const CELLS_PER_RUN: usize = 1 << 16;

/// The rows that density estimation takes at a time. A block with its margin has megabytes, while
/// a slab is still in the second-level cache when it is used.
const SLAB_ROWS: i32 = 16;

/// The stages of tone mapping, with their tables worked out.
pub(super) struct Stages {
    pub filters: Filters,
    supersample: i32,
    /// The whole picture's cells.
    extent: Rect,
    /// The jitter, and how far it reaches.
    jitter: Option<(Stencil, i32)>,
    dot: Option<Brush>,
    density: LogDensity,
    estimation: Option<Estimation>,
    radial: Option<Stencil>,
    quantizer: Quantizer,
}

/// One thread's working memory.
#[derive(Default)]
pub(super) struct Scratch {
    buffer: CellBuffer,
    /// What a stage that splats writes to. It then swaps places with `buffer`.
    output: CellBuffer,
    sources: Sources,
    /// A row of cells that is filtered vertically, and the row of pixels made from it.
    line: Vec<Sums>,
    pixels: Vec<Sums>,
}

/// A rectangle of the whole picture's pixels, and the bytes of each of its rows.
pub(super) struct Block<'a> {
    pub rect: Rect,
    pub rows: Vec<&'a mut [u8]>,
}

/// The kernel that tone-maps a block. It breaks if the monitor asks to stop.
pub(super) struct ToneBlock<'a, 'b, 'm> {
    pub stages: &'a Stages,
    pub strips: &'a VecDeque<Strip>,
    pub scratch: &'a mut Scratch,
    pub block: Block<'b>,
    pub progress: &'a BandProgress<'m>,
}

impl Kernel for ToneBlock<'_, '_, '_> {
    type Output = ControlFlow<()>;

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) -> ControlFlow<()> {
        let Self { stages, strips, scratch, block: Block { rect, rows }, progress } = self;
        let weights @ [jitter_weight, dots_weight, estimation_weight, filter_weight] =
            stages.weights();
        let mut progress = progress.block(rect.area(), weights.iter().sum());
        let cells = rect.scaled(stages.supersample);
        let needed = cells.grown(stages.filters.margin().reach);
        if !strips.iter().any(|strip| strip.has_hits_in(needed)) {
            for (row, bytes) in rect.rows().zip(rows) {
                stages.quantizer.clear(isa, rect.left, row, bytes);
            }
            return progress.finish();
        }
        // Density estimation reads the strips itself, a slab at a time, if it is the first stage.
        let is_read =
            stages.estimation.is_none() || stages.jitter.is_some() || stages.dot.is_some();
        if is_read {
            scratch.read(strips, needed, &mut progress)?;
        }
        if let Some((stencil, reach)) = &stages.jitter {
            progress.start_stage(jitter_weight);
            scratch.jitter(stencil, *reach, &mut progress)?;
        }
        if let Some(dot) = &stages.dot {
            progress.start_stage(dots_weight);
            scratch.draw_dots(isa, dot, &mut progress)?;
        }

        progress.start_stage(estimation_weight);
        let filtered = cells.grown(stages.filters.overhang());
        if let Some(estimation) = &stages.estimation {
            let (unread, areas) = ((!is_read).then_some(strips), [needed, filtered]);
            scratch.estimate(isa, estimation, &stages.density, unread, areas, &mut progress)?;
        } else {
            for run in scratch.buffer.cells_mut().chunks_mut(CELLS_PER_RUN) {
                stages.density.apply(isa, run);
                progress.count(run.len(), 0, 1)?;
            }
        }

        progress.start_stage(filter_weight);
        scratch.buffer.extend_edges(stages.extent);
        let (taps, step) = (&stages.filters.taps, stages.supersample as usize);
        for (index, bytes) in rows.into_iter().enumerate() {
            let top = filtered.top + (index * step) as i32;
            let pixels = match &stages.radial {
                None => scratch.filter(taps, step, top, filtered),
                Some(stencil) => {
                    scratch.pixels.resize(rect.width(), [0.0; 4]);
                    stencil.apply(&scratch.buffer, [filtered.left, top], step, &mut scratch.pixels);
                    &scratch.pixels
                }
            };
            stages.quantizer.quantize(isa, pixels, rect.left, rect.top + index as i32, bytes);
            progress.count(filter_weight as usize * filtered.width(), index, rect.height())?;
        }
        progress.finish()
    }
}

impl Stages {
    pub fn new(setup: &ToneSetup) -> Self {
        let (filters, grid) = (Filters::new(setup.scene), setup.grid);
        let unit = setup.color_table.unit as f32;
        Self {
            supersample: grid.supersample,
            extent: grid.extent,
            jitter: filters.jitter.map(|it| (Stencil::jitter(it), Stencil::jitter_reach(it))),
            dot: filters.dot.map(|radius| Brush::new(Splat::dot(radius))),
            density: LogDensity::new(setup),
            estimation: filters
                .estimator
                .map(|e| Estimation::new(&e, grid.supersample as u32, unit)),
            radial: filters.radial.map(|filter| Stencil::radial(filter, grid.supersample as u32)),
            quantizer: Quantizer::new(setup),
            filters,
        }
    }

    /// The rough cost of the jitter, the dots, the density estimation and the spatial filter, for
    /// reports of progress: the most cells that each writes for one cell of the picture.
    fn weights(&self) -> [f64; 4] {
        let jitter = self.jitter.as_ref().map_or(0, |(stencil, _)| stencil.area());
        let dots = self.dot.as_ref().map_or(0, |dot| dot.splat.area());
        let estimation = self.estimation.as_ref().map_or(0, Estimation::area);
        let filter = self.radial.as_ref().map_or(self.filters.taps.len(), Stencil::area);
        [jitter, dots, estimation, filter].map(|cells| cells as f64)
    }
}

/// Cuts `rect` into runs of rows that overlap, so that each has a margin of `around` rows.
fn slabs(rect: Rect, around: i32) -> impl Iterator<Item = Rect> {
    let tops = rect.grown(-around).rows().step_by(SLAB_ROWS as usize);
    tops.map(move |top| {
        Rect::new(rect.columns(), top - around..top + SLAB_ROWS + around).intersection(rect)
    })
}

impl Scratch {
    /// Fills the buffer with the sums in `rect`.
    #[inline(always)]
    fn read(
        &mut self,
        strips: &VecDeque<Strip>,
        rect: Rect,
        progress: &mut BlockProgress,
    ) -> ControlFlow<()> {
        self.buffer.reset(rect, progress)?;
        for strip in strips {
            strip.read(rect, self.buffer.cells_mut());
            progress.count(strip.rect.intersection(rect).area() as usize, 0, 1)?;
        }
        ControlFlow::Continue(())
    }

    /// Spreads the hits by the jitter's `stencil`. The outermost `reach` cells are left blank.
    #[inline(always)]
    fn jitter(
        &mut self,
        stencil: &Stencil,
        reach: i32,
        progress: &mut BlockProgress,
    ) -> ControlFlow<()> {
        let inner = self.buffer.rect.grown(-reach);
        self.output.reset(self.buffer.rect, progress)?;
        for (index, row) in inner.rows().enumerate() {
            let sums = self.output.row_mut(row, inner.columns());
            stencil.apply(&self.buffer, [inner.left - reach, row - reach], 1, sums);
            progress.count(stencil.area() * inner.width(), index, inner.height())?;
        }
        std::mem::swap(&mut self.buffer, &mut self.output);
        ControlFlow::Continue(())
    }

    /// Spreads each cell that was hit over a disc.
    #[inline(always)]
    fn draw_dots<I: Isa>(
        &mut self,
        isa: I,
        dot: &Brush,
        progress: &mut BlockProgress,
    ) -> ControlFlow<()> {
        let rect = self.buffer.rect;
        self.output.reset(Brush::canvas(rect), progress)?;
        for (index, row) in rect.rows().enumerate() {
            // The widest row of the largest dots takes some tens of milliseconds.
            let mut dots = 0;
            for (column, &cell) in rect.columns().zip(self.buffer.row(row, rect.columns())) {
                if cell[0] > 0.0 {
                    dot.paint(isa, cell, column, row, &mut self.output);
                    dots += 1;
                }
            }
            progress.count(rect.width() + dots * dot.splat.area(), index, rect.height())?;
        }
        std::mem::swap(&mut self.buffer, &mut self.output);
        ControlFlow::Continue(())
    }

    /// Fills the buffer with the log densities of the cells that are `needed`, blurred by density
    /// estimation, inside `wanted`. The cells are in the buffer unless the strips are `unread`.
    #[inline(always)]
    fn estimate<I: Isa>(
        &mut self,
        isa: I,
        estimation: &Estimation,
        density: &LogDensity,
        unread: Option<&VecDeque<Strip>>,
        [needed, wanted]: [Rect; 2],
        progress: &mut BlockProgress,
    ) -> ControlFlow<()> {
        self.output.reset(Brush::canvas(wanted), progress)?;
        for known in slabs(needed, estimation.neighborhood) {
            if let Some(strips) = unread {
                self.read(strips, known, progress)?;
            }
            let Self { buffer: input, output, sources, .. } = self;
            let blur = Blur { input, known, density, output, wanted };
            estimation.apply(isa, blur, sources, progress)?;
        }
        std::mem::swap(&mut self.buffer, &mut self.output);
        ControlFlow::Continue(())
    }

    /// The row of pixels whose taps start at row `top` of the cells in `filtered`.
    #[inline(always)]
    fn filter(&mut self, taps: &[f32], step: usize, top: i32, filtered: Rect) -> &[Sums] {
        if taps.len() == 1 && step == 1 {
            return self.buffer.row(top, filtered.columns());
        }
        self.line.resize(filtered.width(), [0.0; 4]);
        let line = self.line.as_flattened_mut();
        line.fill(0.0);
        for (row, &tap) in (top..).zip(taps) {
            for (sum, value) in
                line.iter_mut().zip(self.buffer.row(row, filtered.columns()).as_flattened())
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
