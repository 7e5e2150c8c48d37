//! Finding each row's coefficients without a header: they are its longest run of numbers, and
//! whatever stands before or after that run is a label.

use std::ops::Range;

use fernery_core::scene::Affine;

use super::cell::{Cell, count_up};
use super::names::Column;
use super::odds::sum_to_whole;
use super::record::Record;
use crate::formats::ParseError;
use crate::formats::message::{counted, quoted};
use crate::formats::weights::StatedMap;

/// The run of numbers of one row, and the record that it is from.
struct Run<'a> {
    record: &'a Record,
    numbers: Vec<f64>,
}

/// The maps of `rows`, whose numbers are in `order`. The odds may be left out, from every row.
/// `numbered_columns` is the width of the table, if a header gives that much.
pub(super) fn maps(
    order: [Column; 7],
    rows: &[Record],
    numbered_columns: Option<usize>,
) -> Result<Vec<StatedMap>, ParseError> {
    let runs = rows.iter().enumerate().map(|(index, record)| run(record, index));
    let mut runs: Vec<Run> = runs.collect::<Result<_, _>>()?;
    drop_row_numbers(&mut runs, numbered_columns);
    turn_if_transposed(&mut runs)?;
    let width = runs[0].numbers.len();
    runs.iter().map(|run| map(order, run, width)).collect()
}

/// The numbers of `record`, which is at `index` among the rows.
fn run(record: &Record, index: usize) -> Result<Run<'_>, ParseError> {
    let is_kept = |cell: &&Cell| !(record.is_spaced() && cell.is_empty());
    let cells: Vec<&Cell> = record.cells.iter().filter(is_kept).collect();
    let Range { start, end } = longest_run(&cells);
    let (before, after) = (&cells[..start], &cells[end..]);
    // Beside a short run, a number that was spoilt would pass for a label, and shift the others.
    let neighbours = before.last().into_iter().chain(after.first());
    let mut suspects: Vec<&Cell> = match end - start {
        ..6 => cells.clone(),
        6 => neighbours.copied().collect(),
        _ => Vec::new(),
    };
    suspects
        .retain(|cell| cell.is_spoilt_number() || (end - start == 6 && hides_number(cell, index)));
    if let Some(cell) = suspects.first() {
        return Err(cell.not_a_number(record.line));
    }
    // Between spaces, a label such as `leaf 2` falls apart into a word and a number.
    let is_in_label = |cell: &Cell| {
        cell.number.is_none()
            || (end - start >= 6 && cell.numbers_row(index))
            || (end - start >= 6 && record.separator == ' ' && cell.is_whole_number())
    };
    for (outside, gap) in [(before, before.last()), (after, after.first())] {
        if let Some(gap) = gap.filter(|_| !outside.iter().all(|cell| is_in_label(cell))) {
            if end - start < 6 || gap.is_empty() {
                return Err(gap.not_a_number(record.line));
            }
            let message = format_args!(
                "there are numbers on both sides of {}; add a header that names a to f and p",
                quoted(&gap.text)
            );
            return Err(ParseError::at(record.line, message));
        }
    }
    Ok(Run { record, numbers: cells[start..end].iter().filter_map(|cell| cell.number).collect() })
}

fn longest_run(cells: &[&Cell]) -> Range<usize> {
    let mut longest = 0..0;
    let mut start = 0;
    for (index, cell) in cells.iter().enumerate() {
        if cell.number.is_none() {
            start = index + 1;
        } else if index + 1 - start > longest.len() {
            longest = start..index + 1;
        }
    }
    longest
}

/// Whether `label`, of the row at `index`, has a number at one end that may be a cell whose
/// separator is missing, as in `stem 0`.
fn hides_number(label: &Cell, index: usize) -> bool {
    let words = || label.text.split_whitespace().map(Cell::new);
    let mut ends = words().next().into_iter().chain(words().next_back());
    ends.any(|word| word.number.is_some() && word.number != Some(index as f64 + 1.0))
}

/// Drops a first or last column of 1, 2, 3, if the table is too wide for it to be anything else.
fn drop_row_numbers(runs: &mut [Run], numbered_columns: Option<usize>) {
    let width = runs[0].numbers.len();
    if width < 2 || runs.iter().any(|run| run.numbers.len() != width) {
        return;
    }
    let counts =
        |column: &usize| count_up(&runs.iter().map(|run| run.numbers[*column]).collect::<Vec<_>>());
    let column = match numbered_columns {
        Some(count) if count + 1 == width => Some(0).filter(|_| {
            runs.iter().all(|run| run.numbers[0] >= 0.0 && run.numbers[0].fract() == 0.0)
        }),
        _ => [0, width - 1].into_iter().find(counts).filter(|_| width == 8),
    };
    if let Some(column) = column {
        runs.iter_mut().for_each(|run| _ = run.numbers.remove(column));
    }
}

/// Turns six or seven rows that cannot be maps, if the last holds the odds of a map in each column.
fn turn_if_transposed(runs: &mut Vec<Run>) -> Result<(), ParseError> {
    let Run { record, numbers } = &runs[0];
    let (record, width) = (*record, numbers.len());
    let is_rectangle = runs.iter().all(|run| run.numbers.len() == width);
    if !matches!(runs.len(), 6 | 7) || matches!(width, 0 | 6 | 7) || !is_rectangle {
        return Ok(());
    }
    if !runs.get(6).is_some_and(|last| sum_to_whole(&last.numbers)) {
        let message = format_args!(
            "a row is a b c d e f [p], but this has {}; if each column is a map, start the rows \
             with their names, a to f and p",
            counted(width, "number")
        );
        return Err(ParseError::at(record.line, message));
    }
    let column = |index: usize| runs.iter().map(|run| run.numbers[index]).collect();
    *runs = (0..width).map(|index| Run { record, numbers: column(index) }).collect();
    Ok(())
}

/// The map of `run`, in a table whose first row has `width` numbers.
fn map(order: [Column; 7], run: &Run, width: usize) -> Result<StatedMap, ParseError> {
    let Run { record, numbers } = run;
    let fault = |message: String| Err(ParseError::at(record.line, message));
    let found = counted(numbers.len(), "number");
    if !matches!(numbers.len(), 6 | 7) {
        let advice = match numbers.len() {
            ..5 => "; if it is a count or a setting, put # before it",
            5 => "",
            _ => record.comma_advice(),
        };
        return fault(format!("a row is a b c d e f [p], but this has {found}{advice}"));
    }
    // Without names, there is no telling which number a shorter row lacks.
    if numbers.len() != width {
        return fault(format!("this row has {found}, but the first has {width}"));
    }
    let mut slots = [None; 7];
    for (column, &number) in order.iter().zip(numbers) {
        slots[column.slot()] = Some(number);
    }
    let [Some(a), Some(b), Some(c), Some(d), Some(e), Some(f), odds] = slots else {
        return fault(format!("this row has {found}, but the order above it names 7"));
    };
    Ok(StatedMap::new(record.line, Affine::new([a, b, c, d, e, f]), odds))
}
