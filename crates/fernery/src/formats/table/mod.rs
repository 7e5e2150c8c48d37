//! Tables of coefficients, as books print them, spreadsheets save them and programs hold them.
//!
//! There is no standard, and a misread table still draws something. So the reader takes any
//! spelling that has one meaning. Where two remain, it names them and asks for a header.
//!
//! Reading has two halves. The first knows about syntax and nothing about maps:
//!
//! 1. `markup` strips LaTeX, wiki or HTML markup down to plain rows.
//! 2. `tokens` cuts the text into words, quoted strings, separators and brackets.
//! 3. The tokens become records, which are rows of cells. `delimited` does that for a table with a
//!    row on each line, while for the bracketed lists of a program, `lists` builds a `tree` and
//!    `arrays` and `reshape` find its rows.
//!
//! The second half sees only records, so what it learns to read, it reads in every syntax:
//!
//! 4. `layout` tells the header and the rows from titles and comments, after `transposed` has
//!    turned a table that has a map in each column.
//! 5. `by_header` or `by_position` finds the coefficients of each row among its labels.
//! 6. `totals` drops a row of sums, `ambiguity` refuses a table that makes more sense in another
//!    order, and `odds` settles whether the odds are cumulative.

mod ambiguity;
mod arrays;
mod by_header;
mod by_position;
mod cell;
mod delimited;
mod layout;
mod lists;
mod markup;
mod names;
mod odds;
mod record;
mod reshape;
#[cfg(test)]
mod tests;
mod tokens;
mod totals;
mod transposed;
mod tree;
mod write;

pub(super) use markup::is_marked_up;
pub(super) use write::write;

use super::decode::refuse_damage;
use super::memory::{self, Budget};
use super::weights::StatedMap;
use super::{Entry, ParseError, coefficients};
use layout::Layout;
use names::{Column, USUAL_ORDER};
use record::{MAX_CELLS, Record};
use tokens::Tokens;

/// The one system of the table `text`.
pub(super) fn read(text: &str, budget: Budget) -> Result<Entry, ParseError> {
    refuse_damage(text, 1)?;
    let mut warnings = Vec::new();
    let layout = Layout::of(records(text, budget)?, &mut warnings)?;
    let maps = maps(&layout, &mut warnings)?;
    let mut entry = coefficients::entry("", Ok(maps));
    entry.scene.as_ref().map_err(Clone::clone)?;
    entry.warnings.extend(warnings);
    Ok(entry)
}

fn records(text: &str, budget: Budget) -> Result<Vec<Record>, ParseError> {
    // The text is copied as its markup is stripped, and again into cells.
    let budget = budget.reserve(8 * text.len())?;
    let text = markup::strip(text);
    let tokens = Tokens::new(&text);
    let most_cells = tokens.clone().take(4 * MAX_CELLS).count();
    let budget = budget.reserve(256 * most_cells + memory::for_maps(most_cells / 12))?;
    if lists::hold_most_numbers(tokens.clone()) {
        budget.reserve(256 * most_cells)?;
        arrays::records(tokens)
    } else {
        delimited::records(tokens)
    }
}

fn maps(layout: &Layout, warnings: &mut Vec<String>) -> Result<Vec<StatedMap>, ParseError> {
    let order = layout.stated_order.unwrap_or(USUAL_ORDER);
    let (mut maps, mut odds_column) = match &layout.header {
        Some(header) => (by_header::maps(header, &layout.rows)?, header.odds()),
        None => {
            let maps = by_position::maps(order, &layout.rows, layout.numbered_columns)?;
            (maps, order.into_iter().find(|column| column.is_odds()))
        }
    };
    ambiguity::check_decimal_marks(&layout.rows)?;
    totals::drop_unlabelled(&mut maps, warnings);
    if layout.header.is_none() && layout.stated_order.is_none() {
        ambiguity::check_usual_order(&maps)?;
    }
    if let Some((column, record)) = &layout.odds_apart {
        for (stated, weight) in maps.iter_mut().zip(record.numbers()) {
            *stated = StatedMap::new(record.line, stated.map.affine, Some(weight));
        }
        odds_column = Some(*column);
    }
    match odds_column {
        Some(Column::Cumulative) => odds::take_differences(&mut maps)?,
        Some(Column::Probability) => odds::check_not_cumulative(&maps)?,
        _ => {}
    }
    Ok(maps)
}
