//! One walker, a step at a time.
//!
//! This is the chaos game as it is usually written down. It is slow beside the tuned walkers, and
//! is used where the order of the points matters or where few are needed: to list an orbit, to draw
//! one from a given start, and to estimate the bounds of an attractor.

use rand_xoshiro::Xoshiro128Plus;

use super::color_blend::ColorBlend;
use super::odds::Odds;
use super::transform::Transform;
use super::visit::{ColoredVisit, Visit};
use crate::geometry::{Affine, Point};
use crate::random::{Noise, Seeder};
use crate::scene::{Map, System};

/// A coordinate beyond this is what flam3 calls a bad value: the walker has escaped, and starts
/// again from a random point.
pub(crate) const BAD_VALUE: f32 = 1e10;

/// What a map does to a single walker's point. An affine map keeps the precision of `f64`, and one
/// with variations works in `f32`, as it does in every render.
enum CompiledMap {
    Affine(Affine),
    Nonlinear(Transform),
}

impl CompiledMap {
    fn new(map: &Map) -> Self {
        map.as_affine().map_or_else(|| Self::Nonlinear(Transform::new(map)), Self::Affine)
    }

    fn streams(&self) -> usize {
        match self {
            Self::Affine(_) => 0,
            Self::Nonlinear(transform) => transform.streams(),
        }
    }

    /// The image of `point`, unless it has escaped.
    fn apply(&self, point: Point, streams: &mut [Xoshiro128Plus]) -> Option<Point> {
        let (image, limit) = match self {
            Self::Affine(affine) => (affine.apply(point), 1e30),
            Self::Nonlinear(transform) => {
                let streams = &mut streams[..transform.streams()];
                let [x, y] = transform.apply([point.x as f32, point.y as f32], streams);
                (Point::new(x.into(), y.into()), BAD_VALUE.into())
            }
        };
        (image.x.abs() <= limit && image.y.abs() <= limit).then_some(image)
    }
}

/// A system, ready for single walkers.
pub(crate) struct Orbit {
    odds: Odds,
    maps: Vec<(CompiledMap, ColorBlend)>,
    /// The final map, and the probability that it is applied.
    final_map: Option<(CompiledMap, ColorBlend, f32)>,
}

/// Where a walker is, and its random streams.
#[derive(Clone)]
pub(crate) struct Walker {
    point: Point,
    color: f64,
    /// The map that it last came through, on which the next choice depends if there is xaos.
    map: u32,
    /// The stream that chooses maps and fresh starts.
    choices: Xoshiro128Plus,
    /// A stream for each random variation of a map.
    streams: Vec<Xoshiro128Plus>,
}

impl Walker {
    /// Whether `other` is at the same point, and came there through the same map.
    pub fn is_with(&self, other: &Self) -> bool {
        self.point == other.point && self.map == other.map
    }

    /// A walker in the same place, with other random streams.
    pub fn reseeded(&self, seeder: &mut Seeder) -> Self {
        let streams = self.streams.iter().map(|_| seeder.stream()).collect();
        Self { choices: seeder.stream(), streams, ..*self }
    }
}

impl Orbit {
    /// The iterations in a batch. Each batch has a walker of its own, which starts afresh.
    pub const BATCH: u64 = 1 << 22;

    pub fn new(system: &System) -> Self {
        let maps = system.maps().iter().enumerate();
        let final_map =
            |map| (CompiledMap::new(map), ColorBlend::of_final_map(system), map.opacity as f32);
        Self {
            odds: Odds::new(system),
            maps: maps
                .map(|(i, map)| (CompiledMap::new(map), ColorBlend::of_map(system, i)))
                .collect(),
            final_map: system.final_map().map(final_map),
        }
    }

    /// The steps of a walker from `start`, or from a random point, after `burn_in` unseen ones. A
    /// step that escapes is `None`, and the walker goes on from a random point.
    pub fn walker(
        &self,
        seeder: &mut Seeder,
        start: Option<Point>,
        burn_in: u32,
    ) -> impl Iterator<Item = Option<ColoredVisit>> + use<'_> {
        let mut walker = self.start(seeder, start);
        std::iter::repeat_with(move || self.step(&mut walker)).skip(burn_in as usize)
    }

    /// A walker at `start`, or at a random point.
    pub fn start(&self, seeder: &mut Seeder, start: Option<Point>) -> Walker {
        let maps = self.maps.iter().map(|(compiled, _)| compiled);
        let final_map = self.final_map.iter().map(|(compiled, ..)| compiled);
        let most_streams = maps.chain(final_map).map(CompiledMap::streams).max().unwrap_or(0);
        let mut choices = seeder.stream();
        Walker {
            point: start.unwrap_or_else(|| random_point(&mut choices)),
            color: 0.5,
            map: self.odds.first(&mut choices),
            choices,
            streams: (0..most_streams).map(|_| seeder.stream()).collect(),
        }
    }

    /// Moves a walker through one map, and returns the point to plot unless it has escaped.
    pub fn step(&self, at: &mut Walker) -> Option<ColoredVisit> {
        let map = self.odds.after(at.map, &mut at.choices);
        let (compiled, blend) = &self.maps[map as usize];
        at.color = blend.apply(at.color);
        let Some(point) = compiled.apply(at.point, &mut at.streams) else {
            at.point = random_point(&mut at.choices);
            return None;
        };
        at.point = point;
        at.map = map;
        let mut step = ColoredVisit { visit: Visit { point, map: map as usize }, color: at.color };
        if let Some((compiled, blend, chance)) = &self.final_map
            && Noise::<f32>::uniform(&mut at.choices) < *chance
        {
            step.visit.point = compiled.apply(point, &mut at.streams)?;
            step.color = blend.apply(step.color);
        }
        Some(step)
    }
}

fn random_point(stream: &mut Xoshiro128Plus) -> Point {
    let [x, y] = random_start(stream);
    Point::new(x.into(), y.into())
}

/// A point drawn evenly from the square from -1 to 1, which is where flam3 starts a walker.
pub(crate) fn random_start(stream: &mut Xoshiro128Plus) -> [f32; 2] {
    [(); 2].map(|()| Noise::<f32>::uniform(stream) * 2.0 - 1.0)
}
