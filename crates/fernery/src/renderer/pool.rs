//! Thread pools that are kept from one render to the next.

use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use fernery_core::{Backend, Error as EngineError, Machine};

use crate::error::Result;
use crate::host;

/// The idle machines of a renderer and its clones. A render takes one for itself, so that renders
/// that run at the same time do not queue behind each other.
#[derive(Clone, Default)]
pub(super) struct Machines {
    idle: Arc<Mutex<Vec<Machine>>>,
    /// The logical cores that each machine's threads are pinned to in turn, if any.
    cpus: Arc<[usize]>,
}

/// A machine in use, which becomes idle again when this is dropped.
pub(super) struct Lease {
    machine: Machine,
    owner: Machines,
}

impl Machines {
    /// Machines whose threads each stay on one of the `cpus`. Further threads go round them again.
    pub fn pinned(cpus: &[usize]) -> Self {
        Self { cpus: cpus.into(), ..Self::default() }
    }

    /// A machine that may hold `memory` bytes, of which the caller keeps `reserved` for itself.
    pub fn lease(
        &self,
        threads: usize,
        backend: Backend,
        memory: u64,
        reserved: u64,
    ) -> Result<Lease> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let suitable = idle.filter(|idle| idle.threads() == threads && idle.backend() == backend);
        let machine = suitable.map_or_else(|| self.start(threads, backend, memory), Ok)?;
        Ok(Lease { machine: machine.with_memory(memory).reserving(reserved), owner: self.clone() })
    }

    fn start(&self, threads: usize, backend: Backend, memory: u64) -> Result<Machine> {
        let machine = Machine::new(threads, backend, memory)?;
        if !self.cpus.is_empty() {
            let pin = |thread: rayon::BroadcastContext<'_>| {
                let cpu = self.cpus[thread.index() % self.cpus.len()];
                host::pin_thread(cpu).map_err(|cause| {
                    EngineError::Unavailable(format!("cannot pin a thread to core {cpu}: {cause}"))
                })
            };
            machine.install(|| rayon::broadcast(pin)).into_iter().try_for_each(|pinned| pinned)?;
        }
        Ok(machine)
    }
}

impl Deref for Lease {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        &self.machine
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.owner.idle.lock().unwrap_or_else(PoisonError::into_inner).push(self.machine.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_are_kept_between_renders_and_not_shared_during_them() {
        let machines = Machines::default();
        let lease = || machines.lease(1, Backend::Scalar, 1 << 30, 0).unwrap();
        let thread_of = |lease: &Lease| lease.install(|| std::thread::current().id());
        let first = thread_of(&lease());
        let (again, meanwhile) = (lease(), lease());
        assert_eq!(thread_of(&again), first);
        assert_ne!(thread_of(&meanwhile), first);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn pinned_threads_take_the_cores_in_turn_and_the_caller_stays_free() {
        let allowed = || host::allowed_cpus().unwrap();
        let before = allowed();
        let (first, last) = (before[0], before[before.len() - 1]);
        let lease = Machines::pinned(&[last, first]).lease(3, Backend::Scalar, 1 << 30, 0).unwrap();
        assert_eq!(lease.install(|| rayon::broadcast(|_| allowed())), [[last], [first], [last]]);
        assert_eq!(allowed(), before);
    }
}
