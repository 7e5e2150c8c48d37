//! What a render may use of the computer. None of it changes a pixel.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::simd::{Backend, Dispatch};

/// A pool of threads, an instruction set and a memory budget. Clones share the threads.
#[derive(Clone, Debug)]
pub struct Machine {
    pool: Arc<rayon::ThreadPool>,
    backend: Backend,
    dispatch: Dispatch,
    memory: u64,
    pub(crate) reserved: u64,
}

impl Machine {
    /// The most threads that a machine may have.
    pub const MAX_THREADS: usize = 1024;

    /// Starts `threads` threads. `memory` is the most that the whole process may hold, in bytes.
    pub fn new(threads: usize, backend: Backend, memory: u64) -> Result<Self> {
        if !(1..=Self::MAX_THREADS).contains(&threads) {
            let allowed = format_args!("from 1 to {}", Self::MAX_THREADS);
            return Err(Error::invalid("the number of threads", threads, allowed));
        }
        let dispatch = Dispatch::new(backend)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| {
            Error::Unavailable(format!("cannot start {threads} threads: {cause}"))
        })?;
        Ok(Self { pool: Arc::new(pool), backend, dispatch, memory, reserved: 0 })
    }

    /// The same threads and instruction set, with a budget of `memory` bytes.
    #[must_use]
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }

    /// Sets aside this many bytes of the memory for the caller's own use.
    #[must_use]
    pub fn reserving(self, reserved: u64) -> Self {
        Self { reserved, ..self }
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// The instruction set.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The memory budget, in bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// Runs `work` so that its parallel iterators use this machine's threads.
    pub fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        self.pool.install(work)
    }

    pub(crate) fn dispatch(&self) -> Dispatch {
        self.dispatch
    }

    /// Runs `work` on each of the `workers`, in parallel.
    pub(crate) fn each<W: Send>(&self, workers: &mut [W], work: impl Fn(&mut W) + Sync) {
        self.install(|| workers.par_iter_mut().with_max_len(1).for_each(&work));
    }
}

/// Locks `mutex`. Poison needs no handling: rayon passes the panic that caused it to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
