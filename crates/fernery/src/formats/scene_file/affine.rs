//! Affine maps, of the plane and of space, read and written.

use fernery_core::scene::{Affine, Affine3, DepthTerms};

use super::syntax::{numbers, tuple};
use super::value::{Table, Value};
use crate::formats::ParseError;

pub(super) const KEYS: &[&str] = &["matrix", "offset", "scale", "rotate", "shift", "complex"];

/// An affine map in any of its three forms. What is left out changes nothing. It is a map of space
/// if any of its lists has three items.
pub(super) fn read(table: &Table<'_>) -> Result<(Affine, DepthTerms), ParseError> {
    table.at_most_one(&["matrix", "scale", "complex"])?;
    table.at_most_one(&["matrix", "rotate", "complex"])?;
    table.at_most_one(&["offset", "shift", "complex"])?;
    if let Some(value) = table.get("complex") {
        return Ok((complex(value)?, DepthTerms::NONE));
    }
    let has_three = |value: Value<'_>| value.list(Ok).is_ok_and(|items| items.len() == 3);
    if KEYS.iter().filter_map(|key| table.get(key)).any(has_three) {
        return Ok(of_space(table)?.parts());
    }
    Ok((of_plane(table)?, DepthTerms::NONE))
}

fn of_plane(table: &Table<'_>) -> Result<Affine, ParseError> {
    let linear = match table.get("matrix") {
        Some(value) => {
            let [[a, b], [c, d]] = value.array(|row| row.array(Value::number))?;
            Affine::new([a, b, c, d, 0.0, 0.0])
        }
        None => {
            let [x, y] = table.optional("scale", each_or_all)?.unwrap_or([1.0; 2]);
            let degrees = table.optional("rotate", Value::number)?.unwrap_or(0.0);
            Affine::rotation(degrees).after(&Affine::scaling(x, y))
        }
    };
    let offset = table.get("offset").or(table.get("shift")).map(Value::point).transpose()?;
    let offset = offset.unwrap_or_default();
    Ok(Affine { e: offset.x, f: offset.y, ..linear })
}

fn of_space(table: &Table<'_>) -> Result<Affine3, ParseError> {
    let matrix = match table.get("matrix") {
        Some(value) => value.array(|row| row.array(Value::number))?,
        None => {
            let scaling =
                Affine3::scaling(table.optional("scale", each_or_all)?.unwrap_or([1.0; 3]));
            let degrees = match table.get("rotate") {
                Some(value) if value.is_list() => value.array(Value::number)?,
                Some(value) => [0.0, 0.0, value.number()?],
                None => [0.0; 3],
            };
            let planes = [[1, 2], [2, 0], [0, 1]];
            let turns = degrees.into_iter().map(Affine::rotation).zip(planes);
            turns
                .fold(scaling, |map, (turn, plane)| Affine3::in_plane(turn, plane).after(&map))
                .matrix()
        }
    };
    let offset = table.get("offset").or(table.get("shift"));
    Ok(Affine3::new(matrix, offset.map_or(Ok([0.0; 3]), |value| value.array(Value::number))?))
}

/// A number for each axis, or one for them all.
fn each_or_all<const N: usize>(value: Value<'_>) -> Result<[f64; N], ParseError> {
    if value.is_list() { value.array(Value::number) } else { Ok([value.number()?; N]) }
}

/// z → a z + b, or a z̄ + b.
fn complex(value: Value<'_>) -> Result<Affine, ParseError> {
    let number = |value: Value<'_>| {
        if value.is_list() { value.array(Value::number) } else { Ok([value.number()?, 0.0]) }
    };
    let table = value.table(&["a", "b", "conjugate"])?;
    let [re, im] = number(table.required("a")?)?;
    let [e, f] = table.optional("b", number)?.unwrap_or_default();
    // Subtracting from zero negates without making -0.
    Ok(Affine::new(match table.optional("conjugate", Value::boolean)? {
        Some(true) => [re, im, im, 0.0 - re, e, f],
        _ => [re, 0.0 - im, im, re, e, f],
    }))
}

/// The keys that state `map`, with their values.
pub(super) fn pairs(map: Affine3) -> [(&'static str, String); 2] {
    let (Affine { a, b, c, d, e, f }, terms) = map.parts();
    if terms == DepthTerms::NONE {
        return [("matrix", tuple([[a, b], [c, d]], numbers)), ("offset", numbers([e, f]))];
    }
    [("matrix", tuple(map.matrix(), numbers)), ("offset", numbers(map.offset()))]
}
