//! fernery's own scene files, in TOML. They also serve as the recipe inside pictures and
//! histograms, so reading what was written gives an equal [`Scene`], bit for bit.
//!
//! The reader walks the parsed document itself, without serde: most values have several
//! spellings, and every fault should come with its line.

mod affine;
mod finish;
mod formulas;
mod game;
mod layers;
mod maps;
mod names;
mod paint;
mod projection;
mod sections;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod write;

pub(super) use write::write;

use fernery_core::scene::{Interpolation, Palette, Scene};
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
    "layer",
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

    let definitions = &mut Definitions::read(&root, budget)?;
    let missing = || ParseError::new("the file has no [[map]] and no [game]");
    let (system, map_colors) = maps::whole_system(&root, definitions)?.ok_or_else(missing)?;
    let mut scene = Scene::new(system);
    scene.name = root.optional("name", Value::string)?.map(String::from);
    root.optional("camera", |value| sections::camera(value, &mut scene))?;
    root.optional("look", |value| sections::look(value, &mut scene, map_colors.is_some()))?;
    root.optional("render", |value| sections::render(value, &mut scene))?;
    if let Some(colors) = map_colors {
        let palette = Palette::new(colors, Interpolation::Smooth).map_err(ParseError::new)?;
        scene.look.palette = Some(palette);
    }
    if let Some(value) = root.get("layer") {
        scene.layers = layers::read(value, definitions)?;
        value.check(scene.validate())?;
    }
    Ok(scene)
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
