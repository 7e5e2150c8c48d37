//! How much memory this process may use.
//!
//! There are two kinds of limit. The machine's memory and a cgroup's limit count resident pages, and
//! are shared with other processes. The resource limits of `ulimit -v` and `ulimit -d` are the
//! process's own, but count address space, of which each thread takes much that it never touches.

use std::fs;

use sysinfo::System;

use super::{cgroup, cluster};

const MIB: u64 = 1 << 20;

/// The memory that is assumed where the system tells nothing.
const SMALL_MACHINE: u64 = 4096 * MIB;

/// The address space of a thread's stack, with its guard and its signal stack.
const STACK: u64 = 2 * MIB + MIB / 8;

/// The address space that glibc's allocator reserves for each thread, unless the variable
/// `MALLOC_ARENA_MAX` makes threads share it.
const ARENA: u64 = 64 * MIB;

/// The limits on this process's memory, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryLimits {
    /// This process's share of what the machine, its cgroups and its scheduler allow.
    resident: u64,
    /// The address space that the resource limits leave, if there are any such limits.
    address_space: Option<u64>,
    /// The address space that each thread takes out of that.
    per_thread: u64,
}

impl MemoryLimits {
    /// The limits as they are now.
    pub fn detect() -> Self {
        let variable = |name: &str| std::env::var(name).ok();
        let limits = [
            machine_memory(),
            cgroup::memory_limit(|path| fs::read_to_string(path).ok()),
            cluster::memory_of_node(variable),
        ];
        let node = limits.into_iter().flatten().min().unwrap_or(SMALL_MACHINE);

        let [virtual_limit, data_limit] = resource_limits();
        // What is mapped but not resident is mostly code, and is no part of a render's budget.
        let room = |limit: Option<u64>, mapped: &str| {
            Some(limit?.saturating_sub(status(mapped)?.saturating_sub(status("VmRSS")?)))
        };
        let has_arenas = cfg!(all(target_os = "linux", target_env = "gnu"))
            && virtual_limit.is_some()
            && variable("MALLOC_ARENA_MAX").is_none_or(|count| count != "1");
        let rooms = [room(virtual_limit, "VmSize"), room(data_limit, "VmData")];
        Self {
            resident: node / cluster::ranks_on_node(variable),
            address_space: rooms.into_iter().flatten().min(),
            per_thread: STACK + if has_arenas { ARENA } else { 0 },
        }
    }

    /// The most that a render on so many `threads` may hold.
    pub fn ceiling(&self, threads: usize) -> u64 {
        let Some(space) = self.address_space else { return self.resident };
        let left = space.saturating_sub((threads as u64).saturating_mul(self.per_thread));
        // The allocator's gaps, and the spare capacity of growing arrays, take address space too.
        self.resident.min(left / 4 * 3)
    }

    /// The budget when none is given. It leaves half of the shared memory to others.
    pub fn default_budget(&self) -> u64 {
        self.resident / 2
    }

    /// The most threads that leave two thirds of the address space to the render.
    pub fn most_threads(&self) -> usize {
        self.address_space.map_or(usize::MAX, |space| (space / 3 / self.per_thread).max(1) as usize)
    }
}

/// The most bytes that the process has held, where the system tells.
pub(crate) fn peak_memory() -> Option<u64> {
    status("VmHWM")
}

/// One of the sizes that Linux reports for this process, in bytes.
fn status(name: &str) -> Option<u64> {
    let text = fs::read_to_string("/proc/self/status").ok()?;
    let size = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?;
    Some(size.strip_suffix("kB")?.trim().parse::<u64>().ok()? << 10)
}

fn machine_memory() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

/// The limits on all address space and on data. Other systems than Linux do not enforce them.
fn resource_limits() -> [Option<u64>; 2] {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
    }
    #[cfg(not(target_os = "linux"))]
    [None; 2]
}
