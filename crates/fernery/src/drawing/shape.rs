//! What a drawing is made of.

/// A place: x to the right, and y down.
pub(crate) type Xy = (f64, f64);

/// An sRGB colour.
pub(crate) type Rgb = [u8; 3];

/// How a line is drawn. Its ends and its corners are round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub color: Rgb,
    pub width: f64,
    /// The lengths of a dash and of the gap after it, both above zero.
    pub dashes: Option<(f64, f64)>,
}

impl Pen {
    pub const fn new(color: Rgb, width: f64) -> Self {
        Self { color, width, dashes: None }
    }

    pub const fn dashed(self, dash: f64, gap: f64) -> Self {
        Self { dashes: Some((dash, gap)), ..self }
    }
}

/// The part of a text that is at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// Shown as it is, whatever it looks like, but for control characters, which become spaces.
    pub words: String,
    /// A place on the baseline.
    pub at: Xy,
    /// The height of the font's em square.
    pub size: f64,
    pub color: Rgb,
    pub anchor: Anchor,
    /// Whether it reads from the bottom up.
    pub runs_upward: bool,
}

impl Text {
    /// A level text that starts `at` a place.
    pub fn new(words: &str, at: Xy, size: f64, color: Rgb) -> Self {
        // XML has no way to write these, not even as references.
        let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let words = words.replace(is_unwritable, " ");
        Self { words, at, size, color, anchor: Anchor::Start, runs_upward: false }
    }

    pub fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub fn upward(self) -> Self {
        Self { runs_upward: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Line(Vec<Xy>, Pen),
    Polygon(Vec<Xy>, Rgb),
    Text(Text),
}
