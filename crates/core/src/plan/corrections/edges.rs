//! Points on the edge of a view are inside it.
//!
//! A cell holds its top and left edges but not its bottom and right ones, and rounding can carry a
//! point over any of the four. That usually loses nothing, because a line has no share of the
//! points. But a Cantor set lies on one line, a fern's stem is one, and the points of a depth sit
//! on a lattice, and users give views whose edges are exactly there.
//!
//! So a [`Probe`] looks for points that lie on an edge, to within rounding. If there are some, and
//! the sampler does drop them, those edges are moved outwards by a small fraction of a cell.

use super::probe::Probe;
use crate::geometry::{Affine, Point, Rect};
use crate::grid::{ColorTable, Frame, Grid};
use crate::plan::sampler::SamplerBuilder;
use crate::scene::{Camera, Run, Scene, Size};
use crate::tone::Filters;
use crate::walk::cell_index;

/// Of a chaos game's points in view, the least share that counts as real mass on the edges. Any
/// fractal with a straight side has a few points within rounding of it.
const LEAST_SHARE: f64 = 0.002;

/// The run that measures what a sampler drops. Its noise is well below [`LEAST_SHARE`].
const TRIAL: Run = Run { seed: 0, iterations: 1 << 20 };

const F32_EPSILON: f64 = f32::EPSILON as f64;

/// The camera that keeps the points on the view's edges, if the scene's own would drop some.
pub(super) fn corrected(
    scene: &Scene,
    builder: &SamplerBuilder,
    frame: &Frame,
    size: Size,
) -> Option<Camera> {
    let Scene { system, camera, settings, .. } = scene;
    if camera.center.is_none() && camera.frame.is_none() && camera.zoom <= 1.0 {
        return None;
    }
    let margin = Filters::new(scene).margin();
    let grid_of = |frame: &Frame| {
        Grid::new(&frame.fitted(size), size, settings.supersample, None, margin).ok()
    };
    let (grid, color_table) = (grid_of(frame)?, ColorTable::new(scene));
    let probe = Probe::new(scene, builder, &grid, &color_table)?;
    let is_affine = system.affine_maps().is_some() && system.affine_final_map().is_some();
    let edges = Edges::new(scene, &grid, &probe, is_affine);

    let points = probe.points();
    let in_view = points.iter().filter(|&&point| edges.enclose(point)).count() as f64;
    let on_edges: Vec<Point> = points.iter().copied().filter(|&point| edges.carry(point)).collect();
    let corrected = edges.widened(frame.spelled_out(camera), frame, &grid, &on_edges)?;
    let is_wrong = match probe {
        Probe::Plotted(_) => {
            let is_kept =
                |p: &Point| edges.cells.contains(cell_index(p.x) as i32, cell_index(p.y) as i32);
            let dropped = on_edges.iter().filter(|point| !is_kept(point)).count() as f64;
            // In `f64` no point is on an edge by chance, so each one counts.
            dropped > if is_affine { 0.0 } else { LEAST_SHARE * in_view }
        }
        Probe::Pieces(_) | Probe::Pool(_) => {
            let share = on_edges.len() as f64 / in_view;
            if on_edges.len() < 4 || share < LEAST_SHARE {
                return None;
            }
            // Whether the tuned walkers drop those points hangs on their rounding, so they are run.
            let mass = |grid: &Grid| {
                let sampler = builder.game(&[TRIAL], grid, &color_table, &mut Vec::new()).ok()?;
                sampler.mass_in(edges.cells)
            };
            let wider = Frame::new(&corrected, |turn| builder.bounds(turn)).ok()?;
            let (before, after) = (mass(&grid)?, mass(&grid_of(&wider)?)?);
            after - before > after * (share / 16.0).max(LEAST_SHARE / 2.0)
        }
    };
    is_wrong.then_some(corrected)
}

/// The four edges of a picture. Lengths are in cells, and each array has x and then y.
struct Edges {
    cells: Rect,
    sides: [f64; 2],
    /// How far rounding may have put a probe's point from the edge that it is really on.
    tolerance: f64,
    /// How far an edge must move to be clear of the walkers' rounding.
    steps: [f64; 2],
}

impl Edges {
    /// The probe of a system that `is_affine` is exact to `f64`, and that of any other to `f32`.
    fn new(scene: &Scene, grid: &Grid, probe: &Probe, is_affine: bool) -> Self {
        let cells = grid.region_cells();
        let sides = [cells.width() as f64, cells.height() as f64];
        let center = grid.center.x.abs().max(grid.center.y.abs());
        let in_view = center * grid.scale + sides[0].max(sides[1]) / 2.0;
        let on_the_way = in_view.max(scene.system.largest_shift() * grid.scale);

        // A step must clear the rounding of a piece's cells, which grows with its width, and that
        // of walkers in `f32`, which grows with their coordinates. It is always too small to see.
        let walks_in_f32 = !is_affine || matches!(probe, Probe::Pool(_));
        let least = if walks_in_f32 { (32.0 * F32_EPSILON * on_the_way).min(0.25) } else { 0.0 };
        let steps = sides.map(|side| (side / 262_144.0).min(1.0 / 128.0).max(least));
        let epsilon = if is_affine { 64.0 * f64::EPSILON } else { 8.0 * F32_EPSILON };
        let tolerance = (epsilon * on_the_way).min(steps[0].min(steps[1]) / 2.0);
        Self { cells, sides, tolerance, steps }
    }

    /// Whether `point` is inside the picture or on its edge.
    fn enclose(&self, point: Point) -> bool {
        let is_within =
            |at: f64, side: f64| (-self.tolerance..=side + self.tolerance).contains(&at);
        is_within(point.x, self.sides[0]) && is_within(point.y, self.sides[1])
    }

    /// Along each axis, whether `point` is in line with the first edge and with the second.
    fn in_line(&self, point: Point) -> [[bool; 2]; 2] {
        let along =
            |at: f64, side: f64| [0.0, side].map(|edge| (at - edge).abs() <= self.tolerance);
        [along(point.x, self.sides[0]), along(point.y, self.sides[1])]
    }

    /// Whether `point` is on an edge.
    fn carry(&self, point: Point) -> bool {
        self.enclose(point) && self.in_line(point).as_flattened().contains(&true)
    }

    /// `camera` with each edge that has any of the `points` moved outwards, unless there are none.
    /// The view is shifted where that is enough, so that its scale stays exactly as it was given.
    fn widened(
        &self,
        camera: Camera,
        frame: &Frame,
        grid: &Grid,
        points: &[Point],
    ) -> Option<Camera> {
        if points.is_empty() {
            return None;
        }
        let (mut shift, mut growth) = ([0.0; 2], 0.0_f64);
        for (axis, (step, side)) in self.steps.into_iter().zip(self.sides).enumerate() {
            let has_points = |edge: usize| points.iter().any(|&p| self.in_line(p)[axis][edge]);
            match (has_points(0), has_points(1)) {
                (true, true) => growth = growth.max(2.0 * step / side),
                (true, false) => shift[axis] = -step / grid.scale,
                (false, true) => shift[axis] = step / grid.scale,
                (false, false) => {}
            }
        }
        // The turn is a rotation or a reflection, so its transpose undoes it.
        let Affine { a, b, c, d, .. } = frame.turn;
        let to_plane = Affine::new([a, c, b, d, frame.center.x, frame.center.y]);
        Some(Camera {
            center: Some(to_plane.apply(Point::new(shift[0], shift[1]))),
            frame: camera.frame.map(|sides| sides.map(|side| side * (1.0 + growth))),
            ..camera
        })
    }
}
