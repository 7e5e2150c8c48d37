//! Thread pools that are kept from one render to the next.

use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use fernery_core::{Backend, Machine};

use crate::error::Result;

/// The idle machines of a renderer and its clones. A render takes one for itself, so that renders
/// that run at the same time do not queue behind each other.
#[derive(Clone, Default)]
pub(super) struct Machines(Arc<Mutex<Vec<Machine>>>);

/// A machine in use, which becomes idle again when this is dropped.
pub(super) struct Lease {
    machine: Machine,
    idle: Machines,
}

impl Machines {
    /// A machine that may hold `memory` bytes, of which the caller keeps `reserved` for itself.
    pub fn lease(
        &self,
        threads: usize,
        backend: Backend,
        memory: u64,
        reserved: u64,
    ) -> Result<Lease> {
        let idle = self.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let suitable = idle.filter(|idle| idle.threads() == threads && idle.backend() == backend);
        let machine = suitable.map_or_else(|| Machine::new(threads, backend, memory), Ok)?;
        Ok(Lease { machine: machine.with_memory(memory).reserving(reserved), idle: self.clone() })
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
        self.idle.0.lock().unwrap_or_else(PoisonError::into_inner).push(self.machine.clone());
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
}
