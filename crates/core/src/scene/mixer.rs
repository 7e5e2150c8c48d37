//! Changing the mean colour of each cell, before it is filtered and toned.

use crate::error::{Error, Result, check_range};
use crate::geometry::Point;

/// What becomes of a cell's mean colour. Each curve is a list of points from left to right, which
/// are joined by straight lines and continued level. A curve without points is 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mixer {
    /// The colour is scaled, so that its luma follows this curve.
    Luma(Vec<Point>),
    /// Channel `i` becomes the sum over `j` of curve `[i][j]` at channel `j`.
    Channels(Box<[[Vec<Point>; 3]; 3]>),
}

/// The brightness of a colour, by the weights of ITU-R BT.601.
pub(crate) const LUMA: [f32; 3] = [0.299, 0.587, 0.114];

impl Mixer {
    /// The most points that a curve may have.
    pub const MAX_POINTS: usize = 1024;

    /// The names of the channels, in their order.
    pub const CHANNELS: [&str; 3] = ["red", "green", "blue"];

    /// The mixed `color`.
    pub(crate) fn apply(&self, color: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Luma(curve) => {
                let luma: f64 = color.iter().zip(LUMA).map(|(c, share)| c * f64::from(share)).sum();
                let gain = if luma > 0.0 { height(curve, luma) / luma } else { 0.0 };
                color.map(|channel| channel * gain)
            }
            Self::Channels(rows) => rows
                .each_ref()
                .map(|row| row.iter().zip(color).map(|(curve, at)| height(curve, at)).sum()),
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let curves = match self {
            Self::Luma(curve) => std::slice::from_ref(curve),
            Self::Channels(rows) => rows.as_flattened(),
        };
        for curve in curves {
            let most = Self::MAX_POINTS as f64;
            check_range("the number of points in a mixer's curve", curve.len() as f64, 0.0..=most)?;
            for coordinate in curve.iter().flat_map(|point| [point.x, point.y]) {
                check_range("a coordinate of a mixer's curve", coordinate, -1e6..=1e6)?;
            }
            if let Some(pair) = curve.windows(2).find(|pair| pair[1].x <= pair[0].x) {
                let allowed = format_args!("above the one before it, {}", pair[0].x);
                return Err(Error::invalid("an x of a mixer's curve", pair[1].x, allowed));
            }
        }
        Ok(())
    }
}

fn height(curve: &[Point], x: f64) -> f64 {
    let (before, after) = curve.split_at(curve.partition_point(|point| point.x <= x));
    match (before.last(), after.first()) {
        (Some(from), Some(to)) => from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x),
        (from, to) => from.or(to).map_or(0.0, |end| end.y),
    }
}
