//! Choosing where a scene's points come from.
//!
//! A depth is drawn from its words, and a scene with a start by a single walker. Any other is drawn
//! in pieces if its maps allow that, since that is fastest, and otherwise by a pool. This is also
//! where a zoom that the chosen arithmetic cannot resolve is refused. A scene with layers has a pool
//! for each.

use super::statistics::OrbitStatistics;
use crate::attractor::{Hull, burn_in, mean_color_speed, turned_bounds};
use crate::error::{Error, Result, brief};
use crate::game::{Orbit, Words, depth_start};
use crate::geometry::{Affine, Bounds, Point};
use crate::grid::{ColorTable, Grid};
use crate::random::Seeder;
use crate::scene::{Run, Samples, Scene};
use crate::walk::piece::{Piece, PieceWalk, subdivide};
use crate::walk::pool::{Basin, PoolWalk};
use crate::walk::{Sampler, Source};
use crate::warning::Warning;

/// Pieces are placed in `f64`, to 2⁻⁵³ of the coordinates; a cell must be 64 times that.
const FINEST_PIECE_CELL: f64 = 1.0 / (1u64 << 47) as f64;

/// What is known of a scene before it has a grid. It gives the bounds to frame, and then a sampler
/// for each grid: that of the picture, and that of the pilot.
pub(super) struct SamplerBuilder<'a> {
    scene: &'a Scene,
    pub hull: Option<Hull>,
    /// The unplotted steps of a walker that starts off the attractor.
    pub burn_in: u32,
    pub statistics: OrbitStatistics,
}

impl<'a> SamplerBuilder<'a> {
    pub fn new(scene: &'a Scene) -> Result<Self> {
        let is_depth = matches!(scene.settings.samples, Some(Samples::Depth(_)));
        if let Some(part) =
            scene.pool_only_part().filter(|_| is_depth || scene.settings.start.is_some())
        {
            let given = if is_depth { "a depth" } else { "one walker from a start" };
            let allowed = format_args!("the game of many walkers, for a scene with {part}");
            return Err(Error::invalid("the sampling", given, allowed));
        }
        let burn_in = match (scene.settings.burn_in, scene.settings.samples) {
            (_, Some(Samples::Depth(_))) => 0,
            (Some(steps), _) => steps,
            (None, _) => burn_in(&scene.system)?,
        };
        let statistics = OrbitStatistics::new(scene, burn_in)?;
        Ok(Self { scene, hull: Hull::new(&scene.system), burn_in, statistics })
    }

    /// The bounds of all that the scene draws, after `turn`.
    pub fn bounds(&self, turn: &Affine) -> Result<Bounds> {
        let Scene { system, settings, .. } = self.scene;
        let mut points = Vec::new();
        if let Some(Samples::Depth(depth)) = settings.samples {
            points = Words::new(system, depth, depth_start(self.scene))?.sample();
        } else if let Some(start) = settings.start {
            let orbit = Orbit::new(system);
            let walker =
                orbit.walker(&mut Seeder::new(settings.seed, [0, 0]), Some(start), self.burn_in);
            points.extend(walker.take(64).flatten().map(|step| step.visit.point));
        }
        let mut points: Vec<Point> = points.into_iter().map(|point| turn.apply(point)).collect();
        // The words of a system with no attractor can still be drawn.
        let settled = burn_in(system).ok().or(settings.burn_in);
        if let Some(attractor) = self.statistics.orbit_bounds(turn) {
            points.extend([attractor.min, attractor.max]);
        } else if let Some(burn_in) = settled {
            let attractor = turned_bounds(system, self.hull.as_ref(), burn_in, turn);
            points.extend([attractor.min, attractor.max]);
        }
        for layer in &self.scene.layers {
            let scene = self.scene.of_layer(layer).viewed()?;
            let bounds = SamplerBuilder::new(&scene)?.bounds(&turn.after(&layer.placement))?;
            points.extend([bounds.min, bounds.max]);
        }
        let bounds = Bounds::around(points);
        if !(0.0..=1e30).contains(&bounds.magnitude()) {
            return Err(Error::Diverges("its points pass 1e30".into()));
        }
        Ok(bounds)
    }

    /// Every word of the scene's depth or, if those are more than `most`, of a lesser depth.
    pub fn words(&self, depth: u32, most: u64, grid: &Grid) -> Result<Sampler> {
        let (system, start) = (&self.scene.system, depth_start(self.scene));
        let words =
            Words::new(system, Words::new(system, depth, start)?.depth_within(most), start)?;
        Ok(Sampler::of_words(words, grid.to_cells))
    }

