//! flam3's numbered palettes. Their licence keeps them out of fernery, so they come from the user's
//! own `flam3-palettes.xml`.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use super::element::{Attribute, Element};
use super::hex;
use super::palette::ENTRIES;
use super::scanner::{Scanner, Token};
use crate::Color;
use crate::formats::ParseError;

/// The library's text, indexed when the first palette is asked for.
pub struct Library<'a> {
    text: Option<&'a str>,
    data: OnceCell<HashMap<i32, Cow<'a, str>>>,
}

impl<'a> Library<'a> {
    pub fn new(text: Option<&'a str>) -> Self {
        Self { text, data: OnceCell::new() }
    }

    /// The palette that the attribute `number` names, with its hue turned by `turns` of a circle.
    pub fn palette(&self, number: &Attribute, turns: f64) -> Result<Vec<Color>, ParseError> {
        let fault = |message| ParseError::at(number.line, format_args!("{number} {message}"));
        let text = self.text.ok_or_else(|| {
            fault(
                "names a palette in flam3-palettes.xml; install flam3 (Debian's flam3-utils), \
                 or give that file with --flam3-palettes FILE",
            )
        })?;
        let data = self.data.get_or_init(|| index(text)).get(&number.integer()?);
        let data = data.ok_or_else(|| fault("is not in the palette library"))?;
        let colors = hex::colors(data, None).filter(|colors| colors.len() >= ENTRIES);
        let colors = colors.ok_or_else(|| fault("is damaged in the palette library"))?;
        let turned = |color| {
            let [hue, saturation, value] = to_hsv(color);
            if turns == 0.0 { color } else { from_hsv([hue + turns.fract(), saturation, value]) }
        };
        let color = |&[_, r, g, b]: &[u8; 4]| turned(Color::from_bytes([r, g, b]));
        Ok(colors[..ENTRIES].iter().map(color).collect())
    }

    /// The palette of `<palette index0 hue0 index1 hue1 blend>`: two of the library's, mixed in HSV
    /// the short way round the hue circle.
    pub fn blend(&self, element: &Element) -> Result<Vec<Color>, ParseError> {
        let palette = |index, hue| {
            let missing = || element.error(format_args!("this <palette> lacks its {index}"));
            self.palette(element.get(index).ok_or_else(missing)?, element.number_or(hue, 0.0)?)
        };
        let share = element.number_or("blend", 0.5)?;
        let mix = |(from, to)| {
            let (mut from, to) = (to_hsv(from), to_hsv(to));
            if (from[0] - to[0]).abs() > 0.5 {
                from[0] -= (from[0] - to[0]).signum();
            }
            from_hsv(std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share))
        };
        let pairs = palette("index0", "hue0")?.into_iter().zip(palette("index1", "hue1")?);
        Ok(pairs.map(mix).collect())
    }
}

fn index(text: &str) -> HashMap<i32, Cow<'_, str>> {
    Scanner::new(text)
        .filter_map(|token| {
            let (Token::Open(palette) | Token::Empty(palette)) = token else { return None };
            Some((palette.get("number")?.integer().ok()?, palette.get("data")?.value.clone()))
        })
        .collect()
}

/// Hue in turns from red, saturation and value.
fn to_hsv(Color { r, g, b }: Color) -> [f64; 3] {
    let value = r.max(g).max(b);
    let chroma = value - r.min(g).min(b);
    if chroma == 0.0 {
        return [0.0, 0.0, value];
    }
    let sixths = if value == r {
        (g - b) / chroma
    } else if value == g {
        2.0 + (b - r) / chroma
    } else {
        4.0 + (r - g) / chroma
    };
    [sixths.rem_euclid(6.0) / 6.0, chroma / value, value]
}

fn from_hsv([hue, saturation, value]: [f64; 3]) -> Color {
    let [r, g, b] = [5.0, 3.0, 1.0].map(|offset| {
        let place = (offset + 6.0 * hue).rem_euclid(6.0);
        (value * (1.0 - saturation * place.min(4.0 - place).clamp(0.0, 1.0))).clamp(0.0, 1.0)
    });
    Color::new(r, g, b)
}
