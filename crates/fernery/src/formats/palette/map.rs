//! Fractint's `.map` files: red, green and blue from 0 to 255 on each line, and then any comment.

use fernery_core::scene::{Color, Interpolation, Palette};

use crate::formats::ParseError;
use crate::formats::message::quoted;

pub(super) fn read(text: &str) -> Result<Palette, ParseError> {
    let mut colors = Vec::new();
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        if content.is_empty() || content.starts_with([';', '#']) {
            continue;
        }
        if colors.len() == Palette::MAX_COLORS {
            let message = format_args!("the palette has over {} colours", Palette::MAX_COLORS);
            return Err(ParseError::at(line, message));
        }
        colors.push(color(content).ok_or_else(|| {
            let found = quoted(content);
            ParseError::at(
                line,
                format_args!("expected red, green and blue from 0 to 255, not {found}"),
            )
        })?);
    }
    if colors.is_empty() {
        return Err(ParseError::new("the file has no colours"));
    }
    Palette::new(colors, Interpolation::Smooth).map_err(ParseError::new)
}

fn color(line: &str) -> Option<Color> {
    let mut words =
        line.split(|c: char| c.is_whitespace() || c == ',' || c == ';').filter(|w| !w.is_empty());
    let mut channel = || words.next()?.parse().ok();
    Some(Color::from_bytes([channel()?, channel()?, channel()?]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_skipped_and_no_colour_is_added() {
        let palette = read("; dusk\n  1 2 3   by {someone} 4 5\n\n255\t0\t128;pink\n").unwrap();
        assert_eq!(palette.colors(), [0x010203, 0xff0080].map(Color::from_hex));
    }

    #[test]
    fn a_faulty_colour_is_found_by_its_line() {
        for faulty in ["0 0 256", "0 0", "0.5 0.5 0.5"] {
            assert_eq!(read(&format!("0 0 0\n{faulty}")).unwrap_err().line(), Some(2));
        }
        assert_eq!(read("; dusk\n").unwrap_err().to_string(), "the file has no colours");
        assert_eq!(read(&"0 0 0\n".repeat(5000)).unwrap_err().line(), Some(4097));
    }
}
