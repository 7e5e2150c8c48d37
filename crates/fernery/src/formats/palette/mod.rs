//! Palettes: Fractint's `.map` files, Ultra Fractal's gradients, and lists of CSS colours.

mod css;
mod gradient;
mod map;

pub use css::{parse_color, parse_list};

use super::ParseError;
use crate::Palette;

/// A palette's name, which is empty in a `.map` file, and the palette or why there is none.
pub type NamedPalette = (String, Result<Palette, ParseError>);

/// Reads a `.map`, `.ugr` or `.gradient` file, told apart by content. There is at least one entry.
pub fn read(text: &str) -> Result<Vec<NamedPalette>, ParseError> {
    if gradient::is_library(text) {
        return gradient::read(text);
    }
    Ok(vec![(String::new(), Ok(map::read(text)?))])
}
