//! Finds the flames of a file, and builds the tree of elements of any one of them.
//!
//! What surrounds the flames does not matter, so there may be any number of roots. Every `<flame>`
//! tag starts a new flame, whatever state the one before is in, so a fault spoils only the flame
//! that it is in.

use std::ops::Range;

use super::element::{Element, excerpt, unescape};
use super::scanner::{RawAttribute, Scanner, Tag, Token};
use crate::formats::ParseError;
use crate::formats::decode::refuse_damage;
use crate::formats::memory::{self, Budget};

/// The most flames that a file may hold.
pub const MAX_FLAMES: usize = 10_000;

/// Levels of a tree that are kept: the flame, its xforms and their children. Edit histories nest
/// without bound, and dropping so deep a tree would overflow the stack.
const LEVELS: usize = 3;

/// The most elements that a flame may hold, since each takes far more memory than its text.
const MAX_ELEMENTS: usize = 250_000;

/// Where one flame lies in the text, and how large it is.
#[derive(Debug, Default)]
pub struct Span {
    range: Range<usize>,
    line: usize,
    /// The value of its `name` attribute, still escaped.
    name: Range<usize>,
    elements: usize,
    attributes: usize,
    /// Its xforms, with those that `<symmetry>` stands for.
    maps: usize,
    has_xaos: bool,
}

/// The flames of `text`, of which there is at least one. The list is added to `budget`, with each
/// name once for the list and once for its entry.
pub(in crate::formats) fn split(text: &str, budget: &mut Budget) -> Result<Vec<Span>, ParseError> {
    let most = text.matches('<').count().min(MAX_FLAMES);
    *budget = budget.reserve(memory::for_list::<Span>(most))?;
    budget.reserve(Scanner::working_bytes(text))?;
    let mut spans: Vec<Span> = Vec::with_capacity(most);
    let mut scanner = Scanner::new(text, 1);
    // Whether the last flame still awaits its closing tag, and whether it is broken.
    let (mut is_open, mut is_broken) = (false, false);
    let mut first_fault = None;
    while let Some(token) = scanner.next() {
        // An xform outside any flame belongs to one whose opening tag was lost.
        let is_stray = |tag: &Tag| tag.is("xform") && !is_open && !is_broken;
        if let Some(tag) = token.tag().filter(|tag| is_flame(tag.name) || is_stray(tag)) {
            if spans.len() == MAX_FLAMES {
                let message = format_args!("the file has over {MAX_FLAMES} flames; split it");
                return Err(ParseError::at(tag.line, message));
            }
            spans.push(Span::starting_at(tag));
            is_open = true;
            is_broken = !is_flame(tag.name);
        }
        if let Some(span) = spans.last_mut().filter(|_| is_open) {
            span.include(&token, scanner.offset());
            is_broken |= matches!(token, Token::Broken(..));
        }
        match token {
            Token::Empty(tag) if is_flame(tag.name) => is_open = false,
            Token::Close(name) if is_flame(name) => is_open = false,
            Token::Broken(_, fault) => _ = first_fault.get_or_insert(fault),
            _ => {}
        }
    }
    if spans.is_empty() {
        return Err(first_fault.unwrap_or(ParseError::at(1, "the file has no <flame> element")));
    }
    *budget = budget.reserve(spans.iter().map(|span| 2 * span.name.len()).sum())?;
    Ok(spans)
}

/// Whether a tag with this `name` holds a flame. JWildfire has one of its own for flames with layers.
fn is_flame(name: &str) -> bool {
    name.eq_ignore_ascii_case("flame") || name.eq_ignore_ascii_case("jwf-flame")
}

impl Span {
    fn starting_at(tag: &Tag) -> Self {
        let name = tag.get("name").filter(|_| is_flame(tag.name));
        Self {
            range: tag.offset..tag.offset,
            line: tag.line,
            name: name.map_or(0..0, RawAttribute::range),
            ..Self::default()
        }
    }

    /// Extends the flame over `token`, which ends at `end`.
    fn include(&mut self, token: &Token, end: usize) {
        self.range.end = end;
        let Some(tag) = token.tag() else { return };
        self.elements += 1;
        self.attributes += tag.attributes.len();
        if tag.is("xform") {
            self.maps += 1;
            self.has_xaos |= tag.get("chaos").is_some();
        } else if tag.is("symmetry") {
            let kind = tag.get("kind").map_or(Ok(0.0), |kind| kind.value.trim().parse::<f64>());
            self.maps += kind.map_or(i16::MAX, |kind| kind.abs() as i16) as usize;
        }
    }

    pub fn name(&self, text: &str) -> String {
        unescape(&text[self.name.clone()]).into_owned()
    }

    /// The most memory that it takes to build the flame's tree and its scene.
    pub fn bytes_to_read(&self) -> usize {
        const PALETTE: usize = 512 << 10;
        let tree = 548 * self.elements.min(MAX_ELEMENTS) + 512 * self.attributes;
        // A list such as "1 1 1" takes eight bytes for every two, in a vector that doubles.
        let values = 12 * self.range.len();
        let xaos = if self.has_xaos { memory::for_xaos(self.maps) } else { 0 };
        tree + values + memory::for_maps(self.maps) + xaos + PALETTE
    }

    /// The `<flame>` element, with its children.
    pub fn tree<'a>(&self, text: &'a str) -> Result<Element<'a>, ParseError> {
        let text = &text[self.range.clone()];
        refuse_damage(text, self.line)?;
        if self.elements > MAX_ELEMENTS {
            let message = format_args!("the flame has over {MAX_ELEMENTS} elements");
            return Err(ParseError::at(self.line, message));
        }
        let mut tokens = Scanner::new(text, self.line);
        match tokens.next() {
            Some(Token::Open(tag)) if is_flame(tag.name) => fill(tag.into(), tokens),
            Some(Token::Empty(tag)) if is_flame(tag.name) => Ok(tag.into()),
            Some(Token::Broken(_, fault)) => Err(fault),
            _ => Err(ParseError::at(self.line, "this <xform> is outside any <flame>")),
        }
    }
}

/// Reads the content of `flame`, up to its closing tag.
fn fill<'a>(flame: Element<'a>, tokens: Scanner<'a>) -> Result<Element<'a>, ParseError> {
    let mut current = flame;
    let mut ancestors = Vec::new();
    for token in tokens {
        let finished = match token {
            Token::Broken(_, fault) => return Err(fault),
            Token::Empty(child) => child.into(),
            Token::Close(name) if name.eq_ignore_ascii_case(&current.name) => {
                let Some(parent) = ancestors.pop() else { return Ok(current) };
                std::mem::replace(&mut current, parent)
            }
            // It closes nothing, so it changes nothing.
            Token::Close(_) => continue,
            Token::Open(child) => {
                ancestors.push(std::mem::replace(&mut current, child.into()));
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
