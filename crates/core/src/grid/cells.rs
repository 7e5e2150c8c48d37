//! The histogram's cells, and where they lie in the plane.

use super::frame::Frame;
use crate::error::{Error, Result};
use crate::geometry::{Affine, Point, Rect};
use crate::scene::{Region, Size};

/// The cells of a picture. Cell (0, 0) is the top left of pixel (0, 0), and rows grow downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    /// Cells along each side of a pixel.
    pub supersample: i32,
    /// The point of the plane in the middle of the picture.
    pub center: Point,
    /// From the plane to columns and rows.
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

/// The cells around a pixel that tone mapping reads, for its dots, its blur and its filter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Margin {
    /// How many there are on each side, beyond the pixel's own.
    pub reach: i32,
    /// Whether the histogram goes on past the picture's edge to supply them, as flam3's does.
    /// Otherwise the outermost cells are repeated.
    pub past_edges: bool,
}

impl Grid {
    pub fn new(
        frame: &Frame,
        size: Size,
        supersample: u32,
        region: Option<Region>,
        margin: Margin,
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
            picture.scaled(supersample).grown(if margin.past_edges { margin.reach } else { 0 });
        let window = region.scaled(supersample).grown(margin.reach).intersection(extent);
        Ok(Self { supersample, center: frame.center, to_cells, scale, extent, region, window })
    }

    /// The cells of the pixels to render, without any margin.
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
