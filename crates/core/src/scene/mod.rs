//! What to draw: a system of maps, a camera, a look and the render's settings.
//!
//! Every reader produces a [`Scene`], and the picture is a function of the scene alone.

mod backdrop;
mod blur;
mod camera;
mod camera_map;
mod color;
mod curves;
mod depth;
mod filter;
mod formulas;
mod haze;
mod layer;
mod layered;
mod limits;
mod look;
mod map;
mod mixer;
mod paint;
mod painting;
mod parameters;
mod projection;
mod settings;
mod symmetry;
mod system;
mod viewed;

pub use backdrop::Backdrop;
pub use blur::{Aperture, Blur, Focus};
pub use camera::Camera;
pub use color::{Color, Interpolation, Palette};
pub use curves::Curves;
pub use filter::{Filter, FilterShape, Jitter};
pub use haze::Haze;
pub use layer::Layer;
pub use look::{BitDepth, Coloring, Estimator, Flam3Tone, Look, Tone};
pub use map::Map;
pub use mixer::Mixer;
pub use paint::Paint;
pub use projection::Projection;
pub(crate) use settings::check_iterations;
pub use settings::{Region, Run, Samples, Settings, Size};
pub use symmetry::Symmetry;
pub use system::System;

use crate::error::{Error, Result, check_range};
pub use crate::formula::{Formula, Number, Parameters, Part};
pub use crate::geometry::{Affine, Affine3, Bounds, DepthTerms, Point};
pub use crate::variation::{DepthRule, ParameterInfo, UserVariation, Variation, VariationInfo};

/// Everything that decides a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// What the author calls it. It may be any text, and changes no pixel.
    pub name: Option<String>,
    /// The maps and their odds.
    pub system: System,
    /// Further systems that are drawn into the same histogram.
    pub layers: Vec<Layer>,
    /// Which part of the plane is shown.
    pub camera: Camera,
    /// How density becomes colour.
    pub look: Look,
    /// Size, iterations and seed.
    pub settings: Settings,
}

impl Scene {
    /// The most iterations of a strange attractor that follow one walker from a start.
    const FEW_POINTS: u64 = 1 << 16;

    /// A scene that shows the whole of `system`, with the default look and settings.
    /// Its colouring is the system's [default](System::default_coloring).
    pub fn new(system: System) -> Self {
        let coloring = system.default_coloring();
        Self {
            name: None,
            system,
            layers: Vec::new(),
            camera: Camera::default(),
            look: Look { coloring, ..Look::default() },
            settings: Settings::default(),
        }
    }

    /// The greatest point size, in pixels. There is a limit because every cell that is hit costs
    /// the area of a dot.
    pub fn widest_point(&self) -> f64 {
        f64::from(128 / self.settings.supersample.max(2))
    }

    /// Whether a run of so many `iterations` follows one walker from the scene's start. A strange
    /// attractor's start only chooses its orbit, unless the points are so few that each may be seen.
    pub fn has_single_walker(&self, iterations: u64) -> bool {
        let is_few = iterations <= Self::FEW_POINTS;
        self.settings.start.is_some() && (is_few || self.system.lone_formula().is_none())
    }

    /// Checks every value against its range. Rendering does this too.
    pub fn validate(&self) -> Result<()> {
        self.camera.validate()?;
        self.look.validate()?;
        self.settings.validate()?;
        self.validate_final_chance()?;
        self.validate_layers()?;
        if self.look.coloring.follows_step()
            && matches!(self.settings.samples, Some(Samples::Depth(_)))
            && self.system.affine_maps().is_some()
        {
            let allowed = "map, blend or density to draw to a depth, which takes no steps";
            return Err(Error::invalid("the colouring", self.look.coloring.name(), allowed));
        }
        let widest = self.widest_point();
        check_range("the point size", self.look.point_size.unwrap_or(1.0), 0.1..=widest)
    }
}
