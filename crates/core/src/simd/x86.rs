//! x86's own ways: table look-up by permutation and by transposition, which beat its gather
//! instructions, and a minimum and maximum that treat a NaN just as [`Real`](super::Real) asks.
//!
//! Each `kernel!` holds one instruction or a few, because the compiler may leave a longer one as a
//! call, which spills every vector register.

use std::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, f32x4, f32x8, f32x16, kernel, mask32x8, u32x8, u32x16};

use super::scalar::inlined;
use super::vector::{Tuned, gather};
use super::{LANES, Rows};

macro_rules! instructions {
    ($token:ident: $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty { $body:expr })*) => {$(
        kernel!(
            #[inline(always)]
            fn $name(simd: $token, $($argument: $type),*) -> $result { $body }
        );
    )*};
}

instructions! { Avx512:
    fn among_16(entries: __m512i, index: __m512i) -> __m512i { _mm512_permutexvar_epi32(index, entries) }
    fn among_two(low: __m512i, high: __m512i, index: __m512i) -> __m512i { _mm512_permutex2var_epi32(low, index, high) }
    fn by_bit(clear: __m512i, set: __m512i, index: __m512i, bit: i32) -> __m512i {
        _mm512_mask_blend_epi32(_mm512_test_epi32_mask(index, _mm512_set1_epi32(bit)), clear, set)
    }
    fn min_512(a: __m512, b: __m512) -> __m512 { _mm512_min_ps(a, b) }
    fn max_512(a: __m512, b: __m512) -> __m512 { _mm512_max_ps(a, b) }
    fn zip_512(a: __m512, b: __m512) -> [__m512; 2] { [_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b)] }
    fn quarters(a: __m512, b: __m512) -> [__m512; 2] {
        [_mm512_shuffle_f32x4::<0x88>(a, b), _mm512_shuffle_f32x4::<0xdd>(a, b)]
    }
}

instructions! { Avx2:
    fn among_8(entries: __m256i, index: __m256i) -> __m256i { _mm256_permutevar8x32_epi32(entries, index) }
    fn by_bit_3(clear: __m256i, set: __m256i, index: __m256i) -> __m256i {
        _mm256_blendv_epi8(clear, set, _mm256_cmpgt_epi32(index, _mm256_set1_epi32(7)))
    }
    fn min_256(a: __m256, b: __m256) -> __m256 { _mm256_min_ps(a, b) }
    fn max_256(a: __m256, b: __m256) -> __m256 { _mm256_max_ps(a, b) }
    fn and_256(a: __m256, mask: __m256i) -> __m256 { _mm256_and_ps(a, _mm256_castsi256_ps(mask)) }
    fn zip_256(a: __m256, b: __m256) -> [__m256; 2] { [_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b)] }
}

/// Transposes each 4 × 4 block of four vectors, with the instruction that interleaves two.
macro_rules! transposed {
    ($zip:ident, $simd:expr, $rows:expr) => {{
        let [a, b, c, d] = $rows;
        let ([low_ac, high_ac], [low_bd, high_bd]) = ($zip($simd, a, c), $zip($simd, b, d));
        let ([w, x], [y, z]) = ($zip($simd, low_ac, low_bd), $zip($simd, high_ac, high_bd));
        [w, x, y, z].map(
            #[inline(always)]
            |field| field.simd_into($simd),
        )
    }};
}

#[inline(always)]
fn among_32(simd: Avx512, entries: &[u32], index: __m512i) -> __m512i {
    let (low, high) =
        (u32x16::from_slice(simd, &entries[..16]), u32x16::from_slice(simd, &entries[16..32]));
    among_two(simd, low.into(), high.into(), index)
}

#[inline(always)]
fn among_64(simd: Avx512, entries: &[u32], index: __m512i) -> __m512i {
    by_bit(simd, among_32(simd, entries, index), among_32(simd, &entries[32..], index), index, 32)
}

impl Tuned for Avx512 {
    const MAX_PACKED_GROUPS: usize = 8;

