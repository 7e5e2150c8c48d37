//! One cell of a table, and the number in it.

use crate::formats::message::quoted;
use crate::formats::{ParseError, parse_number};

/// Quotes, and the marks of emphasis and mathematics in Markdown, which change nothing in a cell.
const WRAPPERS: [char; 9] = ['"', '\'', '“', '”', '‘', '’', '`', '*', '$'];

/// What programs write for a missing number, in lower case.
const MISSING: [&str; 9] = ["na", "n/a", "nan", "inf", "none", "null", "missing", "?", "-"];

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: String,
    pub number: Option<f64>,
}

impl Cell {
    pub fn new(text: &str) -> Self {
        let text = unwrapped(text);
        Self { text: text.into(), number: number(text).ok() }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Its number, or the error that says why it has none.
    pub fn require_number(&self, line: usize) -> Result<f64, ParseError> {
        match self.number {
            Some(number) => Ok(number),
            None => Err(self.not_a_number(line)),
        }
    }

    pub fn not_a_number(&self, line: usize) -> ParseError {
        if self.is_empty() {
            return ParseError::at(line, "a cell is empty");
        }
        let cause = number(&self.text).err().unwrap_or(NOT_A_NUMBER);
        ParseError::at(line, format_args!("{} {cause}", quoted(&self.text)))
    }

    /// Whether it is no number, but was more likely meant as one than as a label: `O.5`, `0.5x`,
    /// `3-Jan`, `NA` or `#DIV/0!`, but not `f1`, `#1` or `1:`.
    pub fn is_spoilt_number(&self) -> bool {
        let text = &self.text;
        let starts_as_number = text.trim_start_matches(['-', '−', '+', '.']).starts_with(is_digit);
        let has_point = text.split(['.', '-', '/']).skip(1).any(|part| part.starts_with(is_digit));
        self.number.is_none()
            && ((starts_as_number && !text.ends_with([':', ')']))
                || has_point
                || is_spreadsheet_error(text)
                || MISSING.iter().any(|word| text.eq_ignore_ascii_case(word)))
    }

    /// Whether it is the number of the row at `index`, counted from 0 or from 1.
    pub fn numbers_row(&self, index: usize) -> bool {
        self.number.is_some_and(|number| number == index as f64 || number == (index + 1) as f64)
    }

    pub fn is_whole_number(&self) -> bool {
        self.number.is_some_and(|number| number >= 0.0 && number.fract() == 0.0)
    }
}

/// Whether `text` starts with one such as `#REF!`, `#NAME?` or `#N/A`, in any language.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else { return false };
    name.trim_start_matches(|c: char| c.is_uppercase() || c == '¡').starts_with(['!', '?', '/'])
}

/// Whether `numbers` go 0, 1, 2 and so on, or 1, 2, 3. One number alone does not.
pub(super) fn count_up(numbers: &[f64]) -> bool {
    matches!(numbers, [0.0 | 1.0, _, ..]) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    // A lone `*` is a multiplication, as in the scale factor that MATLAB prints above a matrix.
    let is_product = text.starts_with('*') != text.ends_with('*') || text == "*";
    if is_product { text } else { text.trim_matches(WRAPPERS).trim() }
}

const NOT_A_NUMBER: &str = "is not a number";

/// The number in `text`, which may be a fraction, a percentage, or have a decimal comma. An error is
/// the rest of a sentence about the text.
fn number(text: &str) -> Result<f64, &'static str> {
    // Most cells are plain numbers or plain words, and neither needs the parser of expressions.
    if let Some(plain) = text.parse().ok().filter(|number: &f64| number.is_finite()) {
        return Ok(plain);
    }
    let (text, is_percent) = text.strip_suffix('%').map_or((text, false), |t| (t.trim_end(), true));
    let has_constant = || ["pi", "π", "tau", "phi"].iter().any(|c| text.to_lowercase().contains(c));
    if !text.contains(is_digit) && !has_constant() {
        return Err(NOT_A_NUMBER);
    }
    // Spreadsheets turn 1/3 into a date, which would read as a division or a subtraction.
    let is_digits = |part: &str| !part.is_empty() && part.chars().all(is_digit);
    if text.split(['/', '-', '.']).count() == 3
        && ['/', '-', '.'].iter().any(|&mark| text.split(mark).all(is_digits))
    {
        return Err("is a date; a spreadsheet may have made it from a fraction");
    }
    if text.starts_with('(') && text.ends_with(')') && text.matches('(').count() == 1 {
        return Err("may be an accountant's negative; write a minus, or drop the brackets");
    }
    // As an expression, `85 -0` would join two numbers of a line that was split in the wrong place.
    if text.split('/').any(|part| part.trim().contains(char::is_whitespace)) {
        return Err(NOT_A_NUMBER);
    }
    let text = text.replace(',', ".");
    let value = parse_number(&text).map_err(|_| NOT_A_NUMBER)?;
    // Moving the point rounds once, so that 7.25% is the very number that 0.0725 is.
    Ok(if is_percent { format!("{text}e-2").parse().unwrap_or(value / 100.0) } else { value })
}
