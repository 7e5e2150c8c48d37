//! A system and a camera, in the tables that a pool of walkers reads.

use rand_xoshiro::Xoshiro128Plus;

use super::basin::Basin;
use super::finals::ChainedMap;
use super::grouping::Groups;
use super::paint::Painter;
use crate::game::{BAD_VALUE, ColorBlend, Odds, StepColor, Transform, random_start};
use crate::geometry::{Affine, Point};
use crate::grid::{ColorTable, Grid};
use crate::scene::{Map, Scene};
use crate::simd::{LANES, Real, Records, Table};
use crate::walk::map_record::{apply_affine, record};

/// The points that a walker plots after each start, as in flam3. In a system whose walkers are slow
/// to spread over the attractor, this number is part of the look.
pub(crate) const POINTS_PER_WALKER: u64 = 10_000;

/// A walker that gets a bad value this many times in a row has its random replacement plotted, so
/// that a system that always fails still comes to an end.
pub(crate) const MAX_TRIES: u8 = 5;

/// The final map.
pub(crate) struct FinalMap {
    pub transform: Transform,
    /// The `keep` and `add` of its colour blend.
    pub blend: [f32; 2],
    /// The probability that it is applied.
    pub chance: f32,
}

/// A system and a camera, ready for pools.
pub(crate) struct PoolWalk {
    pub odds: Odds,
    /// The [`record`] of each map. Only its colour blend is used if there are `transforms`.
    pub maps: Records,
    /// The maps, unless they are all affine.
    pub transforms: Option<Vec<Transform>>,
    /// The first colour-table entry of each map.
    pub first_entries: Table,
    pub final_map: Option<FinalMap>,
    /// The final maps, if there are several or the `final_map` would not do for their colours.
    pub chain: Vec<ChainedMap>,
    /// Whether each map wraps a walker's place in the palette, if any does.
    pub cycles: Option<Vec<bool>>,
    /// Whether each map decides if a walker is hidden, if any map or final map does.
    pub hides: Option<Vec<bool>>,
    pub painter: Option<Painter>,
    /// The camera's symmetry and projection, which come after the final map.
    pub camera_map: Option<Transform>,
    /// Whether the `camera_map` reads a walker's depth.
    pub shows_depth: bool,
    pub burn_in: u32,
    /// The index of the only map in use, if there is only one.
    pub lone_map: Option<usize>,
    /// Where walkers start, if not in flam3's square.
    pub basin: Option<Basin>,
    /// What sets a walker's colour after each step, if its map does not.
    pub step_color: Option<StepColor>,
    /// Whether any of the `transforms` needs a walker's depth and colour.
    pub uses_depth_or_color: bool,
    /// Whether a point that the final map throws out is plotted at a random place, as in flam3.
    /// Otherwise it misses the picture.
    pub replaces_bad_images: bool,
    /// How far the square of random starts reaches from the origin.
    start_range: f32,
    /// The greatest coordinate that is not a bad value.
    limit: f32,
    /// The view's centre, which is subtracted from a point before `to_cells` scales it. For points
    /// near the centre the subtraction is exact, so a zoom loses no more precision than it must.
    center: [f32; 2],
    to_cells: [f32; 6],
    /// The colour table's levels in all, and those between the colours 0 and 1.
    levels: f32,
    span: f32,
}

impl PoolWalk {
    /// The iterations of a full batch, which has 512 walkers.
    pub const BATCH: u64 = 512 * POINTS_PER_WALKER;