    inlined! {
        fn lesser(self, a: f32x16<Self>, b: f32x16<Self>) -> f32x16<Self> { min_512(self, a.into(), b.into()).simd_into(self) }
        fn greater(self, a: f32x16<Self>, b: f32x16<Self>) -> f32x16<Self> { max_512(self, a.into(), b.into()).simd_into(self) }
    }

    #[inline(always)]
    fn lookup(self, entries: &[u32], index: u32x16<Self>) -> u32x16<Self> {
        let at = index.into();
        let found = if let Ok(entries) = <&[u32; 128]>::try_from(entries) {
            by_bit(self, among_64(self, entries, at), among_64(self, &entries[64..], at), at, 64)
        } else if entries.len() > 64 {
            return gather(self, entries, index);
        } else if entries.len() == 64 {
            among_64(self, entries, at)
        } else {
            among_32(self, entries, at)
        };
        found.simd_into(self)
    }

    #[inline(always)]
    fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [f32x16<Self>; 8] {
        let mut halves = [[self.splat_f32x16(0.0).into(); 4]; 2];
        let [lows, highs] = &mut halves;
        for (lane, (low, high)) in lows.iter_mut().zip(highs).enumerate() {
            let mut pairs = [self.splat_f32x16(0.0); 2];
            for (pair, lane) in pairs.iter_mut().zip([lane, lane + 8]) {
                let first = f32x8::load_array_ref(self, rows.at(offset[lane]));
                *pair = first.combine(f32x8::load_array_ref(self, rows.at(offset[lane + 4])));
            }
            [*low, *high] = quarters(self, pairs[0].into(), pairs[1].into());
        }
        let ([a, b, c, d], [e, f, g, h]) =
            (transposed!(zip_512, self, halves[0]), transposed!(zip_512, self, halves[1]));
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    fn permute(self, entries: u32x16<Self>, index: u32x16<Self>) -> u32x16<Self> {
        among_16(self, entries.into(), index.into()).simd_into(self)
    }
}

impl Tuned for Avx2 {
    inlined! {
        fn lesser(self, a: f32x8<Self>, b: f32x8<Self>) -> f32x8<Self> { min_256(self, a.into(), b.into()).simd_into(self) }
        fn greater(self, a: f32x8<Self>, b: f32x8<Self>) -> f32x8<Self> { max_256(self, a.into(), b.into()).simd_into(self) }
        fn or_zero(self, values: f32x8<Self>, mask: mask32x8<Self>) -> f32x8<Self> { and_256(self, values.into(), mask.into()).simd_into(self) }
    }

    #[inline(always)]
    fn lookup(self, entries: &[u32], index: u32x8<Self>) -> u32x8<Self> {
        if entries.len() != 16 {
            return gather(self, entries, index);
        }
        let low = self.permute(u32x8::from_slice(self, &entries[..8]), index);
        let high = self.permute(u32x8::from_slice(self, &entries[8..]), index);
        by_bit_3(self, low.into(), high.into(), index.into()).simd_into(self)
    }

    #[inline(always)]
    fn lookup_records(self, rows: Rows, offset: &[u32; LANES]) -> [f32x8<Self>; 8] {
        let mut halves = [[self.splat_f32x8(0.0).into(); 4]; 2];
        for lane in 0..4 {
            let (first, second) = (rows.at(offset[lane]), rows.at(offset[lane + 4]));
            for (half, fields) in halves.iter_mut().zip([0..4, 4..8]) {
                let first = f32x4::from_slice(self, &first[fields.clone()]);
                half[lane] = first.combine(f32x4::from_slice(self, &second[fields])).into();
            }
        }
        let ([a, b, c, d], [e, f, g, h]) =
            (transposed!(zip_256, self, halves[0]), transposed!(zip_256, self, halves[1]));
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    fn permute(self, entries: u32x8<Self>, index: u32x8<Self>) -> u32x8<Self> {
        among_8(self, entries.into(), index.into()).simd_into(self)
    }
}
