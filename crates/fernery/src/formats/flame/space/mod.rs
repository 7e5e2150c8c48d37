//! What flames say about the third axis and about symmetry.
//!
//! Apophysis and Fractorium share one camera, in [`projection`]. JWildfire's uses the same names
//! with other meanings, and is settled into the same properties by [`jwildfire`]. A flame is written
//! with the first, and with our [`own`] attributes for the rest.

pub mod affine;
mod jwildfire;
pub mod own;
mod projection;
mod symmetry;

use fernery_core::scene::{Camera, Focus, Samples, Scene, Size};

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
    camera.symmetry = symmetry::read(flame, diagnostics)?;
    if flame.dialect == Dialect::JWildfire {
        // JWildfire plots every copy in each iteration, and we plot one.
        if let Some(Samples::Quality(quality)) = &mut scene.settings.samples {
            *quality *= f64::from(camera.symmetry.copies());
        }
        jwildfire::read(flame, camera, diagnostics)?;
    } else {
        let raster = projection::raster(camera.frame.unwrap_or_default(), scene.settings.size);
        camera.projection = projection::read(flame, raster)?;
    }
    own::read(flame, camera)
}

/// The attributes for the projection and the symmetry of `camera`, in a picture of this `size` and
/// this `scale` in pixels to the unit. What other programs will miss is added to `lost`.
pub fn attributes(
    camera: &Camera,
    size: Size,
    scale: f64,
    lost: &mut Vec<String>,
) -> Vec<(&'static str, String)> {
    let frame = [size.width, size.height].map(|pixels| f64::from(pixels) / scale);
    let wanted = with_y_down(*camera);
    let mut usual = wanted;
    let mut attributes =
        projection::attributes(&mut usual.projection, projection::raster(frame, Some(size)));
    attributes.extend(symmetry::attributes(&mut usual.symmetry));
    let own = own::attributes(&wanted, &usual);
    if !own.is_empty() {
        lost.push(
            "some of the 3D camera or the symmetry (for other programs; fernery reads it)".into(),
        );
    }
    [attributes, own].concat()
}

/// The camera that shows the same picture once the scene has been mirrored for a flame, if it needs
/// to be.
fn with_y_down(mut camera: Camera) -> Camera {
    let Camera { projection, symmetry, y_down: false, .. } = &mut camera else { return camera };
    let mut odd = vec![&mut projection.yaw, &mut projection.shift[1], &mut projection.blur.rotate];
    odd.extend([&mut symmetry.center.y, &mut symmetry.shift.y, &mut symmetry.rotate]);
    if let Focus::Point { center, .. } = &mut projection.blur.focus {
        odd.push(&mut center[1]);
    }
    odd.into_iter().for_each(|part| *part = 0.0 - *part);
    camera
}
