//! Lines, shapes and text, for charts and labels. The font is built in, so a machine needs none.
//!
//! A [`Drawing`] is a list of shapes that can be written as SVG, or painted on a [`Canvas`] for a
//! PNG. Labels on any other picture are painted straight on a canvas. In both, x runs to the right
//! and y runs down.
//!
//! [`Canvas`]: canvas::Canvas

pub(crate) mod canvas;
pub(crate) mod font;
mod page;
mod shape;
mod svg;

pub(crate) use page::Drawing;
pub(crate) use shape::{Anchor, Pen, Rgb, Text, Xy};
