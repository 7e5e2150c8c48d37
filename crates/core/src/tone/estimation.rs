//! flam3's density estimation: the fewer the hits around a cell, the wider its splat.
//!
//! Thinly sampled areas are smoothed in this way, while dense ones stay sharp. The radius belongs to
//! the cell that is spread and not to the one that receives, which is why this scatters where an
//! ordinary filter gathers.
//!
//! Many cells are empty, and most of those in a block's margin have splats too small to reach the
//! block. So each row is first reduced to a list of the others, and only they take the logarithm.

use std::ops::ControlFlow;

use super::brush::Brush;
use super::buffer::{CellBuffer, Sums};
use super::density::LogDensity;
use super::progress::BlockProgress;
use super::splat::Splat;
use crate::geometry::Rect;
use crate::scene::Estimator;
use crate::simd::{Isa, LANES, Real};

/// Up to this many hits, each count has a splat of its own, as in flam3.
const EXACT: u32 = 100;

/// The most counts of hits whose brushes are listed.
const LISTED: u16 = 1 << 13;

/// The splat for each number of hits.
pub(super) struct Estimation {
    /// Widest first. Up to [`EXACT`] hits there is one for each count.
    brushes: Vec<Brush>,
    /// The hits beyond [`EXACT`] at which each later splat takes over.
    thresholds: Vec<f32>,
    /// The number of the brush for each whole count of hits, which saves most cells a search.
    listed: Vec<u32>,
    /// A count from which on all have the narrowest brush.
    plenty: f32,
    /// Hits are counted this far around a cell.
    pub neighborhood: i32,
    /// flam3 scales the count down where the square is larger than a pixel.
    correction: f32,
    /// The weight of one opaque hit.
    unit: f32,
}

/// One thread's working memory for the row in hand.
#[derive(Default)]
pub(super) struct Sources {
    /// The hits of each cell in the rows that are counted, from the top down.
    hits: Vec<Vec<f32>>,
    /// Their sums down each column, and then over the square around each cell.
    columns: Vec<f32>,
    squares: Vec<f32>,
    /// The cells that are spread: the place of each in the row, its brush's number, and its sums.
    places: Vec<usize>,
    brushes: Vec<usize>,
    sums: Vec<Sums>,
}

/// The density estimation of some rows of a block.
pub(super) struct Blur<'a> {
    /// The sums before the logarithm, which are known inside `known`.
    pub input: &'a CellBuffer,
    pub known: Rect,
    pub density: &'a LogDensity,
    /// The [`Brush::canvas`] of `wanted`, which the splats are added to.
    pub output: &'a mut CellBuffer,
    pub wanted: Rect,
}

impl Estimation {
    /// How far a splat reaches, and how far around its centre hits are counted, together.
    pub fn reach(estimator: &Estimator, supersample: u32) -> i32 {
        (f64::from(supersample) * estimator.radius).ceil() as i32 + supersample as i32 / 2
    }

    pub fn new(estimator: &Estimator, supersample: u32, unit: f32) -> Self {
        let cells = f64::from(supersample);
        let (widest, narrowest) = (cells * estimator.radius + 1.0, cells * estimator.minimum + 1.0);
        let (mut brushes, mut thresholds) = (Vec::new(), Vec::new());
        for index in 0.. {
            let hits = match u32::checked_sub(index, EXACT) {
                None => f64::from(index + 1),
                Some(further) => {
                    let beyond = libm::pow(further.into(), 1.0 / estimator.curve);
                    thresholds.extend((further > 0).then_some(beyond as f32));
                    f64::from(EXACT + 1) + beyond
                }
            };
            let radius = (widest / libm::pow(hits, estimator.curve)).max(narrowest);
            let gaussian = |offset: f64| libm::exp(-4.5 * offset * offset / (radius * radius));
            // Where the radius is a whole number, flam3 counts the disc's rim in the total but does
            // not draw it. Dense areas are a little dimmer for that, and so are ours.
            let [reach, counted] = [radius, widest].map(|radius| radius.ceil() as i32 - 1);
            brushes.push(Brush::new(Splat::new(radius, reach, counted, gaussian)));
            if radius == narrowest || hits > 1e30 {
                break;
            }
        }
        let ratio = if supersample.is_multiple_of(2) { cells / (cells + 1.0) } else { 1.0 };
        let (neighborhood, correction) = (supersample as i32 / 2, (ratio * ratio) as f32);
        let (listed, plenty) = (Vec::new(), f32::INFINITY);
        let mut this = Self { brushes, thresholds, listed, plenty, neighborhood, correction, unit };
        for hits in (0..LISTED).map(f32::from) {
            let number = this.search(hits);
            this.listed.push(number as u32);
            if number + 1 == this.brushes.len() {
                this.plenty = hits;
                break;
            }
        }
        this
    }

    /// The cells in the square around the widest splat.
    pub fn area(&self) -> usize {
        self.brushes[0].splat.area()
    }

