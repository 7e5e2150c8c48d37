//! A row of cells, which is what every syntax is reduced to.

use super::cell::Cell;
use crate::formats::ParseError;

/// The most cells that a table may have. The largest system takes under 30,000.
pub(super) const MAX_CELLS: usize = 1 << 20;

/// The refusal of a table that passes [`MAX_CELLS`] on `line`.
pub(super) fn too_many_cells(line: usize) -> ParseError {
    ParseError::at(line, format_args!("the table has over {MAX_CELLS} cells"))
}

/// Where a record comes from, which says how much is known of its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A line, which may be a title, a header or a map.
    Line,
    /// A line that starts with a comment mark. Its first cell has the mark.
    Comment,
    /// A list in a program, which is data and never a title.
    List,
    /// One value in a program, after the name of a column, which stands for the whole column.
    Repeated,
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub line: usize,
    pub origin: Origin,
    pub cells: Vec<Cell>,
    /// What stood between the cells. A space stands for any run of white space.
    pub separator: char,
    /// The comment at the end of its line, if it has one.
    pub comment: String,
}

impl Record {
    pub fn list(line: usize, cells: Vec<Cell>) -> Self {
        Self { line, origin: Origin::List, cells, separator: ',', comment: String::new() }
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = f64> {
        self.cells.iter().filter_map(|cell| cell.number)
    }

    /// Its first cell that is not empty, unless that is a number.
    pub fn label(&self) -> Option<&str> {
        self.filled().next().filter(|cell| cell.number.is_none()).map(|cell| cell.text.as_str())
    }

    /// Whether white space separates the cells. People use as much of it as lines the columns up,
    /// so there an empty cell may mean nothing.
    pub fn is_spaced(&self) -> bool {
        matches!(self.separator, ' ' | '\t')
    }

    /// Its cells as one text, for a message or a search for words.
    pub fn text(&self) -> String {
        self.filled().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// What to add to a message about too many numbers, if decimal commas may be the cause.
    pub fn comma_advice(&self) -> &'static str {
        let has_point = self.cells.iter().any(|cell| cell.text.contains('.'));
        if self.origin == Origin::Line && self.separator == ',' && !has_point {
            "; decimal commas need semicolons or tabs between the cells"
        } else {
            ""
        }
    }
}

/// The columns of `rows` as rows. `line` is where the table starts.
pub(super) fn transpose(rows: &[Record], line: usize) -> Result<Vec<Record>, ParseError> {
    let width = rows.first().map_or(0, |row| row.cells.len());
    if let Some(odd) = rows.iter().find(|row| row.cells.len() != width) {
        let found = odd.cells.len();
        let message = format_args!("this has {found} values, but the first has {width}");
        return Err(ParseError::at(odd.line, message));
    }
    let column = |index: usize| rows.iter().map(|row| row.cells[index].clone()).collect();
    Ok((0..width).map(|index| Record::list(line, column(index))).collect())
}
