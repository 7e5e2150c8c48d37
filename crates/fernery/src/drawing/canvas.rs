//! Pixels to paint on, with smooth edges.

use std::f64::consts::TAU;

use ab_glyph_rasterizer::{Rasterizer, point};

use super::font;
use super::shape::{Pen, Rgb, Text, Xy};

/// An opaque picture. Places on it are in pixels from its top left corner.
pub(crate) struct Canvas {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Rgb>,
}

impl Canvas {
    pub fn new(width: usize, height: usize, background: Rgb) -> Self {
        Self { width, height, pixels: vec![background; width * height] }
    }

    pub fn text(&mut self, text: &Text) {
        self.fill(&font::edges(text), text.color);
    }

    pub fn polygon(&mut self, corners: &[Xy], color: Rgb) {
        self.fill(&Vec::from_iter(edges_of(corners)), color);
    }

    /// Draws a line as a rectangle for each straight piece, and a disc at each end of one.
    pub fn line(&mut self, points: &[Xy], pen: Pen) {
        let radius = pen.width / 2.0;
        let mut edges = Vec::new();
        for (a, b) in straight_pieces(points, pen.dashes) {
            let scale = radius / distance(a, b);
            let (x, y) = ((a.1 - b.1) * scale, (b.0 - a.0) * scale);
            // These turn the same way as the discs, or the overlaps would cancel.
            let corners =
                [(a.0 - x, a.1 - y), (b.0 - x, b.1 - y), (b.0 + x, b.1 + y), (a.0 + x, a.1 + y)];
            edges.extend(edges_of(&corners));
            for end in [a, b] {
                edges.extend(edges_of(&regular_polygon(end, radius, 12, 0.0)));
            }
        }
        self.fill(&edges, pen.color);
    }

    /// Fills closed loops of `edges`. Each pixel takes the colour by the share of it that they cover.
    fn fill(&mut self, edges: &[(Xy, Xy)], color: Rgb) {
        // The rasterizer does not clip, so it gets a box that holds every edge, with a margin.
        let starts = || edges.iter().map(|edge| edge.0);
        let least = starts().reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)));
        let most = starts().reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
        let Some((least, most)) = least.zip(most) else { return };
        let (left, top) = (least.0.floor() - 1.0, least.1.floor() - 1.0);
        let mut coverage =
            Rasterizer::new((most.0 - left) as usize + 3, (most.1 - top) as usize + 3);
        let in_box = |(x, y): Xy| point((x - left) as f32, (y - top) as f32);
        for &(from, to) in edges {
            coverage.draw_line(in_box(from), in_box(to));
        }
        coverage.for_each_pixel_2d(|column, row, share| {
            let (x, y) = (left + f64::from(column), top + f64::from(row));
            let is_inside =
                (0.0..self.width as f64).contains(&x) && (0.0..self.height as f64).contains(&y);
            if share > 1.0 / 512.0 && is_inside {
                let pixel = &mut self.pixels[y as usize * self.width + x as usize];
                for (level, new) in pixel.iter_mut().zip(color) {
                    let old = f32::from(*level);
                    *level = (old + share.min(1.0) * (f32::from(new) - old)).round() as u8;
                }
            }
        });
    }
}

/// The corners of a regular polygon, clockwise from one that is so many `turns` from the top.
pub(crate) fn regular_polygon(center: Xy, radius: f64, sides: u8, turns: f64) -> Vec<Xy> {
    let corner = |index: u8| {
        let (sin, cos) = libm::sincos(TAU * (turns + f64::from(index) / f64::from(sides)));
        (center.0 + radius * sin, center.1 - radius * cos)
    };
    (0..sides).map(corner).collect()
}

fn edges_of(corners: &[Xy]) -> impl Iterator<Item = (Xy, Xy)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

fn distance(a: Xy, b: Xy) -> f64 {
    libm::hypot(b.0 - a.0, b.1 - a.1)
}

/// The straight pieces of a line through `points`, none of zero length. Dashes go round corners.
fn straight_pieces(points: &[Xy], dashes: Option<(f64, f64)>) -> Vec<(Xy, Xy)> {
    let (mut pieces, mut travelled) = (Vec::new(), 0.0);
    for (&a, &b) in points.iter().zip(points.iter().skip(1)).filter(|(a, b)| a != b) {
        let Some((dash, gap)) = dashes else {
            pieces.push((a, b));
            continue;
        };
        let length = distance(a, b);
        let at = |along: f64| {
            let share = along.clamp(0.0, length) / length;
            (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
        };
        let mut start = -(travelled % (dash + gap));
        while start < length {
            pieces.push((at(start), at(start + dash)));
            start += dash + gap;
        }
        travelled += length;
    }
    pieces.retain(|(from, to)| from != to);
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::shape::Anchor;

    const WHITE: Rgb = [255; 3];

    fn painted(paint: impl FnOnce(&mut Canvas)) -> Canvas {
        let mut canvas = Canvas::new(100, 100, [0; 3]);
        paint(&mut canvas);
        canvas
    }

    fn area(paint: impl FnOnce(&mut Canvas)) -> f64 {
        painted(paint).pixels.iter().map(|pixel| f64::from(pixel[0]) / 255.0).sum()
    }

    #[test]
    fn shapes_cover_their_areas() {
        let triangle = [(10.3, 10.0), (70.3, 10.0), (25.0, 50.0)];
        assert!((area(|canvas| canvas.polygon(&triangle, WHITE)) - 1200.0).abs() < 1.0);
        let half_outside = [(-20.0, -5.0), (20.0, -5.0), (20.0, 10.0), (-20.0, 10.0)];
        assert_eq!(area(|canvas| canvas.polygon(&half_outside, WHITE)), 200.0);

        // The line is 100 long, and the two ends of a piece make one disc, of area 12.
        let (line, pen) = ([(10.0, 10.0), (40.0, 50.0), (70.0, 90.0)], Pen::new(WHITE, 4.0));
        assert!((area(|canvas| canvas.line(&line, pen)) - 412.0).abs() < 5.0);
        let four_dashes = area(|canvas| canvas.line(&line, pen.dashed(20.0, 8.0)));
        assert!((four_dashes - (76.0 * 4.0 + 4.0 * 12.0)).abs() < 12.0, "{four_dashes}");
    }

    #[test]
    fn text_lies_by_its_anchor_and_turns_as_a_whole() {
        let text = Text::new("Fä", (50.0, 50.0), 30.0, WHITE).anchored(Anchor::End);
        let level = painted(|canvas| canvas.text(&text));
        let turned = painted(|canvas| canvas.text(&text.clone().upward()));
        let mut lit = 0;
        for (x, y) in (0..100).flat_map(|x| (0..100).map(move |y| (x, y))) {
            let value = level.pixels[100 * y + x][0];
            assert!(value == 0 || ((14..50).contains(&x) && (26..51).contains(&y)), "{x}, {y}");
            assert!(value.abs_diff(turned.pixels[100 * (99 - x) + y][0]) <= 1, "{x}, {y}");
            lit += usize::from(value > 127);
        }
        assert!((200..350).contains(&lit), "{lit}");
    }
}
