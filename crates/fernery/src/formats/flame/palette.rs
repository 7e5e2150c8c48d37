//! The palette of a flame, in any of its five forms.

use fernery_core::scene::{Color, Interpolation, Palette};

use super::defaults::{LOOKUPS, PALETTE_ENTRIES};
use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::hex;
use super::library::Library;
use crate::formats::ParseError;

const TRANSLUCENT: &str = "the translucency of the palette";

/// The palette of `flame`. If it has none, that goes into `diagnostics`.
pub fn read(
    flame: &Element,
    library: &Library,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Palette>, ParseError> {
    let interpolation = interpolation(flame, diagnostics)?;
    let colors = match flame.get("palette").filter(|number| !number.is_near(-1.0)) {
        Some(number) => library.palette(number, flame.number_or("hue", 0.0)?, diagnostics)?,
        None => fill_gaps(&inline(flame, library, diagnostics)?),
    };
    if colors.is_empty() {
        // flam3 draws only the background, which nobody can have meant.
        diagnostics.unsupported(flame.line, "a flame's colours without its palette");
        return Ok(None);
    }
    Palette::new(colors, interpolation).map(Some).map_err(|error| flame.error(error))
}

/// How colours are looked up.
fn interpolation(
    flame: &Element,
    diagnostics: &mut Diagnostics,
) -> Result<Interpolation, ParseError> {
    if let Some(lookup) = flame.get("fernery_lookup") {
        let found = LOOKUPS.into_iter().find(|(name, _)| lookup.is(name));
        return found.map(|(_, way)| way).ok_or_else(|| lookup.invalid("fine, floor or nearest"));
    }
    let conventions = flame.conventions();
    Ok(match flame.get("palette_mode") {
        None => conventions.lookup,
        Some(mode) if mode.is("linear") => conventions.linear,
        Some(mode) => {
            if !mode.is("step") {
                diagnostics.unsupported(mode.line, format_args!("the palette mode ({mode})"));
            }
            conventions.step
        }
    })
}

/// The entries that the children of `flame` set. A later child overrides an earlier one.
fn inline(
    flame: &Element,
    library: &Library,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Option<Color>>, ParseError> {
    let mut entries = vec![None; PALETTE_ENTRIES];
    let is_blend = |child: &Element| {
        child.name == "palette" && child.get("index0").or(child.get("index1")).is_some()
    };
    // A blend sets every entry, and is too slow to repeat for each of a million elements.
    let first = flame.children.iter().rposition(is_blend).unwrap_or(0);
    for child in &flame.children[first..] {
        let (start, colors) = match &*child.name {
            "color" => single(child, diagnostics).map(|(index, color)| (index, vec![color]))?,
            _ if is_blend(child) => (0, library.blend(child, diagnostics)?),
            "colors" | "palette" | "full_palette" => (0, hexadecimal(child, diagnostics)?),
            _ => continue,
        };
        let end = start + colors.len();
        if end > Palette::MAX_COLORS {
            let most = Palette::MAX_COLORS;
            return Err(child.error(format_args!("the palette has over {most} colours")));
        }
        entries.resize(entries.len().max(end), None);
        entries.splice(start..end, colors.into_iter().map(Some));
    }
    Ok(entries)
}

/// The index and the colour of a `<color>`.
fn single(element: &Element, diagnostics: &mut Diagnostics) -> Result<(usize, Color), ParseError> {
    let missing = |what| element.error(format_args!("this <color> lacks its {what}"));
    let index: u16 = element.get("index").ok_or_else(|| missing("index"))?.integer()?;
    let (rgb, alpha) = match element.get("rgba") {
        Some(rgba) => rgba.numbers().map(|[r, g, b, a]| ([r, g, b], a))?,
        None => (element.get("rgb").ok_or_else(|| missing("rgb"))?.numbers()?, 255.0),
    };
    let alpha = element.number_or("a", alpha)? / 255.0;
    let darkens = element.conventions().alpha_darkens;
    if alpha != 1.0 && !darkens {
        diagnostics.unsupported(element.line, TRANSLUCENT);
    }
    let rgb = if darkens { rgb.map(|channel| channel * alpha) } else { rgb };
    if rgb.iter().any(|channel| !(0.0..=255.0).contains(channel)) {
        diagnostics.unsupported(element.line, "the parts of palette colours beyond 0 to 255");
    }
    let [r, g, b] = rgb.map(|channel| channel.clamp(0.0, 255.0) / 255.0);
    Ok((index.into(), Color::new(r, g, b)))
}

/// The colours of `<palette count format>` or `<colors count data>`.
fn hexadecimal(element: &Element, diagnostics: &mut Diagnostics) -> Result<Vec<Color>, ParseError> {
    let count = element.get("count").map(Attribute::integer).transpose()?;
    let colors = match (element.get("data"), element.get("format")) {
        (Some(data), _) => hex::colors(&data.value, count)
            .map(|colors| colors.into_iter().map(|[_, r, g, b]| [r, g, b]).collect()),
        (None, Some(format)) if format.is("rgba") => {
            hex::colors::<4>(&element.text, count).map(|colors| {
                if colors.iter().any(|&[.., alpha]| alpha != u8::MAX) {
                    diagnostics.unsupported(element.line, TRANSLUCENT);
                }
                colors.into_iter().map(|[r, g, b, _]| [r, g, b]).collect()
            })
        }
        (None, Some(format)) if !format.is("rgb") => return Err(format.invalid("RGB or RGBA")),
        (None, _) => hex::colors(&element.text, count),
    };
    let colors = colors.ok_or_else(|| {
        let count = count.map_or_else(|| "whole".into(), |count| count.to_string());
        element.error(format_args!("the palette's text is not {count} colours in hexadecimal"))
    })?;
    Ok(colors.into_iter().map(Color::from_bytes).collect())
}

/// Fills each gap with a gradient between its neighbours, wrapping from the last entry to the
/// first. With no entry at all, the result is empty.
fn fill_gaps(entries: &[Option<Color>]) -> Vec<Color> {
    let count = entries.len();
    let given: Vec<(usize, Color)> =
        entries.iter().enumerate().filter_map(|(index, color)| Some((index, (*color)?))).collect();
    let Some(&(first, first_color)) = given.first() else { return Vec::new() };
    let next = given[1..].iter().copied().chain([(first + count, first_color)]);
    let mut colors = Vec::with_capacity(count);
    for (&(start, from), (end, to)) in given.iter().zip(next) {
        let steps = end - start;
        colors.extend((0..steps).map(|step| mix(from, to, step as f64 / steps as f64)));
    }
    colors.rotate_right(first);
    colors
}

/// The colour that lies `share` of the way between two others.
pub fn mix(from: Color, to: Color, share: f64) -> Color {
    let (from, to) = (from.channels(), to.channels());
    let [r, g, b] = std::array::from_fn(|i| (from[i] + (to[i] - from[i]) * share).clamp(0.0, 1.0));
    Color::new(r, g, b)
}
