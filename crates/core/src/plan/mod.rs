//! The plan: everything about a picture that is settled before the first batch runs.

mod batches;
mod cut;
mod exposure;
mod grid;
mod inks;
mod sampler;
mod stages;

use std::fmt;

pub(crate) use batches::{Batch, Batches};
pub(crate) use exposure::Exposure;
pub(crate) use grid::{Apron, Grid};
pub(crate) use inks::{Inks, mixing_space};
pub(crate) use sampler::{Sampler, depth_start};

use crate::histogram::{Layout, Strip};
use crate::scene::{Bounds, Point, Run, Samples, Scene, Settings, Size, Tone, check_iterations};
use crate::sweep::Budget;
use crate::tone::Filters;
use crate::warning::Warning;
use crate::{Error, Machine, Result, Shard};
use grid::Frame;
use sampler::Survey;

/// A scene with its view, size, exposure and batches settled. It takes a few milliseconds to make,
/// and is the same on every machine.
pub struct Plan {
    scene: Scene,
    size: Size,
    view: Bounds,
    grid: Grid,
    layout: Layout,
    inks: Inks,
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
        let survey = Survey::new(scene)?;
        let frame = Frame::new(&scene.camera, |turn| survey.bounds(turn))?;
        let size = scene.settings.size.unwrap_or_else(|| frame.default_size());
        let frame = frame.fitted(size);
        let scene = settled(scene, size)?;
        let Settings { supersample, region, samples, .. } = scene.settings;

        let grid = Grid::new(&frame, size, supersample, region, Filters::new(&scene).apron())?;
        let (inks, mut diagnostics) = (Inks::new(&scene), Vec::new());
        let sampler = match samples {
            Some(Samples::Depth(depth)) => survey.words(depth, u64::MAX, &grid)?,
            _ => survey.game(&scene.settings.runs(), &grid, &inks, &mut diagnostics)?,
        };
        let exposure = match scene.look.tone {
            Tone::Auto => Some(exposure::measure(&scene, &survey, &frame, size)?),
            Tone::Flam3(_) => None,
        };
        let (view, layout) = (frame.view(), Layout::new(grid.window));
        let warnings = diagnostics.iter().map(Warning::to_string).collect();
        Ok(Self { scene, size, view, grid, layout, inks, sampler, exposure, diagnostics, warnings })
    }

    /// The recipe: the scene with its size, iterations and sampler version filled in.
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

    /// Where `point` falls, in pixels from the top left corner of the whole picture.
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

    /// How many strips to hand to a [`ToneMapper`](crate::ToneMapper) at a time, unless this plan
    /// cannot fit the machine's memory.
    pub fn strips_at_once(&self, machine: &Machine) -> Result<usize> {
        Ok(Budget::new(self, machine)?.step)
    }

    /// The strip at `index`, with no hits: for stored tiles to be added to.
    pub fn blank_strip(&self, index: usize) -> Strip {
        self.layout.blank_strip(index)
    }

    /// Checks that this plan has the same histogram as `other`, so that only tone mapping differs.
    pub fn check_same_histogram(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (&self.scene, &other.scene);
        let walk = |s: &Settings| (s.runs(), s.samples, s.start, s.burn_in, s.sampler);
        let difference = if ours.system != theirs.system {
            "the maps"
        } else if walk(&ours.settings) != walk(&theirs.settings) {
            "the iterations or the seed"
        } else if self.inks != other.inks {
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

    pub(crate) fn inks(&self) -> &Inks {
        &self.inks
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

/// `scene` with its defaults written out.
fn settled(scene: &Scene, size: Size) -> Result<Scene> {
    let mut scene = scene.clone();
    let (settings, pixels) = (&mut scene.settings, size.area() as f64);
    let samples = match settings.samples {
        Some(Samples::Quality(quality)) => Samples::Iterations((quality * pixels).ceil() as u64),
        Some(samples) => samples,
        None => Samples::Iterations(two_digits((Settings::DEFAULT_QUALITY * pixels) as u64)),
    };
    (settings.size, settings.samples) = (Some(size), Some(samples));
    settings.sampler = Some(Settings::SAMPLER);

    let runs = settings.runs();
    let mut seeds: Vec<u64> = runs.iter().map(|run| run.seed).collect();
    seeds.sort_unstable();
    if let Some(pair) = seeds.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::invalid("the seed of two runs", pair[0], "different for each run"));
    }
    let points = match samples {
        Samples::Depth(depth) => libm::pow(scene.system.maps_in_use().count() as f64, depth.into()),
        _ => {
            let total =
                runs.iter().fold(0, |sum: u64, run: &Run| sum.saturating_add(run.iterations));
            check_iterations(total)?;
            total as f64
        }
    };
    // A depth or a single walker is for seeing the points themselves, so few get large dots.
    let diameter =
        (0.3 * (pixels / points).sqrt()).min(pixels.sqrt() / 100.0).min(scene.widest_point());
    if (matches!(samples, Samples::Depth(_)) || scene.settings.start.is_some()) && diameter > 1.5 {
        scene.look.point_size.get_or_insert((diameter * 4.0).round() / 4.0);
    }
    Ok(scene)
}

/// `count` rounded to two significant digits.
fn two_digits(count: u64) -> u64 {
    let step = 10u64.pow(count.ilog10().saturating_sub(1));
    (count + step / 2) / step * step
}
