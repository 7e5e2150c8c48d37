//! Table look-up by permutation, which beats the gather instructions on tables of this size.

use std::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, kernel, u32x8, u32x16};

use super::Table;
use super::table::Row;
use super::vector::{Lookup, gather};

impl Lookup for Avx512 {
    #[inline(always)]
    fn lookup<const SMALL: bool>(self, table: &Table, index: u32x16<Self>) -> u32x16<Self> {
        let rows = &table.rows[..];
        let found = match rows.len() {
            _ if SMALL => among_16(self, &rows[0], index.into()),
            1 => among_16(self, &rows[0], index.into()),
            2 => among_32(self, rows, index.into()),
            4 => among_64(self, rows, index.into()),
            8 => among_128(self, rows, index.into()),
            _ => return gather(self, table, index),
        };
        found.simd_into(self)
    }
}

kernel!(
    #[inline(always)]
    fn among_16(simd: Avx512, row: &Row, index: __m512i) -> __m512i {
        _mm512_permutexvar_epi32(index, u32x16::load_array_ref(simd, &row.0).into())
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
    fn lookup<const SMALL: bool>(self, table: &Table, index: u32x8<Self>) -> u32x8<Self> {
        if SMALL {
            among_8(self, &table.rows[0].0[..8], index.into()).simd_into(self)
        } else {
            gather(self, table, index)
        }
    }
}

kernel!(
    #[inline(always)]
    fn among_8(simd: Avx2, entries: &[u32], index: __m256i) -> __m256i {
        _mm256_permutevar8x32_epi32(u32x8::from_slice(simd, entries).into(), index)
    }
);
