//! The engine of fernery.

mod error;
mod random;
pub mod scene;
mod simd;
mod variation;

pub use error::{Error, Result, nearest_name};
pub use simd::Backend;
