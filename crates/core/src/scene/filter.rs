//! The spatial filter, which turns cells into pixels.

use std::f64::consts::PI;

use crate::error::{Error, Result};

/// A filter's kernel, as flam3 defines it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilterShape {
    /// exp(-2 t²).
    #[default]
    Gaussian,
    /// Equal weights.
    Box,
    /// A tent.
    Triangle,
    /// A smoothed tent.
    Hermite,
    /// The quadratic B-spline.
    Bell,
    /// The quadratic B-spline again, under its other name.
    Quadratic,
    /// The cubic B-spline.
    BSpline,
    /// Mitchell and Netravali's cubic, with B = C = 1/3.
    Mitchell,
    /// The Catmull-Rom cubic.
    Catrom,
    /// A sinc under Blackman's window.
    Blackman,
    /// A sinc under Hann's window.
    Hanning,
    /// A sinc under Hamming's window.
    Hamming,
    /// Lanczos's kernel of two lobes, with its window applied twice.
    Lanczos2,
    /// Lanczos's kernel of three lobes, with its window applied twice.
    Lanczos3,
}

impl FilterShape {
    /// Each shape with its name and its support: the half-width at which it is cut off.
    const ALL: [(Self, &str, f64); 14] = [
        (Self::Gaussian, "gaussian", 1.5),
        (Self::Box, "box", 0.5),
        (Self::Triangle, "triangle", 1.0),
        (Self::Hermite, "hermite", 1.0),
        (Self::Bell, "bell", 1.5),
        (Self::Quadratic, "quadratic", 1.5),
        (Self::BSpline, "bspline", 2.0),
        (Self::Mitchell, "mitchell", 2.0),
        (Self::Catrom, "catrom", 2.0),
        (Self::Blackman, "blackman", 1.0),
        (Self::Hanning, "hanning", 1.0),
        (Self::Hamming, "hamming", 1.0),
        (Self::Lanczos2, "lanczos2", 2.0),
        (Self::Lanczos3, "lanczos3", 3.0),
    ];

    /// The name in scene and flame files, which [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    fn at(self, t: f64) -> f64 {
        let t = t.abs();
        let sinc = |t: f64| if t == 0.0 { 1.0 } else { libm::sin(PI * t) / (PI * t) };
        let within = |reach: f64, value: f64| if t <= reach { value } else { 0.0 };
        let wave = |harmonic: f64| libm::cos(harmonic * PI * t);
        let cubic = |b: f64, c: f64| {
            let near = ((12.0 - 9.0 * b - 6.0 * c) * t + 12.0 * b + 6.0 * c - 18.0) * t * t + 6.0
                - 2.0 * b;
            let far = (((-b - 6.0 * c) * t + 6.0 * b + 30.0 * c) * t - 12.0 * b - 48.0 * c) * t
                + 8.0 * b
                + 24.0 * c;
            within(2.0, if t < 1.0 { near } else { far }) / 6.0
        };
        match self {
            Self::Gaussian => libm::exp(-2.0 * t * t),
            Self::Box => within(0.5, 1.0),
            Self::Triangle => within(1.0, 1.0 - t),
            Self::Hermite => within(1.0, (2.0 * t - 3.0) * t * t + 1.0),
            Self::Bell | Self::Quadratic if t < 0.5 => 0.75 - t * t,
            Self::Bell | Self::Quadratic => within(1.5, 0.5 * (t - 1.5) * (t - 1.5)),
            Self::BSpline => cubic(1.0, 0.0),
            Self::Mitchell => cubic(1.0 / 3.0, 1.0 / 3.0),
            Self::Catrom => cubic(0.0, 0.5),
            Self::Blackman => sinc(t) * (0.42 + 0.5 * wave(1.0) + 0.08 * wave(2.0)),
            Self::Hanning => sinc(t) * (0.5 + 0.5 * wave(1.0)),
            Self::Hamming => sinc(t) * (0.54 + 0.46 * wave(1.0)),
            Self::Lanczos2 => within(2.0, sinc(t) * sinc(t / 2.0) * sinc(t / 2.0)),
            Self::Lanczos3 => within(3.0, sinc(t) * sinc(t / 3.0) * sinc(t / 3.0)),
        }
    }
}

impl std::str::FromStr for FilterShape {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|entry| entry.1.eq_ignore_ascii_case(name));
        found
            .map(|entry| entry.0)
            .ok_or_else(|| Error::unknown("filter shape", name, Self::ALL.map(|entry| entry.1)))
    }
}

/// A separable filter, centred on each pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// The kernel.
    pub shape: FilterShape,
    /// The kernel's unit of length, in pixels. Zero takes a pixel's central cells alone.
    pub radius: f64,
}

impl Filter {
    /// The filter of this shape and radius.
    pub const fn new(shape: FilterShape, radius: f64) -> Self {
        Self { shape, radius }
    }

    /// The weights of the cells along one axis, which sum to 1. They reach equally far on both
    /// sides of the pixel, so their count has the parity of `supersample`.
    pub(crate) fn taps(&self, supersample: u32) -> Vec<f32> {
        let cells = f64::from(supersample);
        let mut count =
            (2.0 * FilterShape::ALL[self.shape as usize].2 * cells * self.radius) as u32 + 1;
        count += (count ^ supersample) & 1;
        let offset = |tap: u32| (f64::from(tap) + 0.5 - f64::from(count) / 2.0) / cells;
        let weights: Vec<f64> =
            (0..count).map(|tap| self.shape.at(offset(tap) / self.radius)).collect();
        let total: f64 = weights.iter().sum();
        // One or two taps are equal by symmetry, even where the kernel is too narrow to reach them.
        weights
            .iter()
            .map(|weight| if count <= 2 { 1.0 / f64::from(count) } else { weight / total } as f32)
            .collect()
    }
}
