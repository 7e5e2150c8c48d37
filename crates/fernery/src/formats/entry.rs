//! What readers and writers hand back.

use std::fmt::Display;

use fernery_core::scene::Scene;

/// Why a text could not be read. The message is one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", .line.map_or_else(String::new, |line| format!("line {line}: ")))]
pub struct ParseError {
    line: Option<usize>,
    message: String,
}

impl ParseError {
    /// A fault of the whole text.
    pub(crate) fn new(message: impl Display) -> Self {
        Self { line: None, message: message.to_string() }
    }

    /// A fault on `line`, counted from 1.
    pub(crate) fn at(line: usize, message: impl Display) -> Self {
        Self { line: Some(line), message: message.to_string() }
    }

    /// The line of the fault, counted from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// One system of a file. A faulty entry leaves the file's other entries usable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name that the file gives it, which may be empty.
    pub name: String,
    /// The scene, or why there is none.
    pub scene: Result<Scene, ParseError>,
    /// What the user should know about how it was read, a line each.
    pub warnings: Vec<String>,
}

impl Entry {
    /// An entry that was read without fault.
    pub fn new(name: String, scene: Scene) -> Self {
        Self { name, scene: Ok(scene), warnings: Vec::new() }
    }
}

/// A scene as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The file's content.
    pub text: String,
    /// The parts of the scene that the format cannot hold, such as "the palette".
    pub lost: Vec<String>,
}