    /// The chaos game. What the user should know is added to `warnings`.
    pub fn game(
        &self,
        runs: &[Run],
        grid: &Grid,
        color_table: &ColorTable,
        warnings: &mut Vec<Warning>,
    ) -> Result<Sampler> {
        let source = if let Some(start) = self.single_start(runs)? {
            let orbit =
                Orbit::new(&self.scene.system).with_step_color(self.statistics.step_color).into();
            Source::Orbit { orbit, start, burn_in: self.burn_in, to_cells: grid.to_cells }
        } else if let Some(walk) = self.pieces(grid, color_table, warnings)? {
            Source::Pieces(walk.into())
        } else {
            Source::Pool(self.pools(grid, color_table)?)
        };
        let in_f32 = matches!(source, Source::Pool(_)) || self.scene.system.affine_maps().is_none();
        if in_f32 {
            self.check_f32(grid, warnings)?;
        }
        Ok(Sampler::new(source, runs))
    }

    /// The start of a single walker, if one is to make all the points.
    fn single_start(&self, runs: &[Run]) -> Result<Option<Point>> {
        let is_single = |run: &Run| self.scene.has_single_walker(run.iterations);
        if runs.iter().all(is_single) {
            return Ok(self.scene.settings.start);
        }
        match runs.iter().find(|run| is_single(run)) {
            Some(run) => {
                let allowed = "enough for many walkers, as in the other runs from this start";
                Err(Error::invalid("the length of a run", run.iterations, allowed))
            }
            None => Ok(None),
        }
    }

    fn pools(&self, grid: &Grid, color_table: &ColorTable) -> Result<Vec<PoolWalk>> {
        let mut walks = vec![self.pool(grid, color_table)];
        for (layer, color_table) in self.scene.layers.iter().zip(&color_table.layers) {
            let scene = self.scene.of_layer(layer).viewed()?;
            let grid = Grid { to_cells: grid.to_cells.after(&layer.placement), ..*grid };
            walks.push(SamplerBuilder::new(&scene)?.pool(&grid, color_table));
        }
        Ok(walks)
    }

    fn pool(&self, grid: &Grid, color_table: &ColorTable) -> PoolWalk {
        let mut walk = PoolWalk::new(self.scene, grid, color_table, self.burn_in);
        walk.step_color = self.statistics.step_color;
        if let Some(dynamics) = &self.statistics.dynamics {
            walk.basin = Some(Basin::new(dynamics));
            walk.burn_in = self.scene.settings.burn_in.unwrap_or(dynamics.burn_in());
        }
        walk
    }

    /// The walk in pieces, if the system allows one.
    fn pieces(
        &self,
        grid: &Grid,
        color_table: &ColorTable,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<PieceWalk>> {
        let system = &self.scene.system;
        let (Some(hull), Some(final_map), None, Ok(settling)) =
            (&self.hull, system.affine_final_map(), system.xaos(), burn_in(system))
        else {
            return Ok(None);
        };
        if self.statistics.step_color.is_some() || self.scene.pool_only_part().is_some() {
            return Ok(None);
        }
        // The full burn-in shrinks distances by 2⁻⁶⁰. A piece's walkers start on the attractor and
        // need only spread over it, for which 2⁻²⁰ is enough. A blended colour must be forgotten
        // too.
        let mut burn_in = settling / 3;
        if color_table.levels > 1 {
            match mean_color_speed(system) {
                Some(share) if share >= 0.01 => burn_in = burn_in.max((12.0 / share) as u32),
                _ => return Ok(None),
            }
        }
        let whole = hull.bounds(&final_map.after(&hull.to_plane));
        let finest = whole.magnitude() * FINEST_PIECE_CELL;
        if 1.0 / grid.scale < finest {
            return Err(too_deep(grid, finest, "f64"));
        }
        let mut subdivision = subdivide(system, hull, &final_map, grid, color_table);
        if subdivision.is_sampled {
            warnings.push(Warning::OverlapSampled);
        }
        if subdivision.pieces.is_empty() {
            subdivision.pieces.push(Piece::NOWHERE);
        }
        Ok(Some(PieceWalk::new(system, hull, subdivision.pieces, burn_in)))
    }

    /// Refuses a view in which the spacing of `f32` numbers would show as a grid.
    fn check_f32(&self, grid: &Grid, warnings: &mut Vec<Warning>) -> Result<()> {
        let radius = grid.extent.width().max(grid.extent.height()) as f64 / 2.0 / grid.scale;
        let in_view = grid.center.x.abs().max(grid.center.y.abs()) + radius;
        let spacing = |magnitude: f64| magnitude * f64::from(f32::EPSILON);
        if 1.0 / grid.scale < spacing(in_view) {
            return Err(too_deep(grid, spacing(in_view), "f32, which this system is walked in,"));
        }
        // Even near the origin, a point carries the rounding of the sums that put it there.
        let on_the_way = in_view.max(self.scene.system.largest_shift());
        if 1.0 / grid.scale < 16.0 * spacing(on_the_way) {
            warnings.push(Warning::NearF32Limit);
        }
        Ok(())
    }
}

fn too_deep(grid: &Grid, finest: f64, precision: &str) -> Error {
    let excess = brief((finest * grid.scale * 10.0).ceil() / 10.0);
    Error::TooDeep(format!(
        "a cell would be {:.1e} units wide, but {precision} resolves only {finest:.1e} here; zoom out \
         {excess} times, or use fewer pixels",
        1.0 / grid.scale
    ))
}
