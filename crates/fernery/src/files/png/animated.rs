//! An animated PNG, written a frame at a time.

use std::io::Write;
use std::path::Path;

use fernery_core::Plan;

use super::header::{encoder, failed};
use crate::error::Result;

/// The seconds for which the last frame stays before the animation starts again.
const LAST_FRAME_SECONDS: u16 = 3;

pub(crate) struct AnimationWriter<'a, W: Write> {
    writer: png::Writer<W>,
    /// What errors call the output.
    path: &'a Path,
    frames_left: u32,
}

impl<'a, W: Write> AnimationWriter<'a, W> {
    /// Starts a loop of so many `frames`, which carries the recipe of the `last`.
    pub fn new(out: W, path: &'a Path, last: &Plan, frames: u32, per_second: u16) -> Result<Self> {
        let mut encoder = encoder(out, path, last)?;
        encoder.set_compression(png::Compression::Fast);
        encoder.set_animated(frames, 0).map_err(failed(path))?;
        encoder.set_frame_delay(1, per_second).map_err(failed(path))?;
        let writer = encoder.write_header().map_err(failed(path))?;
        Ok(Self { writer, path, frames_left: frames })
    }

    /// Writes all the rows of the next frame.
    pub fn write_frame(&mut self, rows: &[u8]) -> Result<()> {
        self.frames_left -= 1;
        if self.frames_left == 0 {
            self.writer.set_frame_delay(LAST_FRAME_SECONDS, 1).map_err(failed(self.path))?;
        }
        self.writer.write_image_data(rows).map_err(failed(self.path))
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finish().map_err(failed(self.path))
    }
}
