//! The calls that fold one long list into rows: R's `matrix` and `structure`, and `reshape` in NumPy,
//! MATLAB and Julia. They differ in how they take the shape, and in which way they fill it.

use super::cell::Cell;
use super::record::{Origin, Record, transpose};
use super::tree::{Item, List};
use crate::formats::ParseError;

/// What a call says of its result. A side that it leaves out follows from the other.
struct Shape {
    rows: Option<f64>,
    columns: Option<f64>,
    is_filled_by_row: bool,
}

/// The rows of `call`, which is on `line`, if it folds a list or repeats a value.
pub(super) fn rows(call: &List, line: usize) -> Result<Option<Vec<Record>>, ParseError> {
    let data = call.argument(&["data"]).or(call.items.iter().find(|item| item.name.is_none()));
    let Some(data) = data else { return Ok(None) };
    if call.function == "rep" && call.items.len() == 2 && data.list().is_none() {
        // The other columns say how many times.
        return Ok(Some(vec![Record {
            origin: Origin::Repeated,
            ..Record::list(line, data.cells())
        }]));
    }
    let Some(values) = data.list().filter(|list| is_plain(list)) else { return Ok(None) };
    let Some(shape) = shape(call, data) else { return Ok(None) };
    let cells = data.cells();
    let count = cells.len() as f64;
    let columns = shape.columns.or(shape.rows.map(|rows| count / rows)).unwrap_or(1.0);
    let rows = shape.rows.unwrap_or(count / columns);
    if rows * columns != count || rows.fract() != 0.0 || columns.fract() != 0.0 || count == 0.0 {
        let message = format_args!("the {count} values do not fill the rows and columns asked for");
        return Err(ParseError::at(line, message));
    }
    let cut = |length: f64| -> Vec<Record> {
        cells
            .chunks(length as usize)
            .map(|cells: &[Cell]| Record::list(line, cells.into()))
            .collect()
    };
    if shape.is_filled_by_row {
        return Ok(Some(cut(columns)));
    }
    let mut lines = values.items.chunk_by(|_, next| !next.starts_line);
    if columns >= 6.0 && rows > 1.0 && rows != columns && lines.all(|l| l.len() as f64 == columns) {
        let message = "the numbers are typed row by row, but this call fills column by column; \
                       add byrow = TRUE, or type a column to a line";
        return Err(ParseError::at(line, message));
    }
    transpose(&cut(rows), line).map(Some)
}

/// Whether `list` is one run of values, perhaps wrapped as in `np.array([…])`.
fn is_plain(list: &List) -> bool {
    match &list.items[..] {
        [only] if list.function == "array" => only.list().is_some_and(is_plain),
        items => items.iter().all(|item| item.list().is_none() && !item.follows_semicolon),
    }
}

fn shape(call: &List, data: &Item) -> Option<Shape> {
    let others = || call.items.iter().filter(|item| !std::ptr::eq(*item, data));
    let mut unnamed = others().filter(|item| item.name.is_none()).flat_map(Item::cells);
    let mut argument = |names| call.argument(names).map_or_else(|| unnamed.next(), Item::cell);
    // NumPy writes -1 for the side that is left out.
    let side = |cell: Option<Cell>| cell?.number.filter(|&side| side > 0.0);
    let (rows, columns) = match call.function.as_str() {
        "structure" | "array" => {
            let mut sides = call.argument(&["dim"])?.cells().into_iter();
            (side(sides.next()), side(sides.next()))
        }
        "matrix" | "reshape" | ".reshape" => {
            (side(argument(&["nrow", "nr"])), side(argument(&["ncol", "nc"])))
        }
        _ => return None,
    };
    let is_filled_by_row = match call.function.as_str() {
        "matrix" => {
            argument(&["byrow", "by"]).is_some_and(|flag| flag.text.starts_with(['T', '1']))
        }
        ".reshape" => argument(&["order"]).is_none_or(|order| order.text != "F"),
        _ => false,
    };
    (rows.is_some() || columns.is_some()).then_some(Shape { rows, columns, is_filled_by_row })
}
