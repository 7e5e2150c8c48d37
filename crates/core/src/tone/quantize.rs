//! From filtered sums to the bytes of pixels.
//!
//! Pixels go through the tone curve sixteen at a time, with each channel in a vector of its own.
//! Eight bits would show bands in a smooth veil, so their rounding is dithered. Most of a fractal's
//! picture is empty, so a run of pixels that nothing hit is copied from one that was worked out in
//! advance.

use rand_xoshiro::rand_core::Rng;

use super::background::Background;
use super::buffer::Sums;
use super::curve::{Curve, Levels};
use super::grade::Grade;
use super::setup::{ChannelType, ToneSetup};
use crate::random::Seeder;
use crate::simd::{Dispatch, Isa, Kernel, LANES, Real, Word};

/// The most bytes in a pixel of integers.
const WIDEST: usize = 8;

/// The weight, red, green and blue of [`LANES`] pixels, each in an array of its own.
type Planes = [[f32; LANES]; 4];

/// A tone curve, and how its levels are rounded and stored.
pub(super) struct Quantizer {
    curve: Curve,
    grade: Option<Grade>,
    background: Background,
    channels: ChannelType,
    pixel_bytes: usize,
    dither_key: u32,
    /// The bytes of [`LANES`] pixels that nothing hit, if the background is plain.
    blank: Vec<u8>,
}

impl Quantizer {
    pub fn new(setup: &ToneSetup) -> Self {
        struct Blank<'a>(&'a Quantizer);
        impl Kernel for Blank<'_> {
            type Output = Vec<u8>;

            fn run<I: Isa>(self, isa: I) -> Vec<u8> {
                let mut bytes = vec![0; LANES * self.0.pixel_bytes];
                self.0.write_run(isa, &[[0.0; LANES]; 4], 0, 0, &mut bytes);
                bytes
            }
        }
        let scene = setup.scene;
        let mut quantizer = Self {
            curve: Curve::new(&scene.look, setup.exposure),
            grade: scene.look.curves.as_ref().map(|curves| Grade::new(curves, &scene.look)),
            background: Background::new(&scene.look, setup.size()),
            channels: setup.channels,
            pixel_bytes: setup.pixel_bytes(),
            dither_key: Seeder::new(scene.settings.seed, [u64::MAX - 1, 0]).stream().next_u32(),
            blank: Vec::new(),
        };
        quantizer.blank = Dispatch::Scalar.run(Blank(&quantizer));
        quantizer
    }

    /// Fills `bytes` with pixels that nothing hit, from `column` of the whole picture's `row` on.
    #[inline(always)]
    pub fn clear<I: Isa>(&self, isa: I, column: i32, row: i32, bytes: &mut [u8]) {
        if !self.background.is_plain() {
            for (run, column) in bytes.chunks_mut(self.blank.len()).zip((column..).step_by(LANES)) {
                self.write_run(isa, &[[0.0; LANES]; 4], column, row, run);
            }
            return;
        }
        if self.blank.iter().all(|&byte| byte == self.blank[0]) {
            return bytes.fill(self.blank[0]);
        }
        for run in bytes.chunks_mut(self.blank.len()) {
            run.copy_from_slice(&self.blank[..run.len()]);
        }
    }

    /// Writes the pixels of the whole picture's `row`, from `column` on.
    #[inline(always)]
    pub fn quantize<I: Isa>(&self, isa: I, sums: &[Sums], column: i32, row: i32, bytes: &mut [u8]) {
        let runs = sums.chunks(LANES).zip(bytes.chunks_mut(self.blank.len()));
        for ((sums, bytes), column) in runs.zip((column..).step_by(LANES)) {
            let is_empty = sums.as_flattened().iter().fold(0, |all, sum| all | sum.to_bits()) == 0;
            if is_empty && self.background.is_plain() {
                bytes.copy_from_slice(&self.blank[..bytes.len()]);
                continue;
            }
            let mut padded = [[0.0; 4]; LANES];
            let sums = sums.try_into().unwrap_or_else(|_| {
                padded[..sums.len()].copy_from_slice(sums);
                &padded
            });
            let mut planes = [[0.0; LANES]; 4];
            for (lane, &[w, r, g, b]) in sums.iter().enumerate() {
                [planes[0][lane], planes[1][lane], planes[2][lane], planes[3][lane]] = [w, r, g, b];
            }
            self.write_run(isa, &planes, column, row, bytes);
        }
    }

    /// Writes as many of the [`LANES`] pixels from `column` on as `bytes` has room for.
    #[inline(always)]
    fn write_run<I: Isa>(&self, isa: I, planes: &Planes, column: i32, row: i32, bytes: &mut [u8]) {
        if self.channels == ChannelType::F32 {
            self.write_floats(isa, planes, column, row, bytes);
        } else {
            bytes.copy_from_slice(&self.integers(isa, planes, column, row)[..bytes.len()]);
        }
    }

    /// The levels of one vector's worth of pixels, from `lane` on, in the run that starts at `column`.
    #[inline(always)]
    fn levels<I: Isa>(
        &self,
        isa: I,
        [w, r, g, b]: &Planes,
        lane: usize,
        column: i32,
        row: i32,
    ) -> Levels<I::Real> {
        let background = self.background.at(I::Real::from_int(columns(isa, column, lane)), row);
        let sums = [
            isa.load(&w[lane..]),
            isa.load(&r[lane..]),
            isa.load(&g[lane..]),
            isa.load(&b[lane..]),
        ];
        let adds_background = self.grade.as_ref().is_some_and(|grade| grade.adds_background);
        let under = if adds_background { [isa.splat(0.0); 3] } else { background };
        let mut levels = self.curve.levels(sums, under);
        if let Some(grade) = &self.grade {
            let uncovered = isa.splat(255.0) - levels[3];
            let mut lanes = [0.0; LANES];
            for (channel, (level, background)) in levels.iter_mut().zip(background).enumerate() {
                in_range(*level).store(&mut lanes);
                grade.apply(channel, &mut lanes[..I::WIDTH]);
                *level = isa.load(&lanes);
                if adds_background {
                    *level = *level + uncovered * background;
                }
            }
        }
        levels
    }

    #[inline(always)]
    fn write_floats<I: Isa>(
        &self,
        isa: I,
        planes: &Planes,
        column: i32,
        row: i32,
        bytes: &mut [u8],
    ) {
        let mut channels = [[0.0; LANES]; 4];
        for lane in (0..LANES).step_by(I::WIDTH) {
            for (channel, level) in
                channels.iter_mut().zip(self.levels(isa, planes, lane, column, row))
            {
                (in_range(level) / 255.0).store(&mut channel[lane..]);
            }
        }
        for (lane, pixel) in bytes.chunks_exact_mut(self.pixel_bytes).enumerate() {
            // An opaque pixel has no room for the fourth channel, which ends the loop.
            for (bytes, channel) in pixel.as_chunks_mut().0.iter_mut().zip(&channels) {
                *bytes = channel[lane].to_ne_bytes();
            }
        }
    }

    /// The bytes of [`LANES`] pixels of 8 or 16 bits, followed by some that mean nothing.
    #[inline(always)]
    fn integers<I: Isa>(
        &self,
        isa: I,
        planes: &Planes,
        column: i32,
        row: i32,
    ) -> [u8; (LANES + 1) * WIDEST] {
        // A pixel's first four bytes and its last four, each in little-endian order.
        let mut halves = [[0; LANES]; 2];
        for lane in (0..LANES).step_by(I::WIDTH) {
            let [r, g, b, a] = self.levels(isa, planes, lane, column, row);
            if self.channels == ChannelType::U8 {
                let density = isa.load(&planes[0][lane..]);
                let mut noise =
                    dither::<I::Real>(columns(isa, column, lane), row as u32, self.dither_key);
                // A plain background is not dithered, so that it stays one flat colour.
                if self.background.is_plain() {
                    noise = I::Real::select(isa.splat(0.0).less(density), noise, isa.splat(0.5));
                }
                let bytes = byte(r, noise)
                    | byte(g, noise) << 8
                    | byte(b, noise) << 16
                    | byte(a, noise) << 24;
                bytes.store(&mut halves[0][lane..]);
            } else {
                (two_bytes(r) | two_bytes(g) << 16).store(&mut halves[0][lane..]);
                (two_bytes(b) | two_bytes(a) << 16).store(&mut halves[1][lane..]);
            }
        }
        // Each pixel is written at its widest, and the next one overwrites what is too much.
        let (mut bytes, stride) = ([0; (LANES + 1) * WIDEST], self.pixel_bytes.min(WIDEST));
        for (lane, (&low, &high)) in halves[0].iter().zip(&halves[1]).enumerate() {
            let pixel = u64::from(high) << 32 | u64::from(low);
            bytes[lane * stride..][..WIDEST].copy_from_slice(&pixel.to_le_bytes());
        }
        bytes
    }
}

