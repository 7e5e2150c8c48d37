//! The processor.

use fernery_core::Machine;
use sysinfo::{CpuRefreshKind, System};

/// The logical cores, within any affinity mask or cgroup quota.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from).min(Machine::MAX_THREADS)
}

/// The maker's name for the processor or, where the system does not tell, its architecture.
pub(crate) fn processor_name() -> String {
    let brand = System::new().ok().and_then(|mut system| {
        system.refresh_cpu_list(CpuRefreshKind::nothing());
        Some(system.cpus().first()?.brand().trim().replace(char::is_control, " "))
    });
    brand.filter(|brand| !brand.is_empty()).unwrap_or_else(|| std::env::consts::ARCH.into())
}
