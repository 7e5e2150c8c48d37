//! Tables that could mean two things.
//!
//! Numbers alone cannot prove an order of columns, but they can cast doubt on one: the maps of an
//! ordinary system contract, and its odds are above 0 and sum to 1. Where the usual reading lacks
//! those marks and another has them, the table is refused, and the message names both readings.

use fernery_core::scene::Affine;

use super::cell::count_up;
use super::names::Column;
use super::odds::{self, look_cumulative, sum_to_whole};
use super::record::{Origin, Record};
use crate::formats::ParseError;
use crate::formats::message::quoted;
use crate::formats::weights::StatedMap;

/// Parts of the names of columns that state a map by its angles and scales.
const POLAR_NAMES: [&str; 7] = ["theta", "phi", "psi", "θ", "φ", "angle", "rot"];

/// Refuses a table without a header whose numbers make more sense in another layout.
pub(super) fn check_usual_order(maps: &[StatedMap]) -> Result<(), ParseError> {
    let affines: Vec<Affine> = maps.iter().map(|stated| stated.map.affine).collect();
    let first_column: Vec<f64> = affines.iter().map(|map| map.a).collect();
    let odds = odds::of(maps);
    let ask = |line, doubt: &str| {
        Err(ParseError::at(line, format_args!("{doubt}; add a header row that says which")))
    };
    let line = maps[0].line;
    if odds.is_some() && count_up(&first_column) {
        return ask(line, "the first column seems to number the rows, but it may be a");
    }
    if odds.as_ref().is_some_and(|odds| has_odds_first(&affines, &first_column, odds)) {
        let doubt = "the first column looks like the odds, so the order may be p a b c d e f \
                     and not a b c d e f p";
        return ask(line, doubt);
    }
    if has_maps_in_columns(maps, odds.as_deref()) {
        let message = "the last row looks like the odds, so each column may be a map and not each \
                       row; add a header row, or start the rows with their names, a to f and p";
        return Err(ParseError::at(line, message));
    }
    let by_rows = |&Affine { a, b, c, d, e, f }: &Affine| Affine::new([a, b, d, e, c, f]);
    match maps.iter().find(|stated| stated.map.affine.contraction() > 1.0) {
        Some(stated) if all_contract(affines.iter().map(by_rows)) => {
            let doubt =
                "this map expands if the order is a b c d e f, but not if it is a b e c d f";
            ask(stated.line, doubt)
        }
        _ => Ok(()),
    }
}

fn all_contract(mut maps: impl Iterator<Item = Affine>) -> bool {
    maps.all(|map| map.contraction() < 1.0)
}

fn all_flat(mut maps: impl Iterator<Item = Affine>) -> bool {
    maps.all(|map| map.determinant() == 0.0)
}

/// Whether the rows that were read as `affines` and `last_column` are more likely `p a b c d e f`.
fn has_odds_first(affines: &[Affine], first_column: &[f64], last_column: &[f64]) -> bool {
    let usual = || affines.iter().copied();
    let shifted = || {
        let rows = affines.iter().zip(last_column);
        rows.map(|(map, &last)| Affine::new([map.b, map.c, map.d, map.e, map.f, last]))
    };
    let are_whole = |numbers: &[f64]| numbers.iter().all(|&n| n >= 1.0 && n.fract() == 0.0);
    let first_may_be_odds =
        sum_to_whole(first_column) || are_whole(first_column) || look_cumulative(first_column);
    let is_alike = last_column.iter().all(|&number| number > 0.0 && number == last_column[0]);
    let may_be_weights = (are_whole(last_column) || is_alike) && all_contract(usual());
    let last_is_odds = sum_to_whole(last_column) || look_cumulative(last_column) || may_be_weights;
    first_may_be_odds
        && all_contract(shifted())
        && !all_flat(shifted())
        && (!last_is_odds || all_flat(usual()))
}

/// Whether seven rows that were read as `maps` are more likely the coefficients and the odds.
fn has_maps_in_columns(maps: &[StatedMap], last_column: Option<&[f64]>) -> bool {
    let [coefficients @ .., last] = maps else { return false };
    let Ok(rows) = <&[StatedMap; 6]>::try_from(coefficients) else { return false };
    let mut last_row = last.map.affine.coefficients().to_vec();
    last_row.extend(last.weighted.then_some(last.map.weight));
    let column =
        |i: usize| Affine::new(rows.each_ref().map(|row| row.map.affine.coefficients()[i]));
    sum_to_whole(&last_row)
        && !last_column.is_some_and(sum_to_whole)
        && all_contract((0..6).map(column))
}

