//! Real numbers: read as small expressions, and written so that they read back exactly.

use std::f64::consts::{PI, TAU};

use super::ParseError;
use super::message::{quoted, unknown};

/// How deep brackets, signs and powers may nest. It bounds the parser's recursion.
const MAX_NESTING: usize = 32;

const CONSTANTS: [(&str, f64); 4] =
    [("pi", PI), ("π", PI), ("tau", TAU), ("phi", 1.618_033_988_749_895)];

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 7] = [
    ("sqrt", libm::sqrt),
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("atan", libm::atan),
    ("exp", libm::exp),
    ("ln", libm::log),
];

/// Reads a finite number, which may be an expression such as `1/3` or `sqrt(3)/4`.
///
/// There are `+ - * / ^` and brackets; `pi`, `tau` and `phi`; and `sqrt`, `exp`, `ln`, `sin`,
/// `cos`, `tan` and `atan`, in radians. The printed signs `−`, `×`, `√` and `π` work too.
pub fn parse_number(text: &str) -> Result<f64, ParseError> {
    // Typesetters and word processors turn a minus into any of these.
    let plain = text.replace(['−', '–', '‐', '‑'], "-");
    Parser { rest: &plain, depth: 0 }
        .whole()
        .map_err(|cause| ParseError::new(format_args!("{} is not a number: {cause}", quoted(text))))
}

/// The shortest text that reads back as the same bits, in TOML and in every other format.
pub(super) fn exact(value: f64) -> String {
    let text = format!("{value:?}");
    match text.strip_suffix(".0") {
        // To TOML, -0 is an integer, which has no negative zero.
        Some(whole) if whole != "-0" => whole.into(),
        _ => text,
    }
}

/// A recursive-descent parser that evaluates as it goes. An error is the cause, in words.
struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn whole(mut self) -> Result<f64, String> {
        let value = self.sum()?;
        if !self.rest.trim().is_empty() {
            return Err(self.unexpected());
        }
        if value.is_finite() { Ok(value) } else { Err("it has no finite value".into()) }
    }

    fn sum(&mut self) -> Result<f64, String> {
        let mut value = self.product()?;
        while let Some(operator) = self.eat(&['+', '-']) {
            let term = self.product()?;
            value = if operator == '+' { value + term } else { value - term };
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut value = self.factor()?;
        while let Some(operator) = self.eat(&['*', '×', '/']) {
            let factor = self.factor()?;
            value = if operator == '/' { value / factor } else { value * factor };
        }
        Ok(value)
    }

    /// Every cycle of the grammar passes through here, so this is where depth is counted.
    fn factor(&mut self) -> Result<f64, String> {
        if self.depth > MAX_NESTING {
            return Err(format!("it nests more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let value = match self.eat(&['+', '-', '√']) {
            Some('-') => -self.factor()?,
            Some('√') => libm::sqrt(self.factor()?),
            Some(_) => self.factor()?,
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<f64, String> {
        let base = self.atom()?;
        Ok(if self.eat(&['^']).is_some() { libm::pow(base, self.factor()?) } else { base })
    }

    fn atom(&mut self) -> Result<f64, String> {
        self.rest = self.rest.trim_start();
        match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.literal(),
            Some(letter) if letter.is_alphabetic() => self.named(),
            _ => self.bracketed(),
        }
    }

    fn literal(&mut self) -> Result<f64, String> {
        let mut previous = ' ';
        let literal = self.take_while(|c| {
            let exponent_sign = matches!((previous, c), ('e' | 'E', '+' | '-'));
            previous = c;
            exponent_sign || matches!(c, '0'..='9' | '.' | 'e' | 'E')
        });
        literal.parse().map_err(|_| "its digits are malformed".into())
    }

    fn named(&mut self) -> Result<f64, String> {
        let name = self.take_while(char::is_alphabetic).to_ascii_lowercase();
        if let Some((_, value)) = CONSTANTS.iter().find(|(known, _)| *known == name) {
            return Ok(*value);
        }
        if let Some((_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) {
            return self.bracketed().map(function);
        }
        let known = [&CONSTANTS.map(|entry| entry.0)[..], &FUNCTIONS.map(|entry| entry.0)].concat();
        Err(unknown("name", &name, &known))
    }

    fn bracketed(&mut self) -> Result<f64, String> {
        self.eat(&['(']).ok_or_else(|| self.unexpected())?;
        let value = self.sum()?;
        self.eat(&[')']).ok_or_else(|| self.unexpected())?;
        Ok(value)
    }

    /// Takes the next character after any spaces, if it is one of `wanted`.
    fn eat(&mut self, wanted: &[char]) -> Option<char> {
        let mut chars = self.rest.trim_start().chars();
        let next = chars.next().filter(|next| wanted.contains(next))?;
        self.rest = chars.as_str();
        Some(next)
    }

    fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn unexpected(&self) -> String {
        match self.rest.trim_start().chars().next() {
            Some(',') => "write a decimal point, not a comma".into(),
            Some(next) => format!("{next:?} is unexpected"),
            None => "it ends too early".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_follow_the_usual_precedence() {
        for (text, value) in [
            ("1/3", 1.0 / 3.0),
            ("sqrt(3)/4", 3_f64.sqrt() / 4.0),
            ("√3/4", 3_f64.sqrt() / 4.0),
            ("−.5e−1", -0.05),
            (" 1 + 2 * (3 - 5) ", -3.0),
            ("8/4/2 - 1 - 1", -1.0),
            ("-2^2", -4.0),
            ("2^3^2", 512.0),
            ("COS(Pi)", -1.0),
        ] {
            assert_eq!(parse_number(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            ("", "ends too early"),
            ("(1", "ends too early"),
            ("1/0", "no finite value"),
            ("1e999", "no finite value"),
            ("nan", "unknown name"),
            ("sqr(2)", "did you mean \"sqrt\"?"),
            ("0,5", "decimal point"),
            ("1 2", "'2' is unexpected"),
            ("1.2.3", "malformed"),
            (&"(".repeat(100_000), "nests more than 32"),
            (&"-".repeat(100_000), "nests more than 32"),
        ] {
            let message = parse_number(text).unwrap_err().to_string();
            assert!(message.contains(cause) && message.len() < 200, "{message}");
        }
    }
}
