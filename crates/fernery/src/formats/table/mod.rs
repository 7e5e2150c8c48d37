//! Tables of coefficients, as books print them and spreadsheets save them.
//!
//! There is no standard, and a misread table still draws something. So the reader takes any
//! spelling that has one meaning, and refuses whatever has two.

mod cells;
mod columns;
mod header;
mod layout;
#[cfg(test)]
mod tests;

use fernery_core::scene::{Affine, Scene};

use header::{Column, USUAL_ORDER};
use layout::{Layout, Row};

use super::decode::refuse_damage;
use super::memory::{self, Budget};
use super::message::quoted;
use super::number::exact;
use super::weights::StatedMap;
use super::{Entry, ParseError, Written, coefficients};

pub(super) fn read(text: &str, budget: Budget) -> Result<Entry, ParseError> {
    refuse_damage(text, 1)?;
    budget.reserve(64 * text.len() + memory::for_maps(text.lines().count()))?;
    let Layout { header, remarked_order, rows, footer } = Layout::of(text)?;
    if rows.is_empty() {
        return Err(ParseError::new("there are no maps: expected rows of a b c d e f [p]"));
    }
    let (mut maps, columns) = match (&header, remarked_order) {
        (Some(header), _) => (columns::by_header(header, &rows)?, header.known().collect()),
        (None, Some(order)) => (columns::by_order(order, &rows)?, order.to_vec()),
        (None, None) => {
            let maps = columns::by_order(USUAL_ORDER, &rows)?;
            check_usual_order(&maps)?;
            (maps, USUAL_ORDER.to_vec())
        }
    };
    check_decimal_marks(&rows)?;
    if columns.contains(&Column::Cumulative) {
        take_differences(&mut maps)?;
    } else if !columns.contains(&Column::Weight) {
        check_not_cumulative(&maps)?;
    }
    let mut entry = coefficients::entry("", Ok(maps));
    entry.scene.as_ref().map_err(Clone::clone)?;
    entry.warnings.extend(footer.map(|line| format!("the text from line {line} on is skipped")));
    Ok(entry)
}

/// Refuses a table without a header whose numbers make more sense in another layout.
fn check_usual_order(maps: &[StatedMap]) -> Result<(), ParseError> {
    let affines = || maps.iter().map(|stated| stated.map.affine);
    let counts_from = |start: usize| affines().zip(start..).all(|(map, n)| map.a == n as f64);
    if let [first, _, ..] = maps
        && first.weighted
        && (counts_from(0) || counts_from(1))
    {
        let message =
            "the first column seems to number the rows; add a header such as n a b c d e f";
        return Err(ParseError::at(first.line, message));
    }
    let by_rows = |Affine { a, b, c, d, e, f }| Affine::new([a, b, d, e, c, f]);
    if let Some(stated) = maps.iter().find(|stated| stated.map.affine.contraction() > 1.0)
        && affines().all(|map| by_rows(map).contraction() < 1.0)
    {
        let message = "this map expands if the order is a b c d e f, but not if it is \
                       a b e c d f; add a header row that says which";
        return Err(ParseError::at(stated.line, message));
    }
    Ok(())
}

/// Beside a decimal point, a comma would be separating thousands, and the other way round.
fn check_decimal_marks(rows: &[Row]) -> Result<(), ParseError> {
    let first_with = |mark: char| {
        let cells = rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell)));
        cells.into_iter().find(|(_, cell)| cell.contains(mark) && cells::number(cell).is_ok())
    };
    let (Some(comma), Some(point)) = (first_with(','), first_with('.')) else { return Ok(()) };
    let (line, comma, point) = (comma.0.max(point.0), quoted(comma.1), quoted(point.1));
    Err(ParseError::at(line, format_args!("{comma} and {point} use different decimal marks")))
}

/// Whether `odds` climb to 1 or to 100, as a running sum does.
fn look_cumulative(odds: &[f64]) -> bool {
    let [first, .., last] = *odds else { return false };
    let reaches = |whole: f64| (last / whole - 1.0).abs() < 0.005;
    odds.is_sorted()
        && first < last
        && (reaches(1.0) || reaches(100.0))
        && odds.iter().sum::<f64>() > 1.005 * last
}

fn check_not_cumulative(maps: &[StatedMap]) -> Result<(), ParseError> {
    let odds: Option<Vec<f64>> = maps.iter().map(|s| s.weighted.then_some(s.map.weight)).collect();
    match maps.last() {
        Some(last) if odds.is_some_and(|odds| look_cumulative(&odds)) => Err(ParseError::at(
            last.line,
            format_args!(
                "the odds climb to {}, so they may be cumulative; in a header row, name their \
                 column \"cumulative\" or \"weight\"",
                exact(last.map.weight)
            ),
        )),
        _ => Ok(()),
    }
}

fn take_differences(maps: &mut [StatedMap]) -> Result<(), ParseError> {
    let mut before = 0.0;
    for stated in maps {
        if !stated.weighted || stated.map.weight < before {
            let message = "cumulative odds must be on every row, and must never fall";
            return Err(ParseError::at(stated.line, message));
        }
        (stated.map.weight, before) = (stated.map.weight - before, stated.map.weight);
    }
    Ok(())
}

/// Plain CSV with a header. It holds only numbers, so no name can become a spreadsheet's formula.
pub(super) fn write(scene: &Scene) -> Result<Written, ParseError> {
    let maps = coefficients::affine_maps(scene, "a table")?;
    let odds: Vec<f64> = scene.system.maps().iter().map(|map| map.weight).collect();
    let mut text = format!("a,b,c,d,e,f,{}\n", if look_cumulative(&odds) { "weight" } else { "p" });
    for (affine, odds) in maps.iter().zip(odds) {
        text += &format!("{},{}\n", affine.coefficients().map(exact).join(","), exact(odds));
    }
    let mut lost = coefficients::lost(scene);
    lost.extend(scene.name.as_ref().map(|_| "the name".into()));
    Ok(Written { text, lost })
}
