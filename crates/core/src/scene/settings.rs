//! The size of a render, its iterations and its seed.

use std::fmt;

use super::map::MAX_COORDINATE;
use crate::error::{Error, Result, check_range};
use crate::geometry::Point;

/// A picture's size in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
}

impl Size {
    /// The longest side that a picture may have.
    pub const MAX_SIDE: u32 = 250_000;

    /// The size `width` × `height`.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The number of pixels.
    pub const fn area(self) -> u64 {
        self.width as u64 * self.height as u64
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

/// A rectangle of a picture's pixels, counted from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
}

/// Which points are plotted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Samples {
    /// Exactly this many iterations of the chaos game.
    Iterations(u64),
    /// This many iterations for each pixel.
    Quality(f64),
    /// No randomness: every word of this many maps, applied to the start point.
    Depth(u32),
}

/// A further run of the chaos game, whose hits are added to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    /// Its seed.
    pub seed: u64,
    /// Its iterations.
    pub iterations: u64,
}

/// The size of a render, its iterations and its seed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Pixels; by default about four million, in the shape of the view.
    pub size: Option<Size>,
    /// Pixels to the inch, for print. It changes no pixel.
    pub dpi: Option<f64>,
    /// Histogram cells along each side of a pixel.
    pub supersample: u32,
    /// Which points are plotted; by default about 250 iterations for each pixel.
    pub samples: Option<Samples>,
    /// The seed of every random choice.
    pub seed: u64,
    /// Runs with other seeds, which is how the recipe of a merged picture repeats it.
    pub more_runs: Vec<Run>,
    /// The only pixels to render.
    pub region: Option<Region>,
    /// Where [`Samples::Depth`] starts. With other samples it asks for a single walker that starts
    /// here, which is slow, but shows the game move by move. For a lone formula it chooses the
    /// orbit: see [`Scene::has_single_walker`](super::Scene::has_single_walker).
    pub start: Option<Point>,
    /// Steps that a walker takes unplotted after a fresh start; by default enough to reach the
    /// attractor. Flames set flam3's 15, since the stragglers are part of their look.
    pub burn_in: Option<u32>,
    /// Walkers start at random in the square that reaches this far from the origin along each axis.
    /// It shows only in stragglers, and in systems that do not contract. A lone formula and a single
    /// walker have starts of their own.
    pub start_range: f64,
    /// The version of the sampler whose pixels are wanted; by default the newest.
    pub sampler: Option<u32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            size: None,
            dpi: None,
            supersample: 2,
            samples: None,
            seed: 1,
            more_runs: Vec::new(),
            region: None,
            start: None,
            burn_in: None,
            start_range: 1.0,
            sampler: None,
        }
    }
}

impl Settings {
    /// The most iterations that a picture may have.
    pub const MAX_ITERATIONS: u64 = 1_000_000_000_000_000;

    /// Iterations for each pixel, when a scene gives no [`samples`](Self::samples). The total is
    /// then rounded to two significant digits.
    pub const DEFAULT_QUALITY: f64 = 250.0;

    /// The newest sampler. A version stands for everything between a scene and its pixels.
    pub const SAMPLER: u32 = 1;

    /// Every run of the chaos game: the first, if its iterations are given, and the further ones.
    pub fn runs(&self) -> Vec<Run> {
        let first = match self.samples {
            Some(Samples::Iterations(iterations)) => Some(Run { seed: self.seed, iterations }),
            _ => None,
        };
        first.into_iter().chain(self.more_runs.iter().copied()).collect()
    }

    pub(super) fn validate(&self) -> Result<()> {
        if let Some(version) = self.sampler.filter(|&version| version != Self::SAMPLER) {
            let allowed = format_args!("{}; a later one needs a newer fernery", Self::SAMPLER);
            return Err(Error::invalid("the sampler version", version, allowed));
        }
        if let Some(size) = self.size
            && [size.width, size.height].iter().any(|side| !(1..=Size::MAX_SIDE).contains(side))
        {
            return Err(Error::invalid(
                "the size",
                size,
                format_args!("from 1 to {} pixels a side", Size::MAX_SIDE),
            ));
        }
        check_range("the dpi", self.dpi.unwrap_or(1.0), 1.0..=100_000.0)?;
        check_range("the supersample", self.supersample.into(), 1.0..=16.0)?;
        match self.samples {
            Some(Samples::Iterations(count)) => check_iterations(count)?,
            Some(Samples::Quality(quality)) => check_range("the quality", quality, 1e-9..=1e15)?,
            Some(Samples::Depth(depth)) => check_range("the depth", depth.into(), 1.0..=10_000.0)?,
            None => {}
        }
        check_range("the number of further runs", self.more_runs.len() as f64, 0.0..=10_000.0)?;
        self.more_runs.iter().try_for_each(|run| check_iterations(run.iterations))?;
        for coordinate in self.start.iter().flat_map(|start| [start.x, start.y]) {
            check_range("a coordinate of the start", coordinate, -MAX_COORDINATE..=MAX_COORDINATE)?;
        }
        check_range("the range of the starts", self.start_range, 0.0..=1e6)?;
        check_range("the burn-in", self.burn_in.unwrap_or(0).into(), 0.0..=1e6)
    }
}

pub(crate) fn check_iterations(count: u64) -> Result<()> {
    if (1..=Settings::MAX_ITERATIONS).contains(&count) {
        return Ok(());
    }
    Err(Error::invalid("the number of iterations", count, "from 1 to 1e15"))
}
