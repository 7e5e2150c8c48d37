//! `fernery list`.

use std::path::Path;

use fernery::formats::ParseError;
use fernery::{Palette, Scene, Variation, VariationInfo, presets};

use crate::failure::{Outcome, with_remedy};
use crate::flags::List;
use crate::resolve;
use crate::terminal::{plain, print, print_json};

/// The widest column of names. A longer name pushes only its own description aside.
const WIDEST_NAME: usize = 40;

/// A name, and its description.
type Row = (String, String);

pub fn list(flags: &List) -> Outcome {
    let bare = |name: &str| (name.to_owned(), String::new());
    let described = |name: &str| (name.to_owned(), presets::description(name).unwrap_or("").into());
    let rows: Vec<Row> = match &flags.file {
        Some(path) => entries(path)?,
        None if flags.palettes => Palette::names().map(bare).collect(),
        None if flags.variations => Variation::catalog().map(variation).collect(),
        None => presets::names().map(described).collect(),
    };
    if flags.json {
        return print_json(&rows.iter().map(|(name, _)| name).collect::<Vec<_>>());
    }
    let widths = rows.iter().map(|(name, _)| plain(name).chars().count());
    let width = widths.max().unwrap_or(0).min(WIDEST_NAME);
    for ((name, description), number) in rows.iter().zip(1..) {
        let number = if flags.file.is_some() { format!("{number:>3}  ") } else { String::new() };
        print(format!("{number}{:width$}  {}", plain(name), plain(description)).trim_end())?;
    }
    Ok(())
}

/// What a variation does, and its parameters with their defaults.
fn variation(info: &VariationInfo) -> Row {
    let parameters: String = info.parameters.iter().map(|it| format!(" {it}")).collect();
    (info.name.into(), info.description.replace('`', "") + &parameters)
}

/// The palettes or the systems in a file.
fn entries(path: &Path) -> Outcome<Vec<Row>> {
    let refused = |fault: ParseError| format!("refused: {}", with_remedy(&fault, fault.remedy()));
    if fernery::is_palette_file(path) {
        let colors = |palette: Palette| format!("{} colours", palette.colors().len());
        let palettes = fernery::read_palettes(path)?.into_iter();
        return Ok(palettes
            .map(|(name, found)| (name, found.map_or_else(refused, colors)))
            .collect());
    }
    let maps = |scene: Scene| match scene.system.maps().len() {
        1 => "1 map".into(),
        count => format!("{count} maps"),
    };
    let source = resolve::job(&[], true).open(path)?;
    Ok(source.entries().map(|entry| (entry.name, entry.scene.map_or_else(refused, maps))).collect())
}
