//! The names of a table's columns.

use super::cells::{self, SEPARATORS};
use crate::formats::ParseError;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// One of a to f, by its index.
    Coefficient(usize),
    /// Odds under a name that is used for cumulative odds too.
    Probability,
    /// Odds that are known not to be cumulative.
    Weight,
    /// The running sum of the odds.
    Cumulative,
}

use Column::{Coefficient, Cumulative, Probability, Weight};

/// The columns of a table without a header.
pub(super) const USUAL_ORDER: [Column; 7] = [
    Coefficient(0),
    Coefficient(1),
    Coefficient(2),
    Coefficient(3),
    Coefficient(4),
    Coefficient(5),
    Probability,
];

impl Column {
    /// The column that `name` stands for. A unit after it, as in `p (%)`, changes nothing.
    fn named(name: &str) -> Option<Self> {
        let name = name.split(['(', '[', '%']).next()?.trim().to_lowercase();
        Some(match name.as_str() {
            "a" | "a11" => Coefficient(0),
            "b" | "a12" => Coefficient(1),
            "c" | "a21" => Coefficient(2),
            "d" | "a22" => Coefficient(3),
            "e" | "b1" | "tx" => Coefficient(4),
            "f" | "b2" | "ty" => Coefficient(5),
            "p" | "prob" | "probability" => Probability,
            "weight" | "odds" => Weight,
            "cumulative" => Cumulative,
            _ => return None,
        })
    }

    /// The place of this column's number in `a b c d e f p`.
    pub fn slot(self) -> usize {
        match self {
            Coefficient(index) => index,
            Probability | Weight | Cumulative => 6,
        }
    }
}

/// A row that names the columns.
pub(super) struct Header {
    pub line: usize,
    /// Each cell's text, and what it names if that is known.
    pub columns: Vec<(String, Option<Column>)>,
}

impl Header {
    /// The header that `text` is, if most of its cells name columns.
    pub fn parse(line: usize, text: &str) -> Option<Self> {
        SEPARATORS.iter().find_map(|&separator| {
            let cells = cells::split(text, separator);
            let known = cells.iter().filter_map(|cell| Column::named(cell)).count();
            let others = cells.iter().filter(|cell| !cell.is_empty()).count() - known;
            let named = |cell: String| (Column::named(&cell), cell);
            let columns = cells.into_iter().map(named).map(|(column, cell)| (cell, column));
            (known >= 5 && known > others).then(|| Self { line, columns: columns.collect() })
        })
    }

    /// Checks that there is one column for each coefficient, and at most one for the odds.
    pub fn check(&self) -> Result<(), ParseError> {
        for (slot, name) in ["a", "b", "c", "d", "e", "f", "the odds"].iter().enumerate() {
            let fault = match self.known().filter(|column| column.slot() == slot).count() {
                0 if slot < 6 => "no column",
                0 | 1 => continue,
                _ => "more than one column",
            };
            return Err(ParseError::at(
                self.line,
                format_args!("the header has {fault} for {name}"),
            ));
        }
        Ok(())
    }

    pub fn known(&self) -> impl Iterator<Item = Column> {
        self.columns.iter().filter_map(|(_, column)| *column)
    }
}

/// The order of columns that a comment or a title spells out, as in `# a b e c d f`. NumPy writes
/// its headers so.
pub(super) fn order_in_remark(text: &str) -> Option<[Column; 7]> {
    let words = text.split(|c: char| c.is_whitespace() || "#%/,;:.|()[]\"".contains(c));
    let names: Vec<_> = words.filter(|word| !word.is_empty()).map(Column::named).collect();
    names.split(Option::is_none).find_map(|run| {
        let mut order: Vec<Column> = run.iter().flatten().copied().collect();
        order.extend((order.len() == 6).then_some(Probability));
        let complete = (0..7).all(|slot| order.iter().any(|column| column.slot() == slot));
        order.try_into().ok().filter(|_| complete)
    })
}
