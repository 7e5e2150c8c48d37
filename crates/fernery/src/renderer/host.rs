//! What the computer lets this process use.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// The cores, within any affinity mask or cgroup quota.
pub(super) fn cores() -> usize {
    std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(fernery_core::Machine::MAX_THREADS)
}

/// Half of the machine's memory, or of its cgroup's limit if that is less.
pub(super) fn default_memory() -> u64 {
    // Where the system tells nothing, assume a small machine.
    memory_limit().unwrap_or(4 << 30) / 2
}

fn memory_limit() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let cgroup = sysinfo::get_current_pid().ok().and_then(|pid| {
        let only = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, only);
        Some(system.process(pid)?.cgroup_limits()?.total_memory)
    });
    cgroup.into_iter().chain([system.total_memory()]).filter(|&bytes| bytes > 0).min()
}
