//! The spatial filter, which turns cells into pixels, and the jitter that comes before it.

use std::f64::consts::{LN_10, PI};

use crate::error::{Error, Result, check_range};

/// A filter's kernel. Those that flam3 has are as it defines them.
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
    /// Mitchell and Netravali's cubic, with B = 0.42 and C = 0.29.
    MitchellSmooth,
    /// A round cap: arccos(4 t^p - 1) with p = 5 / ln 10.
    SinePow5,
    /// A flatter cap, with p = 10 / ln 10.
    SinePow10,
    /// A flatter one still, with p = 15 / ln 10.
    SinePow15,
}

impl FilterShape {
    /// Each shape with its name and its support: the half-width at which it is cut off.
    const ALL: [(Self, &str, f64); 18] = [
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
        (Self::MitchellSmooth, "mitchell_smooth", 2.0),
        (Self::SinePow5, "sinepow5", 1.0),
        (Self::SinePow10, "sinepow10", 1.0),
        (Self::SinePow15, "sinepow15", 1.0),
    ];

    /// The name in scene and flame files, which [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Whether flam3 has this kernel.
    pub fn is_classic(self) -> bool {
        self as usize <= Self::Lanczos3 as usize
    }

    /// Whether the kernel is negative anywhere.
    pub(crate) fn sharpens(self) -> bool {
        let cubics = [Self::Mitchell, Self::MitchellSmooth, Self::Catrom];
        let sincs = [Self::Blackman, Self::Hanning, Self::Hamming, Self::Lanczos2, Self::Lanczos3];
        cubics.contains(&self) || sincs.contains(&self)
    }

    fn support(self) -> f64 {
        Self::ALL[self as usize].2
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
        let cap = |power: f64| libm::acos((4.0 * libm::pow(t, power / LN_10) - 1.0).min(1.0));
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
            Self::MitchellSmooth => cubic(0.42, 0.29),
            Self::SinePow5 => cap(5.0),
            Self::SinePow10 => cap(10.0),
            Self::SinePow15 => cap(15.0),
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

/// A filter, centred on each pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// The kernel.
    pub shape: FilterShape,
    /// The kernel's unit of length, in pixels. Zero takes a pixel's central cells alone.
    pub radius: f64,
    /// Whether a cell's weight is the kernel at its distance, and not the product of the kernel
    /// along each axis. The width is then rounded down to whole cells, a width of none averages a
    /// pixel's own cells, and a kernel with negative lobes sharpens only the colours.
    pub radial: bool,
}

impl Filter {
    /// The separable filter of this shape and radius.
    pub const fn new(shape: FilterShape, radius: f64) -> Self {
        Self { shape, radius, radial: false }
    }

    /// The kernel's width in whole cells.
    fn width(&self, supersample: u32) -> u32 {
        (2.0 * self.shape.support() * f64::from(supersample) * self.radius) as u32
    }

    /// The cells along one axis that the kernel reaches.
    fn count(&self, supersample: u32) -> u32 {
        let count = self.width(supersample) + 1;
        count + ((count ^ supersample) & 1)
    }

    /// The side of the square of cells that a radial filter reaches.
    pub(crate) fn radial_side(&self, supersample: u32) -> usize {
        self.count(supersample).max(supersample) as usize
    }

    /// The weights of a radial filter, row by row, in a square of at least [`Self::radial_side`]
    /// around the pixel. They sum to 1.
    pub(crate) fn radial_weights(&self, supersample: u32, side: usize) -> Vec<f64> {
        let square = |cells: u32, weight: &dyn Fn(f64) -> f64| -> Vec<f64> {
            let offset = |tap: usize| (tap as f64 + 0.5 - side as f64 / 2.0).abs();
            let offsets = (0..side * side).map(|cell| (offset(cell % side), offset(cell / side)));
            let is_inside = |x: f64, y: f64| 2.0 * x.max(y) < f64::from(cells);
            offsets
                .map(|(x, y)| if is_inside(x, y) { weight(libm::hypot(x, y)) } else { 0.0 })
                .collect()
        };
        let width = self.width(supersample);
        let per_cell = 2.0 * self.shape.support() / f64::from(width.max(1));
        let mut weights = square(self.count(supersample), &|far| self.shape.at(far * per_cell));
        // A narrow kernel may fall between the cells.
        if width == 0 || weights.iter().sum::<f64>() < 0.01 {
            weights = square(supersample, &|_| 1.0);
        }
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }

    /// The weights of the cells along one axis, which sum to 1. They reach equally far on both
    /// sides of the pixel, so their count has the parity of `supersample`.
    pub(crate) fn taps(&self, supersample: u32) -> Vec<f32> {
        let cells = f64::from(supersample);
        let count = self.count(supersample);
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

/// Anti-aliasing by scattering hits before the logarithm, which gives dense lines a soft halo.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Jitter {
    /// The share of the hits that are moved, from 0 to 1.
    pub share: f64,
    /// A hit moves e^(`radius` √(-ln u)) - 1 cells in any direction, for a u that is uniform from 0
    /// to 1.
    pub radius: f64,
}

impl Jitter {
    /// The jitter of this share and radius.
    pub const fn new(share: f64, radius: f64) -> Self {
        Self { share, radius }
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("the jitter's share", self.share, 0.0..=1.0)?;
        check_range("the jitter's radius", self.radius, 1e-9..=10.0)
    }
}
