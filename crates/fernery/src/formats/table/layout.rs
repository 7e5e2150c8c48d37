//! The role of each record: a title, a comment, the header, a map, a total or a footnote.
//!
//! Text may stand above and below the maps, but not among them. When in doubt, a line is taken for a
//! map, since a faulty map is refused with its line, whereas a skipped one would be lost in silence.

use fernery_core::scene::System;

use super::cell::Cell;
use super::delimited::is_ellipsis;
use super::names::{Column, Header, numbered_columns, order_stated_in};
use super::record::{Origin, Record};
use super::{ambiguity, totals, transposed};
use crate::formats::ParseError;
use crate::formats::message::quoted;

/// The starts of the names of types, which R, Julia and Polars print below a header.
const TYPE_NAMES: [&str; 9] = ["<", "float", "int", "str", "any", "f32", "f64", "i64", "u32"];

/// A table's records, by their role.
#[derive(Default)]
pub(super) struct Layout {
    pub header: Option<Header>,
    /// The order of the columns, if a comment or a title above the rows spells it out.
    pub stated_order: Option<[Column; 7]>,
    /// How many columns there are, if a header such as `V1 V2 V3` only numbers them.
    pub numbered_columns: Option<usize>,
    /// At least one.
    pub rows: Vec<Record>,
    /// The odds of all the maps, if they have a list of their own.
    pub odds_apart: Option<(Column, Record)>,
    /// The last title above the rows.
    title: Option<Record>,
    /// The first line of text below the rows.
    footer: Option<usize>,
}

impl Layout {
    pub fn of(mut records: Vec<Record>, warnings: &mut Vec<String>) -> Result<Self, ParseError> {
        refuse_shortened(&records)?;
        if let Some(turned) = transposed::turned(&records)? {
            records = turned;
        }
        ambiguity::settle_comments(&mut records, warnings);
        totals::drop_labelled(&mut records, warnings);
        let mut layout = Self { odds_apart: take_odds(&mut records), ..Self::default() };
        let mut records = records.into_iter().peekable();
        while let Some(record) = records.next() {
            layout.add(record, records.peek())?;
        }
        totals::drop_partial(&mut layout.rows, warnings);
        let Some(first) = layout.rows.first() else {
            return Err(ParseError::new("there are no maps: expected rows of a b c d e f [p]"));
        };
        if let (None, None, Some(title)) = (&layout.header, layout.stated_order, &layout.title) {
            warnings.extend(ambiguity::check_unknown_header(title, first)?);
        }
        warnings
            .extend(layout.footer.map(|line| format!("the text from line {line} on is skipped")));
        Ok(layout)
    }

    fn add(&mut self, record: Record, next: Option<&Record>) -> Result<(), ParseError> {
        let line = record.line;
        let has_rows = !self.rows.is_empty();
        if record.origin == Origin::Comment {
            self.look_for_order(&record);
        } else if let Some(header) = Header::of(&record) {
            // A list of dictionaries repeats its header for each map.
            let is_repeat = self.header.as_ref().is_some_and(|h| h.headings == header.headings);
            if has_rows && !(is_repeat && record.origin == Origin::List) {
                return Err(ParseError::at(line, "a second table starts here; keep one to a file"));
            }
            self.header = Some(header);
        } else if let Some(count) = self.columns_numbered_by(&record, next) {
            self.numbered_columns = Some(count);
        } else if self.header.is_some() && !has_rows && is_part_of_header(&record) {
            // It says nothing of the maps.
        } else if is_row(&record, has_rows || self.header.is_some()) {
            if let Some(footer) = self.footer {
                return Err(ParseError::at(footer, "this line is not a map, but maps follow it"));
            }
            // One more may be a total.
            if self.rows.len() > System::MAX_MAPS {
                let line = self.rows[System::MAX_MAPS].line;
                let message = format_args!("the table has over {} maps", System::MAX_MAPS);
                return Err(ParseError::at(line, message));
            }
            self.rows.push(record);
        } else if has_rows {
            self.footer.get_or_insert(line);
        } else if self.header.is_some() {
            let message = format_args!("expected a map, not {}", quoted(&record.text()));
            return Err(ParseError::at(line, message));
        } else {
            self.look_for_order(&record);
            self.title = Some(record);
        }
        Ok(())
    }

