//! The stages that turn a pool's walkers into hits: the final maps, the camera, and the cells.
//!
//! They leave the walkers as they are, and work on a copy.

use super::system::{FinalMap, PoolWalk};
use super::walkers::{BatchStreams, Pool, all_good};
use crate::game::{Transform, Walkers, random_start};
use crate::histogram::Address;
use crate::random::Noise;
use crate::simd::{Dispatch, Isa, LANES, Mask, Real, Word};

impl Pool {
    /// Fills `plotted` with the walkers' images under the final map. The walkers stay where they
    /// are.
    #[inline(always)]
    pub(super) fn apply_final_map<I: Isa>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        final_map: &FinalMap,
        streams: &mut BatchStreams,
    ) {
        let [xs, ys, depths, colors] = &mut self.plotted;
        xs.copy_from_slice(&self.xs);
        ys.copy_from_slice(&self.ys);
        if walk.shows_depth || final_map.transform.uses_depth_or_color() {
            depths.copy_from_slice(&self.depths);
        }
        let (keep, add) = (isa.splat(final_map.blend[0]), isa.splat(final_map.blend[1]));
        for (blended, own) in
            colors.chunks_exact_mut(I::WIDTH).zip(self.colors.chunks_exact(I::WIDTH))
        {
            keep.mul_add(isa.load(own), add).store(blended);
        }
        let (walkers, scratch) = (Walkers { xs, ys, depths, colors }, &mut self.groups.scratch);
        final_map.transform.apply_all(isa, walkers, scratch, &mut streams.final_map);
        for lane in (0..LANES).step_by(I::WIDTH) {
            let mut stream = streams.final_chances.load(isa, lane);
            for i in (lane..xs.len()).step_by(LANES) {
                let applied =
                    Noise::<I::Real>::uniform(&mut stream).less(isa.splat(final_map.chance));
                I::Real::select(applied, isa.load(&colors[i..]), isa.load(&self.colors[i..]))
                    .store(&mut colors[i..]);
                I::Real::select(applied, isa.load(&xs[i..]), isa.load(&self.xs[i..]))
                    .store(&mut xs[i..]);
                I::Real::select(applied, isa.load(&ys[i..]), isa.load(&self.ys[i..]))
                    .store(&mut ys[i..]);
                if walk.shows_depth {
                    I::Real::select(applied, isa.load(&depths[i..]), isa.load(&self.depths[i..]))
                        .store(&mut depths[i..]);
                }
            }
            streams.final_chances.store(lane, stream);
        }
        if walk.replaces_bad_images && !all_good(isa, walk, xs, ys) {
            for (x, y) in xs.iter_mut().zip(ys.iter_mut()).filter(|(x, y)| !walk.is_good(**x, **y))
            {
                [*x, *y] = random_start(&mut streams.starts);
            }
        }
    }

    /// Fills `plotted` with the walkers' images under the chain of final maps.
    #[inline(never)]
    pub(super) fn apply_chain(
        &mut self,
        dispatch: Dispatch,
        walk: &PoolWalk,
        streams: &mut BatchStreams,
    ) {
        self.plot_walkers();
        let maps = (&walk.chain[..], &mut streams.chain[..]);
        let paint = walk.painter.as_ref().map(|painter| (painter, &self.shown[..]));
        self.chain.apply(
            dispatch,
            maps,
            paint,
            &self.hidden,
            &mut self.plotted,
            &mut self.groups.scratch,
        );
    }

    /// Turns what the walkers show into the colours in `plotted`, if there is a painter.
    #[inline(always)]
    pub(super) fn settle_colors(&mut self, walk: &PoolWalk, streams: &mut BatchStreams) {
        if let Some((painter, dither)) = walk.painter.as_ref().zip(streams.dither.as_mut()) {
            self.chain.settle_colors(painter, &mut self.plotted, dither);
        }
    }

    /// Fills `plotted` with the walkers as they are.
    fn plot_walkers(&mut self) {
        let own = [&self.xs, &self.ys, &self.depths, &self.colors];
        for (plotted, own) in self.plotted.iter_mut().zip(own) {
            plotted.copy_from_slice(own);
        }
    }

    /// Takes what the final map has left in `plotted`, or else the walkers, to the picture's plane.
    #[inline(always)]
    pub(super) fn apply_camera_map<I: Isa>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        camera_map: &Transform,
        streams: &mut BatchStreams,
    ) {
        if walk.final_map.is_none() && !walk.has_chain() {
            self.plot_walkers();
        }
        let [xs, ys, depths, colors] = &mut self.plotted;
        let (walkers, scratch) = (Walkers { xs, ys, depths, colors }, &mut self.groups.scratch);
        camera_map.apply_all(isa, walkers, scratch, &mut streams.camera_map);
    }

    /// Fills `numbers` and `records` with the hits of this step, and returns how many there are.
    #[inline(always)]
    pub(super) fn plot<I: Isa, const SMALL: bool>(
        &mut self,
        isa: I,
        walk: &PoolWalk,
        address: Address,
    ) -> usize {
        let [xs, ys, _, colors] =
            if walk.final_map.is_some() || walk.has_chain() || walk.camera_map.is_some() {
                self.plotted.each_ref()
            } else {
                [&self.xs, &self.ys, &self.depths, &self.colors]
            };
        let first_entries = walk.first_entries.column::<I, SMALL>(isa);
        let points = xs.chunks_exact(I::WIDTH).zip(ys.chunks_exact(I::WIDTH));
        let colors = colors.chunks_exact(I::WIDTH).zip(self.choices.chunks_exact(I::WIDTH));
        let (numbers, records) = (&mut self.numbers[..], &mut self.records[..]);
        let hits = numbers.chunks_exact_mut(I::WIDTH).zip(records.chunks_exact_mut(I::WIDTH));
        for (((xs, ys), (colors, choices)), (numbers, records)) in points.zip(colors).zip(hits) {
            let [column, row, level] = walk.plot(isa.load(xs), isa.load(ys), isa.load(colors));
            let entry = first_entries.words(isa.load_words(choices)).wrapping_add(level);
            let (number, record) = address.of(column, row, entry);
            number.store(numbers);
            record.store(records);
        }
        // A step that failed is no iteration, so its hit is taken out.
        let mut count = xs.len();
        for &i in self.failed.iter().rev() {
            numbers.copy_within(i + 1..count, i);
            records.copy_within(i + 1..count, i);
            count -= 1;
        }
        count
    }

    /// Drops the hits that miss the canvas, whose bin is `discard`, if they are a quarter or more.
    /// Fewer are cheaper to bin than to remove. Returns how many of the `count` are left.
    #[inline(always)]
    pub(super) fn drop_misses<I: Isa>(&mut self, isa: I, count: usize, discard: u32) -> usize {
        let (numbers, records) = (&mut self.numbers[..], &mut self.records[..]);
        numbers[count..].fill(discard);
        let misses = numbers.iter().fold(0, |sum, &number| sum + u32::from(number == discard));
        if misses < count as u32 / 4 {
            return count;
        }
        let mut kept = 0;
        for at in (0..numbers.len()).step_by(I::WIDTH) {
            let (number, record) = (isa.load_words(&numbers[at..]), isa.load_words(&records[at..]));
            let inside = number.less(number.splat(discard));
            I::Real::from_bits(number).pack(inside).to_bits().store(&mut numbers[kept..]);
            I::Real::from_bits(record).pack(inside).to_bits().store(&mut records[kept..]);
            kept += inside.count();
        }
        kept
    }
}
