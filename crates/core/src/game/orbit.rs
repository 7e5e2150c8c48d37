//! One walker, a step at a time.
//!
//! This is the chaos game as it is usually written down. It is slow beside the tuned walkers, and
//! is used where the order of the points matters or where few are needed: to list an orbit, to draw
//! one from a given start, and to estimate the bounds of an attractor.

use rand_xoshiro::Xoshiro128Plus;

use super::color_blend::ColorBlend;
use super::hiding::unveiled;
use super::odds::Odds;
use super::step_color::StepColor;
use super::transform::Transform;
use super::visit::{ColoredVisit, Visit};
use crate::geometry::{Affine, Point};
use crate::random::{Noise, Seeder};
use crate::scene::{Map, System};

/// A coordinate beyond this is what flam3 calls a bad value: the walker has escaped, and starts
/// again from a random point.
pub(crate) const BAD_VALUE: f32 = 1e10;

/// What a map does to a single walker. Affine maps and formulas keep the precision of `f64`, and
/// built-in variations work in `f32`, as they do in every render.
enum CompiledMap {
    Affine(Affine),
    Nonlinear(Transform),
}

impl CompiledMap {
    fn new(map: &Map, transform: impl FnOnce() -> Transform) -> Self {
        map.as_affine().map_or_else(|| Self::Nonlinear(transform()), Self::Affine)
    }

    fn streams(&self) -> usize {
        match self {
            Self::Affine(_) => 0,
            Self::Nonlinear(transform) => transform.streams(),
        }
    }

    /// The new place and colour of a walker, unless it has escaped.
    fn apply(
        &self,
        [x, y, depth]: [f64; 3],
        color: f64,
        streams: &mut [Xoshiro128Plus],
    ) -> Option<([f64; 3], f64)> {
        let ([x, y, depth, color], limit) = match self {
            Self::Affine(affine) => {
                let image = affine.apply(Point::new(x, y));
                ([image.x, image.y, depth, color], 1e30)
            }
            Self::Nonlinear(transform) => {
                (transform.apply([x, y, depth, color], streams), BAD_VALUE.into())
            }
        };
        (x.abs() <= limit && y.abs() <= limit).then_some(([x, y, depth], color))
    }
}

/// A system, ready for single walkers.
pub(crate) struct Orbit {
    odds: Odds,
    maps: Vec<(CompiledMap, ColorBlend)>,
    /// Each final map, and the probability that it is applied.
    final_maps: Vec<(CompiledMap, ColorBlend, f32)>,
    camera_map: Option<CompiledMap>,
    step_color: Option<StepColor>,
    /// Whether each map decides if a walker is hidden, and then each final map.
    hides: Vec<bool>,
}

/// Where a walker is, and its random streams.
#[derive(Clone)]
pub(crate) struct Walker {
    /// Its x, y and depth.
    pub place: [f64; 3],
    color: f64,
    /// Whether a variation has hidden it.
    hidden: bool,
    /// The map that it last came through, on which the next choice depends if there is xaos.
    map: u32,
    /// The stream that chooses maps and fresh starts.
    choices: Xoshiro128Plus,
    /// A stream for each random variation of a map.
    streams: Vec<Xoshiro128Plus>,
}

impl Walker {
    pub fn point(&self) -> Point {
        Point::new(self.place[0], self.place[1])
    }

    /// Whether `other` is at the same point, and came there through the same map.
    pub fn is_with(&self, other: &Self) -> bool {
        self.place == other.place && self.map == other.map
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
        let compiled = |(index, map)| {
            let compiled = CompiledMap::new(map, || Transform::of_map(system, index));
            (compiled, ColorBlend::of_map(system, index))
        };
        let final_map = |map| {
            let compiled = CompiledMap::new(map, || Transform::new(map));
            (compiled, ColorBlend::of_final(map), map.opacity as f32)
        };
        Self {
            odds: Odds::new(system),
            maps: system.maps().iter().enumerate().map(compiled).collect(),
            final_maps: system.final_maps().iter().map(final_map).collect(),
            camera_map: system
                .camera_map()
                .map(|map| CompiledMap::new(map, || Transform::new(map))),
            step_color: None,
            hides: system.maps().iter().chain(system.final_maps()).map(Map::hides).collect(),
        }
    }

