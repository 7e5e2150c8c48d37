//! Shapes as SVG, in which text stays text.

use super::font;
use super::shape::{Anchor, Pen, Rgb, Shape, Text, Xy};

pub(super) fn document((width, height): Xy, shapes: &[Shape]) -> String {
    let body: String = shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{}\" stroke-linecap=\"round\" \
         stroke-linejoin=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{body}</svg>\n",
        font::FAMILY
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Polygon(corners, color) => {
            format!(r#"<polygon points="{}" fill="{}"/>"#, list(corners), hex(*color))
        }
        Shape::Line(points, Pen { color, width, dashes }) => format!(
            r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width}"{}/>"#,
            list(points),
            hex(*color),
            dashes.map_or(String::new(), |(dash, gap)| format!(
                r#" stroke-dasharray="{dash} {gap}""#
            ))
        ),
        Shape::Text(Text { words, at: (x, y), size, color, anchor, runs_upward }) => format!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" fill="{}"{}{}>{}</text>"#,
            hex(*color),
            match anchor {
                Anchor::Start => "",
                Anchor::Middle => r#" text-anchor="middle""#,
                Anchor::End => r#" text-anchor="end""#,
            },
            if *runs_upward {
                format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)
            } else {
                String::new()
            },
            words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
        ),
    }
}

fn list(points: &[Xy]) -> String {
    Vec::from_iter(points.iter().map(|(x, y)| format!("{x:.2},{y:.2}"))).join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
