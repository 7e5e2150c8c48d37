//! Benchmarks: iterations a second by thread count. [`Job::bench`](super::Job::bench) runs one.

#[cfg(feature = "chart")]
mod chart;
mod measure;
mod report;
mod results;
mod run;

pub use results::{Benchmark, Host, Run, Scaling};
pub use run::BenchOptions;
