//! Options that turn a scene's camera in space.

use fernery_core::scene::{Focus, Map, Projection, Scene};

use crate::files::source::Source;
use crate::formats::Format;

/// Changes to a [`Projection`]. `None` leaves the scene's own value.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProjectionOverrides {
    /// Degrees about the x axis.
    pub pitch: Option<f64>,
    /// Degrees about the depth axis.
    pub yaw: Option<f64>,
    /// Degrees about the y axis.
    pub bank: Option<f64>,
    /// The depth that the camera is aimed at.
    pub height: Option<f64>,
    /// One over the camera's distance.
    pub perspective: Option<f64>,
    /// The radius of the blur, for each unit of distance from the focus.
    pub blur: Option<f64>,
    /// The depth of the plane that is sharp.
    pub focus: Option<f64>,
}

/// Whether `scene`, from `source`, has depths that are worth reporting. A flame that cannot show its
/// own is read without some of the terms that make them.
pub(super) fn has_true_depth(source: &Source, scene: &Scene) -> bool {
    let is_whole = |map: &Map| map.depth_rule.is_some() || map.has_depth_terms();
    let is_flame = source.format() == Some(Format::Flame);
    scene.system.has_depth() && (!is_flame || scene.system.maps().iter().any(is_whole))
}

impl ProjectionOverrides {
    pub(super) fn apply(&self, projection: &mut Projection) {
        projection.pitch = self.pitch.unwrap_or(projection.pitch);
        projection.yaw = self.yaw.unwrap_or(projection.yaw);
        projection.bank = self.bank.unwrap_or(projection.bank);
        projection.height = self.height.unwrap_or(projection.height);
        projection.perspective = self.perspective.unwrap_or(projection.perspective);
        projection.blur.amount = self.blur.unwrap_or(projection.blur.amount);
        projection.blur.focus = self.focus.map_or(projection.blur.focus, Focus::Plane);
    }

    /// Whether they make a camera that looks straight down see the depth.
    pub(super) fn shows_depth(&self) -> bool {
        let mut projection = Projection::default();
        self.apply(&mut projection);
        projection.shows_depth()
    }
}
