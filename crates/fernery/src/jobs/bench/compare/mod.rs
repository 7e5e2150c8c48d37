//! Saved benchmarks of several machines or versions, side by side.

mod comparison;
mod job;
mod reading;
mod table;

pub use comparison::{Compared, Comparison, Difference};
pub use job::CompareOptions;
