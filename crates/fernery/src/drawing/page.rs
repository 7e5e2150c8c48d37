//! A page of shapes, which looks the same as SVG and as PNG.

use std::io;

use super::canvas::Canvas;
use super::shape::{Pen, Rgb, Shape, Text, Xy};
use super::svg;

/// Shapes on a white page, each on top of those before it. A unit is one of SVG's pixels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    /// The width and the height of the page.
    pub size: Xy,
    shapes: Vec<Shape>,
}

impl Drawing {
    pub fn line(&mut self, points: impl IntoIterator<Item = Xy>, pen: Pen) {
        self.shapes.push(Shape::Line(points.into_iter().collect(), pen));
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Xy>, color: Rgb) {
        self.shapes.push(Shape::Polygon(corners.into_iter().collect(), color));
    }

    pub fn text(&mut self, text: Text) {
        self.shapes.push(Shape::Text(text));
    }

    pub fn to_svg(&self) -> String {
        svg::document(self.size, &self.shapes)
    }

    /// A PNG with `scale` pixels to the unit, which is to be printed at `dpi`.
    pub fn to_png(&self, scale: f64, dpi: f64) -> io::Result<Vec<u8>> {
        let canvas = self.paint(scale);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, canvas.width as u32, canvas.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let to_the_metre = (dpi / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: to_the_metre,
            yppu: to_the_metre,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(canvas.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }

    fn paint(&self, scale: f64) -> Canvas {
        let scaled = |(x, y): Xy| (x * scale, y * scale);
        let all_scaled = |points: &[Xy]| Vec::from_iter(points.iter().copied().map(scaled));
        let (width, height) = scaled(self.size);
        let mut canvas = Canvas::new(width.ceil() as usize, height.ceil() as usize, [255; 3]);
        for shape in &self.shapes {
            match shape {
                Shape::Polygon(corners, color) => canvas.polygon(&all_scaled(corners), *color),
                Shape::Line(points, pen) => {
                    let (width, dashes) = (pen.width * scale, pen.dashes.map(scaled));
                    canvas.line(&all_scaled(points), Pen { width, dashes, ..*pen });
                }
                Shape::Text(text) => {
                    let (at, size) = (scaled(text.at), text.size * scale);
                    canvas.text(&Text { at, size, ..text.clone() });
                }
            }
        }
        canvas
    }
}
