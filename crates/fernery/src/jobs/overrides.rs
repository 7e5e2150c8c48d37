//! Options that are laid over a scene, whatever its file says.

use fernery_core::scene::{
    BitDepth, Bounds, Color, Coloring, Filter, Layer, Look, Number, Point, Region, Samples, Scene,
    Settings, Size, System, Tone,
};

use super::projection::ProjectionOverrides;
use crate::edit;
use crate::error::Result;
use crate::files::palette::find_palette;
use crate::paper::Paper;
use crate::warning::Warning;

/// The pixels to the inch on paper, if neither the options nor the scene say.
const DEFAULT_DPI: f64 = 300.0;

/// Changes to a scene. Each field is an option of the command line, and `None` leaves the scene's
/// own value.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// New values for parameters of formulas, by name, as [`System::with_parameter`] takes them.
    pub set: Vec<(String, Number)>,
    /// The indices of the only maps to use, counted from 0.
    pub maps: Option<Vec<usize>>,
    /// Other odds, for the maps that are used.
    pub weights: Option<Weights>,

    /// The size in pixels.
    pub size: Option<Size>,
    /// Instead of a size, the sheet that the pixels cover at the dpi.
    pub paper: Option<Paper>,
    /// Which way that sheet is turned.
    pub orientation: Option<Orientation>,
    /// Pixels to the inch; with a sheet, 300 by default.
    pub dpi: Option<f64>,
    /// The rectangle to show, which also takes off the scene's zoom.
    pub view: Option<Bounds>,
    /// The point in the middle of the picture.
    pub center: Option<Point>,
    /// The magnification.
    pub zoom: Option<f64>,
    /// The camera's turn, in degrees.
    pub rotate: Option<f64>,
    /// The camera's direction in space, its perspective and its depth of field.
    pub projection: ProjectionOverrides,
    /// Histogram cells along each side of a pixel.
    pub supersample: Option<u32>,
    /// The only pixels to render.
    pub region: Option<Region>,

    /// Which points are plotted, in place of all the scene's runs.
    pub samples: Option<Samples>,
    /// The seed.
    pub seed: Option<Seed>,
    /// Where a depth's words, a single walker or a strange attractor's orbit start.
    pub start: Option<Point>,
    /// A walker's unplotted first steps.
    pub burn_in: Option<u32>,

    /// What a point's colour tells.
    pub color: Option<Coloring>,
    /// A built-in palette's name, CSS colours with commas between them, or a palette file's path.
    pub palette: Option<String>,
    /// The name or number of one gradient in that file.
    pub palette_entry: Option<String>,
    /// The tone curve. Changing it also drops the scene's gamma and brightness.
    pub tone: Option<Curve>,
    /// Higher values lift faint areas.
    pub gamma: Option<f64>,
    /// The factor on the log density.
    pub brightness: Option<f64>,
    /// The colour where nothing is hit.
    pub background: Option<Color>,
    /// Whether to leave the background out.
    pub transparent: Option<bool>,
    /// Bits in each channel.
    pub bits: Option<BitDepth>,
    /// The spatial filter.
    pub filter: Option<Filter>,
    /// The diameter of each point's dot, in pixels.
    pub point_size: Option<f64>,
}

/// The odds of the maps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Weights {
    /// One for each map.
    Given(Vec<f64>),
    /// In proportion to the area of each map's image.
    ByArea,
}

/// Which way a sheet of paper is turned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    /// Its longer side runs across.
    Landscape,
    /// Its longer side is upright.
    Portrait,
}

/// Where the seed comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seed {
    /// This number.
    Given(u64),
    /// A new number each time, which the job reports.
    Random,
}

/// A tone curve, with its default controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Curve {
    /// Automatic exposure, with colours mixed in linear light.
    Auto,
    /// flam3's curve and density estimation.
    Flam3,
}

impl Overrides {
    /// Changes `scene`, and returns what the user should know. A new size changes nothing else, as
    /// suits a scene file; to keep a recipe the same picture, first [`edit::resize`] it to
    /// [`Self::size_for`].
    pub fn apply(&self, scene: &mut Scene) -> Result<Vec<Warning>> {
        self.apply_within(scene, u64::MAX)
    }

