//! A palette as the elements of a flame.

use fernery_core::scene::{Color, Interpolation, Palette};

use super::defaults::PALETTE_ENTRIES;
use super::palette::mix;
use crate::formats::number::{spaced, tidy};

/// The elements that hold `palette`. What they cannot hold is passed to `lose`.
pub fn elements(palette: &Palette, lose: impl FnOnce(String)) -> String {
    let colors: Vec<Color> = (0..PALETTE_ENTRIES).map(|index| entry(palette, index)).collect();
    let mut text = hexadecimal("palette", &colors).unwrap_or_else(|| decimal(&colors));
    // flam3 overruns its table on a longer <palette>, and skips an element that it does not know.
    if palette.colors().len() > PALETTE_ENTRIES {
        let whole = hexadecimal("full_palette", palette.colors());
        match whole.filter(|_| palette.interpolation() != Interpolation::Smooth) {
            Some(whole) => text += &whole,
            None => lose(format!("the palette's detail beyond {PALETTE_ENTRIES} colours")),
        }
    }
    text
}

/// `colors` as the element `tag`, if 8 bits a channel hold them.
fn hexadecimal(tag: &str, colors: &[Color]) -> Option<String> {
    let bytes = |color: &Color| color.channels().map(|channel| (channel * 255.0).round() as u8);
    if colors.iter().any(|color| Color::from_bytes(bytes(color)) != *color) {
        return None;
    }
    let mut text = format!("  <{tag} count=\"{}\" format=\"RGB\">", colors.len());
    for line in colors.chunks(8) {
        text += "\n    ";
        text.extend(line.iter().flat_map(bytes).map(|byte| format!("{byte:02X}")));
    }
    Some(text + &format!("\n  </{tag}>\n"))
}

/// `colors` as one element each.
fn decimal(colors: &[Color]) -> String {
    let element = |(index, color): (usize, &Color)| {
        let levels = color.channels().map(|v| tidy(v * 255.0, |x| x / 255.0 == v) + 0.0);
        format!("  <color index=\"{index}\" rgb=\"{}\"/>\n", spaced(levels))
    };
    colors.iter().enumerate().map(element).collect()
}

/// Entry `index` of `palette` when it is resampled to flam3's length.
fn entry(palette: &Palette, index: usize) -> Color {
    let colors = palette.colors();
    let last = colors.len() - 1;
    let spread = (index * last) as f64 / (PALETTE_ENTRIES - 1) as f64;
    let position = match palette.interpolation() {
        Interpolation::Step => ((2 * index + 1) * colors.len() / (2 * PALETTE_ENTRIES)) as f64,
        Interpolation::Linear => (index * colors.len()) as f64 / PALETTE_ENTRIES as f64,
        Interpolation::Floor => spread.floor(),
        Interpolation::Nearest => spread.round(),
        _ => spread,
    };
    let below = position as usize;
    mix(colors[below], colors[last.min(below + 1)], position.fract())
}
