//! Writing an output on a thread of its own, while the render goes on.
//!
//! A file takes its bytes in order, so only one thread can write it. If that were one of the
//! render's threads, all the others would wait. So finished parts are handed over, without a copy,
//! and the render waits only if the parts that are yet to be written would outgrow its memory.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

/// Where an outbox writes. The lock is never contended: it lets the caller keep its hold on the
/// output in case no thread can be started.
pub(crate) type Destination<'a> = Mutex<&'a mut (dyn Write + Send)>;

/// Parts on their way to an output. Dropping it abandons those that are not yet being written.
pub(crate) struct Outbox<'a, 'd> {
    destination: &'a Destination<'d>,
    parts: Sender<Vec<u8>>,
    /// The length of each part that has been written and freed, or the error that ended the thread.
    /// Without a thread there are none, and parts are written as they are sent.
    receipts: Option<Receiver<io::Result<usize>>>,
    /// The bytes that have been sent, and have no receipt yet.
    unwritten: u64,
}

impl<'a, 'd> Outbox<'a, 'd> {
    /// Starts a thread in `scope`, which ends soon after the outbox is dropped.
    pub fn open(scope: &'a Scope<'a, '_>, destination: &'a Destination<'d>) -> Self {
        let (parts, arrivals) = mpsc::channel();
        let (report, receipts) = mpsc::channel();
        let write_all = move || {
            for part in arrivals {
                let written = write(destination, part);
                let has_failed = written.is_err();
                if report.send(written).is_err() || has_failed {
                    break;
                }
            }
        };
        let receipts = thread::Builder::new().spawn_scoped(scope, write_all).ok().map(|_| receipts);
        Self { destination, parts, receipts, unwritten: 0 }
    }

    /// Adds `part` to the output. If that fails, a later [`Self::wait`] may be the one to tell.
    pub fn send(&mut self, part: Vec<u8>) -> io::Result<()> {
        if self.receipts.is_none() {
            return write(self.destination, part).map(drop);
        }
        if !part.is_empty() {
            self.unwritten += part.len() as u64;
            // A thread that has ended left its reason among the receipts.
            let _ = self.parts.send(part);
        }
        Ok(())
    }

    /// Waits until at most `most` bytes are unwritten, and returns whether that came about within
    /// the time of `patience`. It fails if any write has.
    pub fn wait(&mut self, most: u64, patience: Duration) -> io::Result<bool> {
        let Some(receipts) = &self.receipts else { return Ok(true) };
        let deadline = Instant::now() + patience;
        loop {
            let is_met = self.unwritten <= most;
            let left = deadline.saturating_duration_since(Instant::now());
            match receipts.recv_timeout(if is_met { Duration::ZERO } else { left }) {
                Ok(written) => self.unwritten -= written? as u64,
                Err(RecvTimeoutError::Timeout) => return Ok(is_met),
                // Only a panic ends the thread without a word, and the scope passes that on.
                Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::Other.into()),
            }
        }
    }
}

fn write(destination: &Destination, part: Vec<u8>) -> io::Result<usize> {
    let mut out = destination.lock().unwrap_or_else(PoisonError::into_inner);
    out.write_all(&part).map(|()| part.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOREVER: Duration = Duration::from_secs(3600);

    /// Takes a write each time that it is let, and fails once nobody can let it.
    struct Gate(Receiver<()>, Vec<u8>);

    impl Write for Gate {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.recv().map_err(|_| io::ErrorKind::StorageFull)?;
            self.1.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn the_sender_goes_on_while_the_output_is_stuck_and_learns_why_it_failed() {
        let (let_through, permits) = mpsc::channel();
        let mut gate = Gate(permits, Vec::new());
        let destination: Destination = Mutex::new(&mut gate);
        thread::scope(|scope| {
            let mut outbox = Outbox::open(scope, &destination);
            for part in ["one ", "", "two ", "three", "four"] {
                outbox.send(part.into()).unwrap();
            }
            assert!(outbox.wait(17, FOREVER).unwrap());
            assert!(!outbox.wait(16, Duration::ZERO).unwrap());
            (0..2).for_each(|_| let_through.send(()).unwrap());
            assert!(outbox.wait(9, FOREVER).unwrap());
            drop(let_through);
            assert_eq!(outbox.wait(0, FOREVER).unwrap_err().kind(), io::ErrorKind::StorageFull);
        });
        assert_eq!(gate.1, b"one two ");
    }
}
