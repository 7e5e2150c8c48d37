//! A system as it is played for a picture.
//!
//! Framing, exposure and the walkers all need the points that are plotted, and the compiled game
//! needs to know whether anything looks at the depth. They are all given a [`System`], so the plan
//! attaches its camera to a private copy of that. No system that a user can reach has one.

use super::Scene;
use super::camera::Camera;
use super::map::Map;
use super::system::{System, Viewer};
use crate::error::Result;

impl Scene {
    /// This scene, with its own system [viewed](System::viewed_through) through its camera.
    pub(crate) fn viewed(self) -> Result<Self> {
        Ok(Self { system: self.system.viewed_through(&self.camera)?, ..self })
    }
}

impl System {
    /// This system, with its points going through the symmetry and the projection of `camera`.
    pub(crate) fn viewed_through(mut self, camera: &Camera) -> Result<Self> {
        let has_depth = self.has_depth();
        let map = camera.map(has_depth)?.map(Box::new);
        let shows_depth = has_depth && camera.projection.shows_depth();
        let ignores_depth = !shows_depth
            && !self.all_maps().into_iter().any(|map| map.shows_depth() || map.measures_steps());
        self.viewer = Viewer { map, shows_depth, ignores_depth };
        Ok(self)
    }

    /// This system with no camera.
    pub(crate) fn unviewed(mut self) -> Self {
        self.viewer = Viewer::default();
        self
    }

    /// The map that the camera applies after the final map, if it does more than frame the plane.
    pub(crate) fn camera_map(&self) -> Option<&Map> {
        self.viewer.map.as_deref()
    }

    /// Whether it is known that neither the camera nor a map reads a walker's depth.
    pub(crate) fn ignores_depth(&self) -> bool {
        self.viewer.ignores_depth
    }

    /// Whether anything beyond the maps themselves reads a walker's depth.
    pub(crate) fn shows_depth(&self) -> bool {
        self.viewer.shows_depth
    }
}
