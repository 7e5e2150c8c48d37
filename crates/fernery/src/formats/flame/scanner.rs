//! A tolerant scanner for the XML of flame files.
//!
//! Many flames are not XML. Apophysis leaves values unquoted and `&` unescaped, and JWildfire puts
//! spaces and brackets in attribute names (`dc_randomoctree_Rot. L-R="1"`), which even quick-xml's
//! HTML mode cuts into several attributes. The scanner takes those, and goes on after a fault.
//!
//! Declarations are skipped unread, so no entity is ever expanded or fetched. The scanner only
//! moves forwards, so its time is linear in the text.

use std::borrow::Cow;

use super::element::{Attribute, Element, excerpt};
use crate::formats::ParseError;

/// The most attributes that an element may have. JWildfire writes a few hundred.
const MAX_ATTRIBUTES: usize = 4096;

/// A piece of the text.
#[derive(Debug)]
pub enum Token<'a> {
    /// `<name …>`.
    Open(Element<'a>),
    /// `<name …/>`.
    Empty(Element<'a>),
    /// `</name>`, with the name in lower case.
    Close(String),
    Text(&'a str),
    /// A tag that cannot be read, with as much of it as could.
    Broken(Element<'a>, ParseError),
}

/// The tokens of a text, less its comments and declarations.
pub struct Scanner<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while !self.rest.is_empty() {
            if self.eat("<!--") {
                self.through("-->");
            } else if self.eat("<![CDATA[") {
                return Some(Token::Text(self.through("]]>")));
            } else if self.eat("<?") {
                self.through(">");
            } else if self.eat("<!") {
                self.skip_declaration();
            } else if self.eat("</") {
                let name = self.until(|c| matches!(c, '<' | '>')).trim().to_ascii_lowercase();
                self.eat(">");
                return Some(Token::Close(name));
            } else if self.eat("<") {
                return Some(self.tag());
            } else {
                return Some(Token::Text(self.until(|c| c == '<')));
            }
        }
        None
    }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    fn tag(&mut self) -> Token<'a> {
        let mut element = Element {
            line: self.line,
            name: self.until(|c| c.is_whitespace() || "<>/".contains(c)).to_ascii_lowercase(),
            attributes: Vec::new(),
            text: String::new(),
            children: Vec::new(),
        };
        loop {
            self.until(|c| !c.is_whitespace());
            if self.eat("/>") {
                return Token::Empty(element);
            } else if self.eat(">") {
                return Token::Open(element);
            }
            let line = self.line;
            let fault = match self.attribute() {
                Ok(attribute) if element.attributes.len() < MAX_ATTRIBUTES => {
                    element.attributes.push(attribute);
                    continue;
                }
                Ok(_) => format!("it has over {MAX_ATTRIBUTES} attributes"),
                Err(fault) => fault,
            };
            let message = format!("the <{}> tag is broken: {fault}", excerpt(&element.name));
            return Token::Broken(element, ParseError::at(line, message));
        }
    }

    fn attribute(&mut self) -> Result<Attribute<'a>, String> {
        let line = self.line;
        let name = self.until(|c| "=<>\"".contains(c)).trim_end();
        if self.rest.is_empty() {
            return Err("the file ends inside it".into());
        } else if name.is_empty() && self.rest.starts_with('<') {
            return Err("its \">\" is missing".into());
        } else if name.is_empty() || !self.eat("=") {
            return Err(format!("a quote or \"=\" is misplaced near \"{}\"", excerpt(name)));
        }
        self.until(|c| !c.is_whitespace());
        let value = match ["\"", "'"].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self
                .quoted(quote)
                .ok_or_else(|| format!("the value of {} has no closing quote", excerpt(name)))?,
            None => self.unquoted(),
        };
        Ok(Attribute { name, key: name.to_ascii_lowercase(), value: unescape(value), line })
    }

    /// A value that reaches into the next flame has lost its quote, and must not swallow that flame.
    fn quoted(&mut self, quote: &str) -> Option<&'a str> {
        let length = self.rest.find(quote).filter(|&end| !self.rest[..end].contains("<flame "))?;
        let value = self.take(length);
        self.eat(quote);
        Some(value)
    }

    fn unquoted(&mut self) -> &'a str {
        let ends = |(at, c): &(usize, char)| {
            c.is_whitespace() || matches!(c, '<' | '>') || self.rest[*at..].starts_with("/>")
        };
        self.take(self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at))
    }

    /// Stops at the `[` of a document type too, whose inner declarations are then skipped in turn.
    fn skip_declaration(&mut self) {
        loop {
            self.until(|c| "\"'[>".contains(c));
            let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.eat(quote)) else { break };
            self.through(quote);
        }
        self.eat(">");
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the text before the first character that `stops`, or all of it.
    fn until(&mut self, stops: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(stops).unwrap_or(self.rest.len()))
    }

    /// Takes the text before `end`, or all of it, and drops `end`.
    fn through(&mut self, end: &str) -> &'a str {
        let taken = self.take(self.rest.find(end).unwrap_or(self.rest.len()));
        self.eat(end);
        taken
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }
}

/// Replaces character references and XML's five escapes. Any other `&` stays as it is.
fn unescape(value: &str) -> Cow<'_, str> {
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
