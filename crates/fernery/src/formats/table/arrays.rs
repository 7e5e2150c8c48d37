//! Records from the lists of a program.
//!
//! Each innermost list becomes a record, with its name as a first cell. So `a <- c(…)` is the row
//! `a, …` of a transposed table, and needs nothing of its own later. The rest of this module is the
//! few ways in which a program says that its rows are not simply its lists.

use super::cell::Cell;
use super::lists;
use super::names::{Column, Header, name_the_columns};
use super::record::{Origin, Record, transpose};
use super::reshape;
use super::tokens::Tokens;
use super::tree::{Item, List, Value};
use crate::formats::ParseError;
use crate::formats::message::quoted;

/// Functions that only collect their arguments. Any other may compute something, as `seq(0, 1)` does.
const COLLECTORS: [&str; 7] = ["", "c", "list", "tuple", "vec!", "float64", "float32"];

/// Functions whose arguments, or whose argument's rows, are columns.
const TRANSPOSERS: [&str; 5] = ["t", "transpose", "cbind", "hcat", "column_stack"];

/// Names of lists that describe a table and are no part of it. R's `row.names` arrives as `names`.
const DESCRIPTIONS: [&str; 5] = ["id", "index", "names", "shape", "size"];

/// The most numbers in a row: a row number, six coefficients and the odds.
const LONGEST_ROW: usize = 8;

/// The records of a program: its comments, any header, and then its rows.
pub(super) fn records(tokens: Tokens) -> Result<Vec<Record>, ParseError> {
    let (items, mut comments) = lists::parse(tokens)?;
    let mut rows = match named_values(&items) {
        Some(records) => records,
        None => rows_of_items(&items, true)?,
    };
    // The names of the columns are often set after the numbers.
    rows.sort_by_key(|record| Header::of(record).is_none());
    let first_line = rows.iter().find(|row| row.numbers().next().is_some()).map(|row| row.line);
    comments.retain(|comment| Some(comment.line) <= first_line);
    comments.extend(rows);
    Ok(comments)
}

/// The rows in `items`, which are those of a list of lists, or of the whole program if `is_top`.
fn rows_of_items(items: &[Item], is_top: bool) -> Result<Vec<Record>, ParseError> {
    let are_columns = name_the_columns(items.iter().filter_map(|item| item.name.as_deref()));
    let has_siblings = items.iter().filter_map(Item::list).filter(|l| l.numbers > 0).count() > 1;
    let mut rows = Vec::new();
    for line in items.chunk_by(|_, next| !next.starts_line) {
        // A program has stray numbers, such as those of its prompts. A whole row of them is data.
        let bare = line.iter().filter(|item| item.name.is_none()).filter_map(Item::cell);
        let bare = Record::list(line[0].line, bare.collect());
        let mut bare = Some(bare).filter(|row| row.numbers().count() >= if is_top { 4 } else { 1 });
        for item in line.iter().filter(|item| !item.is_named(&DESCRIPTIONS)) {
            // The bare values keep their place among the lists, as the odds do in `([a, …, f], p)`.
            rows.extend(bare.take_if(|_| item.name.is_none() && item.list().is_none()));
            let is_odds = item.column().is_some_and(Column::is_odds);
            let is_vector = are_columns || (has_siblings && (is_odds || !is_top));
            let mut found = match item.list() {
                Some(list) if list.numbers == 0 && item.column().is_none() => words(item, is_top),
                Some(list) => rows_of_list(list, item.line, is_vector)?,
                // A data frame repeats a single value all down its column.
                None if are_columns && item.column().is_some() => {
                    vec![Record {
                        origin: Origin::Repeated,
                        ..Record::list(item.line, item.cells())
                    }]
                }
                None => Vec::new(),
            };
            if let ([row], Some(name)) = (&mut found[..], &item.name)
                && Header::of(row).is_none()
            {
                row.cells.insert(0, Cell { text: name.clone(), number: None });
            }
            rows.extend(found);
        }
    }
    Ok(rows)
}

/// The records of a list without numbers. Most are labels or code, and are dropped. But it may be a
/// header, or a map made of variables, which has to be refused.
fn words(item: &Item, is_top: bool) -> Vec<Record> {
    let items = item.list().map_or(&[][..], |list| &list.items);
    if items.iter().any(|item| item.list().is_some()) {
        return items.iter().flat_map(|item| words(item, true)).collect();
    }
    let record = Record::list(item.line, item.cells());
    let is_text = items.iter().all(|item| matches!(item.value, Value::Text(_)));
    let is_wanted =
        if is_text { Header::of(&record).is_some() } else { !is_top && items.len() >= 6 };
    if is_wanted { vec![record] } else { Vec::new() }
}

