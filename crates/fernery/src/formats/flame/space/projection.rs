//! The 3D camera of Apophysis and Fractorium, read and written.
//!
//! Flames state angles in radians, and the blur in tenths.

use fernery_core::scene::{Projection, Size};

use crate::formats::ParseError;
use crate::formats::flame::element::Element;
use crate::formats::number::{exact, tidy};

/// The width and height of the part of the plane that Fractorium plots, for a picture of this
/// `size` that shows this `frame`. It has a margin of ten pixels on every side.
pub fn raster(frame: [f64; 2], size: Option<Size>) -> [f64; 2] {
    let Some(Size { width, height }) = size else { return frame };
    [(frame[0], width), (frame[1], height)]
        .map(|(side, pixels)| side * (1.0 + 20.0 / f64::from(pixels)))
}

/// The projection of `flame`, whose picture has this [`raster`].
pub fn read(flame: &Element, raster: [f64; 2]) -> Result<Projection, ParseError> {
    let mut projection = Projection::default();
    projection.pitch = flame.number_or("cam_pitch", 0.0)?.to_degrees();
    projection.yaw = flame.number_or("cam_yaw", 0.0)?.to_degrees();
    projection.perspective =
        flame.number_or("cam_perspective", flame.number_or("cam_persp", 0.0)?)?;
    projection.blur.amount = flame.number_or("cam_dof", 0.0)?.abs() / 10.0;
    if projection.is_plain() {
        return Ok(Projection::default());
    }
    projection.height = flame.number_or("cam_zpos", 0.0)?;
    projection.shows_behind = projection.perspective != 0.0;
    let curve = flame.number_or("blur_curve", 0.0)?.abs();
    if curve > 0.0 && projection.blur.amount > 0.0 {
        projection.blur.ellipse = Some(ellipse(curve, raster));
    }
    Ok(projection)
}

/// A blur curve is a parabola over the raster. This is the ellipse on which it has the value 1.
fn ellipse(curve: f64, raster: [f64; 2]) -> [f64; 2] {
    raster.map(|side| side * curve.sqrt() / 10.0)
}

/// The attributes for `projection`, whose picture has this [`raster`]. It is left as they give it.
pub fn attributes(projection: &mut Projection, raster: [f64; 2]) -> Vec<(&'static str, String)> {
    let Projection { pitch, yaw, perspective, height, blur, .. } = *projection;
    *projection = Projection::default();
    (projection.pitch, projection.yaw) = (pitch, yaw);
    (projection.perspective, projection.blur.amount) = (perspective, blur.amount);
    if projection.is_plain() {
        return Vec::new();
    }
    (projection.height, projection.shows_behind) = (height, perspective != 0.0);
    let curve = blur.ellipse.filter(|_| blur.amount > 0.0).map(|[a, b]| {
        let guess = 100.0 * a * b / (raster[0] * raster[1]);
        tidy(guess, |curve| ellipse(curve, raster) == [a, b])
    });
    projection.blur.ellipse = curve.map(|curve| ellipse(curve, raster));
    let radians = |degrees: f64| tidy(degrees.to_radians(), |it| it.to_degrees() == degrees);
    let attributes = [
        ("cam_pitch", radians(pitch)),
        ("cam_yaw", radians(yaw)),
        ("cam_persp", perspective),
        ("cam_zpos", height),
        ("cam_dof", tidy(blur.amount * 10.0, |it| it / 10.0 == blur.amount)),
        ("blur_curve", curve.unwrap_or(0.0)),
    ];
    let in_use = attributes.into_iter().filter(|attribute| attribute.1 != 0.0);
    in_use.map(|(name, value)| (name, exact(value))).collect()
}
