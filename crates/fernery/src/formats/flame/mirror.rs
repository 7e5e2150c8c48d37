//! Turning a scene over for a format whose y axis points down.

use fernery_core::scene::{Affine, DepthTerms, Map, System, Variation};

pub const FLIP: Affine = Affine::scaling(1.0, -1.0);

/// The maps and the final maps of a system that draws `system` mirrored in the x axis.
pub fn mirrored(system: &System, lost: &mut Vec<String>) -> (Vec<Map>, Vec<Map>) {
    let (maps, finals) = (system.maps(), system.final_maps());
    // Variations such as `waves` read the very coefficients that conjugation negates.
    if !maps.iter().chain(finals).flat_map(|map| &map.variations).any(Variation::reads_matrix) {
        return (maps.iter().map(conjugate).collect(), finals.iter().map(conjugate).collect());
    }
    let mut finals = finals.to_vec();
    let mut last = finals.pop().filter(|map| map.opacity > 0.0).unwrap_or_else(|| {
        let mut map = Map::new(Affine::IDENTITY, 0.0);
        map.color_speed = 0.0;
        map
    });
    if last.opacity < 1.0 {
        // A point that skipped the final map would stay upside down.
        last.opacity = 1.0;
        lost.push("the opacity of the final map".into());
    }
    flip_image(&mut last.post, &mut last.post_depth_terms);
    finals.push(last);
    (maps.to_vec(), finals)
}

/// The map that does to mirrored points what `map` does to the points themselves.
fn conjugate(map: &Map) -> Map {
    let mut map = map.clone();
    map.affine = map.affine.after(&FLIP);
    map.depth_terms.row[1] = 0.0 - map.depth_terms.row[1];
    if map.variations.is_empty() && map.post3() == Affine::IDENTITY.into() {
        flip_image(&mut map.affine, &mut map.depth_terms);
    } else {
        flip_image(&mut map.post, &mut map.post_depth_terms);
    }
    map
}

/// Makes an `affine` map with these depth `terms` end with the mirror.
fn flip_image(affine: &mut Affine, terms: &mut DepthTerms) {
    *affine = FLIP.after(affine);
    terms.to_point[1] = 0.0 - terms.to_point[1];
}
