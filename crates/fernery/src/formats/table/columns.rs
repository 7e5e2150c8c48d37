//! Finding each row's numbers: by the header, or by their order.

use fernery_core::scene::Affine;

use super::cells;
use super::header::{Column, Header};
use super::layout::Row;
use crate::formats::ParseError;
use crate::formats::message::{counted, quoted};
use crate::formats::weights::StatedMap;

/// The maps of `rows`, whose columns `header` names.
pub(super) fn by_header(header: &Header, rows: &[Row]) -> Result<Vec<StatedMap>, ParseError> {
    header.check()?;
    let mut maps = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut known = Vec::new();
        for (name, column, cell) in pair_up(header, row) {
            match (column, cells::number(cell)) {
                (Some(column), _) => known.push((column, cell)),
                // Labels, notes and row numbers are harmless. Other numbers may belong to the map.
                (None, Ok(number)) if !(name.is_some() && counts_row(number, index)) => {
                    return Err(unknown_column(row, name, cell));
                }
                (None, _) => {}
            }
        }
        maps.push(map(row.line, known)?);
    }
    Ok(maps)
}

/// Each cell of `row` with the name above it and the column that this names.
fn pair_up<'a>(
    header: &'a Header,
    row: &'a Row,
) -> Vec<(Option<&'a str>, Option<Column>, &'a str)> {
    let mut names: Vec<_> = header.columns.iter().collect();
    let mut cells: Vec<&str> = row.cells.iter().map(String::as_str).collect();
    // Typed tables use as many tabs as it takes to line the columns up.
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
    let named = names.iter().filter(|(name, _)| !name.is_empty()).count();
    if matches!(row.separator, b'\t' | b' ') && cells.len() != names.len() && filled == named {
        names.retain(|(name, _)| !name.is_empty());
        cells.retain(|cell| !cell.is_empty());
    }
    let name = |index: usize| names.get(index).map(|(name, _)| name.as_str());
    let column = |index: usize| names.get(index).and_then(|(_, column)| *column);
    cells.iter().enumerate().map(|(index, cell)| (name(index), column(index), *cell)).collect()
}

fn unknown_column(row: &Row, name: Option<&str>, cell: &str) -> ParseError {
    let cell = quoted(cell);
    let message = match name.filter(|name| !name.is_empty()) {
        Some(name) => format!(
            "{cell} is in the unknown column {}; the columns are a to f and p",
            quoted(name)
        ),
        None => format!("{cell} is in a column without a name{}", comma_advice(row)),
    };
    ParseError::at(row.line, message)
}

fn comma_advice(row: &Row) -> &'static str {
    let split_decimals = row.separator == b',' && !row.cells.iter().any(|cell| cell.contains('.'));
    if split_decimals { "; decimal commas need semicolons or tabs between the cells" } else { "" }
}

/// Whether `number` is that of the row at `index`, counted from 0 or from 1.
fn counts_row(number: f64, index: usize) -> bool {
    number == index as f64 || number == (index + 1) as f64
}

/// The maps of `rows`, whose cells are in `order`. The odds may be left out, from every row.
pub(super) fn by_order(order: [Column; 7], rows: &[Row]) -> Result<Vec<StatedMap>, ParseError> {
    let mut maps = Vec::new();
    let mut width = None;
    for row in rows {
        let fault = |message: String| ParseError::at(row.line, message);
        let cells = unpadded(row);
        for cell in &cells {
            cells::number(cell).map_err(|error| match *cell {
                "" => fault("a cell is empty".into()),
                _ => fault(format!("{error}; a column of text needs a header row")),
            })?;
        }
        let found = counted(cells.len(), "number");
        if !matches!(cells.len(), 6 | 7) {
            let advice = match cells.len() {
                ..5 => "; if it is a count or a setting, put # before it",
                5 => "",
                _ => comma_advice(row),
            };
            return Err(fault(format!("a row is a b c d e f [p], but this has {found}{advice}")));
        }
        // Without names, there is no telling which number a shorter row lacks.
        let width = *width.get_or_insert(cells.len());
        if cells.len() != width {
            return Err(fault(format!("this row has {found}, but the first has {width}")));
        }
        maps.push(map(row.line, order.into_iter().zip(cells).collect())?);
    }
    Ok(maps)
}

/// The cells of `row` without the empty ones around them, or between tabs.
fn unpadded(row: &Row) -> Vec<&str> {
    let cells = row.cells.iter().map(String::as_str).skip_while(|cell| cell.is_empty());
    let mut cells: Vec<&str> = cells.filter(|c| row.separator != b'\t' || !c.is_empty()).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

fn map(line: usize, cells: Vec<(Column, &str)>) -> Result<StatedMap, ParseError> {
    let mut numbers = [None; 7];
    for (column, cell) in cells.into_iter().filter(|(_, cell)| !cell.is_empty()) {
        numbers[column.slot()] = Some(cells::number(cell).map_err(|e| ParseError::at(line, e))?);
    }
    let mut coefficients = [0.0; 6];
    for ((coefficient, number), letter) in coefficients.iter_mut().zip(numbers).zip('a'..) {
        *coefficient =
            number.ok_or_else(|| ParseError::at(line, format_args!("{letter} is missing")))?;
    }
    Ok(StatedMap::new(line, Affine::new(coefficients), numbers[6]))
}
