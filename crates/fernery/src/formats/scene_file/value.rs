//! TOML values that know their key and their line, and so can say what is wrong with them.

use std::fmt::Display;

use fernery_core::scene::{Color, Number, Point};
use toml::de::{DeTable, DeValue};

use crate::formats::message::{quoted, unknown};
use crate::formats::palette::parse_color;
use crate::formats::{ParseError, parse_complex, parse_count, parse_number};

type Result<T, E = ParseError> = std::result::Result<T, E>;

/// Where each line of a text ends.
pub(super) struct Lines(Vec<usize>);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    /// The line of the byte at `offset`, counted from 1.
    pub fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}

/// A table of the document.
pub(super) struct Table<'a> {
    entries: &'a DeTable<'a>,
    line: usize,
    lines: &'a Lines,
}

impl<'a> Table<'a> {
    pub fn root(entries: &'a DeTable<'a>, lines: &'a Lines) -> Self {
        Self { entries, line: 1, lines }
    }

    /// The values, in the file's order.
    pub fn values(&self) -> impl Iterator<Item = Value<'a>> {
        let lines = self.lines;
        self.entries.iter().map(move |(key, value)| Value {
            key: key.get_ref(),
            line: lines.at(key.span().start),
            end: value.span().end,
            content: value.get_ref(),
            lines,
        })
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.values().find(|value| value.key == key)
    }

    /// The value of `key` as `read` takes it, if the key is there.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Value<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn required(&self, key: &str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| ParseError::at(self.line, format_args!("{key} is missing")))
    }

    pub fn check_keys(&self, known: &[&str]) -> Result<()> {
        match self.values().find(|value| !known.contains(&value.key)) {
            Some(value) => Err(value.unknown_key(known)),
            None => Ok(()),
        }
    }

    /// Refuses two `keys` that state the same thing.
    pub fn at_most_one(&self, keys: &[&str]) -> Result<()> {
        let mut present = self.values().filter(|value| keys.contains(&value.key));
        match (present.next(), present.next()) {
            (Some(first), Some(second)) => {
                Err(second.error(format_args!("give {} or {}, not both", first.key, second.key)))
            }
            _ => Ok(()),
        }
    }
}

/// A value of the document. An array's items bear the array's key.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub key: &'a str,
    pub line: usize,
    /// The offset of the byte after it.
    end: usize,
    content: &'a DeValue<'a>,
    lines: &'a Lines,
}

impl<'a> Value<'a> {
    pub fn error(self, message: impl Display) -> ParseError {
        ParseError::at(self.line, message)
    }

    /// Puts this value's line on the error of `result`.
    pub fn check<T>(self, result: Result<T, impl Display>) -> Result<T> {
        result.map_err(|error| self.error(error))
    }

    pub fn unknown_key(self, known: &[&str]) -> ParseError {
        self.error(unknown("key", self.key, known))
    }

    pub fn expected(self, what: impl Display) -> ParseError {
        let found = match self.content {
            DeValue::Array(items) => format!("a list of {}", items.len()),
            DeValue::Table(_) => "a table".into(),
            DeValue::Datetime(_) => "a date".into(),
            DeValue::Boolean(value) => value.to_string(),
            DeValue::String(text) => quoted(text),
            DeValue::Integer(_) | DeValue::Float(_) => "a number".into(),
        };
        self.error(format_args!("{} needs {what} here, not {found}", quoted(self.key)))
    }

    pub fn is_list(self) -> bool {
        self.content.is_array()
    }

