//! Points, affine maps and rectangles: of the plane in [`plane`], and of cells in [`rect`].

mod plane;
mod rect;

pub use plane::{Affine, Bounds, Point};
pub(crate) use rect::Rect;
