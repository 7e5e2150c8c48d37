//! A scene as one entry of a Fractint library.

use fernery_core::scene::{Scene, System};

use super::name::entry_name;
use crate::formats::number::exact;
use crate::formats::{ParseError, Written, coefficients};

/// The most maps that Fractint 20 loads.
const FRACTINT_MAPS: usize = 63;

pub(in crate::formats) fn write(scene: &Scene) -> Result<Written, ParseError> {
    let maps = coefficients::affine_maps(scene, "an .ifs file")?;
    let mut lost = coefficients::lost(scene);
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
    let mut text = format!("{name} {{\n");
    for (affine, odds) in maps.iter().zip(odds) {
        text += &format!("  {} {}\n", affine.coefficients().map(exact).join(" "), exact(odds));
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