/// The rows of `list`, which starts on `line`. If it `is_vector`, its line ends mean nothing.
fn rows_of_list(list: &List, line: usize, is_vector: bool) -> Result<Vec<Record>, ParseError> {
    if let Some(mut rows) = reshape::rows(list, line)? {
        let names = list.items.iter().filter(|item| item.numbers() == 0);
        rows.extend(names.flat_map(|item| words(item, true)));
        return Ok(rows);
    }
    if let Some(records) = named_values(&list.items) {
        return Ok(records);
    }
    if list.items.iter().all(|item| item.list().is_none()) {
        return flat_rows(list, line, is_vector);
    }
    let rows = rows_of_items(&list.items, false)?;
    if let Some(map) = one_map(list, &rows, line) {
        return Ok(vec![map]);
    }
    // Rows that bear the names of columns are turned later, like any transposed table.
    if TRANSPOSERS.contains(&&*list.function) && rows.iter().all(|row| row.label().is_none()) {
        return transpose(&rows, line);
    }
    Ok(rows)
}

/// The rows of a list that holds only values: one, unless semicolons or line ends divide it.
fn flat_rows(list: &List, line: usize, is_vector: bool) -> Result<Vec<Record>, ParseError> {
    if !COLLECTORS.contains(&&*list.function) && list.items.len() < 6 {
        let message =
            format_args!("{} is not worked out; paste its result", quoted(&list.function));
        return Err(ParseError::at(line, message));
    }
    let by_lines = !is_vector && list.numbers > LONGEST_ROW;
    let ends_row = |next: &Item| next.follows_semicolon || (by_lines && next.starts_line);
    let row = |items: &[Item]| items.iter().filter_map(Item::cell).collect();
    let rows: Vec<&[Item]> = list.items.chunk_by(|_, next| !ends_row(next)).collect();
    // A column vector, as in `[0; 0.85; 0.2]`, is one list like any other.
    if rows.len() == list.items.len() {
        return Ok(vec![Record::list(line, row(&list.items))]);
    }
    Ok(rows.iter().map(|items| Record::list(items[0].line, row(items))).collect())
}

/// The header and the rows of values that are bound to the names of columns, as in
/// `{"a": 0, "b": 0, …}`. A name that comes again starts the next map.
fn named_values(items: &[Item]) -> Option<Vec<Record>> {
    let named = items.iter().filter_map(|item| Some((item.name.as_deref()?, item.cell()?, item)));
    let named: Vec<(&str, Cell, &Item)> = named.collect();
    let has_more = items.iter().any(|item| item.list().is_some_and(|list| list.numbers > 0));
    if has_more || !name_the_columns(named.iter().map(|(name, ..)| *name)) {
        return None;
    }
    let mut records = Vec::new();
    let mut rest = &named[..];
    while let Some((_, _, first)) = rest.first() {
        let mut seen = std::collections::HashSet::new();
        let length = rest.iter().take_while(|(name, ..)| seen.insert(*name)).count();
        let mut map = rest[..length].to_vec();
        rest = &rest[length..];
        // Every map gets the same header, whatever the order of its keys and whatever its labels.
        map.retain(|(name, cell, item)| {
            Column::named(name).is_some()
                || (cell.number.is_some() && !item.is_named(&DESCRIPTIONS))
        });
        map.sort_by_key(|(name, ..)| Column::named(name).map_or(usize::MAX, Column::slot));
        records
            .push(Record::list(first.line, map.iter().map(|(name, ..)| Cell::new(name)).collect()));
        records.push(Record::list(first.line, map.into_iter().map(|(_, cell, _)| cell).collect()));
    }
    Some(records)
}

/// The map that `list` is, if its `rows` are the parts of one: a matrix, an offset and the odds, as in
/// `[[[a, b], [c, d]], [e, f], p]`, or the coefficients and the odds, as in `([a, …, f], p)`.
fn one_map(list: &List, rows: &[Record], line: usize) -> Option<Record> {
    let numeric = list.items.iter().filter(|item| item.numbers() > 0);
    let (parts, values): (Vec<&Item>, Vec<&Item>) = numeric.partition(|item| item.list().is_some());
    // Unnamed values have become rows of their own, so they must follow the parts.
    let is_in_order = values.iter().all(|value| value.name.is_some())
        || list.items.iter().find(|item| item.numbers() > 0)?.list().is_some();
    let unlabelled = rows.iter().flat_map(|row| &row.cells[usize::from(row.label().is_some())..]);
    let mut cells: Vec<Cell> = unlabelled.take(LONGEST_ROW).cloned().collect();
    let unnamed = values.iter().filter(|value| value.name.is_none()).count();
    let has_shape = match parts[..] {
        [_] => rows.first()?.numbers().count() == 6,
        [matrix, offset] => matrix.numbers() >= 4 && offset.numbers() == 2,
        _ => false,
    };
    if !is_in_order || !has_shape || unnamed > 1 || cells.len() != 6 + unnamed {
        return None;
    }
    for value in values.iter().filter(|value| !value.is_named(&DESCRIPTIONS)) {
        let Some(name) = &value.name else { continue };
        // A number that is not the odds keeps its name, for which the row is refused.
        if !value.column().is_some_and(Column::is_odds) {
            cells.push(Cell::new(name));
        }
        cells.extend(value.cell());
    }
    Some(Record::list(line, cells))
}
