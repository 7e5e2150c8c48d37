//! Random streams.
//!
//! A stream belongs to a numbered batch and to one of its lanes, and never to a thread or to a
//! width of vector. So the same numbers reach the same walkers on any machine. The generator is
//! xoshiro128+, which needs only 32-bit additions, shifts and exclusive ors, and so runs in every
//! lane at once.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro128Plus};

use crate::simd::{Isa, LANES, Real, Word};

/// The source of every stream that one batch uses.
pub(crate) struct Seeder(SplitMix64);

impl Seeder {
    /// The seeder at `address` under the user's `seed`. Each number passes through SplitMix64's
    /// mixer before the next is added, so that neighbouring seeds and batches share nothing.
    pub fn new(seed: u64, address: [u64; 2]) -> Self {
        let mix = |key| SplitMix64::seed_from_u64(key).next_u64();
        Self(SplitMix64::seed_from_u64(address.iter().fold(mix(seed), |key, part| mix(key ^ part))))
    }

    pub fn stream(&mut self) -> Xoshiro128Plus {
        Xoshiro128Plus::from_rng(&mut self.0)
    }

    /// One stream for each lane.
    pub fn lanes(&mut self) -> [Xoshiro128Plus; LANES] {
        std::array::from_fn(|_| self.stream())
    }
}

/// A source of random bits, with an independent stream in each lane of `V`.
pub(crate) trait Noise<V: Real> {
    fn word(&mut self) -> V::Word;

    /// Uniform in [0, 1), from the top 24 bits: the lowest bits of xoshiro128+ are weak.
    #[inline(always)]
    fn uniform(&mut self) -> V {
        V::from_int(self.word() >> 8) * (1.0 / (1 << 24) as f32)
    }
}

impl Noise<f32> for Xoshiro128Plus {
    #[inline(always)]
    fn word(&mut self) -> u32 {
        self.next_u32()
    }
}

/// The states of [`LANES`] xoshiro128+ generators, word by word, so that they load as vectors.
#[derive(Clone)]
#[repr(align(64))]
pub(crate) struct Streams([[u32; LANES]; 4]);

impl Streams {
    pub fn new(generators: &[Xoshiro128Plus; LANES]) -> Self {
        let mut words = [[0; LANES]; 4];
        for (lane, generator) in generators.iter().enumerate() {
            for (word, bytes) in words.iter_mut().zip(generator.state().as_chunks().0) {
                word[lane] = u32::from_le_bytes(*bytes);
            }
        }
        Self(words)
    }

    /// The streams of one vector's worth of lanes, from `lane` on.
    #[inline(always)]
    pub fn load<I: Isa>(&self, isa: I, lane: usize) -> Xoshiro<I::Word> {
        let [a, b, c, d] = &self.0;
        Xoshiro([
            isa.load_words(&a[lane..]),
            isa.load_words(&b[lane..]),
            isa.load_words(&c[lane..]),
            isa.load_words(&d[lane..]),
        ])
    }

    /// Puts back what [`Self::load`] took, so that the streams go on from where they stopped.
    #[inline(always)]
    pub fn store<W: Word>(&mut self, lane: usize, streams: Xoshiro<W>) {
        for (words, vector) in self.0.iter_mut().zip(streams.0) {
            vector.store(&mut words[lane..]);
        }
    }
}

/// Blackman and Vigna's xoshiro128+, with one generator in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Xoshiro<W>([W; 4]);

impl<V: Real> Noise<V> for Xoshiro<V::Word> {
    #[inline(always)]
    fn word(&mut self) -> V::Word {
        let [a, b, c, d] = self.0;
        let (ca, db) = (c ^ a, d ^ b);
        self.0 = [a ^ db, b ^ ca, ca ^ (b << 9), (db << 11) | (db >> 21)];
        a.wrapping_add(d)
    }
}
