//! Palettes: Fractint's `.map` files, Ultra Fractal's gradients, and lists of CSS colours.

mod css;
mod gradient;
mod map;

pub use css::{parse_color, parse_list};
pub use gradient::NamedPalette;

use super::ParseError;
use super::decode::refuse_damage;

/// Reads a `.map`, `.ugr` or `.gradient` file, told apart by content. There is at least one entry.
pub fn read(text: &str) -> Result<Vec<NamedPalette>, ParseError> {
    if gradient::is_library(text) {
        return gradient::read(text);
    }
    refuse_damage(text, 1)?;
    Ok(vec![(String::new(), Ok(map::read(text)?))])
}
