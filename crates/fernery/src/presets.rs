//! The built-in systems. Each is an ordinary scene file, whose first line describes it.

use fernery_core::Error;
use fernery_core::scene::Scene;

use crate::formats::scene_file;

macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../presets/", $name, ".toml")))),*]
    };
}

/// Each preset's name and text, in the order in which they are listed.
const PRESETS: &[(&str, &str)] = presets![
    "sierpinski",
    "sierpinski-game",
    "fern",
    "fern-low",
    "fern-unit",
    "maple",
    "spiral",
    "dragon",
    "nautilus",
    "mandala",
    "dahlia",
    "clifford",
    "de-jong",
    "svensson",
    "hopalong",
    "gumowski-mira",
    "ikeda",
    "icon",
    "julia",
];

/// The name of every preset.
pub fn names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|(name, _)| *name)
}

/// One line about the preset called `name`, in any letter case.
pub fn description(name: &str) -> Option<&'static str> {
    source(name)?.lines().next()?.strip_prefix("# ")
}

/// The scene file of the preset called `name`, in any letter case, with its comments.
pub fn source(name: &str) -> Option<&'static str> {
    PRESETS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}

/// The preset called `name`, in any letter case.
pub fn load(name: &str) -> Result<Scene, Error> {
    let text = source(name).ok_or_else(|| Error::unknown("preset", name, names()))?;
    scene_file::read(text)
        .map_err(|error| Error::invalid(format_args!("the preset {name}"), error, "a valid scene"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Affine, Point};

    #[test]
    fn every_preset_loads_under_its_name_and_is_described() {
        for name in names() {
            assert_eq!(load(&name.to_uppercase()).unwrap().name.as_deref(), Some(name));
            assert!(description(name).is_some(), "{name}");
        }
    }

    /// The mean of the invariant measure is the fixed point of the maps' weighted average.
    #[test]
    fn presets_have_their_known_means() {
        for (name, x, y) in [
            ("sierpinski", 0.5, 0.288675),
            ("sierpinski-game", 0.0, 0.577350),
            ("fern", 0.796833, 6.167579),
            ("fern-low", 0.516542, 4.973257),
            ("fern-unit", 0.505932, 0.139798),
            ("maple", -0.085750, -0.587918),
            ("spiral", -1.341178, 5.155853),
            ("dragon", 0.4, 0.2),
        ] {
            let system = load(name).unwrap().system;
            let average = Affine::new(std::array::from_fn(|i| {
                let terms = system.maps().iter().zip(system.probabilities(None));
                terms.map(|(map, p)| p * map.affine.coefficients()[i]).sum()
            }));
            let mean: Point = average.fixed_point().unwrap();
            assert!((mean.x - x).abs() < 1e-6 && (mean.y - y).abs() < 1e-6, "{name}: {mean:?}");
        }
    }

    #[test]
    fn an_unknown_name_suggests_the_nearest() {
        let message = load("sierpinsky").unwrap_err().to_string();
        assert_eq!(message, "unknown preset \"sierpinsky\"; did you mean \"sierpinski\"?");
    }
}
