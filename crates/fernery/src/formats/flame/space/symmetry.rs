//! JWildfire's post symmetry, read and written.

use fernery_core::scene::{Point, Symmetry};

use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::{Attribute, Element};
use crate::formats::number::exact;

/// JWildfire draws no more turned copies than this, whatever the file says.
const MAX_ORDER: u32 = 64;

pub fn read(flame: &Element, diagnostics: &mut Diagnostics) -> Result<Symmetry, ParseError> {
    let Some(kind) = flame.get("post_symmetry_type").filter(|kind| !kind.is_off()) else {
        return Ok(Symmetry::default());
    };
    let center = Point::new(
        flame.number_or("post_symmetry_centre_x", 0.0)?,
        flame.number_or("post_symmetry_centre_y", 0.0)?,
    );
    if kind.is("point") {
        let order: i32 = flame.get("post_symmetry_order").map_or(Ok(3), Attribute::integer)?;
        return Ok(turned(center, order.max(1).unsigned_abs()));
    }
    if !kind.is("x_axis") && !kind.is("y_axis") {
        diagnostics.unsupported(kind.line, format_args!("the symmetry ({kind})"));
        return Ok(Symmetry::default());
    }
    let distance = flame.number_or("post_symmetry_distance", 1.25)?;
    let rotation = flame.number_or("post_symmetry_rotation", 6.0)?;
    Ok(mirrored(center, kind.is("x_axis"), distance, rotation))
}

fn turned(center: Point, order: u32) -> Symmetry {
    let mut symmetry = Symmetry::default();
    if order > 1 {
        symmetry.center = center;
        symmetry.order = order.min(MAX_ORDER);
        symmetry.doubles_original = true;
    }
    symmetry
}

/// Two halves that are moved a `distance` apart, along x or along y, and turned opposite ways.
fn mirrored(center: Point, along_x: bool, distance: f64, rotation: f64) -> Symmetry {
    let mut symmetry = Symmetry::default();
    symmetry.center = center;
    (symmetry.mirror_x, symmetry.mirror_y) = (along_x, !along_x);
    symmetry.shift =
        if along_x { Point::new(distance / 2.0, 0.0) } else { Point::new(0.0, distance / 2.0) };
    symmetry.rotate = 0.0 - rotation;
    symmetry
}

/// The attributes that come nearest to `symmetry`. It is left as they give it.
pub fn attributes(symmetry: &mut Symmetry) -> Vec<(&'static str, String)> {
    let Symmetry { center, shift, rotate, mirror_x, mirror_y, order, .. } = *symmetry;
    let mut attributes = if mirror_x || mirror_y {
        let (distance, rotation) = (2.0 * if mirror_x { shift.x } else { shift.y }, 0.0 - rotate);
        *symmetry = mirrored(center, mirror_x, distance, rotation);
        vec![
            ("post_symmetry_type", if mirror_x { "X_AXIS" } else { "Y_AXIS" }.into()),
            ("post_symmetry_distance", exact(distance)),
            ("post_symmetry_rotation", exact(rotation)),
        ]
    } else {
        *symmetry = turned(center, order);
        if order == 1 {
            return Vec::new();
        }
        vec![("post_symmetry_type", "POINT".into()), ("post_symmetry_order", order.to_string())]
    };
    attributes.push(("post_symmetry_centre_x", exact(center.x)));
    attributes.push(("post_symmetry_centre_y", exact(center.y)));
    attributes
}
