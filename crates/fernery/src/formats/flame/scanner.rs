//! A tolerant scanner for the XML of flame files.
//!
//! Many flames are not XML. Apophysis leaves values unquoted and `&` unescaped, and JWildfire puts
//! spaces and brackets in attribute names (`dc_randomoctree_Rot. L-R="1"`), which even quick-xml's
//! HTML mode cuts into several attributes. The scanner takes those, and goes on after a fault.
//!
//! Declarations are skipped unread, so no entity is ever expanded or fetched. The scanner only
//! moves forwards and copies no text, so its time is linear and its memory is small.

use std::ops::Range;

use super::element::{Attribute, Element, excerpt, unescape};
use crate::formats::{Dialect, ParseError};

/// The most attributes that an element may have. JWildfire writes a few hundred.
const MAX_ATTRIBUTES: usize = 4096;

/// A piece of the text.
#[derive(Debug)]
pub enum Token<'a> {
    /// `<name …>`.
    Open(Tag<'a>),
    /// `<name …/>`.
    Empty(Tag<'a>),
    /// `</name>`.
    Close(&'a str),
    Text(&'a str),
    /// A tag that cannot be read, with as much of it as could.
    Broken(Tag<'a>, ParseError),
}

impl<'a> Token<'a> {
    pub fn tag(&self) -> Option<&Tag<'a>> {
        match self {
            Self::Open(tag) | Self::Empty(tag) | Self::Broken(tag, _) => Some(tag),
            Self::Close(_) | Self::Text(_) => None,
        }
    }
}

/// An opening tag, as the file spells it.
#[derive(Debug)]
pub struct Tag<'a> {
    pub name: &'a str,
    pub line: usize,
    /// Where its `<` is in the text.
    pub offset: usize,
    pub attributes: Vec<RawAttribute<'a>>,
}

/// An attribute, as the file spells it.
#[derive(Debug)]
pub struct RawAttribute<'a> {
    name: &'a str,
    pub value: &'a str,
    line: usize,
    offset: usize,
}

impl RawAttribute<'_> {
    /// Where its value is in the text.
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.value.len()
    }
}

impl<'a> Tag<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// The last attribute with this name, in any letter case.
    pub fn get(&self, name: &str) -> Option<&RawAttribute<'a>> {
        self.attributes.iter().rfind(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }
}

impl<'a> From<Tag<'a>> for Element<'a> {
    fn from(tag: Tag<'a>) -> Self {
        let attribute = |&RawAttribute { name, value, line, .. }: &RawAttribute<'a>| Attribute {
            name,
            key: name.to_ascii_lowercase(),
            value: unescape(value),
            line,
        };
        Self {
            name: tag.name.to_ascii_lowercase(),
            line: tag.line,
            attributes: tag.attributes.iter().map(attribute).collect(),
            text: String::new(),
            children: Vec::new(),
            dialect: Dialect::default(),
        }
    }
}

/// The tokens of a text, less its comments and declarations.
pub struct Scanner<'a> {
    length: usize,
    rest: &'a str,
    line: usize,
    /// Closing marks that are known not to occur in the rest, which is then not searched again.
    absent: Vec<&'static str>,
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while !self.rest.is_empty() {
            if self.eat_through("<!--", "-->").is_some() {
                continue;
            } else if let Some(text) = self.eat_through("<![CDATA[", "]]>") {
                return Some(Token::Text(text));
            } else if self.rest.starts_with("<!--") || self.rest.starts_with("<![CDATA[") {
                let tag = self.start_tag();
                let fault = ParseError::at(tag.line, "this comment or CDATA is never closed");
                return Some(Token::Broken(tag, fault));
            } else if self.eat("<?") {
                self.until(|c| matches!(c, '<' | '>'));
                self.eat(">");
            } else if self.eat("<!") {
                self.skip_declaration();
            } else if self.eat("</") {
                let name = self.until(|c| matches!(c, '<' | '>')).trim();
                self.eat(">");
                return Some(Token::Close(name));
            } else if self.rest.starts_with('<') {
                return Some(self.tag());
            } else {
                return Some(Token::Text(self.until(|c| c == '<')));
            }
        }
        None
    }
}

