//! The one tokeniser, for delimited tables and for the lists of a program alike.
//!
//! It settles only what means the same everywhere: where a quoted string ends, and that the
//! brackets of `sqrt(3)/4` belong to a word. Whether a comma is a decimal mark, or a semicolon
//! starts a comment, depends on the rest of the line and is left to the parsers. The tokens cover
//! the whole text, and every search ahead is bounded, so the time is linear.

/// Ends a row without ending a line of the file. Stripped markup uses it.
pub(super) const ROW_END: char = '\u{1e}';

/// How far ahead a closing quote, or the end of a block comment, is looked for, in bytes.
const MAX_QUOTED: usize = 4096;
/// How far ahead the closing bracket of an expression is looked for, in bytes.
const MAX_EXPRESSION: usize = 80;

const ASSIGNMENTS: [&str; 6] = ["<-", "->", "=>", ":=", "=", ":"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number, a name, or any other run of plain characters.
    Word,
    /// A string, with its quotes.
    Quoted,
    /// White space other than a tab or a line end.
    Space,
    /// One of `, ; |` or a tab. The bars that programs draw around tables count as `|`.
    Separator(char),
    Open,
    Close,
    /// What binds a name to a value, such as `=`, `<-` or `:`.
    Assignment,
    /// `#`, `%` or `//`, which may make the rest of the line a comment.
    CommentMark,
    /// A whole `/* … */` or `(* … *)`.
    BlockComment,
    LineEnd,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
}

impl<'a> Token<'a> {
    /// Its text, without the quotes of a string.
    pub fn content(&self) -> &'a str {
        if self.kind == Kind::Quoted { &self.text[1..self.text.len() - 1] } else { self.text }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Separator('\t'))
    }
}

/// The tokens of a text.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    previous: Kind,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, previous: Kind::LineEnd }
    }

    /// Takes the rest of the line as it stands, whatever quotes or brackets it has.
    pub fn rest_of_line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_at(self.rest.find('\n').unwrap_or(self.rest.len()));
        self.rest = rest;
        line
    }

    /// The kind and the length of the next token, which starts with `first`.
    fn measure(&self, first: char) -> (Kind, usize) {
        let text = self.rest;
        // After a closing bracket, an apostrophe is MATLAB's transpose.
        let may_quote = self.previous != Kind::Close;
        if let Some(length) = quoted_length(text).filter(|_| may_quote) {
            (Kind::Quoted, length)
        } else if let Some(length) = block_comment_length(text) {
            (Kind::BlockComment, length)
        } else if matches!(first, '#' | '%') {
            (Kind::CommentMark, 1)
        } else {
            match word_length(text) {
                0 => punctuation(text).unwrap_or((Kind::Word, first.len_utf8())),
                length => (Kind::Word, length),
            }
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (kind, length) = self.measure(self.rest.chars().next()?);
        let (text, rest) = self.rest.split_at(length);
        let token = Token { kind, text, line: self.line };
        self.rest = rest;
        self.line += text.matches('\n').count();
        self.previous = kind;
        Some(token)
    }
}

/// The kind and the length of the token that starts `text`, if it is one that ends a word.
fn punctuation(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let kind = match first {
        '\n' | ROW_END => Kind::LineEnd,
        ',' | ';' | '\t' | '|' => Kind::Separator(first),
        '│' | '┃' | '┆' | '║' => Kind::Separator('|'),
        '(' | '[' | '{' => Kind::Open,
        ')' | ']' | '}' => Kind::Close,
        '/' if text.starts_with("//") => return Some((Kind::CommentMark, 2)),
        _ if first.is_whitespace() => {
            let is_space = |c: char| c.is_whitespace() && !matches!(c, '\t' | '\n');
            return Some((Kind::Space, text.len() - text.trim_start_matches(is_space).len()));
        }
        _ => {
            let sign = ASSIGNMENTS.iter().find(|sign| text.starts_with(**sign))?;
            return Some((Kind::Assignment, sign.len()));
        }
    };
    Some((kind, first.len_utf8()))
}

fn word_length(text: &str) -> usize {
    let mut length = 0;
    while let Some(character) = text[length..].chars().next() {
        let rest = &text[length..];
        length += match bracketed_length(rest, length > 0) {
            Some(bracketed) => bracketed,
            None if punctuation(rest).is_some() => break,
            None => character.len_utf8(),
        };
    }
    length
}

/// The length of the brackets that start `text`, if they hold one expression and not a list: the
/// `(3)` of `sqrt(3)`, the `[4]` of `maps[4]`, or R's labels `[1,]` and `[,1]`.
fn bracketed_length(text: &str, is_within_word: bool) -> Option<usize> {
    if !text.starts_with(['(', '[']) {
        return None;
    }
    let mut depth = 0;
    let (end, _) = text.char_indices().take(MAX_EXPRESSION).find(|&(_, character)| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        depth == 0
    })?;
    let inside = &text[1..end];
    let index = inside.strip_prefix(',').or(inside.strip_suffix(','));
    let is_label = index.is_some_and(|index| index.trim().parse::<u32>().is_ok());
    let operands = inside.split_whitespace().filter(|word| word.contains(char::is_alphanumeric));
    let is_spaced_list = operands.count() > 1 && !inside.contains(" + ") && !inside.contains(" - ");
    let is_expression = !is_spaced_list && !inside.contains(|c| ",;|\t\n\"'{}[=".contains(c));
    let may_be_expression = is_within_word || text.starts_with('(');
    (is_label || (is_expression && may_be_expression)).then_some(end + 1)
}

/// The length of the string that starts `text`, if its quote is closed at the end of a cell. Within
/// it, a quote is doubled or follows a backslash.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let window = &text[..text.floor_char_boundary(MAX_QUOTED)];
    let mut end = 1;
    loop {
        end += window[end..].find(quote)? + 1;
        let after = &window[end..];
        if after.starts_with(quote) {
            end += 1;
        } else if after.is_empty() || punctuation(after).is_some() {
            break;
        } else if !window[..end - 1].ends_with('\\') {
            return None;
        }
    }
    // A label may have several lines. But two stray quotes must not swallow the rows between them.
    let is_row = |line: &str| {
        let words = line.split(|c: char| c.is_whitespace() || ",;|".contains(c));
        words.filter(|word| word.contains(|c: char| c.is_ascii_digit())).count() >= 4
    };
    let string = &text[..end];
    let is_stray = string.contains('\n') && (quote == '\'' || string.lines().any(is_row));
    (!is_stray).then_some(end)
}

fn block_comment_length(text: &str) -> Option<usize> {
    // `(*)` marks a footnote.
    let close = match text.get(..2)? {
        "/*" => "*/",
        "(*" if !text.starts_with("(*)") => "*)",
        _ => return None,
    };
    Some(text[2..text.floor_char_boundary(MAX_QUOTED)].find(close)? + 4)
}