    pub fn as_str(self) -> Option<&'a str> {
        self.content.as_str()
    }

    pub fn string(self) -> Result<&'a str> {
        self.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn boolean(self) -> Result<bool> {
        self.content.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    /// A string, or a number's digits in base ten.
    fn scalar(self) -> Option<String> {
        match self.content {
            DeValue::String(text) => Some(text.to_string()),
            DeValue::Float(float) => Some(float.as_str().into()),
            DeValue::Integer(integer) if integer.radix() == 10 => {
                Some(integer.as_str().trim_start_matches('+').into())
            }
            DeValue::Integer(integer) => u128::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .map(|integer| integer.to_string()),
            _ => None,
        }
    }

    /// A finite number, or an expression in quotes.
    pub fn number(self) -> Result<f64> {
        self.check(parse_number(&self.scalar().ok_or_else(|| self.expected("a number"))?))
    }

    /// A number that may be complex: an expression in quotes, or its two parts in a list.
    pub fn complex_number(self) -> Result<Number> {
        if self.is_list() {
            return self.array(Self::number).map(|[re, im]| Number { re, im });
        }
        self.check(parse_complex(&self.scalar().ok_or_else(|| self.expected("a number"))?))
    }

    /// The text of a formula. A plain number needs no quotes.
    pub fn formula(self) -> Result<String> {
        self.scalar().ok_or_else(|| self.expected("a formula in quotes"))
    }

    /// The file's line that holds the given `line` of this string, both counted from 1.
    pub fn line_of_text(self, line: usize) -> usize {
        // It is counted from the end, because a break straight after the opening quotes is dropped.
        let lines = self.as_str().map_or(1, |text| text.split('\n').count());
        let last = self.lines.at(self.end.saturating_sub(1));
        (last + line).saturating_sub(lines).clamp(self.line, last.max(self.line))
    }

    /// A whole number that fits `T`, or a count in quotes such as `"5G"`.
    pub fn count<T: TryFrom<u64>>(self) -> Result<T> {
        let text = self.scalar().ok_or_else(|| self.expected("a whole number"))?;
        let count = self.check(parse_count(&text))?;
        T::try_from(count).map_err(|_| self.error(format_args!("{count} is too large")))
    }

    /// The one of the `choices` that this names, in any case.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let name = self.scalar().ok_or_else(|| self.expected("a name in quotes"))?;
        let found = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));
        found.map(|(_, choice)| *choice).ok_or_else(|| {
            let known: Vec<&str> = choices.iter().map(|(known, _)| *known).collect();
            self.error(unknown("choice", &name, &known))
        })
    }

    pub fn point(self) -> Result<Point> {
        self.array(Self::number).map(|[x, y]| Point::new(x, y))
    }

    /// A CSS colour, or three channels from 0 to 1.
    pub fn color(self) -> Result<Color> {
        match self.as_str() {
            Some(text) => self.check(parse_color(text)),
            None => self.array(Self::number).map(|[r, g, b]| Color::new(r, g, b)),
        }
    }

    /// A list, each of whose items `read` takes.
    pub fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.content.as_array().ok_or_else(|| self.expected("a list"))?;
        items
            .iter()
            .map(|item| Self {
                line: self.lines.at(item.span().start),
                end: item.span().end,
                content: item.get_ref(),
                ..self
            })
            .map(read)
            .collect()
    }

    /// A list of exactly `N` items.
    pub fn array<T, const N: usize>(self, read: impl FnMut(Self) -> Result<T>) -> Result<[T; N]> {
        let items = self.list(Ok).ok().filter(|items| items.len() == N).unwrap_or_default();
        let items: Vec<T> = items.into_iter().map(read).collect::<Result<_>>()?;
        items.try_into().map_err(|_| self.expected(format_args!("a list of {N}")))
    }

    /// A table with any keys.
    pub fn open_table(self) -> Result<Table<'a>> {
        let entries = self.content.as_table().ok_or_else(|| self.expected("a table"))?;
        Ok(Table { entries, line: self.line, lines: self.lines })
    }

    /// A table with none but the `known` keys.
    pub fn table(self, known: &[&str]) -> Result<Table<'a>> {
        let table = self.open_table()?;
        table.check_keys(known)?;
        Ok(table)
    }
}
