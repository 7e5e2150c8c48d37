//! What the computer, and any scheduler on it, lets this process use. None of it changes a pixel.

mod cgroup;
mod cluster;
mod memory;
mod processor;

pub use cluster::scheduled_shard;
pub(crate) use memory::{MemoryLimits, peak_memory};
pub(crate) use processor::{cores, processor_name};
