//! The tuned walker for contracting affine maps.
//!
//! Sixteen walkers play the ordinary chaos game on the whole attractor, and each point is plotted
//! through the map of one [`Piece`]. All hits then land in a rectangle small enough to tally in
//! cache. They need no clipping, and `f32` is enough at any zoom.

mod sink;

pub(super) use sink::Sink;

use super::Worker;
use super::odds::{Chooser, Odds};
use super::orbit::Tint;
use crate::attractor::Hull;
use crate::histogram::{Canvas, Tally};
use crate::plan::Batch;
use crate::random::{Noise, Streams, Xoshiro};
use crate::rect::Rect;
use crate::scene::{Affine, System};
use crate::simd::{Dispatch, Fields, Isa, LANES, Real, Records, Word};
use sink::RunBatch;

/// The attractor's image under one word of maps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    /// The cells that it can hit.
    pub rect: Rect,
    /// From a walker's coordinates to cells, counted from the corner of `rect`.
    pub plot: [f32; 6],
    /// From a walker's colour to an ink, counted from `first_ink`: a factor and an addend.
    pub shade: [f32; 2],
    pub first_ink: u32,
    /// The number of inks that it can use.
    pub layers: u32,
    /// Its share of the invariant measure.
    pub mass: f64,
}

impl Piece {
    /// The most counts in a tally that stays near the core.
    pub const SMALL: u64 = Tally::NARROW - 1;
    /// The most counts in any tally. Larger pieces go through bins.
    pub const LARGE: u64 = 1 << 21;

    /// Stands in when nothing is in view. It lies above every grid, so it is never walked.
    pub const NOWHERE: Self = Self {
        rect: Rect { left: 0, top: i32::MIN, right: 1, bottom: i32::MIN + 1 },
        plot: [0.0; 6],
        shade: [0.0; 2],
        first_ink: 0,
        layers: 1,
        mass: 1.0,
    };

    /// The counts that its tally needs.
    pub fn volume(&self) -> u64 {
        self.rect.area().saturating_mul(self.layers.into())
    }

    /// The index in its tally of a column, row and layer.
    #[inline(always)]
    pub fn place<W: Word>(&self, [column, row, layer]: [W; 3]) -> W {
        let (width, area) =
            (row.splat(self.rect.width() as u32), row.splat(self.rect.area() as u32));
        layer.wrapping_mul(area).wrapping_add(row.wrapping_mul(width)).wrapping_add(column)
    }

    pub fn is_small(&self) -> bool {
        self.volume() <= Self::SMALL
    }
}

/// The maps, in the hull's coordinates, and the pieces to see them through.
pub(crate) struct PieceWalk {
    /// Sorted by their top rows.
    pub pieces: Vec<Piece>,
    pub(super) odds: Odds,
    /// Each a [`record`].
    pub(super) maps: Records,
    pub(super) is_all_small: bool,
    /// Walkers start on the attractor, so these steps only spread them over it.
    pub(super) burn_in: u32,
    batch_size: u64,
}

impl PieceWalk {
    pub fn new(system: &System, hull: &Hull, pieces: Vec<Piece>, burn_in: u32) -> Self {
        let probabilities = system.probabilities(None);
        let probabilities: Vec<f64> = hull.maps.iter().map(|map| probabilities[map.0]).collect();
        let maps =
            hull.maps.iter().map(|(index, affine)| record(affine, Tint::of_map(system, *index)));
        let mut walk = Self {
            is_all_small: pieces.iter().all(Piece::is_small),
            pieces,
            odds: Odds::independent(&probabilities),
            maps: Records::new(maps),
            burn_in,
            batch_size: 0,
        };
        // Emptying a tally costs about as much as one hit for each count.
        walk.batch_size = (32 * walk.largest_tally()).clamp(1 << 22, Tally::MAX_HITS);
        walk
    }

    pub fn batch_size(&self) -> u64 {
        self.batch_size
    }

    pub fn largest_tally(&self) -> u64 {
        self.pieces.iter().map(Piece::volume).filter(|&v| v <= Piece::LARGE).max().unwrap_or(0)
    }

    pub(super) fn run(
        &self,
        dispatch: Dispatch,
        batch: &Batch,
        worker: &mut Worker,
        canvas: &Canvas,
    ) {
        dispatch.run(RunBatch { walk: self, batch, worker, canvas });
    }

    /// Runs a batch into `sink`.
    #[inline(always)]
    pub(super) fn play<I: Isa>(&self, isa: I, batch: &Batch, sink: &mut impl Sink<I>) {
        // A piece of one ink needs no colour, and most pieces are of one ink.
        match (self.odds.slots() <= I::WIDTH, self.pieces[batch.piece].layers > 1) {
            (true, false) => self.play_as::<I, true, false>(isa, batch, sink),
            (true, true) => self.play_as::<I, true, true>(isa, batch, sink),
            (false, false) => self.play_as::<I, false, false>(isa, batch, sink),
            (false, true) => self.play_as::<I, false, true>(isa, batch, sink),
        }
    }