    /// Makes each step set the walker's colour, if there is a `step_color`.
    pub fn with_step_color(self, step_color: Option<StepColor>) -> Self {
        Self { step_color, ..self }
    }

    /// Whether the map at `index` draws random numbers.
    pub fn is_random(&self, index: usize) -> bool {
        self.maps[index].0.streams() > 0
    }

    /// Whether the map at `index` is worked out in `f64` from end to end.
    pub fn is_exact(&self, index: usize) -> bool {
        match &self.maps[index].0 {
            CompiledMap::Affine(_) => true,
            CompiledMap::Nonlinear(transform) => transform.is_all_formulas(),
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
        let final_map = self.final_maps.iter().map(|(compiled, ..)| compiled);
        let all = maps.chain(final_map).chain(&self.camera_map);
        let most_streams = all.map(CompiledMap::streams).max().unwrap_or(0);
        let mut choices = seeder.stream();
        Walker {
            place: start.map_or_else(|| random_place(&mut choices), |Point { x, y }| [x, y, 0.0]),
            color: 0.5,
            hidden: false,
            map: self.odds.first(&mut choices),
            choices,
            streams: (0..most_streams).map(|_| seeder.stream()).collect(),
        }
    }

    /// Moves a walker through one map, and returns the point to plot unless it has escaped.
    pub fn step(&self, at: &mut Walker) -> Option<ColoredVisit> {
        if self.advance(at) { self.view(at) } else { None }
    }

    /// Moves a walker through one map. If it escapes, it is put at a random point and the result is
    /// false.
    #[inline]
    pub fn advance(&self, at: &mut Walker) -> bool {
        let map = self.odds.after(at.map, &mut at.choices);
        let (compiled, blend) = &self.maps[map as usize];
        at.color = blend.apply(at.color);
        let Some((place, color)) = compiled.apply(at.place, at.color, &mut at.streams) else {
            at.place = random_place(&mut at.choices);
            return false;
        };
        let moved = |axis: usize| (place[axis] - at.place[axis]) as f32;
        at.color = self.step_color.map_or(color, |rule| rule.of(moved(0), moved(1)).into());
        if self.hides[map as usize] {
            (at.color, at.hidden) = parted(at.color);
        }
        at.place = place;
        at.map = map;
        true
    }

    /// The walker as the final map and the camera show it, unless one of them throws it out or it
    /// is hidden.
    #[inline]
    pub fn view(&self, at: &mut Walker) -> Option<ColoredVisit> {
        let (mut place, mut color, mut hidden) = (at.place, at.color, at.hidden);
        for ((compiled, blend, chance), &hides) in
            self.final_maps.iter().zip(&self.hides[self.maps.len()..])
        {
            if Noise::<f32>::uniform(&mut at.choices) < *chance {
                (place, color) = compiled.apply(place, blend.apply(color), &mut at.streams)?;
                if hides {
                    (color, hidden) = parted(color);
                }
            }
        }
        if let Some(compiled) = &self.camera_map {
            (place, color) = compiled.apply(place, color, &mut at.streams)?;
        }
        let point = Point::new(place[0], place[1]);
        (!hidden).then_some(ColoredVisit {
            visit: Visit { point, depth: place[2], map: at.map as usize },
            color,
        })
    }
}

/// The colour and the hiding of a walker that a hiding map has given `color`.
fn parted(color: f64) -> (f64, bool) {
    let (color, hidden) = unveiled(color as f32);
    (color.into(), hidden)
}

fn random_place(stream: &mut Xoshiro128Plus) -> [f64; 3] {
    let [x, y] = random_start(stream);
    [x.into(), y.into(), 0.0]
}

/// A point drawn evenly from the square from -1 to 1, which is where flam3 starts a walker.
pub(crate) fn random_start(stream: &mut Xoshiro128Plus) -> [f32; 2] {
    [(); 2].map(|()| Noise::<f32>::uniform(stream) * 2.0 - 1.0)
}
