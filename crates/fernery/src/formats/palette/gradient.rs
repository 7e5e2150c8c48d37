//! Ultra Fractal's `.ugr` and `.gradient` files: named rings of colour, given by their stops.

use std::collections::BTreeMap;

use fernery_core::scene::{Color, Interpolation, Palette};

use crate::formats::ParseError;
use crate::formats::blocks::{self, Block, Piece};
use crate::formats::memory::Budget;
use crate::formats::message::quoted;

/// The places on Ultra Fractal's ring. Other programs write larger rings, without saying so.
const RING: i32 = 400;
/// The greatest index of a stop. Each place becomes a colour, so this bounds a library's memory.
const MAX_INDEX: i32 = 1023;

/// A palette's name, which is empty in a `.map` file, and the palette or why there is none.
pub type NamedPalette = (String, Result<Palette, ParseError>);

/// A place on the ring, and the colour there.
type Stop = (i32, [u8; 3]);

/// Whether `text` opens a block before it states a colour, as a `.map` file would.
pub(super) fn is_library(text: &str) -> bool {
    let starts_with_color = |content: &str| {
        content.split_whitespace().take(3).filter(|word| word.parse::<u8>().is_ok()).count() == 3
    };
    blocks::pieces(text, 1)
        .take_while(|piece| !starts_with_color(piece.text))
        .any(|piece| piece.brace == Some('{') && !piece.text.starts_with('#'))
}

/// The name of each gradient in `text`, with its palette or why there is none.
pub(super) fn read(text: &str) -> Result<Vec<NamedPalette>, ParseError> {
    let mut budget = Budget::UNLIMITED;
    let blocks = blocks::split(text, "gradient", &mut budget)?;
    Ok(blocks.iter().map(|block| (block.name(text).into(), palette(block, text))).collect())
}

fn palette(block: &Block, text: &str) -> Result<Palette, ParseError> {
    let stops = stops(block.body(text)?, block.line)?;
    let colors =
        ring(&stops).ok_or_else(|| ParseError::at(block.line, "the gradient has no colours"))?;
    Palette::new(colors, Interpolation::Smooth).map_err(ParseError::new)
}

/// Each `index=` that has a `color=`. The stops of the opacity section have none.
fn stops(body: &str, first_line: usize) -> Result<Vec<Stop>, ParseError> {
    let mut stops = Vec::new();
    let mut index = None;
    for Piece { line, text: content, .. } in blocks::pieces(body, first_line) {
        if let Some((_, unclosed)) = content.rsplit_once('"')
            && content.matches('"').count() % 2 == 1
            && unclosed.to_ascii_lowercase().contains("color=")
        {
            return Err(ParseError::at(line, "a quote is never closed, and it hides a colour"));
        }
        // Every other piece between quotes is a title, whose words mean nothing.
        let words = content.split('"').step_by(2).flat_map(str::split_whitespace);
        for (key, value) in words.filter_map(|word| word.split_once('=')) {
            let fault = |cause: &str| {
                ParseError::at(line, format_args!("the {key} {} {cause}", quoted(value)))
            };
            if key.eq_ignore_ascii_case("index") {
                let place = value.parse().ok().filter(|i| (-MAX_INDEX..=MAX_INDEX).contains(i));
                let cause = || format!("is not a whole number within {MAX_INDEX} of zero");
                index = Some(place.ok_or_else(|| fault(&cause()))?);
            } else if key.eq_ignore_ascii_case("color") {
                // Red is the low byte. Some programs put alpha on top, and print the sum as signed.
                let packed: i64 = value.parse().map_err(|_| fault("is not a whole number"))?;
                let [r, g, b, ..] = packed.to_le_bytes();
                stops.push((index.take().ok_or_else(|| fault("has no index"))?, [r, g, b]));
            }
        }
    }
    Ok(stops)
}

/// The colour at each place of the ring, which runs on from the last stop to the first.
fn ring(stops: &[Stop]) -> Option<Vec<Color>> {
    let length = RING.max(stops.iter().map(|stop| stop.0).max()? + 1);
    let stops: BTreeMap<i32, [u8; 3]> = stops
        .iter()
        .flat_map(|&(index, rgb)| {
            [-length, 0, length].map(|lap| (index.rem_euclid(length) + lap, rgb))
        })
        .collect();
    let color = |place: i32| {
        let (start, from) = stops.range(..=place).next_back()?;
        let (end, to) = stops.range(place + 1..).next()?;
        let share = f64::from(place - start) / f64::from(end - start);
        let mix = |i: usize| f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share;
        Some(Color::from_bytes(std::array::from_fn(|i| mix(i).round() as u8)))
    };
    (0..length).map(color).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn colors(stops: &str) -> Result<Vec<Color>, ParseError> {
        let text = format!("1 {{\ngradient:\n title=\"}}; color=x\" smooth=no\n{stops}\n}}");
        assert!(is_library(&text));
        Ok(read(&text)?.remove(0).1?.colors().into())
    }

    #[test]
    fn red_is_the_low_byte_and_the_ring_closes() {
        let stops = "index=0 color=200 index=-200\ncolor=13107200\nopacity:\nindex=9 opacity=255";
        let ring = colors(stops).unwrap();
        assert_eq!(ring.len(), 400);
        let expected = [0xc80000, 0x640064, 0x0000c8, 0x640064].map(Color::from_hex);
        assert_eq!([0, 100, 200, 300].map(|place| ring[place]), expected);
    }

    #[test]
    fn a_larger_ring_keeps_both_ends() {
        let ring = colors("index=0 color=0\nindex=511 color=-1").unwrap();
        assert_eq!((ring.len(), ring[0], ring[511]), (512, Color::BLACK, Color::WHITE));
    }

    #[test]
    fn faults_are_named() {
        for (stops, cause) in [
            ("", "line 1: the gradient has no colours"),
            ("color=5", "line 4: the color \"5\" has no index"),
            ("index=99999 color=5", "line 4: the index \"99999\" is not"),
        ] {
            assert!(colors(stops).unwrap_err().to_string().starts_with(cause), "{stops}");
        }
        assert!(!is_library("0 0 0 by {someone}\n1 1 1"));
    }
}
