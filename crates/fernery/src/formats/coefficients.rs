//! What `.ifs` files and tables have in common: they hold affine maps with their odds, and no more.

use fernery_core::scene::{Affine, Camera, Look, Map, Paint, Scene, Settings};

use super::weights::{self, StatedMap};
use super::{Entry, ParseError};

/// The entry called `name` that has these `maps`.
pub(super) fn entry(name: &str, maps: Result<Vec<StatedMap>, ParseError>) -> Entry {
    let warnings = maps.iter().filter_map(|maps| doubt_about_odds(maps)).collect();
    let scene = maps.and_then(|maps| weights::system(&maps)).map(|system| {
        let mut scene = Scene::new(system);
        scene.name = (!name.is_empty()).then(|| name.into());
        scene
    });
    Entry { name: name.into(), scene, warnings, left_out: Vec::new(), dialect: None }
}

/// Odds on some rows only may mean that a number was dropped.
fn doubt_about_odds(maps: &[StatedMap]) -> Option<String> {
    let line = maps.iter().find(|stated| !stated.weighted)?.line;
    let message = format!("line {line} has no probability, so its weight follows the map's area");
    maps.iter().any(|stated| stated.weighted).then_some(message)
}

/// Each map of `scene` as one affine map. Without its variations a map would be a different one,
/// so those are refused rather than lost.
pub(super) fn affine_maps(scene: &Scene, target: &str) -> Result<Vec<Affine>, ParseError> {
    let affine = |(number, map): (usize, &Map)| {
        map.as_affine().ok_or_else(|| {
            let (part, formats) = if map.uses_formulas() {
                ("a nonlinear formula", ".toml")
            } else if map.has_depth_terms() {
                ("a 3D affine map", ".toml or .flame")
            } else {
                ("nonlinear variations", ".toml or .flame")
            };
            ParseError::new(format_args!(
                "map {number} has {part}, which {target} cannot hold; write {formats} instead"
            ))
        })
    };
    (1..).zip(scene.system.maps()).map(affine).collect()
}

/// The parts of `scene`, its name aside, that coefficients and odds leave out.
pub(super) fn lost(scene: &Scene) -> Vec<String> {
    let system = &scene.system;
    let any_map = |test: fn(&Map) -> bool| system.maps().iter().any(test);
    let mut look = scene.look.clone();
    let palette = look.palette.take();
    let parts = [
        (system.xaos().is_some(), "the rules for which map may follow which (xaos)"),
        (system.uses_formulas(), "the text and the parameters of the formulas"),
        (system.final_map().is_some(), "the final map"),
        (!scene.layers.is_empty(), "the layers"),
        (any_map(|map| map.paint != Paint::Palette), "the maps' paint"),
        (!system.vertices().is_empty(), "the vertices"),
        (any_map(|map| map.color.is_some() || map.color_speed != 0.5), "the maps' colours"),
        (any_map(|map| map.opacity != 1.0), "the maps' opacity"),
        (palette.is_some(), "the palette"),
        (scene.camera != Camera::default(), "the camera"),
        (look != Look::default(), "the look"),
        (scene.settings != Settings::default(), "the render settings"),
    ];
    parts.into_iter().filter(|(present, _)| *present).map(|(_, part)| part.into()).collect()
}
