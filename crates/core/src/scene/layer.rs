//! Further systems in the same picture.

use std::iter::once;

use super::Scene;
use super::color::Palette;
use super::formulas::{check_formulas, shared_parameters, user_variations};
use super::limits::check_signed;
use super::look::{Coloring, Look};
use super::map::Map;
use super::projection::Projection;
use super::system::System;
use crate::error::{Error, Result, check_range};
use crate::formula::Parameters;
use crate::geometry::Affine;
use crate::variation::UserVariation;

/// A system that is drawn into the same histogram as a scene's own, like a second exposure of one
/// film. The scene's system and each layer get equal shares of the iterations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// Its maps and their odds.
    pub system: System,
    /// Its palette, or by default the scene's.
    pub palette: Option<Palette>,
    /// The factor on its colours, from 0 to 1. Its points add to the density in full.
    pub brightness: f64,
    /// How its depth is seen, or by default as the scene's camera sees it.
    pub projection: Option<Projection>,
    /// Moves it in the plane of the picture, after the projection.
    pub placement: Affine,
}

impl Layer {
    /// The most layers that a scene may have beside its own system.
    pub const MAX: usize = 255;

    /// The layer that draws `system` just as the scene draws its own.
    pub fn new(system: System) -> Self {
        let placement = Affine::IDENTITY;
        Self { system, palette: None, brightness: 1.0, projection: None, placement }
    }
}

impl Scene {
    /// Its own system, and then those of its layers.
    pub fn systems(&self) -> impl Iterator<Item = &System> {
        once(&self.system).chain(self.layers.iter().map(|layer| &layer.system))
    }

    /// The parameters and the users' variations of all its systems. A name means the same in each.
    pub fn definitions(&self) -> Result<(Parameters, Vec<UserVariation>)> {
        let maps = self.all_maps();
        Ok((shared_parameters(&maps)?, user_variations(&maps)))
    }

    /// The scene that has only `layer`, but for its brightness and its placement.
    pub fn of_layer(&self, layer: &Layer) -> Self {
        let palette = layer.palette.as_ref().or(self.look.palette.as_ref()).cloned();
        let mut camera = self.camera;
        camera.projection = layer.projection.unwrap_or(camera.projection);
        Self {
            look: Look { palette, ..self.look.clone() },
            camera,
            settings: self.settings.clone(),
            ..Self::new(layer.system.clone())
        }
    }

    /// Whether the hits of its own system can have colours that are not in the palette.
    pub(crate) fn is_painted(&self) -> bool {
        let is_hazy = self.camera.projection.haze.density > 0.0;
        (self.look.coloring == Coloring::Blend && self.system.leaves_palette())
            || (self.look.coloring != Coloring::Density && is_hazy)
    }

    /// What it has that only a pool of walkers can draw, if anything.
    pub(crate) fn pool_only_part(&self) -> Option<&'static str> {
        let cycles = self.look.coloring == Coloring::Blend && self.system.cycles();
        let parts = [
            (!self.layers.is_empty(), "layers"),
            (self.is_painted(), "paint or haze"),
            (cycles, "a colour cycle"),
            (self.system.hides(), "a variation that hides points"),
        ];
        parts.into_iter().find_map(|(is_present, part)| is_present.then_some(part))
    }

    fn all_maps(&self) -> Vec<&Map> {
        self.systems().flat_map(System::all_maps).collect()
    }

    pub(super) fn validate_layers(&self) -> Result<()> {
        let is_by_chance = |map: &Map| map.opacity > 0.0 && map.opacity < 1.0;
        if let Some(map) = self.system.final_map().filter(|map| is_by_chance(map))
            && (self.is_painted() || map.cycles() || self.system.hides())
        {
            let allowed = "0 or 1 with paint, haze, a colour cycle or hidden points";
            return Err(Error::invalid("the opacity of the final map", map.opacity, allowed));
        }
        if self.layers.is_empty() {
            return Ok(());
        }
        check_range("the number of layers", self.layers.len() as f64, 0.0..=Layer::MAX as f64)?;
        let maps: usize = self.systems().map(|system| system.maps().len()).sum();
        check_range(
            "the number of maps in all layers",
            maps as f64,
            1.0..=System::MAX_MAPS as f64,
        )?;
        for layer in &self.layers {
            check_range("the brightness of a layer", layer.brightness, 0.0..=1.0)?;
            let placement = layer.placement.coefficients();
            check_signed(&placement.map(|it| ("a coefficient of a layer's placement", it)))?;
            self.of_layer(layer).validate()?;
        }
        check_formulas(&self.all_maps())
    }
}
