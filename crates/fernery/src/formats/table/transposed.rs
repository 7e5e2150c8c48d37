//! Tables that have a map in each column, and the name of a coefficient at the start of each row.

use super::cell::Cell;
use super::names::{Column, Header, name_the_columns, numbered_columns};
use super::record::{Origin, Record, transpose};
use crate::formats::ParseError;
use crate::formats::message::quoted;

/// The same table with a header and a map in each row, if `records` are transposed.
pub(super) fn turned(records: &[Record]) -> Result<Option<Vec<Record>>, ParseError> {
    let data = || records.iter().filter(|record| record.origin != Origin::Comment);
    let numeric = || data().filter(|record| record.numbers().next().is_some());
    if !name_the_columns(numeric().filter_map(Record::label))
        || data().any(|record| Header::of(record).is_some())
    {
        return Ok(None);
    }
    let mut names = Vec::new();
    let mut columns = Vec::new();
    for record in data() {
        if let Some(name) = record.label().filter(|name| Column::named(name).is_some()) {
            names.push(Cell::new(name));
            columns.push(values(record)?);
        } else if is_unknown_data(record) {
            let message = format_args!(
                "{} is none of the rows a to f and p; if it is no part of the maps, put # before it",
                quoted(&record.text())
            );
            return Err(ParseError::at(record.line, message));
        }
    }
    let line = columns[0].line;
    let header = Record::list(line, names);
    // The check bounds the number of columns, before any is repeated.
    Header::of(&header).iter().try_for_each(Header::check)?;
    let count = columns.iter().map(|column| column.cells.len()).max().unwrap_or(0);
    for column in columns.iter_mut().filter(|column| column.origin == Origin::Repeated) {
        column.cells = column.cells.iter().cycle().take(count).cloned().collect();
    }
    Ok(Some(std::iter::once(header).chain(transpose(&columns, line)?).collect()))
}

/// The numbers after the name of `record`. They are checked here, where their line is still known.
fn values(record: &Record) -> Result<Record, ParseError> {
    let cells = record.cells.iter().skip_while(|cell| cell.is_empty()).skip(1);
    // A unit may follow the name, as in `p (%)`.
    let cells = cells.filter(|cell| !(record.is_spaced() && matches!(&*cell.text, "" | "(%)")));
    let cells: Vec<Cell> = cells.cloned().collect();
    for cell in &cells {
        cell.require_number(record.line)?;
    }
    Ok(Record { cells, ..record.clone() })
}

/// Whether `record`, which names no coefficient, holds numbers that may belong to the maps. Titles,
/// and the labels or numbers of the maps, do not.
fn is_unknown_data(record: &Record) -> bool {
    let numbers = record.numbers().count();
    let is_mostly_numbers = numbers >= 2 && numbers + 1 >= record.filled().count();
    is_mostly_numbers && numbered_columns(record).is_none()
}
