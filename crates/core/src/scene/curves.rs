//! Colour curves, which reshape the levels of the finished picture.

use crate::error::{Error, Result, check_range};
use crate::geometry::Point;

/// Curves from a level of the finished picture to the level that is shown, both from 0 to 1. Each
/// channel goes through the overall curve, and then through its own.
///
/// A curve is a list of points from left to right. Cubics join them smoothly, and the curve is level
/// beyond its ends. One without points changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curves {
    /// The curves that [`NAMES`](Self::NAMES) lists.
    pub points: [Vec<Point>; 4],
    /// Whether the background is laid under the picture afterwards, and so keeps its colour.
    pub spare_background: bool,
}

impl Curves {
    /// The names of the curves, in their order.
    pub const NAMES: [&str; 4] = ["overall", "red", "green", "blue"];

    /// The most points that a curve may have.
    pub const MAX_POINTS: usize = 1024;

    /// What becomes of a `level` of `channel`, which is 0 for red, 1 for green and 2 for blue.
    pub(crate) fn apply(&self, channel: usize, level: f64) -> f64 {
        height(&self.points[channel + 1], height(&self.points[0], level))
    }

    pub(super) fn validate(&self) -> Result<()> {
        for curve in &self.points {
            let most = Self::MAX_POINTS as f64;
            check_range("the number of points in a colour curve", curve.len() as f64, 0.0..=most)?;
            for coordinate in curve.iter().flat_map(|point| [point.x, point.y]) {
                check_range("a coordinate of a colour curve", coordinate, 0.0..=1.0)?;
            }
            if let Some(pair) = curve.windows(2).find(|pair| pair[1].x <= pair[0].x) {
                let allowed = format_args!("above the one before it, {}", pair[0].x);
                return Err(Error::invalid("an x of a colour curve", pair[1].x, allowed));
            }
        }
        Ok(())
    }
}

/// The height of `curve` at `x`, from 0 to 1.
///
/// Between two points it is the cubic with a given second derivative at each. That is 0 at the ends
/// of the curve. Elsewhere it follows from the change of slope at the point alone, so moving a point
/// bends only the curve near it.
fn height(curve: &[Point], x: f64) -> f64 {
    let next = curve.partition_point(|point| point.x <= x);
    if next == 0 || next == curve.len() {
        return curve.get(next.saturating_sub(1)).map_or(x, |end| end.y);
    }
    let slope = |from: Point, to: Point| (to.y - from.y) / (to.x - from.x);
    let bend = |index: usize| match index.checked_sub(1).and_then(|i| curve.get(i..i + 3)) {
        Some(&[before, at, after]) => {
            3.0 * (slope(at, after) - slope(before, at)) / (after.x - before.x)
        }
        _ => 0.0,
    };
    let (from, to) = (curve[next - 1], curve[next]);
    let width = to.x - from.x;
    let t = (x - from.x) / width;
    let sag = t * (1.0 - t) * ((2.0 - t) * bend(next - 1) + (1.0 + t) * bend(next));
    (from.y + t * (to.y - from.y) - sag * width * width / 6.0).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[[f64; 2]]) -> Vec<Point> {
        points.iter().map(|&[x, y]| Point::new(x, y)).collect()
    }

    #[test]
    fn a_curve_meets_its_points_and_is_level_beyond_them() {
        let points = curve(&[[0.1, 0.2], [0.3, 0.25], [0.4, 0.7], [0.9, 0.8]]);
        for point in &points {
            assert_eq!(height(&points, point.x), point.y);
        }
        assert_eq!([0.0, 1.0].map(|x| height(&points, x)), [0.2, 0.8]);
        assert_eq!(height(&[], 0.3), 0.3);
    }

    #[test]
    fn three_points_give_the_natural_cubic_spline() {
        // On its left half, that spline is 1.1 x − 0.4 x³.
        let points = curve(&[[0.0, 0.0], [0.5, 0.5], [1.0, 0.8]]);
        for x in [0.1, 0.25, 0.4] {
            assert!((height(&points, x) - (1.1 * x - 0.4 * x * x * x)).abs() < 1e-12);
        }
    }

    #[test]
    fn the_overall_curve_comes_first() {
        let mut curves = Curves::default();
        curves.points[0] = curve(&[[0.0, 0.0], [1.0, 0.5]]);
        curves.points[2] = curve(&[[0.0, 1.0], [1.0, 0.0]]);
        assert_eq!([0, 1, 2].map(|channel| curves.apply(channel, 0.5)), [0.25, 0.75, 0.25]);
    }
}
