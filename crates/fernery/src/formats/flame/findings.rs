//! What a flame asks for and does not get.

use std::fmt::Display;

use super::element::{Element, excerpt};
use crate::formats::{ParseError, Remedy};

/// The most findings of each kind that are kept for one flame.
const MAX_KEPT: usize = 32;
/// The most obstacles that a refusal names.
const MAX_NAMED: usize = 4;

/// Each finding with the line where it first appears.
#[derive(Default)]
pub struct Findings {
    obstacles: Vec<(usize, String)>,
    remarks: Vec<(usize, String)>,
}

impl Findings {
    /// Records `what`, a noun phrase, which would change the picture and is left out of the scene.
    pub fn obstacle(&mut self, line: usize, what: impl Display) {
        keep(&mut self.obstacles, line, what);
    }

    /// Records that `element`, with all that it holds, is left out.
    pub fn unknown_element(&mut self, element: &Element) {
        self.obstacle(element.line, format_args!("the element <{}>", excerpt(&element.name)));
    }

    /// Records a warning that does not stand in the way of the flame.
    pub fn remark(&mut self, line: usize, message: impl Display) {
        keep(&mut self.remarks, line, message);
    }

    /// The warnings, or the refusal if there are obstacles and the reading is not `lenient`.
    pub fn into_warnings(self, lenient: bool) -> Result<Vec<String>, ParseError> {
        let Self { obstacles, remarks } = self;
        if let Some(&(line, _)) = obstacles.first().filter(|_| !lenient) {
            let names: Vec<&str> = obstacles.iter().take(MAX_NAMED).map(|o| &*o.1).collect();
            let more = if obstacles.len() > MAX_NAMED { " and more" } else { "" };
            let names = names.join(", ");
            let error = ParseError::at(line, format_args!("cannot draw {names}{more}"));
            return Err(error.with_remedy(Remedy::Lenient));
        }
        let left_out = obstacles.iter().map(|(line, what)| format!("line {line}: ignored {what}"));
        Ok(left_out
            .chain(remarks.iter().map(|(line, text)| format!("line {line}: {text}")))
            .collect())
    }
}

fn keep(list: &mut Vec<(usize, String)>, line: usize, text: impl Display) {
    if list.len() < MAX_KEPT {
        let text = text.to_string();
        if list.iter().all(|(_, known)| *known != text) {
            list.push((line, text));
        }
    }
}
