//! The names of a table's columns.

use super::cell::count_up;
use super::record::Record;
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

/// So many known names make a header. One that lacks a sixth is then refused, and not skipped.
const ENOUGH_NAMES: usize = 5;

impl Column {
    /// The column that `name` stands for. A unit after it, as in `p (%)`, changes nothing, and
    /// neither do the marks in `a_11`, `a_i` or R's `~a`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.split(['(', '[', '%']).next().filter(|name| name.len() < 40)?;
        let name = name.trim().trim_end_matches("_i").replace(['_', ' ', '~'], "");
        Some(match name.to_lowercase().as_str() {
            "a" | "a11" => Coefficient(0),
            "b" | "a12" => Coefficient(1),
            "c" | "a21" => Coefficient(2),
            "d" | "a22" => Coefficient(3),
            "e" | "b1" | "tx" => Coefficient(4),
            "f" | "b2" | "ty" => Coefficient(5),
            "p" | "pr" | "prob" | "probs" | "probability" | "probabilities" => Probability,
            "weight" | "weights" | "odds" => Weight,
            "cumulative" | "cumulativeprobability" | "cumprob" | "cump" => Cumulative,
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

    pub fn is_odds(self) -> bool {
        !matches!(self, Coefficient(_))
    }
}

/// Whether `names` hold enough different names of columns to be a header.
pub(super) fn name_the_columns<'a>(names: impl IntoIterator<Item = &'a str>) -> bool {
    let mut is_named = [false; 7];
    for column in names.into_iter().filter_map(Column::named) {
        is_named[column.slot()] = true;
    }
    is_named.iter().filter(|&&is_named| is_named).count() >= ENOUGH_NAMES
}

/// One cell of a header.
#[derive(PartialEq)]
pub(super) struct Heading {
    pub name: String,
    pub column: Option<Column>,
}

/// A row that names the columns.
pub(super) struct Header {
    pub line: usize,
    pub headings: Vec<Heading>,
}

impl Header {
    /// The header that `record` is, if it names the columns and is not a sentence about them.
    pub fn of(record: &Record) -> Option<Self> {
        let known = record.cells.iter().filter_map(|cell| Column::named(&cell.text)).count();
        let is_sentence = record.separator == ' ' && 2 * known <= record.filled().count();
        let names = record.cells.iter().map(|cell| cell.text.clone());
        let headings = names.map(|name| Heading { column: Column::named(&name), name });
        (known >= ENOUGH_NAMES && !is_sentence)
            .then(|| Self { line: record.line, headings: headings.collect() })
    }

    /// The column from which the odds are taken. A spreadsheet may keep their running sum as well.
    pub fn odds(&self) -> Option<Column> {
        self.known().filter(|column| column.is_odds()).min_by_key(|&column| column == Cumulative)
    }

    /// Whether `column` is read. Cumulative odds beside plain ones are not.
    pub fn uses(&self, column: Column) -> bool {
        column != Cumulative || self.odds() == Some(Cumulative)
    }

    /// Checks that there is one column for each coefficient, and at most one for the odds.
    pub fn check(&self) -> Result<(), ParseError> {
        let plain = self.known().filter(|&column| column != Cumulative);
        let mut counts = [0; 7];
        plain.for_each(|column| counts[column.slot()] += 1);
        counts[6] = counts[6].max(self.known().filter(|&column| column == Cumulative).count());
        for (count, name) in counts.into_iter().zip(["a", "b", "c", "d", "e", "f", "the odds"]) {
            let fault = match count {
                0 if name != "the odds" => "no column",
                0 | 1 => continue,
                _ => "more than one column",
            };
            let message = format_args!("the header has {fault} for {name}");
            return Err(ParseError::at(self.line, message));
        }
        Ok(())
    }

    fn known(&self) -> impl Iterator<Item = Column> {
        self.headings.iter().filter_map(|heading| heading.column)
    }
}

/// How many columns `record` numbers, if it is a header that a program made up: `V1 V2 V3`,
/// `[,1] [,2] [,3]` or `0 1 2`. A heading for the row labels may come first.
pub(super) fn numbered_columns(record: &Record) -> Option<usize> {
    let is_digit = |character: char| character.is_ascii_digit();
    let names: Vec<&str> = record.filled().map(|cell| cell.text.as_str()).collect();
    let pattern = names.last()?.replace(is_digit, "");
    let corner = usize::from(names[0].replace(is_digit, "") != pattern);
    if corner == 1 && record.label().is_none() {
        return None;
    }
    let number = |name: &&str| {
        let digits = name.trim_matches(|character| !is_digit(character));
        digits.parse().ok().filter(|_| name.replace(is_digit, "") == pattern)
    };
    let numbers: Vec<f64> = names[corner..].iter().map(number).collect::<Option<_>>()?;
    count_up(&numbers).then_some(numbers.len())
}

/// The order of columns that a comment or a title spells out, as in `# a b e c d f`. NumPy writes
/// its headers so.
pub(super) fn order_stated_in(text: &str) -> Option<[Column; 7]> {
    let words = text.split(|c: char| c.is_whitespace() || "#%/*,;:.|()[]{}\"'".contains(c));
    let names: Vec<_> = words.filter(|word| !word.is_empty()).map(Column::named).collect();
    names.split(Option::is_none).find_map(|run| {
        let mut order: Vec<Column> = run.iter().flatten().copied().collect();
        order.extend((order.len() == 6).then_some(Probability));
        let complete = (0..7).all(|slot| order.iter().any(|column| column.slot() == slot));
        order.try_into().ok().filter(|_| complete)
    })
}
