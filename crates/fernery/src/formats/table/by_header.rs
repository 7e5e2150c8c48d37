//! Finding each row's coefficients under a header.
//!
//! Cells usually stand right under their headings. But R and pandas print row labels that have no
//! heading, and between spaces a label may be several words. So a few alignments are tried, and the
//! first is taken under which every row has its coefficients and no number is left unexplained.

use std::collections::HashSet;

use fernery_core::scene::Affine;

use super::cell::Cell;
use super::names::{Header, Heading};
use super::record::Record;
use crate::formats::ParseError;
use crate::formats::message::quoted;
use crate::formats::weights::StatedMap;

/// One way to put a row's cells under the headings.
#[derive(Clone, Copy, PartialEq)]
struct Alignment {
    /// Whether the labels before the coefficients are passed over, in the row and in the header.
    skips_labels: bool,
    /// Whether the first cell that remains has no heading.
    skips_first: bool,
}

/// In the order tried. The first puts each cell under the heading with its own index.
const ALIGNMENTS: [Alignment; 4] = [
    Alignment { skips_labels: false, skips_first: false },
    Alignment { skips_labels: false, skips_first: true },
    Alignment { skips_labels: true, skips_first: false },
    Alignment { skips_labels: true, skips_first: true },
];

/// The maps of `rows`, whose columns `header` names.
pub(super) fn maps(header: &Header, rows: &[Record]) -> Result<Vec<StatedMap>, ParseError> {
    header.check()?;
    let mut faults = Vec::new();
    for alignment in ALIGNMENTS {
        let mut reader = Reader { header, alignment, row_count: rows.len(), seen: HashSet::new() };
        match rows.iter().enumerate().map(|(index, row)| reader.map(index, row)).collect() {
            Ok(maps) => return Ok(maps),
            Err(fault) => faults.push(fault),
        }
    }
    // The alignment that got furthest is the one that was meant.
    faults.sort_by_key(|fault| std::cmp::Reverse(fault.line()));
    Err(faults.swap_remove(0))
}

struct Reader<'a> {
    header: &'a Header,
    alignment: Alignment,
    row_count: usize,
    /// The row numbers so far, each with its place in its row.
    seen: HashSet<(usize, u64)>,
}

impl Reader<'_> {
    /// The map of `row`, which is at `index` among the rows.
    fn map(&mut self, index: usize, row: &Record) -> Result<StatedMap, ParseError> {
        let (cells, headings, unheaded) = self.align(row);
        let first_known = unheaded + headings.iter().take_while(|h| h.column.is_none()).count();
        let mut numbers = [None; 7];
        for (place, cell) in cells.into_iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let heading = place.checked_sub(unheaded).and_then(|place| headings.get(place));
            match heading.and_then(|heading| heading.column) {
                Some(column) if !self.header.uses(column) => {}
                Some(column) => numbers[column.slot()] = Some(cell.require_number(row.line)?),
                // Labels, notes and row numbers are harmless. Other numbers may belong to the map.
                None if cell.number.is_none() => {}
                None if heading.is_some() && cell.numbers_row(index) => {}
                None if place < first_known && self.is_row_number(cell, index, place) => {}
                None => return Err(unknown_column(row, heading.copied(), cell)),
            }
        }
        // Were a shifted row allowed to lack its odds, a spoilt first cell would pass for a label.
        let needs_odds = self.alignment != ALIGNMENTS[0] && self.header.odds().is_some();
        let needed = &numbers[..if needs_odds { 7 } else { 6 }];
        if let Some((_, letter)) = needed.iter().zip("abcdefp".chars()).find(|(n, _)| n.is_none()) {
            return Err(ParseError::at(row.line, format_args!("{letter} is missing")));
        }
        let coefficients = std::array::from_fn(|slot| numbers[slot].unwrap_or_default());
        Ok(StatedMap::new(row.line, Affine::new(coefficients), numbers[6]))
    }

    /// The cells of `row`, the headings, and how many cells come before the first heading.
    fn align<'r>(&self, row: &'r Record) -> (Vec<&'r Cell>, Vec<&'r Heading>, usize)
    where
        Self: 'r,
    {
        let Alignment { skips_labels, skips_first } = self.alignment;
        let mut cells: Vec<&Cell> = row.cells.iter().collect();
        let mut headings: Vec<&Heading> = self.header.headings.iter().collect();
        let named = headings.iter().filter(|heading| !heading.name.is_empty()).count();
        let is_padded = cells.len() != headings.len() && row.filled().count() == named;
        if row.is_spaced() && (is_padded || skips_labels) {
            cells.retain(|cell| !cell.is_empty());
            headings.retain(|heading| !heading.name.is_empty());
        }
        let mut unheaded = usize::from(skips_first);
        if skips_labels {
            headings.drain(..headings.iter().take_while(|h| h.column.is_none()).count());
            let are_numbers = |cells: &[&Cell]| cells.iter().all(|cell| cell.number.is_some());
            unheaded += cells.windows(4).position(are_numbers).unwrap_or(0);
        }
        (cells, headings, unheaded)
    }

    /// Whether `cell`, at `place` before the coefficients, numbers the row at `index`. A data frame
    /// keeps its row numbers when it is sorted or filtered, so any whole numbers do if they differ,
    /// unless they could be the weights.
    fn is_row_number(&mut self, cell: &Cell, index: usize, place: usize) -> bool {
        if self.header.odds().is_none() {
            return self.row_count > 1 && cell.numbers_row(index);
        }
        cell.is_whole_number() && self.seen.insert((place, cell.number.unwrap_or_default() as u64))
    }
}

fn unknown_column(row: &Record, heading: Option<&Heading>, cell: &Cell) -> ParseError {
    let cell = quoted(&cell.text);
    let message = match heading.filter(|heading| !heading.name.is_empty()) {
        Some(heading) => format!(
            "{cell} is in the unknown column {}; the columns are a to f and p",
            quoted(&heading.name)
        ),
        None => format!("{cell} is in a column without a name{}", row.comma_advice()),
    };
    ParseError::at(row.line, message)
}
