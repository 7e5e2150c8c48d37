//! Sending a large file to the disk while it is being written.
//!
//! The system keeps what is written in memory, and the sync that ends a draft would then wait for
//! the whole file. So a thread syncs it again and again on the way, and the last sync has little
//! left to do.

use std::fs::File;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::thread::{self, JoinHandle};

/// The fewest bytes that are worth a sync of their own.
const LEAST_BYTES: u64 = 1 << 20;

/// The writer waits for the disk once it is this far ahead. A sync cannot be interrupted, so this
/// bounds how long a process that is told to stop may linger.
const MOST_BYTES: u64 = 16 << 20;

/// The syncs of one file. Dropping it waits for none.
#[derive(Debug, Default)]
pub(super) struct Syncer {
    /// The bytes written since the last sync began.
    unsynced: u64,
    /// The thread, once there is one. It takes a request only while it is idle.
    running: Option<(SyncSender<()>, JoinHandle<io::Result<()>>)>,
}

// A thread's handle lacks these marks, which public types that hold a syncer have promised. A panic
// cannot leave the handle half changed: it is only ever taken out whole, and joined.
impl UnwindSafe for Syncer {}
impl RefUnwindSafe for Syncer {}

impl Syncer {
    /// Notes that these `bytes` were written to `file`. It fails if an earlier sync has.
    pub fn wrote(&mut self, file: &File, bytes: usize) -> io::Result<()> {
        self.unsynced += bytes as u64;
        if self.unsynced < LEAST_BYTES {
            return Ok(());
        }
        let request = match &self.running {
            // If no thread can be started, the last sync does it all.
            None => {
                self.running = start(file).ok();
                Ok(())
            }
            Some((requests, _)) if self.unsynced < MOST_BYTES => requests.try_send(()),
            Some((requests, _)) => requests.send(()).map_err(TrySendError::from),
        };
        match request {
            Ok(()) => self.unsynced = 0,
            Err(TrySendError::Full(())) => {}
            Err(TrySendError::Disconnected(())) => self.finish()?,
        }
        Ok(())
    }

    /// Waits for the sync in hand. The system reports a failed write to one sync only, so a later
    /// one that succeeds does not show that the file is whole.
    pub fn finish(&mut self) -> io::Result<()> {
        let Some((requests, thread)) = self.running.take() else { return Ok(()) };
        drop(requests);
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// Starts a thread that syncs `file` at once, and again at each request.
fn start(file: &File) -> io::Result<(SyncSender<()>, JoinHandle<io::Result<()>>)> {
    let (file, (requests, arrivals)) = (file.try_clone()?, mpsc::sync_channel(0));
    let sync_all = move || std::iter::once(()).chain(arrivals).try_for_each(|()| file.sync_data());
    Ok((requests, thread::Builder::new().stack_size(64 << 10).spawn(sync_all)?))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_sync_that_failed_on_the_way_is_reported() {
        // A pipe cannot be synced.
        let file = File::from(std::os::fd::OwnedFd::from(io::pipe().unwrap().1));
        let mut syncer = Syncer::default();
        syncer.wrote(&file, LEAST_BYTES as usize).unwrap();
        assert_eq!(syncer.finish().unwrap_err().kind(), io::ErrorKind::InvalidInput);

        syncer.wrote(&file, LEAST_BYTES as usize).unwrap();
        assert!(syncer.wrote(&file, MOST_BYTES as usize).is_err());
    }
}