/// Beside a decimal point, a comma would be separating thousands, and the other way round.
pub(super) fn check_decimal_marks(rows: &[Record]) -> Result<(), ParseError> {
    let first_with = |mark: char| {
        let mut cells = rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell)));
        cells.find(|(_, cell)| cell.number.is_some() && cell.text.contains(mark))
    };
    let (Some(comma), Some(point)) = (first_with(','), first_with('.')) else { return Ok(()) };
    let line = comma.0.max(point.0);
    let (comma, point) = (quoted(&comma.1.text), quoted(&point.1.text));
    Err(ParseError::at(line, format_args!("{comma} and {point} use different decimal marks")))
}

/// Looks at a `title` that may be a header in unknown words, above the `first` row. It is refused if
/// it speaks against the usual order, and otherwise earns a warning.
pub(super) fn check_unknown_header(
    title: &Record,
    first: &Record,
) -> Result<Option<String>, ParseError> {
    let names: Vec<String> = title.filled().map(|cell| cell.text.to_lowercase()).collect();
    let known = names.iter().filter_map(|name| Column::named(name)).count();
    let is_sentence = title.separator == ' ' && known < 2;
    if names.len() < 6 || names.len() != first.filled().count() || is_sentence {
        return Ok(None);
    }
    let columns = names.iter().zip(first.filled()).filter(|(_, cell)| cell.number.is_some());
    let row_numbers = first.numbers().count().saturating_sub(7);
    let line = title.line;
    for (slot, (name, _)) in columns.skip(row_numbers).enumerate() {
        let is_misplaced = Column::named(name).is_some_and(|column| column.slot() != slot);
        if is_misplaced || (slot < 4 && POLAR_NAMES.iter().any(|part| name.contains(part))) {
            let message = format_args!(
                "the column {} does not fit the order a b c d e f p, and too few of the others \
                 are known; name the columns a to f and p",
                quoted(name)
            );
            return Err(ParseError::at(line, message));
        }
    }
    Ok(Some(format!(
        "the names on line {line} are not known, so the order is taken as a b c d e f p"
    )))
}

/// Tells the maps whose label starts with a comment mark from the maps that were commented out.
///
/// Where the other rows have a label in that place, `#1` is one too. `#stem` may be either, so it
/// stays a comment, with a warning. So do more numbers after a semicolon.
pub(super) fn settle_comments(records: &mut [Record], warnings: &mut Vec<String>) {
    let is_plain_row = |r: &&Record| r.origin == Origin::Line && r.numbers().count() >= 6;
    let plain = records.iter().rfind(is_plain_row);
    let plain = plain.map(|row| (row.numbers().count(), row.label().is_some()));
    let mut doubt = None;
    for record in records {
        let (line, width) = (record.line, record.numbers().count());
        if record.origin == Origin::Line && width >= 6 && is_semicolon_and_row(&record.comment) {
            doubt.get_or_insert(format!(
                "the numbers after the ; on line {line} are skipped as a comment; if they are \
                 maps, give each a line"
            ));
        }
        let label = record.label().unwrap_or_default();
        let name = label.trim_start_matches(['#', '%', '/', ';']);
        let fits = width >= 6 && plain.is_none_or(|plain| plain == (width, true));
        if record.origin != Origin::Comment || name.is_empty() || !fits {
            continue;
        }
        let is_numbered = name.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let is_attached = !name.starts_with(' ');
        if label.starts_with('#') && (is_numbered || (is_attached && plain.is_none())) {
            record.origin = Origin::Line;
        } else if is_attached {
            doubt.get_or_insert(format!(
                "line {line} is skipped as a comment; if it is a map, put its label in quotes"
            ));
        }
    }
    warnings.extend(doubt);
}

fn is_semicolon_and_row(comment: &str) -> bool {
    let words = comment.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let numbers = words.filter(|word| !word.is_empty()).take_while(|w| w.parse::<f64>().is_ok());
    comment.starts_with(';') && numbers.count() >= 6
}
