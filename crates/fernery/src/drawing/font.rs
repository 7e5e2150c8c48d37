//! The built-in font, DejaVu Sans, and the outlines of text set in it.
//!
//! It has the Latin, Greek and Cyrillic scripts and the signs of mathematics. Any other character is
//! drawn as a box. Its licence lets it be embedded, and the font's own file carries that notice.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve};

use super::shape::{Anchor, Text, Xy};

/// The font as SVG names it, with fallbacks that are no wider.
pub(super) const FAMILY: &str = "DejaVu Sans, Verdana, Arial, sans-serif";

/// The straight pieces that stand for a curve. A glyph's curves are short, so these are enough for
/// letters some hundreds of pixels high.
const PIECES_OF_A_CURVE: u8 = 8;

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid")
});

/// The width of `words` at a font `size`, in the same unit.
pub(crate) fn width(words: &str, size: f64) -> f64 {
    set(words).last().map_or(0.0, |glyph| glyph.end) * size
}

/// `words`, cut short with an ellipsis if they are wider than the `room`.
pub(crate) fn shortened(words: &str, size: f64, room: f64) -> String {
    if set(words).all(|glyph| glyph.end * size <= room) {
        return words.into();
    }
    let room = room - width("…", size);
    let kept = set(words).take_while(|glyph| glyph.end * size <= room).count();
    words.chars().take(kept).chain(['…']).collect()
}

/// The edges of the letters of `text`, in closed loops.
pub(super) fn edges(text: &Text) -> Vec<(Xy, Xy)> {
    let before_anchor = width(&text.words, 1.0)
        * match text.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
    let mut edges = Vec::new();
    for glyph in set(&text.words) {
        let place = |point: ab_glyph::Point| {
            let along = (glyph.start + in_ems(point.x) - before_anchor) * text.size;
            let (above, (x, y)) = (in_ems(point.y) * text.size, text.at);
            if text.runs_upward { (x - above, y - along) } else { (x + along, y - above) }
        };
        for curve in FONT.outline(glyph.id).map_or_else(Vec::new, |outline| outline.curves) {
            let (controls, pieces) = match curve {
                OutlineCurve::Line(a, b) => (vec![a, b], 1),
                OutlineCurve::Quad(a, b, c) => (vec![a, b, c], PIECES_OF_A_CURVE),
                OutlineCurve::Cubic(a, b, c, d) => (vec![a, b, c, d], PIECES_OF_A_CURVE),
            };
            let controls: Vec<Xy> = controls.into_iter().map(place).collect();
            let after = |piece: u8| on_bezier(&controls, f64::from(piece) / f64::from(pieces));
            edges.extend((0..pieces).map(|piece| (after(piece), after(piece + 1))));
        }
    }
    edges
}

/// A glyph in a line, and where it starts and ends, in ems.
struct Glyph {
    id: GlyphId,
    start: f64,
    end: f64,
}

/// One glyph for each character, from left to right, with kerning.
fn set(words: &str) -> impl Iterator<Item = Glyph> {
    words.chars().scan(None, |previous: &mut Option<(GlyphId, f64)>, character| {
        let id = FONT.glyph_id(character);
        let start = previous.map_or(0.0, |(last, end)| end + in_ems(FONT.kern_unscaled(last, id)));
        let end = start + in_ems(FONT.h_advance_unscaled(id));
        *previous = Some((id, end));
        Some(Glyph { id, start, end })
    })
}

fn in_ems(font_units: f32) -> f64 {
    f64::from(font_units / FONT.units_per_em().expect("the built-in font is valid"))
}

/// The point at `t`, from 0 to 1, of the Bézier curve with these control points.
fn on_bezier(controls: &[Xy], t: f64) -> Xy {
    if let [only] = controls {
        return *only;
    }
    let (a, b) = (on_bezier(&controls[..controls.len() - 1], t), on_bezier(&controls[1..], t));
    (a.0 * (1.0 - t) + b.0 * t, a.1 * (1.0 - t) + b.1 * t)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_is_cut_to_its_room() {
        // The font's digits advance by 1,303 of the 2,048 units in its em, and its ellipsis by all.
        assert_eq!(width("0123", 2048.0), 4.0 * 1303.0);
        assert_eq!(shortened("0123", 2048.0, 4.0 * 1303.0), "0123");
        assert_eq!(shortened("0123", 2048.0, 4.0 * 1303.0 - 1.0), "01…");
        assert_eq!(shortened("Färn", 10.0, 0.0), "…");
    }
}
