//! Colour curves, in the two spellings that flames have.
//!
//! Apophysis writes `curves`: four points with a weight each for the overall curve, and then the
//! same for red, green and blue. They control a Bézier curve. Fractorium took that attribute over,
//! but lets its curves pass through the points. It now also writes `overall_curve`, `red_curve` and
//! so on, which hold any number of points and take precedence.

use fernery_core::scene::{Curves, Point};

use super::element::{Attribute, Element};
use crate::formats::ParseError;

/// The attribute in which a written flame says that its curves spare the background.
pub const SPARE_BACKGROUND: &str = "fernery_curves_spare_background";

/// The pieces into which a Bézier curve is cut.
const BEZIER_STEPS: u32 = 32;

/// A control point's x, y and weight.
type Control = [f64; 3];

/// The colour curves of `flame`, unless they change nothing.
pub fn read(flame: &Element) -> Result<Option<Curves>, ParseError> {
    let named = Curves::NAMES.map(|name| flame.get(&format!("{name}_curve")));
    let mut curves = Curves::default();
    if let Some(all) = flame.get("curves").filter(|_| named.iter().any(Option::is_none)) {
        curves = joint(all, flame.conventions().curves_meet_points)?;
    }
    for (points, given) in curves.points.iter_mut().zip(named) {
        if let Some(given) = given {
            *points = single(given, flame)?;
        }
    }
    curves.spare_background |= flame.get(SPARE_BACKGROUND).is_some_and(|it| !it.is_off());
    Ok(curves.points.iter().any(|points| !points.is_empty()).then_some(curves))
}

/// The curves of the attribute `curves`.
fn joint(attribute: &Attribute, meet_points: bool) -> Result<Curves, ParseError> {
    let numbers = attribute.list()?;
    let mut curves = Curves::default();
    // Programs spell "no curves" in several ways, all of which have their points on the diagonal.
    if is_diagonal(&numbers, 3) {
        return Ok(curves);
    }
    if numbers.len() != 48 {
        return Err(
            attribute.invalid("48 numbers: x, y and weight of 4 points for each of 4 curves")
        );
    }
    let (controls, _) = numbers.as_chunks::<3>().0.as_chunks::<4>();
    for (points, controls) in curves.points.iter_mut().zip(controls) {
        if !meet_points {
            let fault = || attribute.invalid("curves whose weights are not negative, nor all 0");
            *points = bezier(controls).ok_or_else(fault)?;
        } else if !is_diagonal(controls.as_flattened(), 3) {
            *points = knots(controls.iter().map(|&[x, y, _]| [x, y]));
        }
    }
    curves.spare_background = !meet_points;
    Ok(curves)
}

/// The points of an attribute such as `red_curve`, or none if they change nothing.
fn single(attribute: &Attribute, flame: &Element) -> Result<Vec<Point>, ParseError> {
    let numbers = attribute.list()?;
    let (pairs, rest) = numbers.as_chunks::<2>();
    if !rest.is_empty() || pairs.len() > Curves::MAX_POINTS {
        let most = Curves::MAX_POINTS;
        return Err(attribute.invalid(format_args!("the x and y of at most {most} points")));
    }
    let points = knots(pairs.iter().copied());
    // A diagonal that stops short clips the levels beyond its ends, where a program has such curves.
    let is_ours = flame.get("version").is_some_and(|version| version.is("fernery"));
    let clips = (flame.conventions().curves_meet_points || is_ours)
        && matches!(points[..], [first, .., last] if first.x > 0.0 || last.x < 1.0);
    Ok(if is_diagonal(&numbers, 2) && !clips { Vec::new() } else { points })
}

/// Whether x equals y in each point of `numbers`, which takes `stride` of them.
fn is_diagonal(numbers: &[f64], stride: usize) -> bool {
    numbers.chunks(stride).all(|point| point.first() == point.get(1))
}

/// The points that a curve passes through, from left to right and within the unit square.
fn knots(given: impl Iterator<Item = [f64; 2]>) -> Vec<Point> {
    let within = |number: f64| number.clamp(0.0, 1.0) + 0.0;
    let mut points: Vec<Point> = given.map(|[x, y]| Point::new(within(x), within(y))).collect();
    // Apophysis parks an unused control point on a corner. It stands for a point of the diagonal.
    for (corner, inner) in [(0.0, 0.25), (1.0, 0.75)] {
        let mut parked = points.iter_mut().filter(|point| **point == Point::new(corner, corner));
        if let Some(second) = parked.nth(1) {
            *second = Point::new(inner, inner);
        }
    }
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points.dedup_by(|next, kept| next.x == kept.x);
    points
}

/// Points of the rational cubic Bézier curve with these `controls`.
///
/// Apophysis takes a level for the curve's parameter, and not for its x, which so has no effect. As
/// soon as one curve is edited, the three others therefore steepen the middle tones as well.
fn bezier(controls: &[Control; 4]) -> Option<Vec<Point>> {
    let weights = controls.map(|[.., weight]| weight);
    if weights.iter().any(|&weight| weight < 0.0) || weights == [0.0; 4] {
        return None;
    }
    let point = |step: u32| {
        let t = f64::from(step) / f64::from(BEZIER_STEPS);
        let s = 1.0 - t;
        let basis = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
        let shares: [f64; 4] = std::array::from_fn(|i| basis[i] * weights[i]);
        let sum: f64 = shares.iter().zip(controls).map(|(share, [_, y, _])| share * y).sum();
        // An end whose weight is 0 has no height, and continues its neighbour's.
        let y = sum / shares.iter().sum::<f64>();
        y.is_finite().then(|| Point::new(t, y.clamp(0.0, 1.0)))
    };
    Some((0..=BEZIER_STEPS).filter_map(point).collect())
}
