//! Reading `[[map]]` and `[final]`.

use fernery_core::scene::{Affine, Color, DepthRule, Map, System};

use super::affine::{self, KEYS as AFFINE_KEYS};
use super::formulas::{self, Definitions, is_color_formula};
use super::value::{Table, Value};
use super::{game, paint};
use crate::formats::weights::{self, StatedMap};
use crate::formats::{ParseError, parse_number};

const MAP_KEYS: &[&str] = &[
    "weight",
    "variations",
    "post",
    "color",
    "color_speed",
    "paint",
    "opacity",
    "depth_rule",
    "direct_color_mix",
];

/// A system, and its maps' own colours if they have any.
type Colored = (System, Option<Vec<Color>>);

/// The system in `table`, which is the file or a layer, if it has one.
pub(super) fn whole_system(
    table: &Table<'_>,
    definitions: &mut Definitions,
) -> Result<Option<Colored>, ParseError> {
    table.at_most_one(&["map", "game"])?;
    table.at_most_one(&["vertices", "game"])?;
    let (mut system, colors) = match (table.get("map"), table.get("game")) {
        (Some(maps), _) => system(maps, definitions)?,
        (_, Some(game)) => (game::system(game)?, None),
        _ => return Ok(None),
    };
    if let Some(value) = table.get("vertices") {
        system = value.check(system.with_vertices(value.list(Value::point)?))?;
    }
    if let Some(value) = table.get("final") {
        let items = if value.is_list() { value.list(Ok)? } else { vec![value] };
        let maps = items.into_iter().map(|item| final_map(item, definitions));
        system = value.check(system.with_final_maps(maps.collect::<Result<_, _>>()?))?;
    }
    Ok(Some((system, colors)))
}

/// The system of the maps in the list `value`.
fn system(value: Value<'_>, definitions: &mut Definitions) -> Result<Colored, ParseError> {
    if !value.is_list() {
        return Err(value.error("each map starts with [[map]], in double brackets"));
    }
    let keys = [AFFINE_KEYS, MAP_KEYS, &["xaos"], &formulas::keys()].concat();
    let mut stated = Vec::new();
    let mut colors = Vec::new();
    let mut xaos = Vec::new();
    for item in value.list(Ok)? {
        let table = item.table(&keys)?;
        let (map, color) = map(&table, definitions)?;
        stated.push(StatedMap { line: item.line, map, weighted: table.get("weight").is_some() });
        colors.push(color);
        xaos.push(table.get("xaos"));
    }
    let system = with_xaos(weights::system(&stated)?, &xaos)?;
    if let Some(plain) = colors.iter().position(Option::is_none)
        && colors.iter().any(Option::is_some)
    {
        let message = "this map needs a CSS colour too: the maps' colours make up the palette";
        return Err(ParseError::at(stated[plain].line, message));
    }
    Ok((system, colors.into_iter().collect()))
}

fn final_map(value: Value<'_>, definitions: &mut Definitions) -> Result<Map, ParseError> {
    match map(&value.table(&[AFFINE_KEYS, MAP_KEYS, &formulas::keys()].concat())?, definitions)? {
        (map, None) => Ok(map),
        _ => Err(value.error("the final map's color must be a place in the palette, from 0 to 1")),
    }
}

/// Adds each map's row of xaos. A map without one may be followed by any.
fn with_xaos(system: System, rows: &[Option<Value<'_>>]) -> Result<System, ParseError> {
    let Some(first) = rows.iter().flatten().next() else { return Ok(system) };
    let count = rows.len();
    if count > System::MAX_XAOS_MAPS {
        let most = System::MAX_XAOS_MAPS;
        return Err(first.error(format_args!("a system with xaos may have at most {most} maps")));
    }
    let row = |value: &Option<Value<'_>>| {
        let Some(value) = value else { return Ok(vec![1.0; count]) };
        let factors = value.list(Value::number)?;
        if factors.len() != count {
            return Err(value.expected(format_args!("a list of {count}, one for each map,")));
        }
        Ok(factors)
    };
    let xaos: Vec<Vec<f64>> = rows.iter().map(row).collect::<Result<_, _>>()?;
    let is_faulty = |row: &Vec<f64>| row.iter().any(|&x| x < 0.0) || row.iter().all(|&x| x == 0.0);
    let culprit = xaos.iter().position(is_faulty).and_then(|index| rows[index]);
    culprit.unwrap_or(*first).check(system.with_xaos(xaos))
}

/// A map, and its colour if that is given as a CSS colour and not as a place in the palette.
fn map(
    table: &Table<'_>,
    definitions: &mut Definitions,
) -> Result<(Map, Option<Color>), ParseError> {
    let mut map = Map::new(Affine::IDENTITY, 1.0);
    (map.affine, map.depth_terms) = affine::read(table)?;
    map.formula = definitions.formula(table)?;
    let mut own_color = None;
    for value in table.values() {
        match value.key {
            "weight" => map.weight = value.number()?,
            "variations" => map.variations = value.list(|item| definitions.variation(item))?,
            "post" => (map.post, map.post_depth_terms) = affine::read(&value.table(AFFINE_KEYS)?)?,
            "color" if value.as_str().is_some_and(|text| parse_number(text).is_err()) => {
                own_color = Some(css_color(value, definitions)?);
            }
            "color" => map.color = Some(value.number()?),
            "color_speed" => map.color_speed = value.number()?,
            "paint" => map.paint = paint::read(value)?,
            "opacity" => map.opacity = value.number()?,
            "depth_rule" => map.depth_rule = Some(depth_rule(value)?),
            "direct_color_mix" => map.direct_color_mix = value.number()?,
            _ => {}
        }
    }
    Ok((map, own_color))
}

fn depth_rule(value: Value<'_>) -> Result<DepthRule, ParseError> {
    let name = value.string()?;
    let rule = DepthRule::ALL.iter().copied().find(|rule| rule.name() == name);
    rule.ok_or_else(|| value.expected(r#""usual", "all" or "none""#))
}

fn css_color(value: Value<'_>, definitions: &Definitions) -> Result<Color, ParseError> {
    value.color().map_err(|error| match value.as_str() {
        Some(text) if is_color_formula(text, definitions) => {
            value.error("a formula for the walker's colour goes under the key direct_color")
        }
        _ => error,
    })
}
