//! A scene and its layers as a whole.

use std::iter::once;

use super::Scene;
use super::formulas::{check_formulas, shared_parameters, user_variations};
use super::layer::Layer;
use super::limits::check_signed;
use super::look::Look;
use super::map::Map;
use super::system::System;
use crate::error::{Result, check_range};
use crate::formula::Parameters;
use crate::variation::UserVariation;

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

    fn all_maps(&self) -> Vec<&Map> {
        self.systems().flat_map(System::all_maps).collect()
    }

    pub(super) fn validate_layers(&self) -> Result<()> {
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
