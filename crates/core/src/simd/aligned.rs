//! Arrays whose vectors never straddle two cache lines.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};

use super::LANES;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
struct Line([u32; LANES]);

/// A slice of `f32` or `u32` that starts on a cache line and is a whole number of them long.
#[derive(Clone, Debug, Default)]
pub(crate) struct Aligned<T>(Vec<Line>, PhantomData<T>);

impl<T> Aligned<T> {
    /// At least `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self(vec![Line([0; LANES]); len.div_ceil(LANES)], PhantomData)
    }

    /// Changes the length to `len`, rounded up. What it then holds is of no use.
    pub fn resize(&mut self, len: usize) {
        self.0.resize(len.div_ceil(LANES), Line([0; LANES]));
    }
}

impl<T: Pod> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<T: Pod> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}
