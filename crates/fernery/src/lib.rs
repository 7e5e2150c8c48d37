//! A fast, reproducible renderer for iterated function systems and fractal flames.
//!
//! A [`Scene`] says what to draw: build one from a [`System`] of [`Map`]s, take one of the
//! [`presets`], or [`open`] a file. A [`Plan`] settles its view and exposure, and a [`Renderer`]
//! turns that into a file or an array.
//!
//! ```
//! use fernery::{Plan, Renderer, Samples, Size, presets};
//!
//! let mut scene = presets::load("fern")?;
//! scene.settings.size = Some(Size::new(300, 500));
//! scene.settings.samples = Some(Samples::Iterations(1_000_000));
//! let hits = Renderer::new().hits(&Plan::new(&scene)?)?;
//! assert_eq!((hits.dim(), hits.sum()), ((500, 300), 1_000_000));
//! # Ok::<(), fernery::Error>(())
//! ```
//!
//! The pixels are a function of the scene alone. Nothing on a [`Renderer`] changes them.

mod error;
pub mod formats;
mod hist;
mod input;
mod output;
mod paper;
pub mod presets;
mod renderer;

pub use error::{Error, Result};
pub use fernery_core::scene::*;
pub use fernery_core::{Backend, Error as EngineError, Plan, Points, Shard, Visit};
pub use hist::Histogram;
pub use input::{open, read_entries, read_text, recipe};
pub use ndarray;
pub use output::{AtomicFile, OutputKind};
pub use paper::Paper;
pub use renderer::{Cost, Progress, Renderer, Report, Stage, Timings};

/// What the `fernery` binary shares with the library. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::output::png_encoder;
}
