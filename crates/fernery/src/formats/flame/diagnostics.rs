//! What a flame asks for and does not get.
//!
//! Nothing is dropped in silence. A feature that would change the picture, and that fernery cannot
//! draw, is *unsupported*: it refuses the flame, unless the reading is lenient. Anything else that
//! the user should know is a plain warning.

use std::fmt::Display;
use std::ops::Range;

use super::element::{Element, excerpt};
use crate::formats::{ParseError, Remedy};

/// The most messages of each kind that are kept for one flame.
const MAX_KEPT: usize = 32;
/// The most unsupported features that a refusal names.
const MAX_NAMED: usize = 4;

/// A message, with the line where its cause first appears.
struct Message {
    line: usize,
    text: String,
    /// What a lenient reading draws in place of an unsupported feature, if it draws anything.
    substitute: Option<String>,
}

/// The messages about one flame.
#[derive(Default)]
pub struct Diagnostics {
    unsupported: Vec<Message>,
    warnings: Vec<Message>,
    /// Which of the unsupported features belong to xforms.
    of_maps: Range<usize>,
}

impl Diagnostics {
    /// Records `what`, a noun phrase, which would change the picture and is left out of the scene.
    pub fn unsupported(&mut self, line: usize, what: impl Display) {
        keep(&mut self.unsupported, line, what, None);
    }

    /// Records that the scene has `substitute` in place of `what`. Both are noun phrases.
    pub fn replaced(&mut self, line: usize, what: impl Display, substitute: impl Display) {
        keep(&mut self.unsupported, line, what, Some(substitute.to_string()));
    }

    /// Records that `element`, with all that it holds, is left out.
    pub fn unknown_element(&mut self, element: &Element) {
        self.unsupported(element.line, format_args!("the element <{}>", excerpt(&element.name)));
    }

    /// Records a warning that does not stand in the way of the flame.
    pub fn warn(&mut self, line: usize, message: impl Display) {
        keep(&mut self.warnings, line, message, None);
    }

    /// Runs `read`, whose unsupported features are parts of the maps.
    pub fn of_maps<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.unsupported.len();
        let result = read(self);
        self.of_maps = start..self.unsupported.len();
        result
    }

    /// The parts of the maps that are left out with nothing in their place. Without them the
    /// attractor is another, and often a single point.
    pub fn left_out(&self) -> Vec<String> {
        let parts = self.unsupported[self.of_maps.clone()].iter();
        parts.filter(|part| part.substitute.is_none()).map(|part| part.text.clone()).collect()
    }

    /// The warnings, or the refusal if anything is unsupported and the reading is not `lenient`.
    pub fn into_warnings(self, lenient: bool) -> Result<Vec<String>, ParseError> {
        let Self { unsupported, warnings, .. } = self;
        if let Some(first) = unsupported.first().filter(|_| !lenient) {
            let names: Vec<&str> = unsupported.iter().take(MAX_NAMED).map(|m| &*m.text).collect();
            let more = if unsupported.len() > MAX_NAMED { " and more" } else { "" };
            let message = format!("cannot draw {}{more}", names.join(", "));
            return Err(ParseError::at(first.line, message).with_remedy(Remedy::Lenient));
        }
        let left_out =
            unsupported.iter().map(|Message { line, text, substitute }| match substitute {
                Some(substitute) => format!("line {line}: replaced {text} by {substitute}"),
                None => format!("line {line}: ignored {text}"),
            });
        let others =
            warnings.iter().map(|Message { line, text, .. }| format!("line {line}: {text}"));
        Ok(left_out.chain(others).collect())
    }
}

fn keep(list: &mut Vec<Message>, line: usize, text: impl Display, substitute: Option<String>) {
    if list.len() < MAX_KEPT {
        let text = text.to_string();
        if list.iter().all(|known| known.text != text) {
            list.push(Message { line, text, substitute });
        }
    }
}
