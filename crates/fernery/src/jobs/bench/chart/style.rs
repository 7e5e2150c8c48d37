//! Colours, lines and markers. Series differ in shape as well as colour, so that they survive a
//! printer without colour.

use crate::drawing::canvas::regular_polygon;
use crate::drawing::{Drawing, Pen, Rgb, Xy};

pub const BLACK: Rgb = [25; 3];
pub const GREY: Rgb = [95; 3];
pub const RED: Rgb = [180, 30, 30];

/// The size of ordinary text, and of the remarks around it.
pub const TEXT: f64 = 13.0;
pub const SMALL_TEXT: f64 = 11.5;

pub const IDEAL: Pen = Pen::new([150; 3], 1.0);
pub const AMDAHL: Pen = Pen::new(BLACK, 1.3).dashed(0.6, 3.6);
pub const UNIVERSAL: Pen = Pen::new(BLACK, 0.9).dashed(7.0, 4.0);

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLORS: [Rgb; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    BLACK,
];

/// A circle, a square, a triangle and a diamond of about equal weight: sides, radius and turns.
const MARKERS: [(u8, f64, f64); 4] =
    [(20, 3.2, 0.0), (4, 4.0, 0.125), (3, 4.4, 0.0), (4, 4.2, 0.0)];

/// How one series is drawn.
#[derive(Clone, Copy)]
pub struct Style {
    pub pen: Pen,
    marker: (u8, f64, f64),
}

impl Style {
    /// The style at `index`. The first 28 all differ.
    pub fn new(index: usize, is_dashed: bool) -> Self {
        let pen = Pen::new(COLORS[index % COLORS.len()], 1.8);
        let pen = if is_dashed { pen.dashed(5.0, 5.0) } else { pen };
        Self { pen, marker: MARKERS[index % MARKERS.len()] }
    }

    pub fn mark(&self, drawing: &mut Drawing, at: Xy, is_hollow: bool) {
        let (sides, radius, turns) = self.marker;
        drawing.polygon(regular_polygon(at, radius + 0.6, sides, turns), self.pen.color);
        if is_hollow {
            drawing.polygon(regular_polygon(at, 0.68 * radius, sides, turns), [255; 3]);
        }
    }
}