    pub fn new(scene: &Scene, grid: &Grid, color_table: &ColorTable, burn_in: u32) -> Self {
        let system = &scene.system;
        let (indices, affine) = (0..system.maps().len(), system.affine_maps());
        let affine_of = |index: usize| affine.as_ref().map_or(Affine::IDENTITY, |maps| maps[index]);
        let center = [grid.center.x as f32, grid.center.y as f32];
        let origin = grid.to_cells.apply(Point::new(center[0].into(), center[1].into()));
        let [a, b, c, d, ..] = grid.to_cells.coefficients();
        let blend = ColorBlend::of_final_map(system);
        // Unless the scene gave a burn-in, working one out has shown that an affine system
        // contracts. Its walkers cannot escape then, however far from the origin the attractor
        // lies.
        let contracts = affine.is_some() && scene.settings.burn_in.is_none();
        let transforms: Option<Vec<Transform>> = affine
            .is_none()
            .then(|| indices.clone().map(|index| Transform::of_map(system, index)).collect());
        let painter = Painter::new(scene, color_table);
        let finals = system.final_maps();
        let is_chain = finals.len() > 1
            || system.hides()
            || painter.is_some()
            || finals.iter().any(Map::cycles);
        let finals = finals.iter().filter(|map| map.opacity > 0.0);
        Self {
            chain: finals.clone().filter(|_| is_chain).map(ChainedMap::new).collect(),
            cycles: system.cycles().then(|| system.maps().iter().map(Map::cycles).collect()),
            hides: system.hides().then(|| system.maps().iter().map(Map::hides).collect()),
            painter,
            odds: Odds::new(system),
            maps: Records::new(
                indices.clone().map(|i| record(&affine_of(i), ColorBlend::of_map(system, i))),
            ),
            uses_depth_or_color: transforms.iter().flatten().any(Transform::uses_depth_or_color),
            transforms,
            first_entries: Table::new(indices.clone().map(|index| color_table.first(index))),
            final_map: finals.clone().find(|_| !is_chain).map(|map| FinalMap {
                transform: Transform::new(map),
                blend: [blend.keep as f32, blend.add as f32],
                chance: map.opacity as f32,
            }),
            camera_map: system.camera_map().map(Transform::new),
            shows_depth: system.shows_depth(),
            burn_in,
            lone_map: system.lone_map(),
            basin: None,
            step_color: None,
            replaces_bad_images: !system.uses_formulas(),
            start_range: scene.settings.start_range as f32,
            limit: if contracts { 1e30 } else { BAD_VALUE },
            center,
            to_cells: [a, b, c, d, origin.x, origin.y].map(|v| v as f32),
            levels: color_table.levels as f32,
            span: color_table.span as f32,
        }
    }

    /// Whether points go through the `chain`. To be painted or hidden they do even if it is empty.
    pub fn has_chain(&self) -> bool {
        !self.chain.is_empty() || self.painter.is_some() || self.hides.is_some()
    }

    /// The size of the pool for a batch of `iterations`.
    pub fn walkers(iterations: u64) -> usize {
        (iterations.div_ceil(POINTS_PER_WALKER) as usize).next_multiple_of(LANES)
    }

    /// The memory of a pool.
    pub fn pool_bytes(&self) -> u64 {
        let transforms = self.transforms.as_deref().unwrap_or_default();
        let groups = Groups::bytes(transforms.len(), Self::walkers(Self::BATCH));
        let all = transforms.iter().chain(self.final_map.iter().map(|last| &last.transform));
        let all = all.chain(self.chain.iter().map(|map| &map.transform)).chain(&self.camera_map);
        let registers = all.map(Transform::register_bytes).max().unwrap_or(0);
        groups * if self.uses_depth_or_color { 2 } else { 1 } + registers as u64
    }

    /// The x, y and depth of a walker that starts afresh.
    pub fn fresh_start(&self, stream: &mut Xoshiro128Plus) -> [f32; 3] {
        if let Some(basin) = &self.basin {
            return basin.start(stream);
        }
        let [x, y] = random_start(stream);
        [x * self.start_range, y * self.start_range, 0.0]
    }

    /// Whether a point is neither a NaN nor too far out.
    #[inline(always)]
    pub fn is_good<V: Real>(&self, x: V, y: V) -> V::Mask {
        x.abs().at_most(x.splat(self.limit)) & y.abs().at_most(x.splat(self.limit))
    }

    /// A point's column and row, and its colour's level.
    #[inline(always)]
    pub fn plot<V: Real>(&self, x: V, y: V, color: V) -> [V::Word; 3] {
        #[inline(always)]
        fn cell<V: Real>(at: V) -> V::Word {
            at.greater(at.splat(-1e9)).lesser(at.splat(1e9)).floor().to_int()
        }
        let (column, row) = apply_affine(&self.to_cells, x - self.center[0], y - self.center[1]);
        let level = (color * self.span).greater(x.splat(0.0)).lesser(x.splat(self.levels - 1.0));
        [cell(column), cell(row), level.to_int()]
    }
}
