//! A fast, reproducible renderer for iterated function systems and fractal flames.
//!
//! A [`Scene`] says what to draw: build one from a [`System`] of [`Map`]s, take one of the
//! [`presets`], or open a file as a [`Source`]. A [`Plan`] settles its view and exposure, and a
//! [`Renderer`] turns that into a file, an array, or a [`MemoryHistogram`] that can be refined.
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
//!
//! Each command of the `fernery` program is one method of [`jobs::Job`], with the same options,
//! checks and [`Warning`]s.
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli`, the default | the `fernery` program, and `chart` |
//! | `chart` | a benchmark's chart, and the comparison of saved benchmarks |

#[cfg(feature = "chart")]
mod drawing;
pub mod edit;
mod error;
mod files;
pub mod formats;
mod host;
pub mod jobs;
mod paper;
pub mod presets;
mod renderer;
pub mod units;
mod warning;

pub use error::{Error, Result};
pub use fernery_core::scene::*;
pub use fernery_core::{
    Backend, Behavior, Dynamics, Error as EngineError, Plan, Points, Shard, Visit,
    Warning as EngineWarning,
};
pub use files::atomic::AtomicFile;
pub use files::hist::Histogram;
pub use files::input::{open, read_entries, read_text, recipe};
pub use files::kind::OutputKind;
pub use files::outputs::Outputs;
pub use files::palette::{is_palette_file, read_palettes};
pub use files::source::Source;
pub use host::scheduled_shard;
pub use ndarray;
pub use paper::Paper;
pub use renderer::{
    Channel, Cost, HitSource, MemoryHistogram, Progress, Renderer, Report, Stage, Timings,
};
pub use warning::{Blank, Warning};
