//! A convex polygon that is certain to hold the attractor of contracting affine maps.
//!
//! A piece's hits are counted with no clipping, so its rectangle must be a true bound and not an
//! estimate. The bound comes from one fact: a shape that holds its own image under every map also
//! holds the attractor. A large enough disc is such a shape. The polygon around the images of such
//! a shape is a smaller one, so repeating that step closes in on the attractor's convex hull.
//!
//! The polygon's sides have fixed directions, so it is described by each side's distance from the
//! origin, and the bounds of its image under any affine map are a few dot products.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use crate::geometry::{Affine, Bounds, Point};
use crate::scene::System;

const SIDES: usize = 32;

/// The polygon and the maps, in coordinates of the attractor's own. In those it lies within about 1
/// of the origin, and the origin is one of its points. That keeps `f32` walkers accurate however
/// large, small or far away the attractor is in the plane.
pub(crate) struct Hull {
    pub to_plane: Affine,
    /// The maps in use, in these coordinates, each with its index in the system.
    pub maps: Vec<(usize, Affine)>,
    /// The corners. The polygon has been grown by the most that rounding can carry an `f32` walker
    /// off the attractor.
    xs: [f64; SIDES],
    ys: [f64; SIDES],
}

/// A word of maps in a queue that yields the greatest `rank` first.
struct Ranked {
    rank: f64,
    map: Affine,
    length: u32,
}

impl Hull {
    /// The hull of `system`, unless it is nonlinear or some long words of its maps do not contract.
    /// Xaos only removes points, so it is ignored.
    pub fn new(system: &System) -> Option<Self> {
        let all = system.affine_maps()?;
        let maps: Vec<Affine> = system.maps_in_use().map(|index| all[index]).collect();
        let words = contracting_words(&maps)?;
        let anchor = words.iter().min()?.map.fixed_point()?;

        // The disc of this radius about the anchor holds its own image under every word.
        let escape = |word: &Ranked| word.map.apply(anchor).distance(anchor) / (1.0 - word.rank);
        let radius = words.iter().map(escape).fold(0.0, f64::max);
        let localise = |map: &Affine| {
            let moved = map.apply(anchor);
            let shift = |by: f64| if radius > 0.0 { by / radius } else { 0.0 };
            Affine { e: shift(moved.x - anchor.x), f: shift(moved.y - anchor.y), ..*map }
        };
        let mut hull = Self {
            to_plane: Affine::new([radius, 0.0, 0.0, radius, anchor.x, anchor.y]),
            maps: system.maps_in_use().zip(maps.iter().map(localise)).collect(),
            xs: [0.0; SIDES],
            ys: [0.0; SIDES],
        };
        let local: Vec<Affine> = words.iter().map(|word| localise(&word.map)).collect();
        // Each step rounds a walker's place, and later steps shrink that error only gradually. This
        // is how many steps' errors can pile up.
        let errors = words.iter().map(|word| f64::from(word.length) / (1.0 - word.rank));
        hull.shrink(&local, errors.fold(1.0, f64::max) / f64::from(1 << 21));
        radius.is_finite().then_some(hull)
    }

    /// Replaces the polygon by the one around its images until it stops changing. Every round holds
    /// the attractor, so stopping early is safe. `slack` is relative to the attractor's size.
    fn shrink(&mut self, words: &[Affine], slack: f64) {
        let normals: [Point; SIDES] = std::array::from_fn(|side| {
            let (sin, cos) = libm::sincos(TAU * side as f64 / SIDES as f64);
            Point::new(cos, sin)
        });
        let size = |distances: &[f64; SIDES]| distances.iter().copied().fold(0.0, f64::max);
        let mut distances = [1.0; SIDES];
        for _ in 0..(100_000 / words.len()).min(2000) {
            self.set_sides(&normals, &distances);
            let before = distances;
            distances = normals.map(|normal| {
                words.iter().map(|word| self.reach(word, normal)).fold(f64::MIN, f64::max)
            });
            let settled = 1e-4 * size(&distances);
            if before.iter().zip(distances).all(|(before, now)| (before - now).abs() <= settled) {
                break;
            }
        }
        let slack = slack * size(&distances);
        self.set_sides(&normals, &distances.map(|distance| distance + slack));
    }

