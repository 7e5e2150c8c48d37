//! Reading `[game]`: jump part of the way to a vertex, chosen at random under some rules.
//!
//! A jump is an affine map and a rule is a pattern of zeros in the xaos matrix, so the engine needs
//! to know nothing of games.

use fernery_core::scene::{Affine, Map, Point, System};

use super::value::{Table, Value};
use crate::formats::ParseError;

const KEYS: &[&str] = &["vertices", "polygon", "ratio", "weights", "rules", "xaos"];

/// Whether a rule forbids going on by `steps` vertices, of `count`.
type Rule = fn(steps: usize, count: usize) -> bool;

const NO_NEIGHBOR: Rule = |steps, count| steps == 1 || steps + 1 == count;

const RULES: &[(&str, Rule)] = &[
    ("no-repeat", |steps, _| steps == 0),
    ("no-neighbor", NO_NEIGHBOR),
    ("no-neighbour", NO_NEIGHBOR),
    ("no-next", |steps, _| steps == 1),
    ("no-previous", |steps, count| steps + 1 == count),
    // With an odd count, two vertices are equally far away.
    ("no-opposite", |steps, count| (2 * steps).abs_diff(count) <= 1),
];

pub(super) fn system(value: Value<'_>) -> Result<System, ParseError> {
    let table = value.table(KEYS)?;
    table.at_most_one(&["vertices", "polygon"])?;
    table.at_most_one(&["rules", "xaos"])?;
    let vertices = match table.get("polygon") {
        Some(sides) => polygon(sides)?,
        None => table.required("vertices")?.list(Value::point)?,
    };
    let ratio = table.optional("ratio", ratio)?.unwrap_or(0.5);
    let jump = |vertex: &Point| {
        let rest = 1.0 - ratio;
        Map::new(Affine::new([rest, 0.0, 0.0, rest, ratio * vertex.x, ratio * vertex.y]), 1.0)
    };
    let system = System::new(vertices.iter().map(jump).collect());
    let mut system = value.check(system.and_then(|system| system.with_vertices(vertices)))?;
    if let Some(weights) = table.get("weights") {
        system = weights.check(system.with_weights(&weights.list(Value::number)?))?;
    }
    with_rules(system, &table)
}

/// The corners of a regular polygon on the unit circle, anticlockwise, with a side at the bottom.
fn polygon(value: Value<'_>) -> Result<Vec<Point>, ParseError> {
    let sides: usize = value.count()?;
    if !(3..=System::MAX_MAPS).contains(&sides) {
        let most = System::MAX_MAPS;
        return Err(value.error(format_args!("a polygon has from 3 to {most} sides, not {sides}")));
    }
    let corner = |index| {
        let degrees = 180.0 * (2 * index + 1) as f64 / sides as f64;
        Affine::rotation(degrees).apply(Point::new(0.0, -1.0))
    };
    Ok((0..sides).map(corner).collect())
}

fn ratio(value: Value<'_>) -> Result<f64, ParseError> {
    match value.number()? {
        ratio if ratio > 0.0 && ratio < 2.0 => Ok(ratio),
        _ => Err(value.error("the ratio must be between 0 and 2, or jumps get no nearer a vertex")),
    }
}

fn with_rules(system: System, table: &Table<'_>) -> Result<System, ParseError> {
    if let Some(xaos) = table.get("xaos") {
        return xaos.check(system.with_xaos(xaos.list(|row| row.list(Value::number))?));
    }
    let Some(value) = table.get("rules") else { return Ok(system) };
    let rule = |value: Value<'_>| value.choice(RULES);
    let rules = if value.is_list() { value.list(rule)? } else { vec![rule(value)?] };
    let count = system.maps().len();
    if count > System::MAX_XAOS_MAPS {
        let most = System::MAX_XAOS_MAPS;
        return Err(value.error(format_args!("a game with rules may have at most {most} vertices")));
    }
    let allowed: Vec<bool> =
        (0..count).map(|steps| !rules.iter().any(|forbids| forbids(steps, count))).collect();
    if !allowed.contains(&true) {
        return Err(value.error("these rules leave no vertex to jump to"));
    }
    let row = |from| (0..count).map(|to| f64::from(allowed[(to + count - from) % count])).collect();
    value.check(system.with_xaos((0..count).map(row).collect()))
}
