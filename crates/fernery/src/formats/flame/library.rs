//! flam3's numbered palettes. Their licence keeps them out of fernery, so they come from the user's
//! own `flam3-palettes.xml`.

use std::collections::HashMap;
use std::ops::Range;

use fernery_core::scene::Color;

use super::defaults::PALETTE_ENTRIES;
use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::hex;
use super::scanner::Scanner;
use crate::formats::memory::Budget;
use crate::formats::{ParseError, ReadOptions, Remedy};

/// The most palettes that are looked for. flam3 has 701.
const MAX_PALETTES: usize = 65_536;

/// The library that the user has given. It is empty if there is none.
#[derive(Default)]
pub struct Library {
    text: Option<String>,
    /// Where each palette's hexadecimal colours are in the text, by the palette's number.
    places: HashMap<i32, Range<usize>>,
}

impl Library {
    /// The palettes in `text`.
    pub fn new(text: String) -> Self {
        let places = Scanner::new(&text, 1).filter_map(|token| {
            let (number, data) = (token.tag()?.get("number")?, token.tag()?.get("data")?);
            let number: f64 = number.value.trim().parse().ok()?;
            Some((number as i32, data.range()))
        });
        Self { places: places.take(MAX_PALETTES).collect(), text: Some(text) }
    }

    /// The library of `options`, if they have one and the flames in `text` may need it.
    pub(in crate::formats) fn for_text(
        text: &str,
        options: &ReadOptions,
        budget: Budget,
    ) -> Result<Self, ParseError> {
        match &options.palette_library {
            Some(library) if mentions_numbered_palette(text) => {
                budget.reserve(library.len())?;
                Ok(Self::new(library.clone()))
            }
            _ => Ok(Self::default()),
        }
    }

    pub fn is_missing(&self) -> bool {
        self.text.is_none()
    }

    /// The memory that the library takes.
    pub fn bytes(&self) -> usize {
        self.text.as_ref().map_or(0, String::len) + 64 * self.places.len()
    }

    /// The palette that the attribute `number` names, with its hue turned by `turns` of a circle.
    pub fn palette(
        &self,
        number: &Attribute,
        turns: f64,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Color>, ParseError> {
        let fault = |message| ParseError::at(number.line, format_args!("{number} {message}"));
        let text = self.text.as_ref().ok_or_else(|| {
            fault("names a palette in flam3-palettes.xml, which comes with flam3 (Debian's flam3-utils)")
                .with_remedy(Remedy::PaletteLibrary)
        })?;
        let data = self.places.get(&number.integer()?).map(|place| &text[place.clone()]);
        let Some(data) = data else {
            // That is what flam3 draws.
            let what = format_args!("a palette that is not in the palette library ({number})");
            diagnostics.replaced(number.line, what, "white");
            return Ok(vec![Color::WHITE; PALETTE_ENTRIES]);
        };
        let colors = hex::colors(data, None).filter(|colors| colors.len() >= PALETTE_ENTRIES);
        let colors = colors.ok_or_else(|| fault("is damaged in the palette library"))?;
        let turned = |color| {
            let [hue, saturation, value] = to_hsv(color);
            if turns == 0.0 { color } else { from_hsv([hue + turns.fract(), saturation, value]) }
        };
        let color = |&[_, r, g, b]: &[u8; 4]| turned(Color::from_bytes([r, g, b]));
        Ok(colors[..PALETTE_ENTRIES].iter().map(color).collect())
    }

    /// The palette of `<palette index0 hue0 index1 hue1 blend>`: two of the library's, mixed in HSV
    /// the short way round the hue circle.
    pub fn blend(
        &self,
        element: &Element,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Color>, ParseError> {
        let mut palette = |index, hue| {
            let missing = || element.error(format_args!("this <palette> lacks its {index}"));
            let number = element.get(index).ok_or_else(missing)?;
            self.palette(number, element.number_or(hue, 0.0)?, diagnostics)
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

/// Whether reading `text` may need [`ReadOptions::palette_library`]. It errs towards yes.
pub fn mentions_numbered_palette(text: &str) -> bool {
    text.match_indices('=').any(|(at, _)| {
        let before = text[..at].trim_end().as_bytes();
        ["palette", "index0", "index1"].iter().any(|name| {
            let start = before.len().saturating_sub(name.len());
            before[start..].eq_ignore_ascii_case(name.as_bytes())
        })
    })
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