    /// Puts each corner where two neighbouring sides cross.
    fn set_sides(&mut self, normals: &[Point; SIDES], distances: &[f64; SIDES]) {
        for side in 0..SIDES {
            let next = (side + 1) % SIDES;
            let (m, n) = (normals[side], normals[next]);
            let sine = m.x * n.y - m.y * n.x;
            self.xs[side] = (distances[side] * n.y - distances[next] * m.y) / sine;
            self.ys[side] = (distances[next] * m.x - distances[side] * n.x) / sine;
        }
    }

    /// The least and the greatest of a x + b y over the polygon.
    fn range(&self, a: f64, b: f64) -> [f64; 2] {
        // Four running extremes, and comparisons that ignore NaN, let this vectorise.
        let (mut least, mut most) = ([f64::MAX; 4], [f64::MIN; 4]);
        for (xs, ys) in self.xs.as_chunks::<4>().0.iter().zip(self.ys.as_chunks::<4>().0) {
            for i in 0..4 {
                let value = a * xs[i] + b * ys[i];
                least[i] = if value < least[i] { value } else { least[i] };
                most[i] = if value > most[i] { value } else { most[i] };
            }
        }
        [least.into_iter().fold(f64::MAX, f64::min), most.into_iter().fold(f64::MIN, f64::max)]
    }

    /// How far the polygon's image under `map` reaches along `normal`.
    fn reach(&self, map: &Affine, normal: Point) -> f64 {
        let along = |x, y| normal.dot(Point::new(x, y));
        self.range(along(map.a, map.c), along(map.b, map.d))[1] + along(map.e, map.f)
    }

    /// A rectangle that holds the attractor's image under `map`.
    pub fn bounds(&self, map: &Affine) -> Bounds {
        let ([left, right], [low, high]) = (self.range(map.a, map.b), self.range(map.c, map.d));
        Bounds {
            min: Point::new(left + map.e, low + map.f),
            max: Point::new(right + map.e, high + map.f),
        }
    }

    /// Like [`Self::bounds`], but tightened by splitting whichever word reaches furthest.
    pub fn tight_bounds(&self, map: &Affine) -> Bounds {
        let reach = |x: f64, y: f64| {
            let rank =
                |map: Affine| Ranked { rank: self.reach(&map, Point::new(x, y)), map, length: 0 };
            let mut queue = BinaryHeap::from([rank(*map)]);
            let mut best = f64::MAX;
            for _ in 0..(1024 / self.maps.len()).max(2) {
                let Some(word) = queue.pop() else { break };
                best = best.min(word.rank);
                queue.extend(self.maps.iter().map(|(_, inner)| rank(word.map.after(inner))));
            }
            best
        };
        Bounds {
            min: Point::new(0.0 - reach(-1.0, 0.0), 0.0 - reach(0.0, -1.0)),
            max: Point::new(reach(1.0, 0.0), reach(0.0, 1.0)),
        }
    }
}

/// A set of words that has the same attractor as `maps`, and in which every word contracts. The
/// word that contracts least is replaced by its children until all contract by half, or there are a
/// thousand. This takes in maps that stretch in one direction but shrink when they are repeated.
fn contracting_words(maps: &[Affine]) -> Option<Vec<Ranked>> {
    let word = |map: Affine, length| Ranked { rank: map.contraction(), map, length };
    let mut words: BinaryHeap<Ranked> = maps.iter().map(|&map| word(map, 1)).collect();
    for _ in 0..1024 / maps.len() {
        if !(0.5 + 1e-9..1e6).contains(&words.peek()?.rank) {
            break;
        }
        let outer = words.pop()?;
        words.extend(maps.iter().map(|inner| word(outer.map.after(inner), outer.length + 1)));
    }
    // A polygon around a disc is 0.5% larger than the disc, and the words must undo that.
    (words.peek()?.rank < 0.99).then(|| words.into_vec())
}

/// Ties are broken by the coefficients, so that no result depends on how a heap is implemented.
impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        let bits = |word: &Self| (word.map.coefficients().map(f64::to_bits), word.length);
        self.rank.total_cmp(&other.rank).then_with(|| bits(self).cmp(&bits(other)))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}
