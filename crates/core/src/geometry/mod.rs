//! Points, affine maps and rectangles: of the plane in [`plane`], of space in [`space`], and
//! of cells in [`rect`].

mod plane;
mod rect;
mod space;

pub use plane::{Affine, Bounds, Point};
pub(crate) use rect::Rect;
pub use space::{Affine3, DepthTerms};
