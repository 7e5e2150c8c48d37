//! Running plans on this computer.
//!
//! A [`Renderer`] holds the threads, the memory budget and the progress callback. Each of its calls
//! is one [`pipeline`]: strips of a histogram come from a [`HitSource`], are counted, and go to one
//! of the [`sinks`], while a [`meter`] keeps the time and tells the callback.

mod arrays;
mod blank;
mod config;
mod file_sinks;
mod flatness;
mod marks;
mod meter;
mod output;
mod pace;
mod pipeline;
mod pool;
mod progress;
mod refine;
mod report;
mod save;
mod shards;
mod sinks;
mod source;
mod timed;

pub use arrays::Channel;
pub use config::Renderer;
pub use progress::{Progress, Stage};
pub use report::{Cost, Report, Timings};
pub use source::{HitSource, MemoryHistogram};
