//! The commands of the `fernery` program, as library calls.
//!
//! A [`Job`] holds what the commands share: how to read a system, the [`Overrides`] to lay over it,
//! a renderer, and where warnings go. Each command is one of its methods, which checks its outputs
//! before any work and returns a report that can be serialised.
//!
//! ```
//! use fernery::jobs::{Job, RenderOptions};
//! use fernery::{Samples, Size};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! let mut job = Job::default().with_warnings(|warning| eprintln!("{warning}"));
//! job.overrides.size = Some(Size::new(200, 300));
//! job.overrides.samples = Some(Samples::Quality(10.0));
//! let mut options = RenderOptions::default();
//! options.output = Some(folder.path().join("fern.png"));
//! let summary = job.render(job.open("fern")?, &options)?;
//! assert_eq!(summary.hits, 600_000);
//! # Ok::<(), fernery::Error>(())
//! ```

mod animate;
pub mod bench;
mod convert;
mod develop;
mod frames;
mod inspect;
mod job;
mod overrides;
mod points;
mod projection;
mod render;
mod render_all;
mod summary;
mod unused;

pub use animate::{AnimateOptions, AnimationSummary};
pub use frames::frames;
pub use inspect::{CameraInfo, Info, MapInfo, OrbitInfo, ParameterInfo, ProjectionInfo};
pub use job::{Job, Selection};
pub use overrides::{Curve, Orientation, Overrides, Seed, Weights};
pub use projection::ProjectionOverrides;
pub use render::RenderOptions;
pub use render_all::{FailedEntry, FolderSummary};
pub use summary::{StageSeconds, Summary};
