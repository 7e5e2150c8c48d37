//! PNG files. The `png` crate makes the header, and the recipe is one of its chunks.

mod animated;
mod deflate;
mod header;
mod reader;
mod writer;

pub(crate) use animated::AnimationWriter;
pub(crate) use reader::{SIGNATURE, is_as_written, read_recipe};
pub(crate) use writer::PngEncoder;