/// The columns of one vector's worth of pixels, from `lane` on, in the run that starts at `first`.
#[inline(always)]
fn columns<I: Isa>(isa: I, first: i32, lane: usize) -> I::Word {
    const OFFSETS: [u32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    isa.load_words(&OFFSETS[lane..]).wrapping_add(isa.splat_word(first as u32))
}

#[inline(always)]
fn in_range<V: Real>(level: V) -> V {
    level.greater(level.splat(0.0)).lesser(level.splat(255.0))
}

#[inline(always)]
fn byte<V: Real>(level: V, noise: V) -> V::Word {
    (in_range(level) + noise).to_int()
}

/// Sixteen bits, with the high byte first in memory, as PNG has them.
#[inline(always)]
fn two_bytes<V: Real>(level: V) -> V::Word {
    let value = (in_range(level) * 257.0 + 0.5).to_int();
    value >> 8 | (value & value.splat(0xff)) << 8
}

/// Noise that is uniform from 0 to 1. It is a hash of the pixel's place in the whole picture, so no
/// band or region shows a seam. It never quite reaches 0 or 1, so a level that is already a whole
/// number stays as it is.
#[inline(always)]
fn dither<V: Real>(columns: V::Word, row: u32, key: u32) -> V {
    // MurmurHash3's finaliser.
    let mut hash = columns.wrapping_add(columns.splat((row ^ key).wrapping_mul(0x9e37_79b9)));
    hash = (hash ^ hash >> 16).wrapping_mul(hash.splat(0x85eb_ca6b));
    hash = (hash ^ hash >> 13).wrapping_mul(hash.splat(0xc2b2_ae35));
    (V::from_int(hash >> 24) + 0.5) * (1.0 / 256.0)
}
