//! Colours as CSS writes them.

use csscolorparser::NAMED_COLORS;
use fernery_core::nearest_name;
use fernery_core::scene::{Color, Interpolation, Palette};

use crate::formats::ParseError;
use crate::formats::message::quoted;

/// No real colour is longer, and the bound keeps `calc()` from nesting without end.
const MAX_LENGTH: usize = 200;

/// Reads an opaque CSS colour, such as `teal`, `#1e9be9` or `rgb(30, 155, 233)`, to 8 bits.
pub fn parse_color(text: &str) -> Result<Color, ParseError> {
    color_or_advice(text.trim(), "colour", &[])
}

/// Reads the name of a built-in palette, or CSS colours with commas between them.
pub fn parse_list(text: &str) -> Result<Palette, ParseError> {
    if let Some(palette) = Palette::named(text.trim()) {
        return Ok(palette);
    }
    let mut depth = 0_usize;
    let items: Vec<&str> = text
        .split(|c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            c == ',' && depth == 0
        })
        .collect();
    let colors = match items[..] {
        [only] => {
            let palettes: Vec<&str> = Palette::names().collect();
            vec![color_or_advice(only.trim(), "palette or colour", &palettes)?]
        }
        _ => items.into_iter().map(parse_color).collect::<Result<_, _>>()?,
    };
    Palette::new(colors, Interpolation::Smooth).map_err(ParseError::new)
}

fn color_or_advice(text: &str, kind: &str, other_names: &[&str]) -> Result<Color, ParseError> {
    let parsed = (text.len() <= MAX_LENGTH).then(|| csscolorparser::parse(text).ok()).flatten();
    match parsed.filter(|color| color.to_array().iter().all(|channel| channel.is_finite())) {
        // Rounding makes `#808080` equal to the same bytes from any other source.
        Some(color) => match color.to_rgba8() {
            [r, g, b, u8::MAX] => Ok(Color::from_bytes([r, g, b])),
            _ => Err(ParseError::new(format_args!("the colour {} is not opaque", quoted(text)))),
        },
        None => {
            let css_names = NAMED_COLORS.keys().map(|name| name.as_str());
            let advice = match nearest_name(text, other_names.iter().copied().chain(css_names)) {
                Some(nearest) => format!("did you mean {nearest:?}?"),
                None => "colours are written like teal, #1e9be9 or rgb(30, 155, 233)".into(),
            };
            Err(ParseError::new(format_args!("unknown {kind} {}; {advice}", quoted(text))))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_inside_a_colour_do_not_split_the_list() {
        let palette = parse_list("Red, rgb(1,2,3),#808080 ,hsl(120, 100%, 50%)").unwrap();
        assert_eq!(palette.colors(), [0xff0000, 0x010203, 0x808080, 0x00ff00].map(Color::from_hex));
        assert_eq!(parse_list(" Ocean").ok(), Palette::named("ocean"));
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            ("ocaen", "did you mean \"ocean\"?"),
            ("red,yelow", "did you mean \"yellow\"?"),
            ("red,,blue", "unknown colour \"\""),
            ("#ff000080", "not opaque"),
            ("rgb(nan,0,0)", "unknown"),
            ("#ééé", "unknown"),
        ] {
            let message = parse_list(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
