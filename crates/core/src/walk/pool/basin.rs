//! Where the walkers of a lone map start, and the noise that keeps them apart.
//!
//! A deterministic map has no random choice to separate two walkers. In `f32`, rounding soon puts
//! them on the same point, and from then on they draw the same few points for ever: one de Jong map
//! falls into a cycle of 167,312. So every step ends with a random nudge of a few units in the last
//! place. That is no more than rounding does anyway, and far below a cell, but it does not repeat.

use rand_xoshiro::Xoshiro128Plus;

use crate::attractor::Dynamics;
use crate::random::{Noise, Streams};
use crate::simd::{Isa, LANES, Real, Word};

/// The width of a nudge, as a share of a typical coordinate.
const NUDGE: f32 = 4.0 * f32::EPSILON;

pub(crate) struct Basin {
    /// The x, y and depth of places on the attractor.
    places: Vec<[f32; 3]>,
    /// The width of a nudge along x and along y.
    nudge: [f32; 2],
}

impl Basin {
    pub fn new(dynamics: &Dynamics) -> Self {
        let places: Vec<[f32; 3]> =
            dynamics.places.iter().map(|place| place.map(|part| part as f32)).collect();
        // Nine coordinates in ten are below this one, so far outliers do not set it.
        let typical = |axis: usize| {
            let mut sizes: Vec<f32> = places.iter().map(|place| place[axis].abs()).collect();
            *sizes.select_nth_unstable_by(places.len() * 9 / 10, f32::total_cmp).1
        };
        let nudge = [NUDGE * typical(0), NUDGE * typical(1)];
        Self { places, nudge }
    }

    /// One of the places, at random.
    pub fn start(&self, stream: &mut Xoshiro128Plus) -> [f32; 3] {
        let word: u32 = stream.word();
        self.places[((u64::from(word) * self.places.len() as u64) >> 32) as usize]
    }

    /// The point (`x`, `y`), moved a little. One random word serves both coordinates.
    #[inline(always)]
    pub fn nudged<V: Real>(&self, x: V, y: V, noise: &mut impl Noise<V>) -> [V; 2] {
        // Read as signed numbers, these are even about 0. The word's top half decides the first,
        // and the second is set by its lower half.
        let word = noise.word();
        let (along_x, along_y) = (V::from_int(word), V::from_int(word << 16 | word.splat(1 << 15)));
        let per_unit = 1.0 / (1u64 << 32) as f32;
        [
            along_x.mul_add(x.splat(self.nudge[0] * per_unit), x),
            along_y.mul_add(x.splat(self.nudge[1] * per_unit), y),
        ]
    }

    /// Nudges every walker. Walker i draws from lane i mod 16.
    #[inline(always)]
    pub fn nudge_all<I: Isa>(&self, isa: I, xs: &mut [f32], ys: &mut [f32], streams: &mut Streams) {
        let (xs, ys) = (xs.as_chunks_mut::<LANES>().0, ys.as_chunks_mut::<LANES>().0);
        for vector in 0..LANES / I::WIDTH {
            let lane = vector * I::WIDTH;
            let mut stream = streams.load(isa, lane);
            for (xs, ys) in xs.iter_mut().zip(ys.iter_mut()) {
                let [x, y] = self.nudged(isa.load(&xs[lane..]), isa.load(&ys[lane..]), &mut stream);
                x.store(&mut xs[lane..]);
                y.store(&mut ys[lane..]);
            }
            streams.store(lane, stream);
        }
    }
}
