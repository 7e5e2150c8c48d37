//! The keys of `[look]` that hold a table: the filter, the jitter, the backdrop, the mixer and the
//! colour curves.

use fernery_core::scene::{Backdrop, Curves, Filter, FilterShape, Jitter, Mixer, Point};

use super::value::Value;
use crate::formats::ParseError;

pub(super) fn filter(value: Value<'_>) -> Result<Filter, ParseError> {
    let table = value.table(&["shape", "radius", "radial"])?;
    let shape =
        table.optional("shape", |name| name.check(name.string()?.parse::<FilterShape>()))?;
    let mut filter = Filter::new(shape.unwrap_or_default(), table.required("radius")?.number()?);
    filter.radial = table.optional("radial", Value::boolean)?.unwrap_or(false);
    Ok(filter)
}

pub(super) fn jitter(value: Value<'_>) -> Result<Jitter, ParseError> {
    let table = value.table(&["share", "radius"])?;
    Ok(Jitter::new(table.required("share")?.number()?, table.required("radius")?.number()?))
}

pub(super) fn backdrop(value: Value<'_>) -> Result<Backdrop, ParseError> {
    let table = value.table(&["corners", "center"])?;
    let mut backdrop = Backdrop::new(table.required("corners")?.array(Value::color)?);
    backdrop.center = table.optional("center", Value::color)?;
    Ok(backdrop)
}

pub(super) fn curves(value: Value<'_>) -> Result<Curves, ParseError> {
    let table = value.table(&["overall", "red", "green", "blue", "spare_background"])?;
    let mut curves = Curves::default();
    for (points, name) in curves.points.iter_mut().zip(Curves::NAMES) {
        *points = table.optional(name, |curve| curve.list(Value::point))?.unwrap_or_default();
    }
    curves.spare_background = table.optional("spare_background", Value::boolean)?.unwrap_or(false);
    Ok(curves)
}

/// A channel that the mixer does not name passes unchanged.
pub(super) fn mixer(value: Value<'_>) -> Result<Mixer, ParseError> {
    let table = value.table(&["luma", "red", "green", "blue"])?;
    let curve = |value: Value<'_>| value.list(Value::point);
    let mut rows: [[Vec<Point>; 3]; 3] = Default::default();
    for (index, name) in Mixer::CHANNELS.into_iter().enumerate() {
        table.at_most_one(&["luma", name])?;
        let Some(row) = table.optional(name, |row| row.table(&Mixer::CHANNELS))? else {
            rows[index][index] = vec![Point::new(0.0, 0.0), Point::new(1.0, 1.0)];
            continue;
        };
        for (points, source) in rows[index].iter_mut().zip(Mixer::CHANNELS) {
            *points = row.optional(source, curve)?.unwrap_or_default();
        }
    }
    Ok(table.optional("luma", curve)?.map_or(Mixer::Channels(rows.into()), Mixer::Luma))
}
