//! PNG files. The `png` crate frames the chunks, and the recipe is one of them.

mod animated;
mod deflate;
mod header;
mod reader;
mod writer;

pub(crate) use animated::AnimationWriter;
pub(crate) use reader::{SIGNATURE, is_as_written, read_recipe};
pub(crate) use writer::PngWriter;
