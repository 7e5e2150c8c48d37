//! Choosing where a scene's points come from.

use super::cut::cut;
use super::{Batches, Grid, Inks};
use crate::attractor::{Hull, burn_in, color_forgetting, turned_bounds};
use crate::error::brief;
use crate::random::Seeder;
use crate::scene::{Affine, Bounds, Point, Run, Samples, Scene};
use crate::walk::{Orbit, PieceWalk, PoolWalk, Source, Words};
use crate::warning::Warning;
use crate::{Error, Result};

/// Pieces are placed in `f64`, to 2⁻⁵³ of the coordinates; a cell must be 64 times that.
const FINEST_PIECE_CELL: f64 = 1.0 / (1u64 << 47) as f64;

/// What is known of a scene before it has a grid.
pub(super) struct Survey<'a> {
    scene: &'a Scene,
    hull: Option<Hull>,
    burn_in: u32,
}

/// A source of points, and its batches.
pub(crate) struct Sampler {
    pub source: Source,
    pub batches: Batches,
    /// The share of the whole measure that one point stands for.
    pub point_mass: f64,
    /// The points that the batches make.
    pub points: u64,
}

/// Where a depth's words start: by default on the attractor, at the first map's fixed point.
pub(crate) fn depth_start(scene: &Scene) -> Point {
    let system = &scene.system;
    let fixed = || system.maps_in_use().find_map(|i| system.maps()[i].as_affine()?.fixed_point());
    scene.settings.start.or_else(fixed).unwrap_or_default()
}

impl<'a> Survey<'a> {
    pub fn new(scene: &'a Scene) -> Result<Self> {
        let burn_in = match (scene.settings.burn_in, scene.settings.samples) {
            (_, Some(Samples::Depth(_))) => 0,
            (Some(steps), _) => steps,
            (None, _) => burn_in(&scene.system)?,
        };
        Ok(Self { scene, hull: Hull::new(&scene.system), burn_in })
    }

    /// The bounds of all that the scene draws, after `turn`.
    pub fn bounds(&self, turn: &Affine) -> Result<Bounds> {
        let Scene { system, settings, .. } = self.scene;
        let mut points = Vec::new();
        if let Some(Samples::Depth(depth)) = settings.samples {
            let words = Words::new(system, depth, depth_start(self.scene))?;
            let groups = words.numbered() / words.group_size();
            for group in (0..64).map(|i| (groups - 1) * i / 63 * words.group_size()) {
                points.extend(words.group(group).iter().map(|visit| visit.point));
            }
        } else if let Some(start) = settings.start {
            let orbit = Orbit::new(system);
            let walker =
                orbit.walker(&mut Seeder::new(settings.seed, [0, 0]), Some(start), self.burn_in);
            points.extend(walker.take(64).flatten().map(|step| step.visit.point));
        }
        let mut points: Vec<Point> = points.into_iter().map(|point| turn.apply(point)).collect();
        // The words of a system with no attractor can still be drawn.
        let settled = burn_in(system).ok().or(settings.burn_in);
        if let Some(burn_in) = settled {
            let attractor = turned_bounds(system, self.hull.as_ref(), burn_in, turn);
            points.extend([attractor.min, attractor.max]);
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
        let (points, run) = (words.count(), Run { seed: 0, iterations: words.numbered() });
        let source = Source::Words { words: words.into(), to_cells: grid.to_cells };
        let batches = Batches::new(&[1.0], &[run], source.batch_size());
        Ok(Sampler { source, batches, point_mass: 1.0 / points as f64, points })
    }

    /// The chaos game. What the user should know is added to `warnings`.
    pub fn game(
        &self,
        runs: &[Run],
        grid: &Grid,
        inks: &Inks,
        warnings: &mut Vec<Warning>,
    ) -> Result<Sampler> {
        let source = if let Some(start) = self.scene.settings.start {
            let orbit = Orbit::new(&self.scene.system).into();
            Source::Orbit { orbit, start, burn_in: self.burn_in, to_cells: grid.to_cells }
        } else if let Some(walk) = self.pieces(grid, inks, warnings)? {
            Source::Pieces(walk.into())
        } else {
            Source::Pool(PoolWalk::new(self.scene, grid, inks, self.burn_in).into())
        };
        let in_f32 = matches!(source, Source::Pool(_)) || self.scene.system.affine_maps().is_none();
        if in_f32 {
            self.check_f32(grid, warnings)?;
        }
        let masses: Vec<f64> = source
            .pieces()
            .map_or(vec![1.0], |pieces| pieces.iter().map(|piece| piece.mass).collect());
        let points = runs.iter().map(|run| run.iterations).sum();
        Ok(Sampler {
            batches: Batches::new(&masses, runs, source.batch_size()),
            source,
            point_mass: masses.iter().sum::<f64>() / points as f64,
            points,
        })
    }

    /// The walk in pieces, if the system allows one.
    fn pieces(
        &self,
        grid: &Grid,
        inks: &Inks,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<PieceWalk>> {
        let system = &self.scene.system;
        let (Some(hull), Some(lens), None, Ok(settling)) =
            (&self.hull, system.affine_lens(), system.xaos(), burn_in(system))
        else {
            return Ok(None);
        };
        // A piece's walkers start on the attractor, and need only lose their start to 2⁻²⁰.
        let mut burn_in = settling / 3;
        if inks.levels > 1 {
            match color_forgetting(system) {
                Some(share) if share >= 0.01 => burn_in = burn_in.max((12.0 / share) as u32),
                _ => return Ok(None),
            }
        }
        let whole = hull.bounds(&lens.after(&hull.to_plane));
        let finest = whole.magnitude() * FINEST_PIECE_CELL;
        if 1.0 / grid.scale < finest {
            return Err(too_deep(grid, finest, "f64"));
        }
        let mut cut = cut(system, hull, &lens, grid, inks);
        if cut.is_sampled {
            warnings.push(Warning::OverlapSampled);
        }
        if cut.pieces.is_empty() {
            cut.pieces.push(crate::walk::Piece::NOWHERE);
        }
        Ok(Some(PieceWalk::new(system, hull, cut.pieces, burn_in)))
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
        let shifts = self.scene.system.maps().iter().flat_map(|m| [m.affine, m.post]);
        let on_the_way = shifts.flat_map(|map| [map.e.abs(), map.f.abs()]).fold(in_view, f64::max);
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
