//! The value of `--palette`: a built-in name, a file or a list of colours.

use std::path::Path;

use fernery::formats::{palette, select_name};
use fernery::{EngineError, Error, Palette};

use crate::failure::{Failure, Outcome};
use crate::terminal::note;

pub fn is_palette_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["map", "ugr", "gradient"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

pub fn resolve(text: &str, entry: Option<&str>) -> Outcome<Palette> {
    let path = Path::new(text);
    if is_palette_file(path) {
        return from_file(path, entry);
    }
    if entry.is_some() {
        return Err(Failure::usage(
            "--palette-entry needs a .ugr or .gradient file as the palette",
        ));
    }
    Palette::named(text).map_or_else(|| palette::parse_list(text), Ok).map_err(|fault| {
        if text.contains([',', '#', '(']) {
            return Failure::usage(format_args!("in the palette, {fault}"));
        }
        let unknown = EngineError::unknown("palette", text, Palette::names());
        let names = Palette::names().collect::<Vec<_>>().join(", ");
        Failure::usage(format_args!("{unknown} (a palette is one of {names}; CSS colours; or a .map, .ugr or .gradient file)"))
    })
}

fn from_file(path: &Path, entry: Option<&str>) -> Outcome<Palette> {
    let mut palettes = palette::read(&fernery::read_text(path)?).map_err(Error::parsing(path))?;
    let names: Vec<&str> = palettes.iter().map(|(name, _)| name.as_str()).collect();
    if let (None, count @ 2..) = (entry, names.len()) {
        let (path, name) = (path.display(), names[0]);
        note(format_args!(
            "{path} has {count} palettes; this is the first, {name:?}, and --palette-entry picks another"
        ));
    }
    let index = entry.map_or(Ok(0), |entry| select_name(&names, entry));
    Ok(index.and_then(|index| palettes.swap_remove(index).1).map_err(Error::parsing(path))?)
}
