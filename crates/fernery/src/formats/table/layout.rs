//! Sorting a table's lines into remarks, the header and rows.

use fernery_core::scene::System;

use super::cells;
use super::header::{Column, Header, order_in_remark};
use crate::formats::ParseError;
use crate::formats::message::quoted;

/// Lines are split in several ways each, so their number and length bound the time to refuse.
const MAX_LINES: usize = 20_000;
const MAX_LINE_BYTES: usize = 4096;

/// A line that is meant as a map.
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    pub separator: u8,
}

/// A table's lines, by their role.
#[derive(Default)]
pub(super) struct Layout {
    pub header: Option<Header>,
    /// The order of columns, if a remark above the rows gives it.
    pub remarked_order: Option<[Column; 7]>,
    pub rows: Vec<Row>,
    /// The first line of text below the rows.
    pub footer: Option<usize>,
}

impl Layout {
    pub fn of(text: &str) -> Result<Self, ParseError> {
        let mut layout = Self::default();
        // A line without letters or digits is blank, an empty row of a spreadsheet, or a rule.
        let filled =
            (1..).zip(text.lines()).filter(|(_, text)| text.contains(char::is_alphanumeric));
        for (count, (line, text)) in filled.enumerate() {
            let fault = |message: String| ParseError::at(line, message);
            if count == MAX_LINES {
                return Err(fault(format!("the table has over {MAX_LINES} lines")));
            }
            if text.len() > MAX_LINE_BYTES {
                return Err(fault(format!("the line is longer than {MAX_LINE_BYTES} bytes")));
            }
            layout.add(line, text)?;
            if layout.rows.len() > System::MAX_MAPS {
                return Err(fault(format!("the table has over {} maps", System::MAX_MAPS)));
            }
        }
        Ok(layout)
    }

    fn add(&mut self, line: usize, text: &str) -> Result<(), ParseError> {
        let started = !self.rows.is_empty();
        if is_comment(text) {
            self.note_remark(text);
        } else if let Some(header) = Header::parse(line, text) {
            if started {
                return Err(ParseError::at(line, "a second table starts here; keep one to a file"));
            }
            self.header = Some(header);
        } else if is_row(text, started || self.header.is_some()) {
            if let Some(footer) = self.footer {
                return Err(ParseError::at(footer, "this line is not a map, but maps follow it"));
            }
            let (cells, separator) = cells::split_row(text);
            self.rows.push(Row { line, cells, separator });
        } else if started {
            self.footer.get_or_insert(line);
        } else if self.header.is_some() {
            return Err(ParseError::at(line, format_args!("expected a map, not {}", quoted(text))));
        } else {
            self.note_remark(text);
        }
        Ok(())
    }

    fn note_remark(&mut self, text: &str) {
        if self.rows.is_empty() {
            self.remarked_order = order_in_remark(text).or(self.remarked_order);
        }
    }
}

fn is_comment(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('"');
    match text.chars().next() {
        // A row whose first cell is empty starts with a semicolon too.
        Some(';') => text.split(';').filter(|cell| !cell.trim().is_empty()).count() < 4,
        Some('#') => {
            let heads_row_numbers = text[1..].starts_with([',', ';', '\t', '"']);
            // Such as #REF!, #NAME? or #N/A, in any language.
            let after_word = text[1..].trim_start_matches(|c: char| c.is_uppercase() || c == '¡');
            let is_spreadsheet_error = after_word.starts_with(['!', '?', '/']);
            !heads_row_numbers && !is_spreadsheet_error
        }
        _ => text.starts_with('%') || text.starts_with("//"),
    }
}

/// Whether `text` is meant as a row, even a faulty one: skipping that as a title would lose a map.
fn is_row(text: &str, within_table: bool) -> bool {
    let words = text.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let is_number = |word: &&str| cells::number(word).is_ok();
    let numbers = words.iter().copied().filter(is_number).count();
    numbers >= 4
        || numbers == words.len()
        || (within_table && words.first().is_some_and(is_number))
        || words.iter().filter(|word| word.contains(|c: char| c.is_ascii_digit())).count() >= 6
}
