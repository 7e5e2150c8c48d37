//! Table look-up by permutation, which beats the gather instructions on tables of this size.

use std::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, kernel, u32x8, u32x16};

use super::Table;
use super::table::Row;
use super::vector::{Lookup, gather};

impl Lookup for Avx512 {
    #[inline(always)]
    fn lookup(self, table: &Table, index: u32x16<Self>) -> u32x16<Self> {
        let rows = &table.rows[..];
        let found = match rows.len() {
            1 => return self.permute(u32x16::load_array_ref(self, &rows[0].0), index),
            2 => among_32(self, rows, index.into()),
            4 => among_64(self, rows, index.into()),
            8 => among_128(self, rows, index.into()),
            _ => return gather(self, table, index),
        };
        found.simd_into(self)
    }

    #[inline(always)]
    fn permute(self, entries: u32x16<Self>, index: u32x16<Self>) -> u32x16<Self> {
        among_16(self, entries.into(), index.into()).simd_into(self)
    }
}

kernel!(
    #[inline(always)]
    fn among_16(simd: Avx512, entries: __m512i, index: __m512i) -> __m512i {
        _mm512_permutexvar_epi32(index, entries)
    }
);

kernel!(
    #[inline(always)]
    fn among_32(simd: Avx512, rows: &[Row], index: __m512i) -> __m512i {
        let low = u32x16::load_array_ref(simd, &rows[0].0);
        let high = u32x16::load_array_ref(simd, &rows[1].0);
        _mm512_permutex2var_epi32(low.into(), index, high.into())
    }
);

kernel!(
    #[inline(always)]
    fn among_64(simd: Avx512, rows: &[Row], index: __m512i) -> __m512i {
        let high = _mm512_test_epi32_mask(index, _mm512_set1_epi32(32));
        _mm512_mask_blend_epi32(
            high,
            among_32(simd, rows, index),
            among_32(simd, &rows[2..], index),
        )
    }
);

kernel!(
    #[inline(always)]
    fn among_128(simd: Avx512, rows: &[Row], index: __m512i) -> __m512i {
        let high = _mm512_test_epi32_mask(index, _mm512_set1_epi32(64));
        _mm512_mask_blend_epi32(
            high,
            among_64(simd, rows, index),
            among_64(simd, &rows[4..], index),
        )
    }
);

impl Lookup for Avx2 {
    #[inline(always)]
    fn lookup(self, table: &Table, index: u32x8<Self>) -> u32x8<Self> {
        match table.len() {
            ..=8 => self.permute(u32x8::from_slice(self, &table.rows[0].0[..8]), index),
            9..=16 => among_row(self, &table.rows[0], index.into()).simd_into(self),
            _ => gather(self, table, index),
        }
    }

    #[inline(always)]
    fn permute(self, entries: u32x8<Self>, index: u32x8<Self>) -> u32x8<Self> {
        among_8(self, entries.into(), index.into()).simd_into(self)
    }
}

kernel!(
    #[inline(always)]
    fn among_8(simd: Avx2, entries: __m256i, index: __m256i) -> __m256i {
        _mm256_permutevar8x32_epi32(entries, index)
    }
);

kernel!(
    #[inline(always)]
    fn among_row(simd: Avx2, row: &Row, index: __m256i) -> __m256i {
        let low = among_8(simd, u32x8::from_slice(simd, &row.0[..8]).into(), index);
        let high = among_8(simd, u32x8::from_slice(simd, &row.0[8..]).into(), index);
        _mm256_blendv_epi8(low, high, _mm256_cmpgt_epi32(index, _mm256_set1_epi32(7)))
    }
);
