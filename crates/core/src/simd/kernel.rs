//! Running generic code on the instruction set that was chosen at run time.
//!
//! The choice is made once, around a whole batch or block. Everything inside is compiled separately
//! for each instruction set, and has no further branch on it.

use super::backend::Dispatch;
use super::isa::Isa;
use super::scalar::Scalar;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::vector::Native;

/// Work that is generic over the instruction set: a closure with a type parameter.
pub(crate) trait Kernel {
    type Output;

    /// Mark this `#[inline(always)]`, or call [`Isa::run`] again inside it.
    fn run<I: Isa>(self, isa: I) -> Self::Output;
}

impl Dispatch {
    /// Runs the copy of `kernel` that was compiled for this back end.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => enter(Native(simd), kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => enter(Native(simd), kernel),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => enter(Native(simd), kernel),
            Self::Scalar => enter(Scalar, kernel),
        }
    }
}

fn enter<I: Isa, K: Kernel>(isa: I, kernel: K) -> K::Output {
    isa.run(
        #[inline(always)]
        || kernel.run(isa),
    )
}
