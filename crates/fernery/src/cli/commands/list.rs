//! `fernery list`.

use fernery::formats::{ReadOptions, palette};
use fernery::{Error, Palette, Variation, presets};

use crate::failure::{Outcome, advice};
use crate::flags::List;
use crate::resolve::{Source, is_palette_file};
use crate::terminal::{plain, print};

pub fn run(flags: &List) -> Outcome {
    let rows = rows(flags)?;
    if flags.json {
        return print(rows.into_iter().map(|(name, _)| name).collect::<serde_json::Value>());
    }
    let widest =
        rows.iter().map(|(name, _)| plain(name).chars().count()).max().unwrap_or(0).min(40);
    for ((name, remark), number) in rows.iter().zip(1..) {
        let number = if flags.file.is_some() { format!("{number:>3}  ") } else { String::new() };
        print(format!("{number}{:widest$}  {}", plain(name), plain(remark)).trim_end())?;
    }
    Ok(())
}

/// Each name, with a remark.
fn rows(flags: &List) -> Outcome<Vec<(String, String)>> {
    let bare = |name: &str| (name.to_owned(), String::new());
    let refused = |fault| format!("refused: {fault}{}", advice(&fault));
    Ok(match &flags.file {
        None if flags.palettes => Palette::names().map(bare).collect(),
        None if flags.variations => Variation::names().map(bare).collect(),
        None => presets::names()
            .map(|name| (name.into(), presets::description(name).unwrap_or("").into()))
            .collect(),
        Some(path) if is_palette_file(path) => {
            let palettes =
                palette::read(&fernery::read_text(path)?).map_err(Error::parsing(path))?;
            let colors = |palette: Palette| format!("{} colours", palette.colors().len());
            palettes
                .into_iter()
                .map(|(name, palette)| (name, palette.map_or_else(refused, colors)))
                .collect()
        }
        Some(path) => {
            let entries = Source::open(path, &ReadOptions::default())?.entries.into_iter();
            let maps = |scene: fernery::Scene| match scene.system.maps().len() {
                1 => "1 map".into(),
                count => format!("{count} maps"),
            };
            entries.map(|entry| (entry.name, entry.scene.map_or_else(refused, maps))).collect()
        }
    })
}
