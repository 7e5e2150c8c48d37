//! An xform's paint: the name of a rule, and then its numbers.

use fernery_core::scene::{Color, Paint};

use crate::formats::ParseError;
use crate::formats::flame::element::Attribute;
use crate::formats::number::spaced;

pub const KEY: &str = "fernery_paint";

pub fn read(attribute: &Attribute) -> Result<Paint, ParseError> {
    let mut words = attribute.value.split_whitespace();
    let rule = words.next().unwrap_or_default();
    let numbers: Result<Vec<f64>, _> = words.map(str::parse).collect();
    Ok(match (rule, numbers.as_deref()) {
        ("keep", Ok([])) => Paint::Keep,
        ("cycle", Ok(&[step])) => Paint::Cycle(step),
        ("distance", Ok(&[factor])) => Paint::Distance(factor),
        ("toward", Ok(&[share])) => Paint::Toward { color: None, share },
        ("toward", Ok(&[share, r, g, b])) => {
            Paint::Toward { color: Some(Color::new(r, g, b)), share }
        }
        _ => return Err(attribute.invalid("keep, or cycle, distance or toward with its numbers")),
    })
}

/// The attribute's value, unless `paint` needs none.
pub fn value(paint: Paint) -> Option<String> {
    Some(match paint {
        Paint::Keep => "keep".into(),
        Paint::Cycle(step) => format!("cycle {}", spaced([step])),
        Paint::Distance(factor) => format!("distance {}", spaced([factor])),
        Paint::Toward { color, share } => {
            let channels = color.into_iter().flat_map(Color::channels);
            format!("toward {}", spaced([share].into_iter().chain(channels)))
        }
        _ => return None,
    })
}
