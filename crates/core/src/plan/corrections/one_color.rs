//! A blend of one colour is that colour.
//!
//! The colour table rounds a blended colour to the middle of one of a few hundred levels. That goes
//! unseen in a real blend, but if all the maps share a colour then the whole picture is a shade off
//! the one that was asked for. Maps that replace a walker's colour outright get exact entries, and
//! here they mean the same.

use crate::attractor::mean_color_speed;
use crate::game::ColorBlend;
use crate::grid::ColorTable;
use crate::scene::{Coloring, Samples, Scene, System};

/// Below this mean speed, walkers keep some of the colour that they started with for so long that
/// it is part of the picture.
const SLOWEST_SPEED: f64 = 0.01;

/// The system that draws the exact colour, if the scene's own would draw another.
pub(super) fn corrected(scene: &Scene, burn_in: u32) -> Option<System> {
    let system = &scene.system;
    let shared = system.color(system.maps_in_use().next()?);
    if scene.look.coloring != Coloring::Blend
        || system.has_direct_color()
        || system.maps_in_use().any(|index| system.color(index) != shared)
    {
        return None;
    }
    let speed = mean_color_speed(system).filter(|&speed| speed >= SLOWEST_SPEED)?;
    let final_blend = match system.final_map() {
        Some(map) if map.opacity == 0.0 || map.color == Some(shared) => ColorBlend::NONE,
        // A final map that colours only some of the points leaves two colours.
        Some(map) if map.opacity < 1.0 && ColorBlend::of_final_map(system).keep != 1.0 => {
            return None;
        }
        _ => ColorBlend::of_final_map(system),
    };
    let color = final_blend.apply(shared);

    // A depth and a single walker start from the middle of the palette, and their first points may
    // not have left it behind. The many walkers of other games soon have.
    let first_step = match scene.settings.samples {
        Some(Samples::Depth(depth)) => Some(depth),
        _ => scene.settings.start.map(|_| burn_in + 1),
    };
    let kept = first_step.map_or(0.0, |steps| libm::pow(1.0 - speed, steps.into()));
    let first_color = final_blend.apply(shared + (0.5 - shared) * kept);

    let exact = Scene { system: system.clone().with_one_color(color), ..scene.clone() };
    let (table, exact_table) = (ColorTable::new(scene), ColorTable::new(&exact));
    let entry = |table: &ColorTable, map, color| table.entries[table.number(map, color) as usize];
    let is_wrong = |map| {
        let wanted = entry(&exact_table, map, color);
        entry(&table, map, color) != wanted || entry(&table, map, first_color) != wanted
    };
    system.maps_in_use().any(is_wrong).then_some(exact.system)
}
