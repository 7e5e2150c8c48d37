//! What flames say about the third axis and about symmetry.
//!
//! Apophysis and Fractorium share one camera, in [`projection`]. JWildfire's uses the same names
//! with other meanings, and is settled into the same properties by [`jwildfire`].

mod jwildfire;
mod projection;
mod symmetry;

use fernery_core::scene::{Camera, Samples, Scene, Size};

use super::diagnostics::Diagnostics;
use super::element::Element;
use crate::formats::{Dialect, ParseError};

/// Adds the projection and the symmetry of `flame` to `scene`, whose view has been read.
pub fn read(
    flame: &Element,
    scene: &mut Scene,
    diagnostics: &mut Diagnostics,
) -> Result<(), ParseError> {
    let camera = &mut scene.camera;
    let raster = projection::raster(camera.frame.unwrap_or_default(), scene.settings.size);
    camera.symmetry = symmetry::read(flame, diagnostics)?;
    if flame.dialect != Dialect::JWildfire {
        camera.projection = projection::read(flame, raster)?;
    } else {
        // JWildfire plots every copy in each iteration, and we plot one.
        if let Some(Samples::Quality(quality)) = &mut scene.settings.samples {
            *quality *= f64::from(camera.symmetry.copies());
        }
        jwildfire::read(flame, camera, diagnostics)?;
    }
    Ok(())
}

/// The attributes for the projection and the symmetry of `camera`, in a picture of this `size` and
/// this `scale` in pixels to the unit. What they cannot say is added to `lost`.
pub fn attributes(
    camera: &Camera,
    size: Size,
    scale: f64,
    lost: &mut Vec<String>,
) -> Vec<(&'static str, String)> {
    let frame = [size.width, size.height].map(|pixels| f64::from(pixels) / scale);
    let mut attributes =
        projection::attributes(camera, projection::raster(frame, Some(size)), lost);
    attributes.extend(symmetry::attributes(camera, lost));
    attributes
}
