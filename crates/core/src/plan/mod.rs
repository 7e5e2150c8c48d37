//! The plan: everything about a picture that is settled before the first batch runs.
//!
//! A band, a region or a shard never sees the whole histogram, so nothing that shapes the picture
//! may be read from it. The view, the size, the batches and the exposure are all worked out here
//! from the scene alone, with fixed seeds, and are the same wherever the scene is planned.

pub(crate) mod budget;
mod corrections;
mod pilot;
mod recipe;
mod repeats;
mod sampler;
mod stages;
mod statistics;

use std::fmt;

use sampler::SamplerBuilder;

use crate::error::{Error, Result};
use crate::game::degenerate_variations;
use crate::geometry::{Bounds, Point};
use crate::grid::{ColorTable, Frame, Grid, Shard};
use crate::histogram::{Layout, Strip};
use crate::scene::{Camera, Samples, Scene, Settings, Size, Tone};
use crate::tone::{Exposure, Filters};
use crate::walk::Sampler;
use crate::warning::Warning;

/// A scene with its view, size, exposure and batches settled. It takes a few milliseconds to make,
/// and is the same on every machine.
pub struct Plan {
    scene: Scene,
    size: Size,
    view: Bounds,
    grid: Grid,
    layout: Layout,
    color_table: ColorTable,
    sampler: Sampler,
    /// Only the automatic tone curve has one.
    exposure: Option<Exposure>,
    diagnostics: Vec<Warning>,
    /// The text of each of the `diagnostics`.
    warnings: Vec<String>,
}

impl Plan {
    /// Plans `scene`, or says why it cannot be drawn.
    pub fn new(scene: &Scene) -> Result<Self> {
        scene.validate()?;
        let scene = &scene.clone().viewed()?;
        let builder = SamplerBuilder::new(scene)?;
        let frame = Frame::new(&scene.camera, |turn| builder.bounds(turn))?;
        let size = scene.settings.size.unwrap_or_else(|| frame.default_size());
        let states_sampler = scene.settings.sampler.is_some();
        let scene = recipe::settled(scene, size)?;
        if !states_sampler
            && let Some(corrected) = corrections::corrected(&scene, &builder, &frame, size)
        {
            // The corrected scene states its sampler, so it is planned as it stands.
            return Self::new(&corrected);
        }
        let frame = frame.fitted(size);
        let Settings { supersample, region, samples, .. } = scene.settings;

        let grid = Grid::new(&frame, size, supersample, region, Filters::new(&scene).margin())?;
        let color_table = ColorTable::new(&scene);
        let mut diagnostics = degenerate_variations(&scene.system);
        diagnostics.extend(builder.statistics.warnings.iter().cloned());
        let sampler = match samples {
            Some(Samples::Depth(depth)) => builder.words(depth, u64::MAX, &grid)?,
            _ => builder.game(&scene.settings.runs(), &grid, &color_table, &mut diagnostics)?,
        };
        diagnostics.extend(repeats::warning(&scene, &sampler));
        let exposure = match scene.look.tone {
            Tone::Auto => Some(pilot::measure(&scene, &builder, &frame, size)?),
            Tone::Flam3(_) => None,
        };
        let (view, layout) = (frame.view(), Layout::new(grid.window));
        let warnings = diagnostics.iter().map(Warning::to_string).collect();
        Ok(Self {
            scene: Scene { system: scene.system.unviewed(), ..scene },
            size,
            view,
            grid,
            layout,
            color_table,
            sampler,
            exposure,
            diagnostics,
            warnings,
        })
    }

    /// The recipe: the scene with its size, iterations and sampler version filled in.
    ///
    /// If the scene stated no sampler version and would have been drawn wrongly, the recipe also
    /// has the camera or the colours that put it right.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The size of the whole picture.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The size of what is rendered: the scene's region, or the whole picture.
    pub fn output_size(&self) -> Size {
        Size::new(self.grid.region.width() as u32, self.grid.region.height() as u32)
    }

    /// The bytes in one row of what is rendered.
    pub fn row_bytes(&self) -> usize {
        self.grid.region.width() * self.scene.look.pixel_bytes()
    }

    /// The rectangle that the whole picture shows, before the camera turns it about its centre.
    pub fn view(&self) -> Bounds {
        self.view
    }

    /// Where `point` falls, in pixels from the top left corner of the whole picture. With a 3D camera,
    /// it must have been [projected](Camera::project).
    pub fn to_pixels(&self, point: Point) -> Point {
        let (cell, cells) = (self.grid.to_cells.apply(point), f64::from(self.grid.supersample));
        Point::new(cell.x / cells, cell.y / cells)
    }

    /// The points of the whole picture: iterations, or words of a depth.
    pub fn iterations(&self) -> u64 {
        self.sampler.points
    }

    /// The points of one shard.
    pub fn iterations_in(&self, shard: Shard) -> u64 {
        if shard == Shard::WHOLE {
            return self.iterations();
        }
        let indices = (shard.next_from(0)..self.batches()).step_by(shard.count() as usize);
        indices.map(|index| self.sampler.batches.get(index).iterations).sum()
    }

    /// The number of batches, which bounds how many threads or shards can share the work.
    pub fn batches(&self) -> u64 {
        self.sampler.batches.len()
    }

    /// The number of pieces, if the attractor is drawn in pieces: the fastest way.
    pub fn pieces(&self) -> Option<usize> {
        self.sampler.source.pieces().map(<[_]>::len)
    }

    /// What the user should know about this picture.
    pub fn diagnostics(&self) -> &[Warning] {
        &self.diagnostics
    }

    /// The text of the [`diagnostics`](Self::diagnostics), a line each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of strips in the histogram.
    pub fn strips(&self) -> usize {
        self.layout.strips()
    }

    /// The memory of the whole histogram in bytes, if every part of it is hit.
    pub fn histogram_bytes(&self) -> u64 {
        self.layout.strip_bytes() * self.strips() as u64
    }

    /// The strip at `index`, with no hits: for stored tiles to be added to.
    pub fn blank_strip(&self, index: usize) -> Strip {
        self.layout.blank_strip(index)
    }

    /// Checks that this plan has the same histogram as `other`, so that only tone mapping differs.
    pub fn check_same_histogram(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (&self.scene, &other.scene);
        let walk =
            |s: &Settings| (s.runs(), s.samples, s.start, s.burn_in, s.start_range, s.sampler);
        let optics = |camera: &Camera| (camera.projection, camera.symmetry);
        let step_coloring =
            |scene: &Scene| Some(scene.look.coloring).filter(|it| it.follows_step());
        let difference = if ours.system != theirs.system || ours.layers != theirs.layers {
            "the maps"
        } else if optics(&ours.camera) != optics(&theirs.camera) {
            "the camera's projection or symmetry"
        } else if walk(&ours.settings) != walk(&theirs.settings) {
            "the iterations or the seed"
        } else if self.color_table != other.color_table
            || step_coloring(ours) != step_coloring(theirs)
        {
            "the colours of the hits"
        } else if self.grid != other.grid {
            "the cells that the histogram covers"
        } else {
            return Ok(());
        };
        Err(Error::NeedsIterations(difference.into()))
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.grid
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn color_table(&self) -> &ColorTable {
        &self.color_table
    }

    pub(crate) fn sampler(&self) -> &Sampler {
        &self.sampler
    }

    pub(crate) fn exposure(&self) -> Option<Exposure> {
        self.exposure
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Plan").field("scene", &self.scene).finish_non_exhaustive()
    }
}
