//! Noticing that a picture is one flat colour, as its rows go by.

use fernery_core::ChannelType;

/// Two 8-bit levels this far apart may be one level, dithered.
const DITHER: u8 = 1;

/// Compares every pixel with the first. It stops at the first that differs, which in a real picture
/// is just below the margin, so it costs next to nothing.
pub(super) struct Flatness {
    channel_bytes: usize,
    pixel_bytes: usize,
    has_alpha: bool,
    first: Option<[u8; 4]>,
    is_flat: bool,
}

impl Flatness {
    pub fn new(channels: ChannelType, has_alpha: bool) -> Self {
        let channel_bytes = channels.bytes();
        let pixel_bytes = channel_bytes * (3 + usize::from(has_alpha));
        // Whoever takes floats has the numbers to judge for themselves.
        let is_flat = channels != ChannelType::F32;
        Self { channel_bytes, pixel_bytes, has_alpha, first: None, is_flat }
    }

    /// Looks at the next whole rows.
    pub fn add(&mut self, rows: &[u8]) {
        if !self.is_flat || rows.is_empty() {
            return;
        }
        let first = *self.first.insert(self.first.unwrap_or_else(|| self.levels(rows)));
        let is_like_first = |pixel: &[u8]| {
            self.levels(pixel)
                .iter()
                .zip(first)
                .all(|(level, other)| level.abs_diff(other) <= DITHER)
        };
        // A run of bytes that equals itself shifted by a pixel is one pixel over and over.
        let is_flat_run = |run: &[u8]| {
            if run[self.pixel_bytes..] == run[..run.len() - self.pixel_bytes] {
                return is_like_first(run);
            }
            run.chunks(self.pixel_bytes).all(is_like_first)
        };
        self.is_flat = rows.chunks(1024 * self.pixel_bytes).all(is_flat_run);
    }

    pub fn is_flat(&self) -> bool {
        self.is_flat
    }

    /// The high byte of each channel of the first pixel in `bytes`. An invisible pixel has no colour.
    fn levels(&self, bytes: &[u8]) -> [u8; 4] {
        let level = |channel: usize| bytes[channel * self.channel_bytes];
        let alpha = if self.has_alpha { level(3) } else { u8::MAX };
        if alpha <= DITHER { [0; 4] } else { [level(0), level(1), level(2), alpha] }
    }
}