    fn look_for_order(&mut self, record: &Record) {
        if self.rows.is_empty() {
            let text = format!("{} {}", record.text(), record.comment);
            self.stated_order = order_stated_in(&text).or(self.stated_order);
        }
    }

    /// How many columns `record` numbers, if it is a header that does only that. As `0 1 2 3 4 5` is
    /// also a map, the `next` record must be a row that fits under it.
    fn columns_numbered_by(&self, record: &Record, next: Option<&Record>) -> Option<usize> {
        let is_first = self.rows.is_empty() && self.header.is_none();
        let count = numbered_columns(record).filter(|_| is_first)?;
        let is_text = record.numbers().next().is_none();
        let fits = |next: &Record| next.numbers().count().abs_diff(count) <= 1;
        (is_text || (self.numbered_columns.is_none() && next.is_some_and(fits))).then_some(count)
    }
}

/// Whether `record`, below a header, gives the columns' types or the name of the row labels.
fn is_part_of_header(record: &Record) -> bool {
    let is_type =
        |cell: &Cell| TYPE_NAMES.iter().any(|name| cell.text.to_lowercase().starts_with(name));
    let is_one_word = record.filled().count() == 1 && record.numbers().next().is_none();
    record.origin == Origin::Line && (is_one_word || record.filled().all(is_type))
}

/// Whether `record` is meant as a map, even a faulty one.
fn is_row(record: &Record, is_within_table: bool) -> bool {
    // A faulty row may have been split in the wrong places, so its words are looked at afresh.
    let text = record.text();
    let words = text.split(|c: char| c.is_whitespace() || ",;|".contains(c));
    let words: Vec<Cell> = words.filter(|word| !word.is_empty()).map(Cell::new).collect();
    let is_number = |word: &&Cell| word.number.is_some();
    let has_digit = |word: &&Cell| word.text.contains(|c: char| c.is_ascii_digit());
    let has_letter = |word: &Cell| word.number.is_none() && word.text.contains(char::is_alphabetic);
    record.origin != Origin::Line
        || words.iter().filter(is_number).count() >= 4
        || words.iter().filter(has_digit).count() >= 6
        || (words.iter().any(|word| word.number.is_some()) && !words.iter().any(has_letter))
        || (is_within_table && words.first().is_some_and(|word| word.number.is_some()))
}

/// Takes out a list such as `p = [0.01, 0.85, …]`, if it has odds for maps that have none.
fn take_odds(records: &mut Vec<Record>) -> Option<(Column, Record)> {
    let odds_column = |record: &Record| {
        let is_numbers = record.numbers().count() + 1 == record.filled().count();
        let column = Column::named(record.label()?).filter(|column| column.is_odds());
        column.filter(|_| is_numbers && record.origin != Origin::Comment)
    };
    let (index, column) =
        records.iter().enumerate().find_map(|(i, r)| Some((i, odds_column(r)?)))?;
    let others =
        records.iter().enumerate().filter(|(i, r)| *i != index && r.origin != Origin::Comment);
    let widths: Vec<usize> =
        others.map(|(_, record)| record.numbers().count()).filter(|&width| width >= 4).collect();
    let fits = widths.len() == records[index].numbers().count() && widths.iter().all(|&w| w == 6);
    fits.then(|| (column, records.remove(index)))
}

/// Refuses a table that a program printed only in part, as pandas and tibbles do with long ones.
fn refuse_shortened(records: &[Record]) -> Result<(), ParseError> {
    let has_numbers = |record: &&Record| record.numbers().count() >= 6;
    let last_row = records.iter().rfind(has_numbers).map(|record| record.line);
    for record in records.iter().skip_while(|record| !has_numbers(record)) {
        let is_dots = |cell: &Cell| is_ellipsis(&cell.text) || cell.text == "..";
        let is_gap = Some(record.line) < last_row && record.filled().all(is_dots);
        let text = record.text();
        let counts_more = ["more row", "more variable"].iter().any(|words| text.contains(words));
        if (is_gap && !text.is_empty()) || (counts_more && text.contains(['ℹ', '…'])) {
            let message =
                "part of the table was left out here when it was printed; print all of it";
            return Err(ParseError::at(record.line, message));
        }
    }
    Ok(())
}
