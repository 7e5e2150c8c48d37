//! How JWildfire's xforms colour their points, and how it reads a palette.

use std::f64::consts::LOG10_2;

use fernery_core::scene::{Interpolation, Map, Palette};

use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;

/// The last entry of a palette that a colour from 0 to 1 reaches.
const LAST_ENTRY: usize = 254;

/// The share of the points of `xform` that are plotted.
pub fn opacity(xform: &Element) -> Result<f64, ParseError> {
    Ok(xform.number_or("opacity", 1.0)?.clamp(0.0, 1.0))
}

/// Sets the colouring and the opacity of `map`, which has been read from `xform` as flam3 would.
pub fn read(
    xform: &Element,
    map: &mut Map,
    diagnostics: &mut Diagnostics,
) -> Result<(), ParseError> {
    let is_final = xform.name == "finalxform";
    // A map's points count for its opacity to the power log₂10. A final xform is always applied.
    map.opacity = if is_final { 1.0 } else { libm::pow(opacity(xform)?, LOG10_2) };
    if xform.get("color").is_none() {
        map.color = Some(0.0);
    }
    match xform.get("color_type").filter(|kind| !kind.is("unset")) {
        None if is_final => map.color_speed = 0.0,
        _ => _ = diagnostics,
    }
    Ok(())
}

/// The `stored` palette as a layer with these attributes reads it. A colour c stands for the entry
/// 254 c, which is rounded unless the gradient is smooth.
pub fn palette(stored: &Palette, layer: &Element) -> Result<Palette, ParseError> {
    let mut colors = stored.colors().to_vec();
    colors.truncate(LAST_ENTRY + 2);
    let shift =
        (layer.number_or("palette_shift", 0.0)?.round() % 255.0).rem_euclid(colors.len() as f64);
    colors.rotate_right(shift as usize);
    colors.truncate(LAST_ENTRY + 1);
    let palette = if layer.number_or("smooth_gradient", 0.0)? == 1.0 {
        Palette::new(colors, Interpolation::Smooth)
    } else {
        Palette::new((1..=508).map(|i| colors[i / 2]).collect(), Interpolation::Step)
    };
    palette.map_err(|error| layer.error(error))
}
