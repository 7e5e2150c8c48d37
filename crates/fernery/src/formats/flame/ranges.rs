//! Numbers that flam3 takes as they come, but that a scene allows only within a range.
//!
//! flam3 checks almost nothing, so it draws `gamma="0"` or `filter="50"`. A lenient reading draws
//! such a flame with the nearest number that is allowed, and says so.

use std::ops::RangeInclusive;

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use crate::formats::ParseError;
use crate::formats::number::exact;

/// The range that a scene allows for each attribute's numbers.
pub const RANGES: [(&str, RangeInclusive<f64>); 16] = [
    ("gamma", 0.01..=100_000.0),
    ("brightness", 1e-6..=1e6),
    ("background", 0.0..=1.0),
    ("filter", 0.0..=10.0),
    ("gamma_threshold", 0.0..=1e6),
    ("vibrancy", -1000.0..=1000.0),
    ("highlight_power", -1000.0..=1000.0),
    ("estimator_radius", 0.0..=100.0),
    ("supersample", 1.0..=16.0),
    ("oversample", 1.0..=16.0),
    ("fuse", 0.0..=1e6),
    ("rand_range", 0.0..=1e6),
    ("color", -1000.0..=1000.0),
    ("color_speed", -1000.0..=1000.0),
    ("symmetry", -1999.0..=2001.0),
    ("opacity", 0.0..=10.0),
];

/// Attributes for which every number below the range means what its lower end means.
const FLAT_BELOW: [&str; 2] = ["gamma_threshold", "highlight_power"];

/// `number`, which is from `attribute`, brought within that attribute's range.
pub fn limit(attribute: &Attribute, number: f64, diagnostics: &mut Diagnostics) -> f64 {
    let Some((key, range)) = RANGES.iter().find(|(key, _)| *key == attribute.key) else {
        return number;
    };
    let nearest = number.clamp(*range.start(), *range.end());
    if nearest != number && !(nearest > number && FLAT_BELOW.contains(key)) {
        let substitute = format_args!("the nearest that can be drawn, {}", exact(nearest));
        diagnostics.replaced(attribute.line, attribute, substitute);
    }
    nearest
}

/// The one number of `attribute`, brought within its range.
pub fn number(attribute: &Attribute, diagnostics: &mut Diagnostics) -> Result<f64, ParseError> {
    Ok(limit(attribute, attribute.number()?, diagnostics))
}

/// The [`number`] of the attribute `key` of `element`, or `default` without one.
pub fn number_or(
    element: &Element,
    key: &str,
    default: f64,
    diagnostics: &mut Diagnostics,
) -> Result<f64, ParseError> {
    element.get(key).map_or(Ok(default), |attribute| number(attribute, diagnostics))
}

/// The one whole number of `attribute`, brought within its range.
pub fn count(attribute: &Attribute, diagnostics: &mut Diagnostics) -> Result<u32, ParseError> {
    Ok(limit(attribute, attribute.integer::<i64>()? as f64, diagnostics) as u32)
}
