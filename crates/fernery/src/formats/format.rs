//! Which format a file is in.

use std::path::Path;

use super::{ifs, table};

/// A way to state a system as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// fernery's own scene file.
    Toml,
    /// A Fractint library.
    Ifs,
    /// Rows of coefficients, written as CSV.
    Table,
    /// flam3's XML.
    Flame,
}

impl Format {
    /// The format that the extension of `path` stands for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "toml" => Some(Self::Toml),
            "ifs" => Some(Self::Ifs),
            "csv" | "tsv" | "txt" => Some(Self::Table),
            "flame" | "flam3" => Some(Self::Flame),
            _ => None,
        }
    }

    /// The format that `text` looks like. Tables have no mark of their own, so they are the rest.
    pub fn sniff(text: &str) -> Self {
        Self::shown_by(text).unwrap_or(Self::Table)
    }

    /// The format whose mark `text` bears, if it bears one.
    pub(super) fn shown_by(text: &str) -> Option<Self> {
        if text.trim_start().starts_with('<') && !table::is_marked_up(text) {
            Some(Self::Flame)
        } else if is_scene_file(text) {
            Some(Self::Toml)
        } else if text.contains("<flame") || text.contains("<jwf-flame") {
            Some(Self::Flame)
        } else {
            is_library(text).then_some(Self::Ifs)
        }
    }

    /// The format of `text`, given that it is named as this one. Tables are often saved as `.ifs`,
    /// and Fractint entries as `.txt`, so between those two the name says nothing.
    pub(super) fn settled_by(self, text: &str) -> Self {
        match self {
            Self::Ifs | Self::Table if is_library(text) => Self::Ifs,
            Self::Ifs | Self::Table => Self::Table,
            Self::Toml | Self::Flame => self,
        }
    }
}

fn is_library(text: &str) -> bool {
    ifs::has_entry(text) && !table::is_marked_up(text)
}

/// Whether a line of `text` starts the maps or the game, one of which every scene file has.
fn is_scene_file(text: &str) -> bool {
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        let key = line.trim_start().trim_start_matches(['[', ' ']);
        let rest = ["maps", "map", "game"].iter().find_map(|name| key.strip_prefix(name));
        let is_mark = match rest.map(|rest| (rest, rest.trim_start().strip_prefix('='))) {
            Some((_, Some(value))) => holds_tables(std::iter::once(value).chain(lines.clone())),
            Some((rest, None)) => rest.starts_with('.') || rest.trim_start().starts_with(']'),
            None => false,
        };
        if is_mark {
            return true;
        }
    }
    false
}

/// Whether the value on these `lines` starts with a TOML table. A program's `maps = [[0.5, …` does not.
fn holds_tables<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let code = lines.flat_map(|line| line.chars().take_while(|&c| c != '#'));
    let mut code = code.skip_while(|&c| c.is_whitespace() || c == '[');
    code.next() == Some('{') && code.find(|c| "=:,{}".contains(*c)).is_none_or(|c| "=}".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extensions_are_read_in_any_case() {
        let format = |path| Format::from_path(Path::new(path));
        assert_eq!(format("old/BARBED WIRE.IFS"), Some(Format::Ifs));
        assert_eq!(format("a.toml.Tsv"), Some(Format::Table));
        assert_eq!(format("toml"), None);
    }

    #[test]
    fn content_tells_the_format() {
        for (text, format) in [
            ("\n<?xml version='1.0'?><flames/>", Format::Flame),
            ("name = '<flame {'\n[[map]]\npost = {\n}", Format::Toml),
            ("game.polygon = 3", Format::Toml),
            ("maple {\n.5 0 0 .5 0 0\n}\n[Settings]\nXmin=5", Format::Ifs),
            ("The set {x, y}\nmap,a,b,c,d,e,f\n1,.5,0,0,.5,0,0", Format::Table),
        ] {
            assert_eq!(Format::sniff(text), format, "{text}");
        }
    }
}
