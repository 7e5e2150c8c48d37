//! Fractint's `.ifs` libraries: named entries whose rows are `a b c d e f p`, with y pointing up.
//!
//! An entry whose name ends in `(3D)` has rows of a 3 × 3 matrix, three offsets and a probability.

mod detect;
mod name;
#[cfg(test)]
mod tests;
mod view;
mod write;

pub(super) use detect::has_entry;
pub(super) use write::write;

use std::array::from_fn;

use fernery_core::scene::{Affine, Affine3, Map, System};

use super::blocks::{self, Block, Piece};
use super::memory::{self, Budget};
use super::message::{counted, quoted};
use super::weights::StatedMap;
use super::{Entry, ParseError, coefficients, parse_number};
use name::without_3d_mark;
use view::view_of_space;

/// The numbers in a full row, in the plane and in space.
const ROW: usize = 7;
const ROW_3D: usize = 13;
/// The numbers in the largest system.
const MAX_NUMBERS: usize = ROW_3D * System::MAX_MAPS;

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
    let mut maps = block.body(text).and_then(|body| {
        // A number and its separator take two bytes at least, and may have a line to themselves.
        let most_numbers = (body.len() / 2).min(MAX_NUMBERS);
        let copies = 3 * (body.len() + name.len());
        budget.reserve(128 * most_numbers + memory::for_maps(most_numbers / 6) + copies)?;
        let lines = numbers(body, block.line)?;
        let fault = |cause| ParseError::at(block.line, format_args!("{} {cause}", quoted(name)));
        if lines.is_empty() {
            return Err(fault("has no maps"));
        }
        let all_have = |length| lines.iter().all(|(_, row)| row.len() == length);
        if !is_marked_3d && all_have(ROW_3D - 1) {
            return Err(fault("has 12 numbers on each line; if it is 3D, put (3D) after its name"));
        }
        maps(&lines, if is_marked_3d || all_have(ROW_3D) { ROW_3D } else { ROW })
    });
    let warning = maps.as_mut().ok().and_then(|maps| switch_off_negative_odds(maps));
    let mut entry = coefficients::entry(name, maps);
    entry.warnings.extend(warning);
    if let Some(scene) = entry.scene.as_mut().ok().filter(|scene| scene.system.has_depth()) {
        scene.camera.projection = view_of_space();
    }
    entry
}

/// A program that makes the odds sum to 1 may leave one a little below 0. Fractint draws such an entry,
/// and never picks that map. Returns the warning, if there is such a map.
fn switch_off_negative_odds(maps: &mut [StatedMap]) -> Option<String> {
    /// The share of all the odds up to which a negative one is put down to rounding.
    const ROUNDING: f64 = 0.05;
    let total: f64 = maps.iter().map(|stated| stated.map.weight.max(0.0)).sum();
    let mut first_line = None;
    for stated in maps {
        if (-ROUNDING * total..0.0).contains(&stated.map.weight) {
            stated.map.weight = 0.0;
            first_line.get_or_insert(stated.line);
        }
    }
    first_line
        .map(|line| format!("line {line} has a probability below 0, so its map is never used"))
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
        room = room.checked_sub(row.len()).ok_or_else(|| too_many(line))?;
        if !row.is_empty() {
            lines.push((line, row));
        }
    }
    Ok(lines)
}

fn too_many(line: usize) -> ParseError {
    ParseError::at(line, format_args!("the entry has over {} maps", System::MAX_MAPS))
}

/// The maps of `lines`, whose full rows have so many numbers.
fn maps(lines: &[(usize, Vec<f64>)], full: usize) -> Result<Vec<StatedMap>, ParseError> {
    let map = |line, row: &[f64]| {
        let affine = match full {
            ROW => Affine::new(from_fn(|i| row[i])).into(),
            _ => Affine3::new(from_fn(|i| from_fn(|j| row[3 * i + j])), from_fn(|i| row[9 + i])),
        };
        let weight = row.get(full - 1);
        StatedMap {
            line,
            map: Map::in_space(affine, *weight.unwrap_or(&1.0)),
            weighted: weight.is_some(),
        }
    };
    if let Some((line, _)) = lines
        .first()
        .filter(|_| lines.iter().map(|(_, row)| row.len()).sum::<usize>() > full * System::MAX_MAPS)
    {
        return Err(too_many(*line));
    }
    let Some((odd_line, odd_row)) =
        lines.iter().find(|(_, row)| !(full - 1..=full).contains(&row.len()))
    else {
        return Ok(lines.iter().map(|(line, row)| map(*line, row)).collect());
    };
    // Fractint ignores line ends, so full rows may be wrapped or run together. A line that ends one
    // row and starts the next is more likely a slip, which would shift every number after it.
    let mut maps = Vec::new();
    let mut pending: Vec<f64> = Vec::new();
    for (line, row) in lines {
        pending.extend(row);
        if pending.len() == full || (pending.len() == row.len() && row.len().is_multiple_of(full)) {
            maps.extend(pending.chunks(full).map(|row| map(*line, row)));
            pending.clear();
        }
    }
    if pending.is_empty() {
        return Ok(maps);
    }
    let found = counted(odd_row.len(), "number");
    let form = if full == ROW {
        "a row is a b c d e f [p]"
    } else {
        "a 3D row is a matrix of 9, 3 offsets and [p]"
    };
    Err(ParseError::at(*odd_line, format_args!("{form}, but this has {found}")))
}
