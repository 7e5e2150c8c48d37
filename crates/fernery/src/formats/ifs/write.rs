//! A scene as one entry of a Fractint library.

use fernery_core::scene::{Affine3, Camera, Map, Scene, System};

use super::name::entry_name;
use super::view::view_of_space;
use crate::formats::number::exact;
use crate::formats::{ParseError, Written, coefficients};

/// The most maps that Fractint 20 loads.
const FRACTINT_MAPS: usize = 63;

pub(in crate::formats) fn write(scene: &Scene) -> Result<Written, ParseError> {
    let in_space: Option<Vec<Affine3>> = scene.system.maps().iter().map(Map::as_affine3).collect();
    let in_space = in_space.filter(|_| scene.system.maps().iter().any(Map::has_depth_terms));
    let mut rest = scene.clone();
    let (mark, maps): (&str, Vec<Vec<f64>>) = if let Some(maps) = in_space {
        if scene.camera.projection == view_of_space() {
            rest.camera.projection = Camera::default().projection;
        }
        let row = |map: &Affine3| [map.matrix().as_flattened(), &map.offset()].concat();
        (" (3D)", maps.iter().map(row).collect())
    } else {
        let maps = coefficients::affine_maps(scene, "an .ifs file")?;
        ("", maps.iter().map(|map| map.coefficients().into()).collect())
    };
    let mut lost = coefficients::lost(&rest);
    if !mark.is_empty() && scene.system.has_depth() && scene.camera == Camera::default() {
        lost.push("the camera".into());
    }
    let name = entry_name(scene.name.as_deref().unwrap_or_default());
    if scene.name.as_ref().is_some_and(|given| *given != name) {
        lost.push("the exact name".into());
    }
    if maps.len() > FRACTINT_MAPS {
        lost.push(format!("over {FRACTINT_MAPS} maps (for Fractint; fernery reads them all)"));
    }
    let odds = odds(&scene.system);
    let reweighted = scene.system.clone().with_weights(&odds).map_err(ParseError::new)?;
    if reweighted.probabilities(None) != scene.system.probabilities(None) {
        lost.push("the last digit of the odds".into());
    }
    let mut text = format!("{name}{mark} {{\n");
    for (row, odds) in maps.into_iter().zip(odds) {
        let words: Vec<String> = row.into_iter().chain([odds]).map(exact).collect();
        text += &format!("  {}\n", words.join(" "));
    }
    Ok(Written { text: text + "}\n", lost })
}

/// Fractint needs odds that sum to about 1. Those that already do are kept bit for bit.
fn odds(system: &System) -> Vec<f64> {
    let weights: Vec<f64> = system.maps().iter().map(|map| map.weight).collect();
    if (weights.iter().sum::<f64>() - 1.0).abs() < 0.01 {
        weights
    } else {
        system.probabilities(None)
    }
}
