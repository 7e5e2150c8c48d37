//! Elements and attributes, and the numbers in them.

use std::borrow::Cow;
use std::fmt::{self, Display};

use super::conventions::Conventions;
use crate::formats::{Dialect, ParseError};

/// An XML element.
#[derive(Clone, Debug)]
pub struct Element<'a> {
    /// In lower case.
    pub name: String,
    pub line: usize,
    pub attributes: Vec<Attribute<'a>>,
    pub text: String,
    pub children: Vec<Element<'a>>,
    /// The program whose meaning it has, which is the same throughout a flame.
    pub dialect: Dialect,
}

impl<'a> Element<'a> {
    /// Gives `dialect` to the element and all that it holds.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        self.children.iter_mut().for_each(|child| child.set_dialect(dialect));
    }

    /// The habits of the program whose meaning it has.
    pub fn conventions(&self) -> &'static Conventions {
        Conventions::of(self.dialect)
    }

    /// The last attribute with this key.
    pub fn get(&self, key: &str) -> Option<&Attribute<'a>> {
        self.attributes.iter().rfind(|attribute| attribute.key == key)
    }

    /// The number in the attribute `key`, or `default` without one.
    pub fn number_or(&self, key: &str, default: f64) -> Result<f64, ParseError> {
        self.get(key).map_or(Ok(default), Attribute::number)
    }

    /// As [`Self::number_or`], for a number that must be above 0.
    pub fn positive_or(&self, key: &str, default: f64) -> Result<f64, ParseError> {
        let Some(attribute) = self.get(key) else { return Ok(default) };
        let number = attribute.number()?;
        if number > 0.0 { Ok(number) } else { Err(attribute.invalid("above 0")) }
    }

    /// Gives the attribute `key` this `value`, and adds it if there is none.
    pub fn set(&mut self, key: &str, value: String) {
        let value = value.into();
        match self.attributes.iter_mut().rfind(|attribute| attribute.key == key) {
            Some(attribute) => attribute.value = value,
            None => self.attributes.push(Attribute {
                name: "",
                key: key.into(),
                value,
                line: self.line,
            }),
        }
    }

    /// Moves the attributes with these `keys`, which spaces separate, to an element of their own.
    pub fn take(&mut self, keys: &str) -> Self {
        let is_taken = |attribute: &mut Attribute| keys.split(' ').any(|key| key == attribute.key);
        let attributes = self.attributes.extract_if(.., is_taken).collect();
        Self {
            name: self.name.clone(),
            attributes,
            text: String::new(),
            children: Vec::new(),
            ..*self
        }
    }

    pub fn error(&self, message: impl Display) -> ParseError {
        ParseError::at(self.line, message)
    }
}

/// An attribute, which displays as `name="value"`, cut short to suit a message.
#[derive(Clone, Debug)]
pub struct Attribute<'a> {
    /// As the file spells it, or empty if the file does not have it.
    pub name: &'a str,
    /// The name in lower case, since programs disagree on capitals.
    pub key: String,
    pub value: Cow<'a, str>,
    pub line: usize,
}

impl Attribute<'_> {
    /// The error that the value is not what it `must_be`.
    pub fn invalid(&self, must_be: impl Display) -> ParseError {
        ParseError::at(self.line, format_args!("{self} must be {must_be}"))
    }

    /// Whether the value is `word`, in any letter case.
    pub fn is(&self, word: &str) -> bool {
        self.value.trim().eq_ignore_ascii_case(word)
    }

    /// Whether the value is `number`, to the six digits that most programs write.
    pub fn is_near(&self, number: f64) -> bool {
        finite(self.value.trim()).is_some_and(|value| (value - number).abs() <= 1e-5 * number.abs())
    }

    /// Whether the value is one that programs write for a feature that is switched off.
    pub fn is_off(&self) -> bool {
        self.is_near(0.0) || ["", "false", "none", "off"].iter().any(|word| self.is(word))
    }

    /// Any count of finite numbers.
    pub fn list(&self) -> Result<Vec<f64>, ParseError> {
        self.value
            .split_whitespace()
            .map(|word| finite(word).ok_or_else(|| self.not_numbers("a list of finite numbers")))
            .collect()
    }

    /// Exactly `N` finite numbers.
    pub fn numbers<const N: usize>(&self) -> Result<[f64; N], ParseError> {
        self.list().ok().and_then(|list| list.try_into().ok()).ok_or_else(|| match N {
            1 => self.not_numbers("a finite number"),
            _ => self.not_numbers(&format!("{N} finite numbers")),
        })
    }

    pub fn number(&self) -> Result<f64, ParseError> {
        self.numbers().map(|[number]| number)
    }

    /// Exactly `N` whole numbers of type `T`, which may be written as `1.0`.
    pub fn integers<T: TryFrom<i64>, const N: usize>(&self) -> Result<[T; N], ParseError> {
        let whole = |number: f64| T::try_from(number as i64).ok().filter(|_| number.fract() == 0.0);
        let integers: Vec<T> = self.numbers::<N>()?.into_iter().filter_map(whole).collect();
        integers.try_into().map_err(|_| self.invalid("whole and within range"))
    }

    pub fn integer<T: TryFrom<i64>>(&self) -> Result<T, ParseError> {
        self.integers().map(|[integer]| integer)
    }

    fn not_numbers(&self, must_be: &str) -> ParseError {
        let hint =
            if self.value.contains(',') { ", with decimal points and no commas" } else { "" };
        self.invalid(format_args!("{must_be}{hint}"))
    }
}

impl Display for Attribute<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.name.is_empty() { &self.key } else { self.name };
        write!(formatter, "{}=\"{}\"", excerpt(name), excerpt(&self.value))
    }
}

fn finite(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The start of `text`, safe to print within one line.
pub fn excerpt(text: &str) -> String {
    let mut rest = text.chars();
    let start: String = rest.by_ref().take(40).flat_map(char::escape_debug).collect();
    if rest.next().is_some() { start + "…" } else { start }
}

/// Replaces character references and XML's five escapes. Any other `&` stays as it is.
pub fn unescape(value: &str) -> Cow<'_, str> {
    let Some((start, rest)) = value.split_once('&') else { return value.into() };
    let mut text = String::from(start);
    for piece in rest.split('&') {
        let escape = piece.split_once(';').and_then(|(name, rest)| Some((escaped(name)?, rest)));
        let (character, rest) = escape.unwrap_or(('&', piece));
        text.push(character);
        text.push_str(rest);
    }
    text.into()
}

fn escaped(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
