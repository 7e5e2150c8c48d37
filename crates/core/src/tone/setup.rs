//! What tone mapping needs to know besides the histogram.

use super::exposure::Exposure;
use crate::grid::{ColorTable, Grid};
use crate::scene::{BitDepth, Scene, Size};

/// How one channel of a pixel is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChannelType {
    /// One byte, dithered.
    U8,
    /// Two bytes, with the high byte first, as PNG has them.
    U16,
    /// An `f32` from 0 to 1, in the machine's byte order. It is the same sRGB level or alpha that
    /// the other types hold, before dithering or rounding.
    F32,
}

impl ChannelType {
    /// The bytes in one channel.
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::F32 => 4,
        }
    }

    pub(crate) fn of(bits: BitDepth) -> Self {
        match bits {
            BitDepth::Eight => Self::U8,
            BitDepth::Sixteen => Self::U16,
        }
    }
}

/// How to read a histogram's sums, and what to make of them.
pub(crate) struct ToneSetup<'a> {
    /// Gives the look, the kind of samples, and the seed of the dither.
    pub scene: &'a Scene,
    pub grid: &'a Grid,
    /// The table that the hits were coloured from, which sets the units of the sums.
    pub color_table: &'a ColorTable,
    /// The share of the whole measure that one hit stands for.
    pub point_mass: f64,
    /// Only the automatic tone curve has one.
    pub exposure: Option<Exposure>,
    pub channels: ChannelType,
}

impl ToneSetup<'_> {
    /// The size of the whole picture. Its margin is alike on all sides.
    pub fn size(&self) -> Size {
        let Grid { extent, supersample, .. } = *self.grid;
        let pixels = |start: i32, end: i32| ((start + end) / supersample) as u32;
        Size::new(pixels(extent.left, extent.right), pixels(extent.top, extent.bottom))
    }

    /// The bytes in one pixel: three channels, and alpha if the look is transparent.
    pub fn pixel_bytes(&self) -> usize {
        (3 + usize::from(self.scene.look.transparent)) * self.channels.bytes()
    }
}
