//! What is wrong with a system's maps, whichever way the game is played.

use crate::scene::System;
use crate::warning::Warning;

/// A generated system can repeat one fault in thousands of maps, and the first few tell the story.
const MAX_WARNINGS: usize = 16;

/// A warning for each parameter that makes a variation degenerate, in the maps that are applied.
pub(crate) fn degenerate_variations(system: &System) -> Vec<Warning> {
    let maps = system.maps_in_use().map(|index| (Some(index), &system.maps()[index]));
    let final_maps =
        system.final_maps().iter().filter(|map| map.opacity > 0.0).map(|map| (None, map));
    let mut warnings = Vec::new();
    for (index, map) in maps.chain(final_maps) {
        for variation in &map.variations {
            for (parameter, value) in variation.degenerate_parameters(&map.affine) {
                warnings.push(Warning::DegenerateVariation {
                    map: index,
                    variation: variation.name(),
                    parameter: parameter.into(),
                    value,
                });
            }
        }
    }
    warnings.truncate(MAX_WARNINGS);
    warnings
}
