//! The colour behind each pixel.

use crate::scene::{Backdrop, Color, Look, Size};
use crate::simd::Real;

pub(super) enum Background {
    Plain([f32; 3]),
    Shaded {
        corners: [[f32; 3]; 4],
        /// How far the middle's colour is from the mean of the corners.
        bump: [f32; 3],
        /// One over the whole picture's width and height.
        per_pixel: [f32; 2],
    },
}

impl Background {
    pub fn new(look: &Look, size: Size) -> Self {
        let channels = |color: Color| color.channels().map(|channel| channel as f32);
        let Some(Backdrop { corners, center }) = look.backdrop else {
            return Self::Plain(channels(look.background));
        };
        let corners = corners.map(channels);
        let mean = |i: usize| corners.iter().map(|corner| corner[i]).sum::<f32>() / 4.0;
        Self::Shaded {
            corners,
            bump: std::array::from_fn(|i| center.map_or(0.0, |it| channels(it)[i] - mean(i))),
            per_pixel: [size.width, size.height].map(|side| 1.0 / side as f32),
        }
    }

    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Plain(_))
    }

    /// The colours at these `columns` of the whole picture's `row`, from 0 to 1.
    #[inline(always)]
    pub fn at<V: Real>(&self, columns: V, row: i32) -> [V; 3] {
        let mut color = [columns; 3];
        match *self {
            Self::Plain(plain) => {
                for (channel, value) in color.iter_mut().zip(plain) {
                    *channel = columns.splat(value);
                }
            }
            Self::Shaded { corners, bump, per_pixel } => {
                let (x, y) = ((columns + 0.5) * per_pixel[0], (row as f32 + 0.5) * per_pixel[1]);
                // Each quarter is then bilinear between its corner, two edges and the middle.
                let tent = ((x * 2.0 - 1.0).abs() - 1.0) * ((y * 2.0 - 1.0).abs() - 1.0);
                for (i, channel) in color.iter_mut().enumerate() {
                    let left = corners[0][i] + (corners[2][i] - corners[0][i]) * y;
                    let right = corners[1][i] + (corners[3][i] - corners[1][i]) * y;
                    *channel = x * (right - left) + left + tent * bump[i];
                }
            }
        }
        color
    }
}
