//! The part of the plane that a picture shows.

use crate::error::Result;
use crate::geometry::{Affine, Bounds, Point};
use crate::scene::{Camera, Size};

/// The pixels of a picture whose size is not given.
const DEFAULT_PIXELS: f64 = 4e6;

/// The space left on each side of an attractor, as a share of its longer side.
const BORDER: f64 = 0.04;

/// A camera with nothing left open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub center: Point,
    /// The width and height that must show.
    extent: [f64; 2],
    /// The camera's rotation, and the flip from the plane's y to rows.
    pub turn: Affine,
}

impl Frame {
    /// The frame of `camera`. If that leaves anything open, `subject` is asked for the bounds of
    /// what is drawn, as they are after the rotation that it is given.
    pub fn new(camera: &Camera, subject: impl FnOnce(&Affine) -> Result<Bounds>) -> Result<Self> {
        let rotation = Affine::rotation(camera.rotate);
        let (center, extent) = match camera.center.zip(camera.frame) {
            Some(given) => given,
            None => {
                let bounds = subject(&rotation)?;
                let center = Affine::rotation(-camera.rotate).apply(bounds.center());
                (camera.center.unwrap_or(center), camera.frame.unwrap_or(with_border(&bounds)))
            }
        };
        let flip = Affine::scaling(1.0, if camera.y_down { 1.0 } else { -1.0 });
        Ok(Self {
            center,
            extent: extent.map(|side| side / camera.zoom),
            turn: flip.after(&rotation),
        })
    }

    /// A size of this frame's shape, though never thinner than 1 to 8.
    pub fn default_size(&self) -> Size {
        let aspect = (self.extent[0] / self.extent[1]).clamp(0.125, 8.0);
        let side = |aspect: f64| ((DEFAULT_PIXELS * aspect).sqrt() / 8.0).round() as u32 * 8;
        Size::new(side(aspect), side(1.0 / aspect))
    }

    /// The frame that a picture of `size` really shows: this one, widened to the picture's shape.
    pub fn fitted(&self, size: Size) -> Self {
        let sides = [size.width, size.height].map(f64::from);
        let scale = self.scale(size);
        Self { extent: sides.map(|pixels| pixels / scale), ..*self }
    }

    /// Pixels to the unit.
    pub fn scale(&self, size: Size) -> f64 {
        (f64::from(size.width) / self.extent[0]).min(f64::from(size.height) / self.extent[1])
    }

    /// `camera`, which gave this frame, with the centre and the frame that it left open filled in.
    /// This frame must not have been [`fitted`](Self::fitted).
    pub fn spelled_out(&self, camera: &Camera) -> Camera {
        let frame = camera.frame.unwrap_or(self.extent.map(|side| side * camera.zoom));
        Camera { center: Some(self.center), frame: Some(frame), ..*camera }
    }

    /// The rectangle that shows, before it is turned about its centre.
    pub fn view(&self) -> Bounds {
        let corner = |side: f64| {
            Point::new(self.center.x + side * self.extent[0], self.center.y + side * self.extent[1])
        };
        Bounds { min: corner(-0.5), max: corner(0.5) }
    }
}

fn with_border(bounds: &Bounds) -> [f64; 2] {
    // An attractor that is a point has no size of its own, beyond what rounding gives it.
    if bounds.span() <= 1e-10 * bounds.magnitude() || bounds.span() < 1e-25 {
        return [bounds.magnitude().max(1.0); 2];
    }
    [bounds.width(), bounds.height()].map(|side| side + 2.0 * BORDER * bounds.span())
}
