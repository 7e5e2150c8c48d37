//! A scene as a table.

use fernery_core::scene::Scene;

use super::odds::look_cumulative;
use crate::formats::number::exact;
use crate::formats::{ParseError, Written, coefficients};

/// Plain CSV with a header. It holds only numbers, so no name can become a spreadsheet's formula.
pub(in crate::formats) fn write(scene: &Scene) -> Result<Written, ParseError> {
    let maps = coefficients::affine_maps(scene, "a table")?;
    let odds: Vec<f64> = scene.system.maps().iter().map(|map| map.weight).collect();
    let mut text = format!("a,b,c,d,e,f,{}\n", if look_cumulative(&odds) { "weight" } else { "p" });
    for (affine, odds) in maps.iter().zip(odds) {
        text += &format!("{},{}\n", affine.coefficients().map(exact).join(","), exact(odds));
    }
    let mut lost = coefficients::lost(scene);
    lost.extend(scene.name.as_ref().map(|_| "the name".into()));
    Ok(Written { text, lost })
}
