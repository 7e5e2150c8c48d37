//! What readers and writers hand back.

use std::fmt::Display;

use fernery_core::scene::Scene;

use super::Dialect;

/// Why a text could not be read. The message is one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", .line.map_or_else(String::new, |line| format!("line {line}: ")))]
pub struct ParseError {
    line: Option<usize>,
    message: String,
    remedy: Option<Remedy>,
}

/// A change to the [`ReadOptions`](super::ReadOptions) that would get past a [`ParseError`]. A
/// program can tell its user how to make it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// A lenient reading leaves out what cannot be drawn, and draws the rest.
    Lenient,
    /// The flame needs the text of `flam3-palettes.xml`.
    PaletteLibrary,
}

impl ParseError {
    /// A fault of the whole text.
    pub(crate) fn new(message: impl Display) -> Self {
        Self { line: None, message: message.to_string(), remedy: None }
    }

    /// A fault on `line`, counted from 1.
    pub(crate) fn at(line: usize, message: impl Display) -> Self {
        Self { line: Some(line), message: message.to_string(), remedy: None }
    }

    /// The line of the fault, counted from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The same fault, which `remedy` would get past.
    pub(super) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// The option that would get past the fault, if one would.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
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
    /// The parts of its maps that a lenient reading left out, such as `the unknown variation "x"`.
    /// The warnings name them too.
    pub left_out: Vec<String>,
    /// The dialect in which it was read, if it is a flame with a scene.
    pub dialect: Option<Dialect>,
}

impl Entry {
    /// An entry that was read without fault.
    pub fn new(name: String, scene: Scene) -> Self {
        Self { name, scene: Ok(scene), warnings: Vec::new(), left_out: Vec::new(), dialect: None }
    }

    /// An entry that has no scene, because of `error`.
    pub(super) fn refused(name: String, error: ParseError) -> Self {
        Self { name, scene: Err(error), warnings: Vec::new(), left_out: Vec::new(), dialect: None }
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
