//! One walker, a step at a time.

use rand_xoshiro::Xoshiro128Plus;

use super::Odds;
use crate::random::{Noise, Seeder};
use crate::scene::{Affine, Map, Point, System};
use crate::variation::Transform;

/// flam3 gives up on a walker whose coordinate passes this.
pub(super) const BAD_VALUE: f32 = 1e10;

/// A point, and the map that put it there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The point, after the final map if there is one.
    pub point: Point,
    /// The index of the last map applied, counted from 0.
    pub map: usize,
}

/// A visit with its blended colour.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub visit: Visit,
    pub color: f64,
}

/// What a map does to a blended colour c: it becomes `keep` c + `add`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tint {
    pub keep: f64,
    pub add: f64,
}

impl Tint {
    pub const NONE: Self = Self { keep: 1.0, add: 0.0 };

    pub fn of_map(system: &System, index: usize) -> Self {
        Self::towards(system.color(index), system.maps()[index].color_speed)
    }

    /// A final map with no colour of its own leaves colours alone.
    pub fn of_final_map(system: &System) -> Self {
        let tint = |map: &Map| Some(Self::towards(map.color?, map.color_speed));
        system.final_map().and_then(tint).unwrap_or(Self::NONE)
    }

    fn towards(color: f64, speed: f64) -> Self {
        Self { keep: 1.0 - speed, add: speed * color }
    }

    pub fn apply(self, color: f64) -> f64 {
        self.keep * color + self.add
    }

    /// The tint of `inner` and then `self`.
    pub fn after(self, inner: Self) -> Self {
        Self { keep: self.keep * inner.keep, add: self.apply(inner.add) }
    }
}

/// Affine maps keep all of `f64`; variations are `f32`, as in every render.
enum Motion {
    Affine(Affine),
    Nonlinear(Transform),
}

impl Motion {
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
    maps: Vec<(Motion, Tint)>,
    /// The final map, and the probability that it is applied.
    lens: Option<(Motion, Tint, f32)>,
}

/// Where a walker is, and its random streams.
pub(super) struct Position {
    point: Point,
    color: f64,
    map: u32,
    choices: Xoshiro128Plus,
    streams: Vec<Xoshiro128Plus>,
}

impl Orbit {
    /// Each batch starts afresh.
    pub const BATCH: u64 = 1 << 22;

    pub fn new(system: &System) -> Self {
        let maps = system.maps().iter().enumerate();
        let lens = |map| (Motion::new(map), Tint::of_final_map(system), map.opacity as f32);
        Self {
            odds: Odds::new(system),
            maps: maps.map(|(i, map)| (Motion::new(map), Tint::of_map(system, i))).collect(),
            lens: system.final_map().map(lens),
        }
    }

    /// The steps of a walker from `start`, or from a random point, after `burn_in` unseen ones. A
    /// step that escapes is `None`, and the walker goes on from a random point.
    pub fn walker(
        &self,
        seeder: &mut Seeder,
        start: Option<Point>,
        burn_in: u32,
    ) -> impl Iterator<Item = Option<Step>> + use<'_> {
        let mut position = self.start(seeder, start);
        std::iter::repeat_with(move || self.step(&mut position)).skip(burn_in as usize)
    }

    pub(super) fn start(&self, seeder: &mut Seeder, start: Option<Point>) -> Position {
        let motions = self.maps.iter().map(|map| &map.0).chain(self.lens.iter().map(|l| &l.0));
        let mut choices = seeder.stream();
        Position {
            point: start.unwrap_or_else(|| random_point(&mut choices)),
            color: 0.5,
            map: self.odds.first(&mut choices),
            choices,
            streams: (0..motions.map(Motion::streams).max().unwrap_or(0))
                .map(|_| seeder.stream())
                .collect(),
        }
    }

    pub(super) fn step(&self, at: &mut Position) -> Option<Step> {
        let map = self.odds.after(at.map, &mut at.choices);
        let (motion, tint) = &self.maps[map as usize];
        at.color = tint.apply(at.color);
        let Some(point) = motion.apply(at.point, &mut at.streams) else {
            at.point = random_point(&mut at.choices);
            return None;
        };
        (at.point, at.map) = (point, map);
        let mut step = Step { visit: Visit { point, map: map as usize }, color: at.color };
        if let Some((motion, tint, chance)) = &self.lens
            && Noise::<f32>::uniform(&mut at.choices) < *chance
        {
            step.visit.point = motion.apply(point, &mut at.streams)?;
            step.color = tint.apply(step.color);
        }
        Some(step)
    }
}

fn random_point(stream: &mut Xoshiro128Plus) -> Point {
    let [x, y] = random_spot(stream);
    Point::new(x.into(), y.into())
}

/// Uniform in the square from -1 to 1, where flam3 starts a walker.
pub(super) fn random_spot(stream: &mut Xoshiro128Plus) -> [f32; 2] {
    [(); 2].map(|()| Noise::<f32>::uniform(stream) * 2.0 - 1.0)
}
