//! Fractint's `.ifs` libraries: named entries whose rows are `a b c d e f p`, with y pointing up.

use fernery_core::scene::{Affine, Scene, System};

use super::blocks::{self, Block, Piece};
use super::memory::{self, Budget};
use super::message::{counted, quoted};
use super::number::exact;
use super::weights::StatedMap;
use super::{Entry, ParseError, Written, coefficients, parse_number};

/// The numbers in a full row.
const ROW: usize = 7;
/// The numbers in the largest system.
const MAX_NUMBERS: usize = ROW * System::MAX_MAPS;

/// Whether `text` has an opening brace with nothing but numbers after it. A table's title may hold
/// braces too, but around words.
pub(super) fn has_entry(text: &str) -> bool {
    let numeric = |content: &str| content.chars().all(|c| !c.is_alphabetic() || "eE".contains(c));
    let mut opened_on = None;
    for Piece { line, text: content, brace, .. } in blocks::pieces(text, 1) {
        if opened_on.is_some_and(|opened_on| opened_on != line || numeric(content)) {
            return true;
        }
        opened_on = (brace == Some('{') && !content.starts_with('#')).then_some(line);
    }
    opened_on.is_some()
}

/// Every entry of the library `text`.
pub(super) fn read(text: &str, mut budget: Budget) -> Result<Vec<Entry>, ParseError> {
    let blocks = blocks::split(text, "entry", &mut budget)?;
    memory::collect_entries(&blocks, budget, |block, budget| entry(block, text, budget))
}

/// The name of the entry at `block` of `text`.
pub(super) fn name<'a>(block: &Block, text: &'a str) -> &'a str {
    let name = block.name(text);
    without_3d_mark(name).unwrap_or(name)
}

/// The entry at `block` of `text`.
pub(super) fn entry(block: &Block, text: &str, budget: Budget) -> Entry {
    let name = name(block, text);
    let is_marked_3d = name != block.name(text);
    let maps = block.body(text).and_then(|body| {
        // A number and its separator take two bytes at least, and may have a line to themselves.
        let most_numbers = (body.len() / 2).min(MAX_NUMBERS);
        let copies = 3 * (body.len() + name.len());
        budget.reserve(128 * most_numbers + memory::for_maps(most_numbers / 6) + copies)?;
        let lines = numbers(body, block.line)?;
        let fault = |cause| ParseError::at(block.line, format_args!("{} {cause}", quoted(name)));
        if lines.is_empty() {
            return Err(fault("has no maps"));
        }
        if is_marked_3d || lines.iter().all(|(_, row)| matches!(row.len(), 12 | 13)) {
            return Err(fault("is a 3D system, and fernery draws only in the plane"));
        }
        maps(&lines)
    });
    coefficients::entry(name, maps)
}

fn without_3d_mark(name: &str) -> Option<&str> {
    name.strip_suffix("(3D)").or_else(|| name.strip_suffix("(3d)")).map(str::trim_end)
}

/// The numbers on each line of `body`, which starts on `first_line`.
fn numbers(body: &str, first_line: usize) -> Result<Vec<(usize, Vec<f64>)>, ParseError> {
    let mut room = MAX_NUMBERS;
    let mut lines = Vec::new();
    for Piece { line, text: content, .. } in blocks::pieces(body, first_line) {
        // Fractint takes commas as separators. Among spaces, though, `0,5` is more likely a half,
        // and is left whole to be refused.
        let spaced = content.contains(char::is_whitespace) && !content.contains('.');
        let words = content.split(|c: char| c.is_whitespace() || (c == ',' && !spaced));
        let row = words
            .map(|word| word.trim_matches(','))
            .filter(|word| !word.is_empty())
            .take(room + 1)
            .map(|word| parse_number(word).map_err(|error| ParseError::at(line, error)))
            .collect::<Result<Vec<_>, _>>()?;
        room = room.checked_sub(row.len()).ok_or_else(|| {
            ParseError::at(line, format_args!("the entry has over {} maps", System::MAX_MAPS))
        })?;
        if !row.is_empty() {
            lines.push((line, row));
        }
    }
    Ok(lines)
}

fn maps(lines: &[(usize, Vec<f64>)]) -> Result<Vec<StatedMap>, ParseError> {
    let map = |line, row: &[f64]| {
        StatedMap::new(line, Affine::new(std::array::from_fn(|i| row[i])), row.get(6).copied())
    };
    let Some((odd_line, odd_row)) = lines.iter().find(|(_, row)| !matches!(row.len(), 6 | ROW))
    else {
        return Ok(lines.iter().map(|(line, row)| map(*line, row)).collect());
    };
    // Fractint ignores line ends, so full rows may be wrapped or run together. A line that ends one
    // row and starts the next is more likely a slip, which would shift every number after it.
    let mut maps = Vec::new();
    let mut pending: Vec<f64> = Vec::new();
    for (line, row) in lines {
        pending.extend(row);
        if pending.len() == ROW || (pending.len() == row.len() && row.len().is_multiple_of(ROW)) {
            maps.extend(pending.chunks(ROW).map(|row| map(*line, row)));
            pending.clear();
        }
    }
    if pending.is_empty() {
        return Ok(maps);
    }
    let found = counted(odd_row.len(), "number");
    Err(ParseError::at(*odd_line, format_args!("a row is a b c d e f [p], but this has {found}")))
}

