//! The lines of text and the legends around a chart's panels.

use super::panel;
use super::style::{BLACK, SMALL_TEXT, Style};
use crate::drawing::{Anchor, Drawing, Pen, Rgb, Text, font};
use crate::jobs::bench::results::Benchmark;

pub(super) const WIDTH: f64 = 1000.0;
pub(super) const MARGIN: f64 = 24.0;

/// Where the two panels of a row start.
pub(super) const PANEL_LEFTS: [f64; 2] = [86.0, WIDTH - MARGIN - panel::WIDTH];

/// The room for a sample of a line, before its label.
pub(super) const SAMPLE: f64 = 36.0;

/// A drawing that is filled from the top.
#[derive(Default)]
pub(super) struct Page {
    pub drawing: Drawing,
    /// How far down it is filled, which after a line of text is that line's baseline.
    pub y: f64,
}

impl Page {
    /// Adds a line of text, cut to the page.
    pub fn line(&mut self, indent: f64, words: &str, size: f64, color: Rgb) {
        self.y += 1.5 * size;
        let words = font::shortened(words, size, WIDTH - 2.0 * MARGIN - indent);
        self.drawing.text(Text::new(&words, (MARGIN + indent, self.y), size, color));
    }

    /// Adds a line of text, with any score of `benchmark` at its far end.
    pub fn line_with_score(&mut self, indent: f64, words: &str, size: f64, benchmark: &Benchmark) {
        let Some(score) = benchmark.score else { return self.line(indent, words, size, BLACK) };
        let score_size = size.min(15.0);
        let score = font::shortened(&score.to_string(), score_size, WIDTH / 2.0);
        let room = WIDTH - 3.0 * MARGIN - indent - font::width(&score, score_size);
        self.line(indent, &font::shortened(words, size, room), size, BLACK);
        let score = Text::new(&score, (WIDTH - MARGIN, self.y), score_size, BLACK);
        self.drawing.text(score.anchored(Anchor::End));
    }

    /// Adds labelled samples of lines, on as many lines as they need.
    pub fn legend<'a>(&mut self, entries: impl Iterator<Item = (&'a str, Pen, Option<Style>)>) {
        let mut x = WIDTH;
        for (label, pen, marker) in entries {
            let label =
                font::shortened(label, SMALL_TEXT, WIDTH - MARGIN - PANEL_LEFTS[0] - SAMPLE);
            let width = SAMPLE + font::width(&label, SMALL_TEXT);
            if x + width > WIDTH - MARGIN {
                (x, self.y) = (PANEL_LEFTS[0], self.y + 1.5 * SMALL_TEXT);
            }
            self.sample(x, pen, marker);
            self.drawing.text(Text::new(&label, (x + SAMPLE, self.y), SMALL_TEXT, BLACK));
            x += width + MARGIN;
        }
    }

    /// Draws a piece of a line from `x`, beside the last line of text.
    pub fn sample(&mut self, x: f64, pen: Pen, marker: Option<Style>) {
        let (end, y) = (x + SAMPLE - 8.0, self.y - 4.0);
        self.drawing.line([(x, y), (end, y)], pen);
        if let Some(style) = marker {
            style.mark(&mut self.drawing, (x.midpoint(end), y), false);
        }
    }
}
