//! From one line of a table to its cells, and from a cell to its number.

use crate::formats::message::quoted;
use crate::formats::{ParseError, parse_number};

/// What may stand between cells, in the order tried. A space stands for any run of white space.
/// Commas come late, because beside the others they are decimal commas.
pub(super) const SEPARATORS: [u8; 5] = *b";\t|, ";

/// The cells of `line`, trimmed and unquoted, without any comment at its end.
pub(super) fn split(line: &str, separator: u8) -> Vec<String> {
    let semicolon = if separator == b';' { None } else { line.find(';') };
    let comment = [line.find(" #"), line.find("\t# "), line.find("//"), semicolon];
    let line = &line[..comment.into_iter().flatten().min().unwrap_or(line.len())];
    if separator == b' ' {
        let words = line.split_whitespace().map(|word| word.trim_matches(['"', ',']));
        return words.filter(|word| !word.is_empty()).map(String::from).collect();
    }
    if !line.contains('"') {
        return line.split(char::from(separator)).map(|cell| cell.trim().into()).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    // A quote that follows a space is not special to the CSV reader.
    record.iter().map(|cell| cell.trim().trim_matches('"').into()).collect()
}

/// The cells of a row, split at the first separator that gives a map's six numbers, or else at the
/// one that comes nearest.
pub(super) fn split_row(line: &str) -> (Vec<String>, u8) {
    let mut best = (0, split(line, b' '), b' ');
    for separator in SEPARATORS {
        let cells = split(line, separator);
        let numbers = cells.iter().filter(|cell| number(cell).is_ok()).take(6).count();
        if numbers > best.0 {
            best = (numbers, cells, separator);
        }
    }
    (best.1, best.2)
}

/// The number in `cell`, which may be a fraction, a percentage, or have a decimal comma.
pub(super) fn number(cell: &str) -> Result<f64, ParseError> {
    let fault = |cause| ParseError::new(format_args!("{} {cause}", quoted(cell)));
    let (text, percent) = cell.strip_suffix('%').map_or((cell, false), |t| (t.trim_end(), true));
    // Spreadsheets turn 1/3 into a date, which would read as a division or a subtraction.
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if text.split(['/', '-', '.']).count() == 3
        && ['/', '-', '.'].iter().any(|&mark| text.split(mark).all(is_digits))
    {
        return Err(fault("is a date; a spreadsheet may have made it from a fraction"));
    }
    if text.starts_with('(') && text.ends_with(')') {
        return Err(fault("may be an accountant's negative; write a minus, or drop the brackets"));
    }
    // As an expression, `85 -0` would join two numbers of a line that was split in the wrong place.
    if text.split('/').any(|part| part.trim().contains(char::is_whitespace)) {
        return Err(fault("is not a number"));
    }
    let text = text.replace(',', ".");
    // Moving the point rounds once, so that 7.25% is the very number that 0.0725 is.
    let shifted = percent.then(|| format!("{text}e-2").parse().ok()).flatten();
    let value = parse_number(&text).map_err(|_| fault("is not a number"))?;
    Ok(shifted.unwrap_or(if percent { value / 100.0 } else { value }))
}
