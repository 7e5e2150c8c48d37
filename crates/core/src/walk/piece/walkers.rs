//! Sixteen walkers in registers, which play the plain chaos game on the whole attractor.

use super::image::Piece;
use super::sink::Sink;
use crate::attractor::Hull;
use crate::game::{Chooser, ColorBlend, Odds};
use crate::grid::Batch;
use crate::histogram::Tally;
use crate::random::{Noise, Streams, Xoshiro};
use crate::scene::System;
use crate::simd::{Fields, Isa, LANES, Real, Records, Word};
use crate::walk::map_record::{apply_affine, apply_record, record};

/// The maps, in the hull's coordinates, and the pieces that their points are plotted through.
pub(crate) struct PieceWalk {
    /// Sorted by their top rows.
    pub pieces: Vec<Piece>,
    pub odds: Odds,
    /// The [`record`] of each map in use.
    pub maps: Records,
    /// Whether every piece has a small tally, so that no hit goes through bins.
    pub is_all_small: bool,
    /// Walkers start on the attractor, so these steps only spread them over it.
    pub burn_in: u32,
    batch_size: u64,
}

impl PieceWalk {
    pub fn new(system: &System, hull: &Hull, pieces: Vec<Piece>, burn_in: u32) -> Self {
        let probabilities = system.probabilities(None);
        let probabilities: Vec<f64> = hull.maps.iter().map(|map| probabilities[map.0]).collect();
        let maps = hull
            .maps
            .iter()
            .map(|(index, affine)| record(affine, ColorBlend::of_map(system, *index)));
        let mut walk = Self {
            is_all_small: pieces.iter().all(Piece::is_small),
            pieces,
            odds: Odds::independent(&probabilities),
            maps: Records::new(maps),
            burn_in,
            batch_size: 0,
        };
        // Emptying a tally costs about as much as one hit for each of its counts, so a batch should
        // have many more hits than that.
        walk.batch_size = (32 * walk.largest_tally()).clamp(1 << 22, Tally::MAX_HITS);
        walk
    }

    pub fn batch_size(&self) -> u64 {
        self.batch_size
    }

    /// The counts in the largest tally that any piece uses.
    pub fn largest_tally(&self) -> u64 {
        self.pieces.iter().map(Piece::volume).filter(|&v| v <= Piece::LARGE).max().unwrap_or(0)
    }

    /// Runs a batch into `sink`.
    #[inline(always)]
    pub fn play<I: Isa>(&self, isa: I, batch: &Batch, sink: &mut impl Sink<I>) {
        // The loop is compiled four ways. Few maps can be looked up in a register, and a piece of
        // one layer, as most are, need not follow its walkers' colours.
        match (self.odds.slots() <= I::WIDTH, self.pieces[batch.piece].layers > 1) {
            (true, false) => self.play_as::<I, true, false>(isa, batch, sink),
            (true, true) => self.play_as::<I, true, true>(isa, batch, sink),
            (false, false) => self.play_as::<I, false, false>(isa, batch, sink),
            (false, true) => self.play_as::<I, false, true>(isa, batch, sink),
        }
    }

    /// Iteration i of a batch belongs to walker i mod 16. A back end with narrower vectors runs one
    /// vector of walkers to its end before it starts the next, which gives the same hits.
    #[inline(always)]
    fn play_as<I: Isa, const SMALL: bool, const BLEND: bool>(
        &self,
        isa: I,
        batch: &Batch,
        sink: &mut impl Sink<I>,
    ) {
        let piece = self.pieces[batch.piece];
        let streams = Streams::new(&batch.seeder().lanes());
        let steps = batch.iterations / LANES as u64;
        let remainder = batch.iterations as usize % LANES;
        for lane in (0..LANES).step_by(I::WIDTH) {
            let offsets = &mut [0; LANES];
            let mut walkers =
                Walkers::<I, SMALL, BLEND>::new(isa, self, streams.load(isa, lane), offsets);
            for _ in 0..self.burn_in {
                walkers.step();
            }
            sink.take(
                isa,
                steps as usize * I::WIDTH + remainder.saturating_sub(lane).min(I::WIDTH),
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

    /// Draws the maps of the next step. Drawing them a step early lets the look-up overlap the
    /// arithmetic of this step, which halves the chain of instructions that wait for each other.
    #[inline(always)]
    fn draw(&mut self) {
        let word = Noise::<I::Real>::word(&mut self.stream);
        self.maps.pick(self.chooser.choose(word.splat(0), word));
    }

    #[inline(always)]
    fn step(&mut self) {
        let (x, y, color) = apply_record(self.maps.picked(), self.x, self.y, self.color);
        self.x = x;
        self.y = y;
        if BLEND {
            self.color = color;
        }
        self.draw();
    }

    /// The column, row and layer within `piece`.
    #[inline(always)]
    fn plot(&self, piece: &Piece) -> [I::Word; 3] {
        let (column, row) = apply_affine(&piece.to_cells, self.x, self.y);
        let layer = if BLEND { piece.layer(self.color) } else { self.x.to_bits().splat(0) };
        [column.to_int(), row.to_int(), layer]
    }
}
