//! The engine of [fernery](https://docs.rs/fernery). It knows nothing of files, terminals or
//! clocks.
//!
//! A picture takes one way through:
//!
//! 1. A [`Scene`](scene::Scene) says what to draw.
//! 2. A [`Plan`] settles the view, the exposure and a list of seeded batches.
//! 3. A [`Sweep`] walks the batches on a [`Machine`], and yields the histogram from the top down,
//!    in [`Strip`]s.
//! 4. A [`ToneMapper`] turns strips into rows of pixels.
//!
//! The pixels are a function of the scene alone: no thread count, back end, memory budget, region
//! or shard changes a bit of them.
//!
//! Most programs want the `fernery` crate, which joins these stages and reads and writes files.

// The layers, from the lowest up. A module uses only those in its own group or an earlier one, and
// `docs/architecture.md` gives the exact order.

// Foundations.
mod error;
mod geometry;
mod machine;
mod random;
mod simd;
mod warning;

// What to draw.
mod formula;
pub mod scene;
mod variation;

// What is worked out from a scene.
mod attractor;
mod game;
mod grid;

// The three stages.
mod histogram;
mod tone;
mod walk;

// What joins them.
mod plan;
mod sweep;

// The kernels on their own, for benchmarks. They are not part of the stable API.
#[doc(hidden)]
pub mod kernels;

pub use attractor::{Behavior, Dynamics};
pub use error::{Error, Result, nearest_name};
pub use game::Visit;
pub use grid::Shard;
pub use histogram::{HitCounter, Strip, Totals};
pub use machine::Machine;
pub use plan::Plan;
pub use simd::Backend;
pub use sweep::{Cursor, Progress, Step, Sweep};
pub use tone::{ChannelType, ToneMapper};
pub use walk::Points;
pub use warning::Warning;