    /// Iteration i of a batch belongs to walker i mod 16.
    #[inline(always)]
    fn play_as<I: Isa, const SMALL: bool, const BLEND: bool>(
        &self,
        isa: I,
        batch: &Batch,
        sink: &mut impl Sink<I>,
    ) {
        let piece = self.pieces[batch.piece];
        let streams = Streams::new(&batch.seeder().lanes());
        let (steps, odd) = (batch.iterations / LANES as u64, batch.iterations as usize % LANES);
        for lane in (0..LANES).step_by(I::WIDTH) {
            let offsets = &mut [0; LANES];
            let mut walkers =
                Walkers::<I, SMALL, BLEND>::new(isa, self, streams.load(isa, lane), offsets);
            for _ in 0..self.burn_in {
                walkers.step();
            }
            sink.take(
                isa,
                steps as usize * I::WIDTH + odd.saturating_sub(lane).min(I::WIDTH),
                #[inline(always)]
                || {
                    walkers.step();
                    walkers.plot(&piece)
                },
            );
        }
    }
}

/// A vector of walkers.
struct Walkers<'a, I: Isa, const SMALL: bool, const BLEND: bool> {
    chooser: Chooser<'a, I, SMALL>,
    maps: Fields<'a, I, SMALL>,
    stream: Xoshiro<I::Word>,
    x: I::Real,
    y: I::Real,
    color: I::Real,
}

impl<'a, I: Isa, const SMALL: bool, const BLEND: bool> Walkers<'a, I, SMALL, BLEND> {
    #[inline(always)]
    fn new(
        isa: I,
        walk: &'a PieceWalk,
        stream: Xoshiro<I::Word>,
        offsets: &'a mut [u32; LANES],
    ) -> Self {
        let mut walkers = Self {
            chooser: walk.odds.chooser(isa),
            maps: walk.maps.fields(isa, offsets),
            stream,
            x: isa.splat(0.0),
            y: isa.splat(0.0),
            color: isa.splat(0.5),
        };
        walkers.draw();
        walkers
    }

    /// Maps are drawn a step early, which halves the chain of instructions that wait for each other.
    #[inline(always)]
    fn draw(&mut self) {
        let word = Noise::<I::Real>::word(&mut self.stream);
        self.maps.pick(self.chooser.choose(word.splat(0), word));
    }

    #[inline(always)]
    fn step(&mut self) {
        let (x, y, color) = jump(self.maps.picked(), self.x, self.y, self.color);
        (self.x, self.y) = (x, y);
        if BLEND {
            self.color = color;
        }
        self.draw();
    }

    /// The column, row and layer within `piece`.
    #[inline(always)]
    fn plot(&self, piece: &Piece) -> [I::Word; 3] {
        let (column, row) = apply(&piece.plot, self.x, self.y);
        let layer = if BLEND { layer(piece, self.color) } else { self.x.to_bits().splat(0) };
        [column.to_int(), row.to_int(), layer]
    }
}

/// The affine map with the coefficients a to f, as every tuned walker rounds it.
#[inline(always)]
pub(super) fn apply<V: Real>(&[a, b, c, d, e, f]: &[f32; 6], x: V, y: V) -> (V, V) {
    (
        x.splat(a).mul_add(x, x.splat(b).mul_add(y, x.splat(e))),
        x.splat(c).mul_add(x, x.splat(d).mul_add(y, x.splat(f))),
    )
}

/// A map as walkers look it up: its coefficients a to f, and its tint.
pub(super) fn record(affine: &Affine, Tint { keep, add }: Tint) -> [f32; 8] {
    let [a, b, c, d, e, f] = affine.coefficients();
    [a, b, c, d, e, f, keep, add].map(|value| value as f32)
}

/// A point and its colour, after the map of a [`record`].
#[inline(always)]
pub(super) fn jump<V: Real>(
    [a, b, c, d, e, f, keep, add]: [V; 8],
    x: V,
    y: V,
    color: V,
) -> (V, V, V) {
    (a.mul_add(x, b.mul_add(y, e)), c.mul_add(x, d.mul_add(y, f)), keep.mul_add(color, add))
}

#[inline(always)]
pub(super) fn layer<V: Real>(piece: &Piece, color: V) -> V::Word {
    let layer = color.mul_add(color.splat(piece.shade[0]), color.splat(piece.shade[1]));
    layer.greater(color.splat(0.0)).lesser(color.splat((piece.layers - 1) as f32)).to_int()
}
