//! Choosing an instruction set at run time.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// An instruction set to run the kernels on. All of them give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Sixteen lanes, on Ice Lake, Zen 4 and later.
    Avx512,
    /// Eight lanes, on x86-64 processors with AVX2 and FMA.
    Avx2,
    /// Four lanes, on 64-bit ARM.
    Neon,
    /// One lane, on anything.
    Scalar,
}

impl Backend {
    /// Fastest first.
    const ALL: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Scalar];

    /// The back ends that this processor can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&backend| Dispatch::detect(backend).is_some())
    }

    /// The fastest back end that this processor can run.
    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::Scalar)
    }

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Scalar => "scalar",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    /// Reads a back end's name, or `auto` for the best.
    fn from_str(name: &str) -> Result<Self> {
        if name.eq_ignore_ascii_case("auto") {
            return Ok(Self::best());
        }
        let found = Self::ALL.into_iter().find(|backend| name.eq_ignore_ascii_case(backend.name()));
        found.ok_or_else(|| {
            Error::invalid("the back end", name, "auto, avx512, avx2, neon or scalar")
        })
    }
}

/// A back end, with the proof that this processor has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Dispatch {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Scalar,
}

impl Dispatch {
    pub fn new(backend: Backend) -> Result<Self> {
        Self::detect(backend).ok_or_else(|| {
            let others = Backend::available().map(Backend::name).collect::<Vec<_>>().join(", ");
            Error::Unavailable(format!("this processor cannot run {backend}; it can run {others}"))
        })
    }

    pub fn best() -> Self {
        Self::detect(Backend::best()).unwrap_or(Self::Scalar)
    }

    /// Every back end that this processor has, for tests to run a case on.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        Backend::ALL.into_iter().filter_map(Self::detect)
    }

    fn detect(backend: Backend) -> Option<Self> {
        match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => fearless_simd::Level::new().as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => fearless_simd::Level::new().as_avx2().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => fearless_simd::Level::new().as_neon().map(Self::Neon),
            Backend::Scalar => Some(Self::Scalar),
            _ => None,
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl From<fearless_simd::Avx512> for Dispatch {
    fn from(simd: fearless_simd::Avx512) -> Self {
        Self::Avx512(simd)
    }
}

#[cfg(target_arch = "x86_64")]
impl From<fearless_simd::Avx2> for Dispatch {
    fn from(simd: fearless_simd::Avx2) -> Self {
        Self::Avx2(simd)
    }
}

#[cfg(target_arch = "aarch64")]
impl From<fearless_simd::Neon> for Dispatch {
    fn from(simd: fearless_simd::Neon) -> Self {
        Self::Neon(simd)
    }
}