pub(super) fn write(scene: &Scene) -> Result<Written, ParseError> {
    let maps = coefficients::affine_maps(scene, "an .ifs file")?;
    let mut lost = coefficients::lost(scene);
    let name = entry_name(scene.name.as_deref().unwrap_or_default());
    if scene.name.as_ref().is_some_and(|given| *given != name) {
        lost.push("the exact name".into());
    }
    let odds = odds(&scene.system);
    let reweighted = scene.system.clone().with_weights(&odds).map_err(ParseError::new)?;
    if reweighted.probabilities(None) != scene.system.probabilities(None) {
        lost.push("the last digit of the odds".into());
    }
    let mut text = format!("{name} {{\n");
    for (affine, odds) in maps.iter().zip(odds) {
        text += &format!("  {} {}\n", affine.coefficients().map(exact).join(" "), exact(odds));
    }
    Ok(Written { text: text + "}\n", lost })
}

/// Fractint needs odds that sum to about 1. Those that already do are kept bit for bit.
fn odds(system: &System) -> Vec<f64> {
    let weights: Vec<f64> = system.maps().iter().map(|map| map.weight).collect();
    if (weights.iter().sum::<f64>() - 1.0).abs() < 0.01 {
        weights
    } else {
        system.probabilities(None)
    }
}

/// `name` without anything that the format would take for syntax; it has no way to escape.
fn entry_name(name: &str) -> String {
    let is_syntax = |c: char| c.is_control() || "{};\"#\u{2028}\u{2029}\u{feff}".contains(c);
    let name = name.replace(is_syntax, "_");
    match name.trim() {
        "" => "untitled".into(),
        name if name.eq_ignore_ascii_case("comment") || without_3d_mark(name).is_some() => {
            format!("{name}_")
        }
        name => name.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: &str = "pair {\n.5 0 0 .5 0 0 .25\n.5 0 0 .5 1 -2 .75\n}";

    fn read(text: &str) -> Result<Vec<Entry>, ParseError> {
        super::read(text, Budget::UNLIMITED)
    }

    fn scene(text: &str) -> Result<Scene, ParseError> {
        read(text)?.remove(0).scene
    }

    #[test]
    fn a_row_is_in_barnsleys_order() {
        let scene = scene("x { 1 2 3 4 5 6 7 }").unwrap();
        let map = &scene.system.maps()[0];
        assert_eq!((map.affine, map.weight), (Affine::new([1., 2., 3., 4., 5., 6.]), 7.0));
        assert!(!scene.camera.y_down);
    }

    #[test]
    fn layout_does_not_matter() {
        for text in [
            "; a {note}\npair{ ; }\n.5 0 0 .5 0 0 .25 ; stem\n\n.5\t0 0 .5 1 −2 3/4}\n[Settings]\nX=1",
            "comment { any words }\npair\n{ .5 0 0 .5 0 0 .25 .5 0 0 .5 1 -2 .75 }",
            "pair {\n.5,0,0,.5\n0, 0, .25\n.5 0 0 .5 1 -2\n.75\n}",
        ] {
            assert!(has_entry(text));
            assert_eq!(scene(text), scene(PLAIN), "{text}");
        }
    }

    #[test]
    fn a_faulty_entry_spares_the_others() {
        for (faulty, cause) in [
            ("cube (3D) {\n1 2 3\n}", "line 1: \"cube\" is a 3D system"),
            ("cube {\n1 0 0 0 1 0 0 0 1 0 0 0 1\n}", "line 1: \"cube\" is a 3D system"),
            ("open {\n1 0 0 1 0 0 1", "line 1: this { is never closed"),
            ("1 0 0 1 0 0 1\n}", "line 2: this } has no {"),
            ("empty {}", "line 1: \"empty\" has no maps"),
            ("slip {\n1 0 0 1 0 0 1 1\n0 0 1 0 0 1\n}", "line 2: a row is a b c d e f [p]"),
            ("comma {\n0,5 0 0 0,5 0 0\n}", "line 2: \"0,5\" is not a number"),
        ] {
            let entries = read(&format!("{faulty}\n{PLAIN}")).unwrap();
            let message = entries[0].scene.clone().unwrap_err().to_string();
            assert!(message.starts_with(cause), "{message}");
            assert_eq!(entries[1].scene, scene(PLAIN));
        }
    }

    #[test]
    fn a_lone_missing_probability_is_pointed_out() {
        let entries = read("two words {\n.5 0 0 .5 0 0 .3\n.5 0 0 .5 1 0\n}").unwrap();
        assert_eq!(entries[0].name, "two words");
        assert!(entries[0].warnings[0].starts_with("line 3 has no probability"));
    }

    #[test]
    fn limits_are_kept() {
        let many_maps = format!("x {{\n{}}}", ".5 0 0 .5 0 0 1\n".repeat(System::MAX_MAPS + 1));
        assert!(scene(&many_maps).unwrap_err().to_string().contains("over 4096 maps"));
        assert!(read(&"x {}".repeat(10_001)).unwrap_err().to_string().contains("10000 entries"));
    }

    #[test]
    fn the_writer_scales_the_odds_and_names_its_losses() {
        let mut scene = scene("x {\n.5 0 0 .5 0 0 1\n.5 0 0 .5 1 -2 3\n}").unwrap();
        scene.name = Some("a}\nb {".into());
        scene.camera.zoom = 2.0;
        let written = write(&scene).unwrap();
        assert_eq!(written.text, "a__b _ {\n  0.5 0 0 0.5 0 0 0.25\n  0.5 0 0 0.5 1 -2 0.75\n}\n");
        assert_eq!(written.lost, ["the camera", "the exact name"]);
    }
}
