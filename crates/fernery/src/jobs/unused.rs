//! Options that were given, but change nothing. An option either acts or says why not.

use fernery_core::Plan;
use fernery_core::scene::{Focus, Samples, Scene};

use super::overrides::{Orientation, Overrides};
use super::projection::ProjectionOverrides;
use crate::files::kind::OutputKind;
use crate::warning::Warning;

/// A warning with this `reason` for each of the `options` that was given.
pub(super) fn no_effect(options: &[(&'static str, bool)], reason: &'static str) -> Vec<Warning> {
    let given = options.iter().filter(|(_, is_given)| *is_given);
    given.map(|&(option, _)| Warning::NoEffect { option, reason }).collect()
}

impl Overrides {
    /// The options that change nothing in `scene`, to which they have been applied.
    pub(super) fn unused_in(&self, scene: &Scene) -> Vec<Warning> {
        let mut warnings = self.projection.unused_in(scene);
        if self.paper.is_none() {
            let turns = [
                ("landscape", self.orientation == Some(Orientation::Landscape)),
                ("portrait", self.orientation == Some(Orientation::Portrait)),
            ];
            warnings.extend(no_effect(&turns, "it turns a sheet of paper, and none is given"));
        }
        if self.palette.is_none() {
            let entry = [("palette_entry", self.palette_entry.is_some())];
            warnings.extend(no_effect(&entry, "no palette file is given"));
        }
        if let Some(Samples::Depth(_)) = scene.settings.samples {
            let all_in_use = scene.system.maps().iter().all(|map| map.weight > 0.0);
            let chance = [
                ("seed", self.seed.is_some()),
                ("burn_in", self.burn_in.is_some()),
                ("weights", self.weights.is_some() && all_in_use),
            ];
            warnings.extend(no_effect(&chance, "a depth plots every word once, without chance"));
        }
        if scene.look.transparent {
            let background = [("background", self.background.is_some())];
            warnings.extend(no_effect(&background, "the picture is transparent"));
        }
        let cells = f64::from(scene.settings.supersample);
        let is_tiny = self.point_size.is_some_and(|diameter| diameter * cells < 2.0);
        let reason = "a dot must be two histogram cells wide to be larger than a point";
        warnings.extend(no_effect(&[("point_size", is_tiny)], reason));
        warnings
    }

    /// The further options that change nothing when `plan` is written as a file of this `kind`.
    pub(super) fn unused_by(&self, plan: &Plan, kind: OutputKind) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if plan.pieces().is_some() {
            let reason = "these walkers start on the attractor; give a start point to follow one";
            warnings.extend(no_effect(&[("burn_in", self.burn_in.is_some())], reason));
        }
        if kind == OutputKind::Npy {
            let look = [
                ("palette", self.palette.is_some()),
                ("gamma", self.gamma.is_some()),
                ("brightness", self.brightness.is_some()),
                ("background", self.background.is_some() && !plan.scene().look.transparent),
                ("transparent", self.transparent == Some(true)),
                ("bits", self.bits.is_some()),
                ("filter", self.filter.is_some()),
                ("dpi", self.dpi.is_some() && self.paper.is_none()),
            ];
            warnings.extend(no_effect(&look, "a .npy file holds hits, and no pixels"));
        }
        warnings
    }
}

impl ProjectionOverrides {
    /// The options that change nothing in `scene`, to which they have been applied.
    fn unused_in(&self, scene: &Scene) -> Vec<Warning> {
        let projection = &scene.camera.projection;
        let focus = [("focus", self.focus.is_some() && projection.blur.amount == 0.0)];
        let height = [("camera_height", self.height.is_some() && !projection.shows_depth())];
        let is_level =
            [projection.pitch, projection.bank, projection.height, projection.shift[2]] == [0.0; 4];
        let is_square_on = is_level && !scene.system.has_depth() && scene.layers.is_empty();
        let is_on = |option: Option<f64>| is_square_on && option.is_some_and(|value| value != 0.0);
        let optics = [
            ("perspective", is_on(self.perspective)),
            ("blur", is_on(self.blur) && projection.blur.focus == Focus::Plane(0.0)),
        ];
        let mut warnings = no_effect(&focus, "nothing is blurred");
        warnings.extend(no_effect(&height, "the camera looks straight down from far away"));
        warnings.extend(no_effect(
            &optics,
            "the system is flat, and faces the camera; give it a pitch",
        ));
        warnings
    }
}
