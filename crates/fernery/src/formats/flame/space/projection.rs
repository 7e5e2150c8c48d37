//! The 3D camera of Apophysis and Fractorium, read and written.
//!
//! Flames state angles in radians, and the blur in tenths.

use fernery_core::scene::{Blur, Camera, Projection, Size};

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

/// The attributes for the projection of `camera`, whose picture has this [`raster`]. What they
/// cannot say is added to `lost`.
pub fn attributes(
    camera: &Camera,
    raster: [f64; 2],
    lost: &mut Vec<String>,
) -> Vec<(&'static str, String)> {
    let Projection { pitch, yaw, perspective, height, blur, .. } = camera.projection;
    let radians = |degrees: f64| tidy(degrees.to_radians(), |it| it.to_degrees() == degrees);
    let curve = blur.ellipse.map_or(0.0, |[a, b]| {
        let guess = 100.0 * a * b / (raster[0] * raster[1]);
        tidy(guess, |curve| ellipse(curve, raster) == [a, b])
    });
    let is_round = |[a, b]: [f64; 2]| (a * raster[1] / (b * raster[0]) - 1.0).abs() < 1e-3;
    let mut plain_blur = Blur::default();
    (plain_blur.amount, plain_blur.ellipse) =
        (blur.amount, blur.ellipse.filter(|&it| is_round(it)));
    let parts = [
        (camera.projection.bank != 0.0, "the camera's bank"),
        (camera.projection.shift != [0.0; 3], "the camera's shift"),
        (
            perspective != 0.0 && !camera.projection.shows_behind,
            "the hiding of what is behind the camera",
        ),
        (blur.amount > 0.0 && blur != plain_blur, "the focus or the shape of the blur"),
    ];
    lost.extend(parts.into_iter().filter(|part| part.0).map(|part| part.1.into()));
    let attributes = [
        ("cam_pitch", radians(pitch)),
        // A scene whose y points up is mirrored as it is written.
        ("cam_yaw", radians(if camera.y_down { yaw } else { -yaw })),
        ("cam_persp", perspective),
        ("cam_zpos", height),
        ("cam_dof", tidy(blur.amount * 10.0, |it| it / 10.0 == blur.amount)),
        ("blur_curve", curve),
    ];
    let in_use = attributes.into_iter().filter(|attribute| attribute.1 != 0.0);
    in_use.map(|(name, value)| (name, exact(value))).collect()
}