impl<'a> Scanner<'a> {
    /// A scanner of `text`, which starts on `line`.
    pub fn new(text: &'a str, line: usize) -> Self {
        Self { length: text.len(), rest: text, line, absent: Vec::new() }
    }

    /// The most memory that scanning `text` takes: that of one tag's attributes as their list grows.
    pub fn working_bytes(text: &str) -> usize {
        3 * size_of::<RawAttribute>() * MAX_ATTRIBUTES.min(text.len() / 2)
    }

    /// How much of the text has been scanned.
    pub fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    /// Takes a `<` and the name after it.
    fn start_tag(&mut self) -> Tag<'a> {
        let (line, offset) = (self.line, self.offset());
        self.eat("<");
        let name = self.until(|c| c.is_whitespace() || matches!(c, '<' | '>' | '/' | '\0'));
        Tag { name, line, offset, attributes: Vec::new() }
    }

    fn tag(&mut self) -> Token<'a> {
        let mut tag = self.start_tag();
        loop {
            self.until(|c| !c.is_whitespace());
            if self.eat("/>") {
                return Token::Empty(tag);
            } else if self.eat(">") {
                return Token::Open(tag);
            }
            let line = self.line;
            let fault = match self.attribute() {
                Ok(attribute) if tag.attributes.len() < MAX_ATTRIBUTES => {
                    tag.attributes.push(attribute);
                    continue;
                }
                Ok(_) => format!("it has over {MAX_ATTRIBUTES} attributes"),
                Err(fault) => fault,
            };
            let message = format!("the <{}> tag is broken: {fault}", excerpt(tag.name));
            return Token::Broken(tag, ParseError::at(line, message));
        }
    }

    fn attribute(&mut self) -> Result<RawAttribute<'a>, String> {
        let line = self.line;
        let name = self.until(|c| matches!(c, '=' | '<' | '>' | '"')).trim_end();
        if self.rest.is_empty() {
            return Err("it is cut short".into());
        } else if name.is_empty() && self.rest.starts_with('<') {
            return Err("its \">\" is missing".into());
        } else if name.is_empty() || !self.eat("=") {
            return Err(format!("a quote or \"=\" is misplaced near \"{}\"", excerpt(name)));
        }
        self.until(|c| !c.is_whitespace());
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        let offset = self.offset();
        let value = match quote {
            Some(quote) => self
                .quoted(quote)
                .ok_or_else(|| format!("the value of {} has no closing quote", excerpt(name)))?,
            None => self.unquoted(),
        };
        Ok(RawAttribute { name, value, line, offset })
    }

    fn quoted(&mut self, quote: &str) -> Option<&'a str> {
        let length = self.rest.find(quote).filter(|&end| !reaches_next_flame(&self.rest[..end]))?;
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
            self.until(|c| matches!(c, '"' | '\'' | '[' | '<' | '>'));
            if ["\"", "'"].into_iter().all(|quote| self.eat_through(quote, quote).is_none()) {
                break;
            }
        }
        self.eat(">");
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes `start`, the next `end` and the text between them, if both are there.
    fn eat_through(&mut self, start: &str, end: &'static str) -> Option<&'a str> {
        let after = self.rest.strip_prefix(start).filter(|_| !self.absent.contains(&end))?;
        let Some(length) = after.find(end) else {
            self.absent.push(end);
            return None;
        };
        self.take(start.len() + length + end.len());
        Some(&after[..length])
    }

    /// Takes the text before the first character that `stops`, or all of it.
    fn until(&mut self, stops: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(stops).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }
}

/// Whether `value` has lost its closing quote, and would swallow the start of the next flame. A
/// note may mention a bare `<flame>`, but then it does not end where another value starts.
fn reaches_next_flame(value: &str) -> bool {
    let is_flame = |tag: &str| tag.get(..5).is_some_and(|name| name.eq_ignore_ascii_case("flame"));
    value.contains("<flame ") || (value.ends_with('=') && value.split('<').skip(1).any(is_flame))
}
