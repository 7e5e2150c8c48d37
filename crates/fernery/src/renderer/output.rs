//! The output of a render, as its sink sees it: an outbox with a limit on memory, whose waits are
//! timed and can be cancelled.

use std::path::Path;
use std::time::Duration;

use super::meter::{Meter, timed};
use super::progress::Stage;
use crate::error::{Error, Result};
use crate::files::outbox::Outbox;

/// How often the monitor is asked whether to go on waiting.
const PATIENCE: Duration = Duration::from_millis(50);

pub(super) struct Output<'a, 'd> {
    pub outbox: Outbox<'a, 'd>,
    /// What errors call it.
    pub path: &'a Path,
    /// The most bytes of parts that may be in hand or unwritten.
    pub memory: u64,
}

impl Output<'_, '_> {
    /// Hands on the next `parts` of the file, without waiting for them to be written.
    pub fn send(&mut self, parts: impl IntoIterator<Item = Vec<u8>>) -> Result<()> {
        let sent = parts.into_iter().try_for_each(|part| self.outbox.send(part));
        sent.map_err(Error::writing(self.path))
    }

    /// Writes a file's header and waits for that, so that an output that takes nothing fails before
    /// any work is done.
    pub fn begin(&mut self, header: Vec<u8>) -> Result<()> {
        self.send([header])?;
        while !self.outbox.wait(0, PATIENCE).map_err(Error::writing(self.path))? {}
        Ok(())
    }

    /// Waits until there is memory for new parts of so many `bytes`, or nothing is left to write.
    pub fn make_room(&mut self, bytes: u64, meter: &mut Meter) -> Result<()> {
        let mut wait = || self.outbox.wait(self.memory.saturating_sub(bytes), PATIENCE);
        while !timed(&mut meter.timings.output_wait, &mut wait)
            .map_err(Error::writing(self.path))?
        {
            meter.tell_finishing(Stage::Writing)?;
        }
        Ok(())
    }

    /// Waits until everything is written.
    pub fn drain(&mut self, meter: &mut Meter) -> Result<()> {
        self.make_room(self.memory, meter)
    }
}
