//! From what a user types for a palette to its colours.

use std::path::Path;

use fernery_core::Error as EngineError;
use fernery_core::nearest_name;
use fernery_core::scene::Palette;

use super::paths::extension;
use super::source::read_text_within;
use crate::error::{Error, Result};
use crate::formats::palette::{self, NamedPalette};
use crate::formats::select_name;
use crate::warning::Warning;

/// Whether the extension of `path` is that of a palette file: `.map`, `.ugr` or `.gradient`.
pub fn is_palette_file(path: impl AsRef<Path>) -> bool {
    matches!(extension(path.as_ref()).as_str(), "map" | "ugr" | "gradient")
}

/// Every palette in a `.map`, `.ugr` or `.gradient` file. There is at least one.
pub fn read_palettes(path: impl AsRef<Path>) -> Result<Vec<NamedPalette>> {
    read_within(path.as_ref(), u64::MAX)
}

fn read_within(path: &Path, memory: u64) -> Result<Vec<NamedPalette>> {
    palette::read(&read_text_within(path, memory)?).map_err(Error::parsing(path))
}

/// The palette that `text` stands for: a built-in name, a list of CSS colours, or the path of a
/// palette file, of which `entry` chooses one gradient. Reading may take up to `memory` bytes.
pub(crate) fn find_palette(
    text: &str,
    entry: Option<&str>,
    memory: u64,
) -> Result<(Palette, Option<Warning>)> {
    // A pipe has no extension, but no name or colour has a slash at its start.
    let path = Path::new(text);
    if is_palette_file(path) || (path.has_root() && path.exists()) {
        return from_file(path, entry, memory);
    }
    if entry.is_some() {
        let allowed = "a .ugr or .gradient file to have entries";
        return Err(EngineError::invalid("the palette", format_args!("{text:?}"), allowed).into());
    }
    let found = Palette::named(text).map_or_else(|| palette::parse_list(text), Ok);
    let palette = found.map_err(|fault| {
        let allowed = if text.contains([',', '#', '(']) {
            format!("a list of CSS colours: {fault}")
        } else {
            let names = Palette::names().collect::<Vec<_>>().join(", ");
            let nearest = nearest_name(text, Palette::names());
            let guess = nearest.map_or(String::new(), |name| format!("; did you mean {name:?}?"));
            format!("one of {names}; CSS colours; or a .map, .ugr or .gradient file{guess}")
        };
        EngineError::invalid("the palette", format_args!("{text:?}"), allowed)
    })?;
    Ok((palette, None))
}

fn from_file(path: &Path, entry: Option<&str>, memory: u64) -> Result<(Palette, Option<Warning>)> {
    let mut palettes = read_within(path, memory)?;
    let names: Vec<&str> = palettes.iter().map(|(name, _)| name.as_str()).collect();
    let note = (entry.is_none() && names.len() > 1).then(|| Warning::FirstPalette {
        path: path.into(),
        count: names.len(),
        name: names[0].into(),
    });
    let index = entry.map_or(Ok(0), |entry| select_name(&names, entry));
    let palette = index.and_then(|index| palettes.swap_remove(index).1);
    Ok((palette.map_err(Error::parsing(path))?, note))
}
