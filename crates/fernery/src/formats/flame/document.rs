//! Finds the flames of a file. What surrounds them does not matter, so there may be any number of
//! roots, and a fault spoils only the flame that it is in.

use super::element::{Element, excerpt};
use super::scanner::{Scanner, Token};
use crate::formats::ParseError;

/// Levels of a tree that are kept: the flame, its xforms and their children. Edit histories nest
/// without bound, and dropping so deep a tree would overflow the stack.
const LEVELS: usize = 3;

/// The most elements that a flame may hold, since each takes far more memory than its text.
const MAX_ELEMENTS: usize = 250_000;

/// One `<flame>` of a file.
pub struct Flame<'a> {
    pub name: String,
    pub line: usize,
    pub tree: Result<Element<'a>, ParseError>,
}

/// The flames of a text, in order.
pub struct Flames<'a> {
    tokens: std::iter::Peekable<Scanner<'a>>,
    /// Whether the tokens are the remains of a flame whose fault has been reported.
    in_remains: bool,
    first_fault: Option<ParseError>,
}

impl<'a> Iterator for Flames<'a> {
    type Item = Flame<'a>;

    fn next(&mut self) -> Option<Flame<'a>> {
        let describe = |flame: &Element| {
            (flame.get("name").map_or_else(String::new, |name| name.value.to_string()), flame.line)
        };
        let ((name, line), tree) = loop {
            match self.tokens.next()? {
                Token::Open(flame) if flame.name == "flame" => {
                    break (describe(&flame), self.tree(flame));
                }
                Token::Empty(flame) if flame.name == "flame" => {
                    break (describe(&flame), Ok(flame));
                }
                Token::Broken(flame, fault) if flame.name == "flame" => {
                    break (describe(&flame), Err(fault));
                }
                Token::Open(xform) | Token::Empty(xform)
                    if xform.name == "xform" && !self.in_remains =>
                {
                    let fault = xform.error("this <xform> is outside any <flame>");
                    break ((String::new(), xform.line), Err(fault));
                }
                Token::Broken(_, fault) => _ = self.first_fault.get_or_insert(fault),
                _ => {}
            }
        };
        self.in_remains = tree.is_err();
        Some(Flame { name, line, tree })
    }
}

impl<'a> Flames<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { tokens: Scanner::new(text).peekable(), in_remains: false, first_fault: None }
    }

    /// The likeliest reason that the text gave no flame.
    pub fn why_none(self) -> ParseError {
        self.first_fault.unwrap_or_else(|| ParseError::at(1, "the file has no <flame> element"))
    }

    /// Reads the content of `flame`, up to its closing tag.
    fn tree(&mut self, flame: Element<'a>) -> Result<Element<'a>, ParseError> {
        let mut current = flame;
        let mut ancestors = Vec::new();
        let mut elements = 0;
        while let Some(token) = self.tokens.next_if(|token| !starts_flame(token)) {
            elements += usize::from(matches!(token, Token::Open(_) | Token::Empty(_)));
            if elements > MAX_ELEMENTS {
                return Err(
                    current.error(format_args!("the flame has over {MAX_ELEMENTS} elements"))
                );
            }
            let finished = match token {
                Token::Broken(_, fault) => return Err(fault),
                Token::Empty(child) => child,
                Token::Close(name) if name == current.name => match ancestors.pop() {
                    Some(parent) => std::mem::replace(&mut current, parent),
                    None => return Ok(current),
                },
                Token::Close(name) if name == "flame" => break,
                // It closes nothing, so it changes nothing.
                Token::Close(_) => continue,
                Token::Open(child) => {
                    ancestors.push(std::mem::replace(&mut current, child));
                    continue;
                }
                Token::Text(text) => {
                    current.text.push_str(text);
                    continue;
                }
            };
            if ancestors.len() + 1 < LEVELS {
                current.children.push(finished);
            }
        }
        Err(current.error(format_args!("this <{}> is never closed", excerpt(&current.name))))
    }
}

fn starts_flame(token: &Token) -> bool {
    matches!(token, Token::Open(tag) | Token::Empty(tag) | Token::Broken(tag, _) if tag.name == "flame")
}
