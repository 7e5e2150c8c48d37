//! fernery's own scene files, in TOML. They also serve as the recipe inside pictures and
//! histograms, so reading what was written gives an equal [`Scene`], bit for bit.
//!
//! The reader walks the parsed document itself, without serde: most values have several
//! spellings, and every fault should come with its line.

mod affine;
mod finish;
mod formulas;
mod game;
mod maps;
mod names;
mod projection;
mod sections;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod write;

pub(super) use write::write;

use fernery_core::scene::{Color, Interpolation, Palette, Scene, System};
use formulas::Definitions;
use names::{VERSION, check_size};
use toml::de::DeTable;
use value::{Lines, Table, Value};

use super::ParseError;
use super::memory::Budget;

const KEYS: &[&str] = &[
    "version",
    "name",
    "parameters",
    "variation",
    "map",
    "final",
    "vertices",
    "game",
    "camera",
    "look",
    "render",
];

pub(crate) fn read(text: &str) -> Result<Scene, ParseError> {
    read_within(text, Budget::UNLIMITED)
}

/// Reads `text`, with `budget` for what its formulas compile to.
pub(super) fn read_within(text: &str, budget: Budget) -> Result<Scene, ParseError> {
    check_size(text)?;
    let lines = Lines::new(text);
    let document = DeTable::parse(text).map_err(|error| syntax_error(&error, text, &lines))?;
    let root = Table::root(document.get_ref(), &lines);
    // The version comes first, since a newer file is likely to have keys that are unknown here.
    root.optional("version", check_version)?;
    root.check_keys(KEYS)?;

    let (system, map_colors) = system(&root, &mut Definitions::read(&root, budget)?)?;
    let mut scene = Scene::new(system);
    scene.name = root.optional("name", Value::string)?.map(String::from);
    root.optional("camera", |value| sections::camera(value, &mut scene))?;
    root.optional("look", |value| sections::look(value, &mut scene, map_colors.is_some()))?;
    root.optional("render", |value| sections::render(value, &mut scene))?;
    if let Some(colors) = map_colors {
        let palette = Palette::new(colors, Interpolation::Smooth).map_err(ParseError::new)?;
        scene.look.palette = Some(palette);
    }
    Ok(scene)
}

/// The system, and the maps' own colours if they have any.
fn system(
    root: &Table<'_>,
    definitions: &mut Definitions,
) -> Result<(System, Option<Vec<Color>>), ParseError> {
    root.at_most_one(&["map", "game"])?;
    root.at_most_one(&["vertices", "game"])?;
    let (mut system, colors) = match (root.get("map"), root.get("game")) {
        (Some(maps), _) => maps::system(maps, definitions)?,
        (_, Some(game)) => (game::system(game)?, None),
        _ => return Err(ParseError::new("the file has no [[map]] and no [game]")),
    };
    if let Some(value) = root.get("vertices") {
        system = value.check(system.with_vertices(value.list(Value::point)?))?;
    }
    if let Some(value) = root.get("final") {
        system = value.check(system.with_final_map(maps::final_map(value, definitions)?))?;
    }
    Ok((system, colors))
}

fn check_version(value: Value<'_>) -> Result<(), ParseError> {
    match value.count()? {
        0 => Err(value.error("versions start at 1")),
        1..=VERSION => Ok(()),
        newer => Err(value.error(format_args!(
            "the file is in version {newer} of the format, which needs a newer fernery; \
             this one reads version {VERSION}"
        ))),
    }
}

fn syntax_error(error: &toml::de::Error, text: &str, lines: &Lines) -> ParseError {
    let cause = error.message().replace(char::is_control, " ");
    let Some(span) = error.span() else { return ParseError::new(cause) };
    let line = lines.at(span.start);
    let content = text.lines().nth(line - 1).unwrap_or_default().trim();
    let code = content.split('#').next().unwrap_or_default();
    let advice = if code.contains(['“', '”', '‘', '’']) {
        "; use straight quotes"
    } else if code.contains('\u{a0}') {
        "; retype the non-breaking space as a plain one"
    } else if code.contains(['/', '(', '−']) && !code.contains(['"', '\'']) {
        "; an expression goes in quotes, like \"1/3\""
    } else {
        ""
    };
    ParseError::at(line, format_args!("{cause}, in {}{advice}", super::message::quoted(content)))
}