    /// Takes the logarithm of each cell whose neighbourhood is known, and spreads it.
    #[inline(always)]
    pub fn apply<I: Isa>(
        &self,
        isa: I,
        Blur { input, known, density, output, wanted }: Blur,
        sources: &mut Sources,
        progress: &mut BlockProgress,
    ) -> ControlFlow<()> {
        let around = self.neighborhood;
        let inner = known.grown(-around);
        sources.hits.resize_with(2 * around as usize + 1, Vec::new);
        let whole = wanted.grown(self.brushes[0].splat.reach() + around);
        for lowest in known.rows() {
            let (index, rows) = ((lowest - whole.top).max(0) as usize, whole.height());
            sources.take_hits(input.row(lowest, known.columns()), self.unit);
            progress.count(known.width(), index, rows)?;
            let row = lowest - around;
            if row < inner.top {
                continue;
            }
            let cells = input.row(row, inner.columns());
            sources.find(cells);
            if sources.places.is_empty() {
                continue;
            }
            sources.sum_squares();
            self.choose(sources, cells, [inner.left, row], wanted);
            density.apply(isa, &mut sources.sums);
            let Sources { places, brushes, sums, .. } = &*sources;
            for ((&place, &brush), &sums) in places.iter().zip(brushes).zip(sums) {
                if sums[0] > 0.0 {
                    let brush = &self.brushes[brush];
                    brush.paint(isa, sums, inner.left + place as i32, row, output);
                    progress.count(brush.splat.area(), index, rows)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Gives each source its brush and its sums, and drops those that do not reach `wanted`. The row
    /// of `cells` starts at (`left`, `row`).
    #[inline(always)]
    fn choose(&self, sources: &mut Sources, cells: &[Sums], [left, row]: [i32; 2], wanted: Rect) {
        let Sources { squares, places, brushes, sums, .. } = sources;
        let rows_away = (wanted.top - row).max(row + 1 - wanted.bottom);
        brushes.resize(places.len(), 0);
        let mut kept = 0;
        for index in 0..places.len() {
            let place = places[index];
            let (brush, column) = (self.brush_number(squares[place]), left + place as i32);
            let away = rows_away.max(wanted.left - column).max(column + 1 - wanted.right);
            (places[kept], brushes[kept]) = (place, brush);
            kept += usize::from(away <= self.brushes[brush].splat.reach());
        }
        sums.clear();
        sums.extend(places[..kept].iter().map(|&place| cells[place]));
    }

    /// As [`Self::search`], but quicker where no hit is translucent.
    #[inline(always)]
    fn brush_number(&self, hits: f32) -> usize {
        let hits = hits.lesser(self.plenty);
        let whole = hits as u16;
        match self.listed.get(usize::from(whole)) {
            Some(&number) if f32::from(whole) == hits => number as usize,
            _ => self.search(hits),
        }
    }

    /// The number of the brush of a cell with this many `hits` in its neighbourhood.
    #[inline(always)]
    fn search(&self, hits: f32) -> usize {
        let beyond = hits * self.correction - EXACT as f32;
        let index = if beyond <= 0.0 {
            ((hits * self.correction).ceil() as u32).saturating_sub(1) as usize
        } else {
            EXACT as usize + self.thresholds.partition_point(|&threshold| threshold <= beyond)
        };
        index.min(self.brushes.len() - 1)
    }
}

impl Sources {
    /// Moves the counted rows down by one, to end with `cells`.
    #[inline(always)]
    fn take_hits(&mut self, cells: &[Sums], unit: f32) {
        self.hits[0].resize(cells.len(), 0.0);
        for (hits, cell) in self.hits[0].iter_mut().zip(cells) {
            *hits = cell[0] / unit;
        }
        self.hits.rotate_left(1);
    }

    /// Lists the places of the `cells` that were hit. Which ones those are is hard to predict, so
    /// every place in a run that has any is written, and the next overwrites it if it was empty.
    #[inline(always)]
    fn find(&mut self, cells: &[Sums]) {
        self.places.resize(cells.len(), 0);
        let (places, mut found) = (&mut self.places[..], 0);
        for (index, run) in cells.chunks(LANES).enumerate() {
            if run.as_flattened().iter().fold(0, |all, sum| all | sum.to_bits()) != 0 {
                for (place, cell) in (index * LANES..).zip(run) {
                    places[found] = place;
                    found += usize::from(cell[0].to_bits() != 0);
                }
            }
        }
        self.places.truncate(found);
    }

    /// Sums the hits in the square around each cell: down the columns, and then along the row.
    #[inline(always)]
    fn sum_squares(&mut self) {
        let (side, width) = (self.hits.len(), self.hits[0].len());
        sum_rows(self.hits.iter().map(|row| &row[..]), width, &mut self.columns);
        let shifted = (0..side).map(|shift| &self.columns[shift..]);
        sum_rows(shifted, width + 1 - side, &mut self.squares);
    }
}

#[inline(always)]
fn sum_rows<'a>(rows: impl Iterator<Item = &'a [f32]>, width: usize, sums: &mut Vec<f32>) {
    sums.clear();
    sums.resize(width, 0.0);
    for row in rows {
        for (sum, value) in sums.iter_mut().zip(row) {
            *sum += value;
        }
    }
}

#[cfg(test)]
impl Estimation {
    /// The slow, readable twin of [`Self::apply`], for a `known` that is all of `input`.
    pub fn twin(&self, input: &CellBuffer, density: &LogDensity, output: &mut CellBuffer) {
        let around = self.neighborhood;
        let inner = input.rect.grown(-around);
        let cell = |x: i32, y: i32| input.row(y, x..x + 1)[0];
        for row in inner.rows() {
            for column in inner.columns() {
                let down =
                    |x| (row - around..=row + around).map(move |y| cell(x, y)[0] / self.unit);
                let hits = (column - around..=column + around).map(|x| down(x).sum::<f32>()).sum();
                let mut sums = [cell(column, row)];
                density.apply(crate::simd::Scalar, &mut sums);
                if sums[0][0] > 0.0 {
                    self.brushes[self.search(hits)].splat.add_to(sums[0], column, row, output);
                }
            }
        }
    }
}
