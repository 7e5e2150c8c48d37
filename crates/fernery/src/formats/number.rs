//! Real numbers: read as small expressions, and written so that they read back exactly.

use std::fmt::Display;

use fernery_core::Error;
use fernery_core::scene::Number;

use super::ParseError;
use super::message::quoted;

/// Reads a finite real number, which may be an expression such as `1/3` or `sqrt(3)/4`.
///
/// It is written in the language of formulas, without the names of a walker: `+ - * / ^` and
/// brackets, constants such as `pi`, and functions such as `sqrt` and `sin`, in radians. The printed
/// signs `−`, `×`, `√` and `π` work too.
pub fn parse_number(text: &str) -> Result<f64, ParseError> {
    // On its own this letter is a coefficient's name, as in the header of a table.
    if text.trim().eq_ignore_ascii_case("e") {
        return Err(not_a_number(text, "write exp(1) for Euler's number"));
    }
    parse_complex(text)?.as_real().ok_or_else(|| not_a_number(text, "it must be real here"))
}

/// As [`parse_number`], for the value of a formula's parameter, which may be complex: `-0.4 + 0.6i`.
pub fn parse_complex(text: &str) -> Result<Number, ParseError> {
    Number::parse(text).map_err(|error| match error {
        Error::Formula { cause, .. } => not_a_number(text, cause),
        other => not_a_number(text, other),
    })
}

fn not_a_number(text: &str, cause: impl Display) -> ParseError {
    ParseError::new(format_args!("{} is not a number: {cause}", quoted(text)))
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

/// The number with the fewest digits that is within rounding of `guess` and `reads_back` exactly,
/// or else `guess`. A product does not always undo a reader's division.
pub(super) fn tidy(guess: f64, reads_back: impl Fn(f64) -> bool) -> f64 {
    let (below, above) = (guess.next_down(), guess.next_up());
    [guess, below, above, below.next_down(), above.next_up()]
        .into_iter()
        .filter(|&candidate| reads_back(candidate))
        .min_by_key(|&candidate| exact(candidate).len())
        .unwrap_or(guess)
}

/// `numbers` with all their bits, and spaces between them.
pub(super) fn spaced(numbers: impl IntoIterator<Item = f64>) -> String {
    numbers.into_iter().map(exact).collect::<Vec<_>>().join(" ")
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
            ("1\n+ 1/(1/0)", 1.0),
            ("1.1^7", libm::pow(1.1, 7.0)),
            ("tan(1) * atan(3) - ln(7)", libm::tan(1.0) * libm::atan(3.0) - libm::log(7.0)),
            (&format!("{}2{}", "(".repeat(32), ")".repeat(32)), 2.0),
            (&format!("{}1", "1+".repeat(99_999)), 1e5),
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
            ("1 2", "\"2\" is unexpected"),
            ("e", "exp(1)"),
            ("x", "unknown name"),
            ("2i", "must be real"),
            ("1#2", "'#' is unexpected"),
            ("random()", "it is random"),
            ("1.2.3", "malformed"),
            (&"(".repeat(100_000), "nests more than 32"),
            (&"-".repeat(100_000), "nests more than 32"),
        ] {
            let message = parse_number(text).unwrap_err().to_string();
            assert!(message.contains(cause) && message.len() < 200, "{message}");
        }
    }
}
