//! JWildfire's curves, which animate a number or shape a channel of the mixer.
//!
//! A curve is spread over many attributes that share a name: `NAME_point_count`, `NAME_x0`,
//! `NAME_y0`, `NAME_enabled` and so on. Its points control a spline in both x and y, which is level
//! beyond its ends.

use std::collections::{BTreeMap, HashSet};

use fernery_core::scene::Point;

use crate::formats::ParseError;
use crate::formats::flame::element::{Attribute, Element};

/// The endings of a curve's attributes, less the numbers of its points.
const PARTS: &str = "_enabled _interpolation _point_count _parent_curve _x _y _locked \
                     _selected_idx _view_xmin _view_xmax _view_ymin _view_ymax";

/// The attributes of one curve, by their endings.
#[derive(Default)]
pub struct Curve<'a>(BTreeMap<String, Attribute<'a>>);

/// Curves by their names, in lower case.
pub type Curves<'a> = BTreeMap<String, Curve<'a>>;

/// Takes the attributes of every curve out of `element`.
pub fn take<'a>(element: &mut Element<'a>) -> Curves<'a> {
    let keys = element.attributes.iter().map(|attribute| &attribute.key);
    let names: HashSet<String> =
        keys.filter_map(|key| key.strip_suffix("_point_count")).map(String::from).collect();
    let mut curves = Curves::new();
    for attribute in std::mem::take(&mut element.attributes) {
        let stem = attribute.key.trim_end_matches(|c: char| c.is_ascii_digit());
        let name = PARTS.split(' ').find_map(|part| stem.strip_suffix(part));
        match name.filter(|&name| names.contains(name)) {
            Some(name) => {
                let part = attribute.key[name.len() + 1..].into();
                curves.entry(name.into()).or_default().0.insert(part, attribute);
            }
            None => element.attributes.push(attribute),
        }
    }
    curves
}

impl<'a> Curve<'a> {
    /// The attribute that switches it on, if it is on.
    pub fn switch(&self) -> Option<&Attribute<'a>> {
        self.0.get("enabled").filter(|enabled| enabled.is("true"))
    }

    /// The name of the curve that is added to this one.
    pub fn parent(&self) -> Option<String> {
        self.0.get("parent_curve").map(|name| name.value.to_ascii_lowercase())
    }

    /// The spline as at most `most` points from left to right, to be joined by straight lines.
    pub fn outline(&self, most: usize) -> Result<Vec<Point>, ParseError> {
        const FINEST: usize = 32;
        let controls = self.controls(most)?;
        let steps = ((most - 1) / controls.len().max(1)).clamp(1, FINEST);
        let mut points = match self.0.get("interpolation") {
            _ if controls.len() < 3 => controls,
            Some(kind) if kind.is("linear") => controls,
            Some(kind) if kind.is("bezier") => sampled(&controls, steps, 1, quadratic),
            Some(kind) if !kind.is("spline") => {
                return Err(kind.invalid("SPLINE, BEZIER or LINEAR"));
            }
            _ => sampled(&controls, steps, 0, catmull_rom),
        };
        // Between points that are unevenly spaced, a spline may turn back on itself.
        points.dedup_by(|next, kept| next.x <= kept.x);
        Ok(points)
    }

    fn controls(&self, most: usize) -> Result<Vec<Point>, ParseError> {
        let Some(stated) = self.0.get("point_count") else { return Ok(Vec::new()) };
        let count: usize = stated.integer()?;
        if count > most {
            return Err(stated.invalid(format_args!("at most {most}")));
        }
        let coordinate = |axis: char, index: usize| match self.0.get(&format!("{axis}{index}")) {
            Some(given) => given.number(),
            None => Err(stated.invalid("the number of points that the curve has")),
        };
        (0..count).map(|i| Ok(Point::new(coordinate('x', i)?, coordinate('y', i)?))).collect()
    }
}

/// The weights of the control points before, at, after and two after the `index` of a segment,
/// at the share `t` of its way. `last` is the index of the last point.
type Basis = fn(index: usize, last: usize, t: f64) -> [f64; 4];

/// `steps` points of each segment from the `first` on, and the end.
fn sampled(controls: &[Point], steps: usize, first: usize, basis: Basis) -> Vec<Point> {
    let last = controls.len() - 1;
    let at = |index: usize, step: usize| {
        let weights = basis(index, last, step as f64 / steps as f64);
        let near = [index.saturating_sub(1), index, index + 1, last.min(index + 2)];
        let sum = |part: fn(Point) -> f64| {
            near.iter().zip(weights).map(|(&i, w)| w * part(controls[i])).sum()
        };
        Point::new(sum(|point| point.x), sum(|point| point.y))
    };
    let points = (first..last).flat_map(|index| (0..steps).map(move |step| at(index, step)));
    points.chain([controls[last]]).collect()
}

/// The cubic that passes through each point, parallel to the line between its neighbours.
fn catmull_rom(_: usize, _: usize, t: f64) -> [f64; 4] {
    let s = 1.0 - t;
    let inner = |t: f64| 1.0 + t * t * (1.5 * t - 2.5);
    [-0.5 * t * s * s, inner(t), inner(s), -0.5 * t * t * s]
}

/// The parabola that a point pulls on, from halfway to one neighbour to halfway to the other. It
/// goes all the way to a neighbour that is an end.
fn quadratic(index: usize, last: usize, t: f64) -> [f64; 4] {
    let reach = |is_end: bool| if is_end { 1.0 } else { 0.5 };
    let before = reach(index == 1) * (1.0 - t) * (1.0 - t);
    let after = reach(index + 1 == last) * t * t;
    [before, 1.0 - before - after, after, 0.0]
}

/// The height of an `outline` at `x`. One without points is 0.
pub fn height(outline: &[Point], x: f64) -> f64 {
    let (before, after) = outline.split_at(outline.partition_point(|point| point.x <= x));
    match (before.last(), after.first()) {
        (Some(from), Some(to)) => from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x),
        (from, to) => from.or(to).map_or(0.0, |end| end.y),
    }
}
