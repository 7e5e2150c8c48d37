//! What is wrong with a formula's text, and where.

use std::fmt::Display;

use crate::error::{Error, nearest_name};

/// A mistake at a place in the text that is being read.
#[derive(Debug)]
pub(crate) struct Fault {
    /// In bytes from the start of the text.
    pub offset: usize,
    pub cause: String,
}

impl Fault {
    pub fn new(offset: usize, cause: impl Display) -> Self {
        Self { offset, cause: cause.to_string() }
    }

    /// Says that `name` is no known `kind`, and offers the nearest of the `known` names.
    pub fn unknown<'a>(
        offset: usize,
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let advice = nearest_name(name, known).map(|near| format!("; did you mean {near:?}?"));
        Self::new(
            offset,
            format_args!("unknown {kind} {}{}", quoted(name), advice.unwrap_or_default()),
        )
    }

    /// This fault as an error in `text`, which is the formula under `key`.
    pub fn locate(self, key: &'static str, text: &str) -> Error {
        let before = &text[..self.offset];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Error::Formula {
            key,
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            cause: self.cause,
        }
    }
}

/// `text` in quotes, escaped, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
