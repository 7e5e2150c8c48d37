//! A map's `paint` and a camera's `haze`, read and written.

use fernery_core::scene::{Haze, Paint};

use super::names::unwritable;
use super::syntax::{color, inline_table, string};
use super::value::Value;
use crate::formats::ParseError;
use crate::formats::number::exact;

const PLAIN: &[(&str, Paint)] = &[("palette", Paint::Palette), ("keep", Paint::Keep)];

/// The name of a rule, or a table with the numbers of one.
pub(super) fn read(value: Value<'_>) -> Result<Paint, ParseError> {
    if value.as_str().is_some() {
        return value.choice(PLAIN);
    }
    let table = value.table(&["cycle", "distance", "share", "toward"])?;
    table.at_most_one(&["cycle", "distance", "share"])?;
    table.at_most_one(&["cycle", "distance", "toward"])?;
    Ok(match (table.get("cycle"), table.get("distance")) {
        (Some(step), _) => Paint::Cycle(step.number()?),
        (_, Some(factor)) => Paint::Distance(factor.number()?),
        _ => Paint::Toward {
            color: table.optional("toward", Value::color)?,
            share: table.required("share")?.number()?,
        },
    })
}

/// The text of `paint`, unless it is the default.
pub(super) fn text(paint: Paint) -> Result<Option<String>, ParseError> {
    Ok(Some(match paint {
        Paint::Palette => return Ok(None),
        Paint::Keep => string("keep"),
        Paint::Cycle(step) => inline_table([("cycle", exact(step))]),
        Paint::Distance(factor) => inline_table([("distance", exact(factor))]),
        Paint::Toward { color: target, share } => {
            let target = target.map(|target| ("toward", color(target)));
            inline_table(target.into_iter().chain([("share", exact(share))]))
        }
        other => return Err(unwritable(other)),
    }))
}

pub(super) fn haze(value: Value<'_>) -> Result<Haze, ParseError> {
    let table = value.table(&["density", "start", "color"])?;
    let mut haze = Haze::default();
    haze.density = table.required("density")?.number()?;
    haze.start = table.optional("start", Value::number)?.unwrap_or(haze.start);
    haze.color = table.optional("color", Value::color)?.unwrap_or(haze.color);
    Ok(haze)
}

pub(super) fn haze_text(Haze { density, start, color: tint, .. }: Haze) -> String {
    inline_table([("density", exact(density)), ("start", exact(start)), ("color", color(tint))])
}
