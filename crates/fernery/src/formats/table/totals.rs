//! A spreadsheet's row of totals, which has as many numbers as a map and would draw as one.
//!
//! Its label gives it away in a few languages. In the others, and without a label, its sums do.

use super::odds::{self, sum_to_whole};
use super::record::{Origin, Record};
use crate::formats::message::quoted;
use crate::formats::weights::StatedMap;

/// The labels of rows that sum up the others, in lower case.
const LABELS: &str = "total totals sum sums subtotal σ ∑ summe gesamt totale totaal somme suma soma \
                      summa итого 合計 合计 mean average";

/// Drops the rows that are labelled as totals, with a warning for any that does not add up.
pub(super) fn drop_labelled(records: &mut Vec<Record>, warnings: &mut Vec<String>) {
    let is_total = |record: &Record| {
        let label = record.label().unwrap_or_default().to_lowercase();
        let word = label.trim_start_matches("grand ").trim_end_matches([':', '.']);
        record.origin != Origin::Comment && LABELS.split_whitespace().any(|known| known == word)
    };
    // A title may start with such a word too, so only what follows a map is looked at.
    let first = records.iter().position(|record| record.numbers().count() >= 6).unwrap_or(0);
    let totals: Vec<Record> = records.extract_if(first.., |record| is_total(record)).collect();
    let rows = records.iter().filter(|record| record.origin != Origin::Comment);
    let sums = column_sums(rows);
    if let Some(total) = totals.iter().find(|total| !holds_sums(total, &sums)) {
        let (line, label) = (total.line, quoted(total.label().unwrap_or_default()));
        warnings.push(format!("line {line} is skipped, since a row labelled {label} is no map"));
    }
}

/// Drops a last row that sums only some columns, as a sum of the odds alone does.
pub(super) fn drop_partial(rows: &mut Vec<Record>, warnings: &mut Vec<String>) {
    let [others @ .., last] = &rows[..] else { return };
    let are_maps = others.len() >= 2 && others.iter().all(|row| row.numbers().count() >= 6);
    // A row that was cut short has its cells on the left, whereas a total stands under its column.
    let is_set_apart = last.cells.first().is_some_and(|cell| cell.number.is_none());
    let is_partial = (1..6).contains(&last.numbers().count()) && is_set_apart;
    if are_maps && is_partial && holds_sums(last, &column_sums(others.iter())) {
        warnings.push(skipped(last.line));
        rows.pop();
    }
}

/// Drops the last of `maps` if it is the sum of the others, and makes no sense as a map.
pub(super) fn drop_unlabelled(maps: &mut Vec<StatedMap>, warnings: &mut Vec<String>) {
    let [others @ .., last] = &maps[..] else { return };
    let sums_coefficient = |index: usize| {
        let coefficient = |stated: &StatedMap| stated.map.affine.coefficients()[index];
        is_near(coefficient(last), others.iter().map(coefficient).sum())
    };
    let odds = odds::of(others).filter(|_| last.weighted);
    let sums_odds = odds.as_ref().is_none_or(|odds| is_near(last.map.weight, odds.iter().sum()));
    if others.len() < 2 || !(0..6).all(sums_coefficient) || !sums_odds {
        return;
    }
    let line = last.line;
    if odds::of(maps).is_some_and(|all| sum_to_whole(&all)) {
        // It is needed to make the odds whole, so it is a map that happens to be the sum.
    } else if odds.is_some_and(|odds| sum_to_whole(&odds)) || last.map.affine.contraction() >= 1.0 {
        warnings.push(skipped(line));
        maps.pop();
    } else {
        warnings.push(format!(
            "line {line} is read as a map, but it is the sum of the others; if it is a total, \
             delete it"
        ));
    }
}

fn skipped(line: usize) -> String {
    format!("line {line} is skipped, since it holds the sums of the rows above")
}

/// The sum of each column of `rows`, from the right, where row numbers do not shift them.
fn column_sums<'a>(rows: impl Iterator<Item = &'a Record>) -> [f64; 8] {
    let mut sums = [0.0; 8];
    for row in rows.filter(|row| row.numbers().count() >= 6) {
        sums.iter_mut().zip(row.numbers().rev()).for_each(|(sum, number)| *sum += number);
    }
    sums
}

fn holds_sums(record: &Record, sums: &[f64]) -> bool {
    record.numbers().all(|number| sums.iter().any(|&sum| is_near(number, sum)))
}

/// Whether `total` is `sum`, given that a spreadsheet rounds each cell after it has summed them.
fn is_near(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= 0.011 + 1e-3 * sum.abs()
}
