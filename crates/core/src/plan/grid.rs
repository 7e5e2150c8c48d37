//! The histogram's cells, and where they lie in the plane.

use crate::rect::Rect;
use crate::scene::{Affine, Bounds, Camera, Point, Region, Size};
use crate::{Error, Result};

/// The pixels of a picture whose size is not given.
const DEFAULT_PIXELS: f64 = 4e6;

/// The space left on each side of an attractor, as a share of its longer side.
const MARGIN: f64 = 0.04;

/// A camera with nothing left open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    center: Point,
    /// The width and height that must show.
    extent: [f64; 2],
    /// The camera's rotation, and the flip from the plane's y to rows.
    turn: Affine,
}

impl Frame {
    /// `subject` gives the bounds of what is drawn, after a rotation.
    pub fn new(camera: &Camera, subject: impl FnOnce(&Affine) -> Result<Bounds>) -> Result<Self> {
        let rotation = Affine::rotation(camera.rotate);
        let (center, extent) = match camera.center.zip(camera.frame) {
            Some(given) => given,
            None => {
                let bounds = subject(&rotation)?;
                let center = Affine::rotation(-camera.rotate).apply(bounds.center());
                (camera.center.unwrap_or(center), camera.frame.unwrap_or(with_margin(&bounds)))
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
    fn scale(&self, size: Size) -> f64 {
        (f64::from(size.width) / self.extent[0]).min(f64::from(size.height) / self.extent[1])
    }

    /// The rectangle that shows, before it is turned about its centre.
    pub fn view(&self) -> Bounds {
        let corner = |side: f64| {
            Point::new(self.center.x + side * self.extent[0], self.center.y + side * self.extent[1])
        };
        Bounds { min: corner(-0.5), max: corner(0.5) }
    }
}

fn with_margin(bounds: &Bounds) -> [f64; 2] {
    // An attractor that is a point has no size of its own, beyond what rounding gives it.
    if bounds.span() <= 1e-10 * bounds.magnitude() || bounds.span() < 1e-25 {
        return [bounds.magnitude().max(1.0); 2];
    }
    [bounds.width(), bounds.height()].map(|side| side + 2.0 * MARGIN * bounds.span())
}

/// The cells of a picture. Cell (0, 0) is the top left of pixel (0, 0), and rows grow downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub supersample: i32,
    pub center: Point,
    pub to_cells: Affine,
    /// Cells to the unit.
    pub scale: f64,
    /// The whole picture's cells, with any margin. Batches depend on this alone.
    pub extent: Rect,
    /// The pixels to render.
    pub region: Rect,
    /// The cells that those pixels depend on, which are all that the histogram holds.
    pub window: Rect,
}

/// How far tone mapping looks, in cells.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Apron {
    /// Beyond a pixel's own cells.
    pub reach: i32,
    /// Whether the histogram goes on past the picture's edge to supply them.
    pub past_edges: bool,
}

impl Grid {
    pub(super) fn new(
        frame: &Frame,
        size: Size,
        supersample: u32,
        region: Option<Region>,
        apron: Apron,
    ) -> Result<Self> {
        let picture = Rect::new(0..size.width as i32, 0..size.height as i32);
        let region = region.map_or(Ok(picture), |region| within(region, size))?;
        let scale = frame.scale(size) * f64::from(supersample);
        let half = |pixels: u32| f64::from(pixels * supersample) / 2.0;
        let to_cells = Affine::translation(half(size.width), half(size.height))
            .after(&Affine::scaling(scale, scale))
            .after(&frame.turn)
            .after(&Affine::translation(-frame.center.x, -frame.center.y));
        let supersample = supersample as i32;
        let extent =
            picture.scaled(supersample).grown(if apron.past_edges { apron.reach } else { 0 });
        let window = region.scaled(supersample).grown(apron.reach).meet(extent);
        Ok(Self { supersample, center: frame.center, to_cells, scale, extent, region, window })
    }

    pub fn region_cells(&self) -> Rect {
        self.region.scaled(self.supersample)
    }
}

fn within(Region { x, y, width, height }: Region, size: Size) -> Result<Rect> {
    let fits = |first: u32, length: u32, side| length > 0 && first.saturating_add(length) <= side;
    if fits(x, width, size.width) && fits(y, height, size.height) {
        return Ok(Rect::new(x as i32..(x + width) as i32, y as i32..(y + height) as i32));
    }
    Err(Error::invalid(
        "the region",
        format_args!("{x},{y},{width},{height}"),
        format_args!("at least one pixel, all inside the {size} picture"),
    ))
}