    /// The size that these options give `scene`, if they give one.
    pub fn size_for(&self, scene: &Scene) -> Option<Size> {
        let Some(paper) = self.paper else { return self.size };
        let turned = match self.orientation {
            Some(Orientation::Landscape) => paper.landscape(),
            Some(Orientation::Portrait) => paper.portrait(),
            None => paper,
        };
        Some(turned.size(self.dpi.or(scene.settings.dpi).unwrap_or(DEFAULT_DPI)))
    }

    /// [`Self::apply`], with so many bytes of `memory` for reading a palette file.
    pub(super) fn apply_within(&self, scene: &mut Scene, memory: u64) -> Result<Vec<Warning>> {
        self.apply_to_system(&mut scene.system)?;
        self.apply_to_layers(&mut scene.layers);
        self.apply_to_view(scene);
        self.apply_to_sampling(&mut scene.settings);
        let note = self.apply_to_look(&mut scene.look, memory)?;
        scene.validate()?;
        Ok(note.into_iter().collect())
    }

    fn apply_to_system(&self, system: &mut System) -> Result<()> {
        for (name, value) in &self.set {
            *system = system.clone().with_parameter(name, *value)?;
        }
        if let Some(indices) = &self.maps {
            *system = system.subset(indices)?;
        }
        match &self.weights {
            Some(Weights::Given(weights)) => *system = system.clone().with_weights(weights)?,
            Some(Weights::ByArea) => *system = system.clone().with_area_weights()?,
            None => {}
        }
        Ok(())
    }

    /// A palette and the parameters hold for every layer. Maps and weights are counted in the scene's
    /// own system alone.
    fn apply_to_layers(&self, layers: &mut [Layer]) {
        for layer in layers {
            layer.palette.take_if(|_| self.palette.is_some());
            for (name, value) in &self.set {
                // A layer need not use each parameter.
                if let Ok(system) = layer.system.clone().with_parameter(name, *value) {
                    layer.system = system;
                }
            }
        }
    }

    fn apply_to_view(&self, scene: &mut Scene) {
        scene.settings.size = self.size_for(scene).or(scene.settings.size);
        let Scene { camera, settings, .. } = scene;
        settings.dpi = self.dpi.or(settings.dpi).or(self.paper.and(Some(DEFAULT_DPI)));
        settings.supersample = self.supersample.unwrap_or(settings.supersample);
        settings.region = self.region.or(settings.region);
        if let Some(view) = self.view {
            camera.show(view);
        }
        camera.center = self.center.or(camera.center);
        camera.zoom = self.zoom.unwrap_or(camera.zoom);
        camera.rotate = self.rotate.unwrap_or(camera.rotate);
        self.projection.apply(&mut camera.projection);
        for own in scene.layers.iter_mut().flat_map(|layer| &mut layer.projection) {
            self.projection.apply(own);
        }
    }

    fn apply_to_sampling(&self, settings: &mut Settings) {
        if let Some(samples) = self.samples {
            edit::set_samples(settings, samples);
        }
        match self.seed {
            Some(Seed::Given(seed)) => edit::reseed(settings, seed),
            Some(Seed::Random) => edit::reseed(settings, edit::random_seed()),
            None => {}
        }
        settings.start = self.start.or(settings.start);
        settings.burn_in = self.burn_in.or(settings.burn_in);
    }

    fn apply_to_look(&self, look: &mut Look, memory: u64) -> Result<Option<Warning>> {
        let curve = if look.tone == Tone::Auto { Curve::Auto } else { Curve::Flam3 };
        if let Some(other) = self.tone.filter(|&wanted| wanted != curve) {
            look.tone = match other {
                Curve::Auto => Tone::Auto,
                Curve::Flam3 => Tone::Flam3(Default::default()),
            };
            // The scene's numbers were for the other curve.
            look.gamma = None;
            look.brightness = None;
        }
        look.coloring = self.color.unwrap_or(look.coloring);
        look.gamma = self.gamma.or(look.gamma);
        look.brightness = self.brightness.or(look.brightness);
        look.background = self.background.unwrap_or(look.background);
        look.backdrop = look.backdrop.filter(|_| self.background.is_none());
        look.transparent = self.transparent.unwrap_or(look.transparent);
        look.bits = self.bits.unwrap_or(look.bits);
        look.filter = self.filter.or(look.filter);
        look.point_size = self.point_size.or(look.point_size);

        let Some(text) = &self.palette else { return Ok(None) };
        let (palette, note) = find_palette(text, self.palette_entry.as_deref(), memory)?;
        look.palette = Some(palette);
        Ok(note)
    }
}
