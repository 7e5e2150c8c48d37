//! Benchmarks: iterations a second by thread count. [`Job::bench`](super::Job::bench) runs one, and
//! with the `chart` feature, `Job::compare` puts saved ones side by side.

#[cfg(feature = "chart")]
mod chart;
#[cfg(feature = "chart")]
mod compare;
mod laws;
mod machine;
mod measure;
mod report;
mod results;
mod rows;
mod run;
mod saving;
mod suite;

#[cfg(feature = "chart")]
pub use compare::{CompareOptions, Compared, Comparison, Difference};
pub use laws::{Amdahl, Universal};
pub use machine::{Host, Tier};
pub use results::{Benchmark, Fit, Run, Scaling, Score};
pub use run::BenchOptions;
