//! What the computer, and any scheduler on it, lets this process use. None of it changes a pixel.

mod affinity;
mod cgroup;
mod cluster;
mod memory;
mod processor;
mod topology;

#[cfg(all(test, target_os = "linux"))]
pub(crate) use affinity::allowed_cpus;
pub(crate) use affinity::pin_thread;
pub use cluster::scheduled_shard;
pub(crate) use memory::{MemoryLimits, peak_memory};
pub(crate) use processor::{cores, processor_name};
pub(crate) use topology::Topology;
