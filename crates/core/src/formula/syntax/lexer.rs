//! Cutting a formula's text into tokens, one at a time.

use super::fault::{Fault, quoted};

/// Typesetters and word processors turn a minus into any of these.
const MINUS_SIGNS: [char; 4] = ['−', '–', '‐', '‑'];

/// The signs that the parser knows, each after any longer one that starts with it.
const SIGNS: [&str; 26] = [
    "<=", ">=", "==", "!=", "//", "<", ">", "=", "+", "-", "*", "/", "%", "^", "√", "±", "(", ")",
    ",", ";", "?", ":", "[", "]", "{", "}",
];

/// Other ways to write a sign, from R, Python, C and print.
const SPELLINGS: [(&str, &str); 14] = [
    ("**", "^"),
    ("%%", "%"),
    ("%/%", "//"),
    ("&&", "and"),
    ("&", "and"),
    ("||", "or"),
    ("|", "or"),
    ("~", "not"),
    ("×", "*"),
    ("·", "*"),
    ("÷", "/"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
];

/// Words that are signs, and so cannot be names.
const KEYWORDS: [&str; 5] = ["and", "or", "not", "if", "else"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// A number with `i` or `j` after it.
    Imaginary(f64),
    Name,
    /// An operator, a bracket or a keyword, in its one plain spelling.
    Sign(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    /// As it was typed.
    pub text: &'t str,
    /// In bytes from the start of the formula.
    pub offset: usize,
    /// Whether a line ends between the token before and this one.
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn unexpected(&self) -> Fault {
        let cause = match self.kind {
            Kind::End => "it ends too early".into(),
            Kind::Sign(",") => "write a decimal point, not a comma".into(),
            Kind::Sign("=") => "\"=\" is unexpected; write == to compare".into(),
            _ => format!("{} is unexpected", quoted(self.text)),
        };
        Fault { offset: self.offset, cause }
    }
}

/// A place in a text, from which it can be read again.
pub(super) type Place<'t> = (Token<'t>, Lexer<'t>);

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    text: &'t str,
    offset: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn next(&mut self) -> Result<Token<'t>, Fault> {
        let starts_line = self.skip_blanks();
        let offset = self.offset;
        let kind = match self.rest().chars().next() {
            None => Kind::End,
            Some('0'..='9' | '.') => self.number()?,
            Some(first) if starts_name(first) => self.word(),
            Some(first) => self.sign(first)?,
        };
        Ok(Token { kind, text: &self.text[offset..self.offset], offset, starts_line })
    }

    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Skips spaces and comments, and says whether a line ended among them.
    fn skip_blanks(&mut self) -> bool {
        let mut line_ended = self.take_while(char::is_whitespace).contains('\n');
        while self.rest().starts_with('#') {
            self.take_while(|c| c != '\n');
            line_ended |= self.take_while(char::is_whitespace).contains('\n');
        }
        line_ended
    }

    fn number(&mut self) -> Result<Kind, Fault> {
        let start = self.offset;
        let mut previous = ' ';
        let digits = self.take_while(|c| {
            let is_sign = matches!(c, '+' | '-') || MINUS_SIGNS.contains(&c);
            let follows_e = matches!(std::mem::replace(&mut previous, c), 'e' | 'E');
            (is_sign && follows_e) || matches!(c, '0'..='9' | '.' | 'e' | 'E')
        });
        let Ok(value) = digits.replace(MINUS_SIGNS, "-").parse() else {
            return Err(Fault::new(start, "its digits are malformed"));
        };
        let suffix = self.rest().strip_prefix(['i', 'j']);
        if suffix.is_some_and(|after| !after.starts_with(continues_name)) {
            self.offset += 1;
            return Ok(Kind::Imaginary(value));
        }
        Ok(Kind::Number(value))
    }

    /// A name may hold dots, as `np.sin` and `z.real` do, or a prime, as the library's `x'` does.
    fn word(&mut self) -> Kind {
        let word = self.take_while(|c| continues_name(c) || c == '.' || c == '\'');
        KEYWORDS.into_iter().find(|&keyword| keyword == word).map_or(Kind::Name, Kind::Sign)
    }

    fn sign(&mut self, first: char) -> Result<Kind, Fault> {
        let mut spellings = SPELLINGS.into_iter().chain(SIGNS.map(|sign| (sign, sign)));
        let (length, sign) = match spellings.find(|(typed, _)| self.rest().starts_with(typed)) {
            Some((typed, sign)) => (typed.len(), sign),
            None if first == '!' => (1, "not"),
            None if MINUS_SIGNS.contains(&first) => (first.len_utf8(), "-"),
            None if first == '²' => return Err(Fault::new(self.offset, "write ^2 for a square")),
            None => return Err(Fault::new(self.offset, format_args!("{first:?} is unexpected"))),
        };
        self.offset += length;
        Ok(Kind::Sign(sign))
    }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit()
}

/// Whether `text` is a name that a user may define.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !KEYWORDS.contains(&text)
}
