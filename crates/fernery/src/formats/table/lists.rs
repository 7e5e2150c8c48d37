//! Parsing the bracketed lists of a program into a tree.
//!
//! R, Python, MATLAB, Julia, C, JSON and Mathematica differ in their keywords, but their data is
//! the same few things: values, lists of them in brackets, names bound to either, and a function's
//! name before a bracket. This parser knows just those, and keeps any other word as a value, which
//! `arrays` passes over. Nothing is ever run, so arithmetic on a whole list is refused.

use super::cell::Cell;
use super::delimited::is_ellipsis;
use super::record::{MAX_CELLS, Origin, Record, too_many_cells};
use super::tokens::{Kind, Token, Tokens};
use super::tree::{Item, List, Value, literal};
use crate::formats::ParseError;

/// How deep lists may nest. It bounds the recursion.
const MAX_DEPTH: usize = 32;

const OPERATORS: [char; 6] = ['+', '-', '−', '*', '/', '^'];

/// What transposes the list before it in MATLAB, Julia and NumPy.
const TRANSPOSERS: [&str; 4] = ["'", ".'", ".T", ".transpose()"];

/// Whether most numbers are within closed brackets or bound to names, as they are in a program. A
/// delimited table has brackets only in its titles and labels.
pub(super) fn hold_most_numbers(mut tokens: Tokens) -> bool {
    let (mut all, mut in_lists) = (0, 0);
    // The numbers that stand directly within each bracket that is still open.
    let mut open: Vec<usize> = Vec::new();
    let mut follows_name = false;
    while let Some(token) = tokens.next().filter(|_| all < MAX_CELLS) {
        match token.kind {
            Kind::CommentMark => _ = tokens.rest_of_line(),
            Kind::Open if open.len() <= MAX_DEPTH => open.push(0),
            Kind::Close => in_lists += open.pop().unwrap_or(0),
            Kind::Word | Kind::Quoted if literal(token.content()).number.is_some() => {
                all += 1;
                match open.last_mut() {
                    Some(count) => *count += 1,
                    None => in_lists += usize::from(follows_name),
                }
            }
            _ => {}
        }
        follows_name = token.kind == Kind::Assignment || (follows_name && token.is_blank());
    }
    2 * in_lists > all
}

/// The items of a whole program, and its comments.
pub(super) fn parse(tokens: Tokens) -> Result<(Vec<Item>, Vec<Record>), ParseError> {
    let mut parser = Parser { tokens, comments: Vec::new(), count: 0 };
    let items = parser.items(None, 0)?;
    Ok((items, parser.comments))
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    comments: Vec<Record>,
    /// The words, lists and comments so far.
    count: usize,
}

impl Parser<'_> {
    /// The items up to the bracket that closes `opening`, or to the end of the text.
    fn items(&mut self, opening: Option<Token>, depth: usize) -> Result<Vec<Item>, ParseError> {
        let mut list = Builder::default();
        while let Some(token) = self.tokens.next() {
            let line = token.line;
            self.count += usize::from(!matches!(token.kind, Kind::Space | Kind::LineEnd));
            if self.count > MAX_CELLS {
                return Err(too_many_cells(line));
            }
            match token.kind {
                Kind::Word if is_ellipsis(token.text) && depth > 0 => {
                    self.continuation(&list, line)?
                }
                Kind::Word => list.add_word(token, depth)?,
                Kind::Quoted => list.add(line, Value::Text(token.content().into())),
                Kind::Assignment => list.bind_name(),
                Kind::Open if depth == MAX_DEPTH => {
                    let message = format_args!("the brackets nest more than {MAX_DEPTH} deep");
                    return Err(ParseError::at(line, message));
                }
                Kind::Open => {
                    let items = self.items(Some(token), depth + 1)?;
                    list.add_list(token, items)?;
                }
                Kind::Close if depth > 0 => return Ok(list.items),
                Kind::CommentMark => {
                    let text = self.tokens.rest_of_line();
                    self.add_comment(line, text);
                }
                Kind::BlockComment => self.add_comment(line, token.text),
                Kind::Space | Kind::Separator('\t') => list.is_after_space = true,
                Kind::Separator(separator) => list.separate(separator),
                Kind::LineEnd => list.end_line(),
                Kind::Close => {}
            }
        }
        match opening {
            Some(opening) if list.items.iter().any(|item| item.numbers() > 0) => {
                let message = format_args!("this {} is never closed", opening.text);
                Err(ParseError::at(opening.line, message))
            }
            _ => Ok(list.items),
        }
    }

    /// Dots at the end of a row continue it in MATLAB. Anywhere else they stand for missing numbers.
    fn continuation(&mut self, list: &Builder, line: usize) -> Result<(), ParseError> {
        let rest = self.tokens.rest_of_line().trim();
        if list.is_mid_line && (rest.is_empty() || rest.starts_with('%')) {
            self.tokens.next();
            return Ok(());
        }
        Err(ParseError::at(line, "the dots stand for numbers that were left out; print them all"))
    }

    fn add_comment(&mut self, line: usize, text: &str) {
        let record = Record::list(line, Vec::new());
        self.comments.push(Record { origin: Origin::Comment, comment: text.into(), ..record });
    }
}

/// The items of one list as they are read, and what the next one is to be joined to.
#[derive(Default)]
struct Builder {
    items: Vec<Item>,
    /// A name that awaits its value.
    name: Option<String>,
    /// Whether no separator and no line end has come since the last item.
    is_beside_item: bool,
    is_after_space: bool,
    is_after_semicolon: bool,
    is_mid_line: bool,
}

impl Builder {
    fn add(&mut self, line: usize, value: Value) {
        self.items.push(Item {
            line,
            name: self.name.take(),
            value,
            starts_line: !self.is_mid_line,
            follows_semicolon: std::mem::take(&mut self.is_after_semicolon),
        });
        self.is_beside_item = true;
        self.is_after_space = false;
        self.is_mid_line = true;
    }

    fn separate(&mut self, separator: char) {
        self.is_after_semicolon |= separator == ';';
        self.is_beside_item = false;
        self.name = None;
    }

    fn end_line(&mut self) {
        self.is_beside_item = false;
        self.is_mid_line = false;
    }

    /// Takes back the item beside the next one, if `is_wanted` says so of its value.
    fn take_last(&mut self, is_wanted: impl FnOnce(&Value) -> bool) -> Option<Value> {
        let item = self.items.pop_if(|item| self.is_beside_item && is_wanted(&item.value))?;
        self.name = item.name;
        self.is_mid_line = !item.starts_line;
        self.is_after_semicolon = item.follows_semicolon;
        self.is_beside_item = self.name.is_none() && self.is_mid_line;
        Some(item.value)
    }

    /// What stands before `=` is a name and no data, even the brackets of `maps[1, ] =`.
    fn bind_name(&mut self) {
        match self.take_last(|_| true) {
            Some(Value::Word(Cell { text, .. }) | Value::Text(text)) => {
                // `maps$a` and `self.a` name the column a.
                self.name = text.rsplit(['$', '.']).next().map(String::from);
            }
            Some(Value::List(_)) => self.name = None,
            None => {}
        }
        self.is_beside_item = false;
    }

    fn add_word(&mut self, token: Token, depth: usize) -> Result<(), ParseError> {
        let (word, line) = (token.text, token.line);
        // R's prompt for a further line, the bullet of a YAML list, and Java's keyword.
        let is_bullet = !self.is_mid_line && (word == "+" || (word == "-" && depth == 0));
        if is_bullet || word == "new" {
            return Ok(());
        }
        // In `1 -2`, the minus is a sign and there are two numbers. In `1 - 2`, there is one.
        let is_operator = word.trim_start_matches('.').starts_with(['*', '/', '^'])
            || (word.starts_with(OPERATORS) && (word.chars().count() == 1 || !self.is_after_space));
        let is_transposer = TRANSPOSERS.contains(&word);
        let last = self.take_last(|last| match last {
            Value::Word(last) => is_operator || last.text.ends_with(OPERATORS),
            Value::List(list) => is_transposer || (is_operator && list.numbers > 0),
            Value::Text(_) => false,
        });
        let value = match last {
            Some(Value::Word(last)) => Value::Word(literal(&(last.text + word))),
            Some(Value::List(list)) if is_transposer => {
                Value::List(list.passed_to("t", line, Vec::new()).within(MAX_DEPTH, line)?)
            }
            Some(_) => return Err(arithmetic(line)),
            None => Value::Word(literal(word)),
        };
        self.add(line, value);
        Ok(())
    }

    /// Adds the `items` that stood in brackets, with the function or the list that came before them.
    fn add_list(&mut self, opening: Token, items: Vec<Item>) -> Result<(), ParseError> {
        let line = opening.line;
        let is_call = opening.text == "(" || (opening.text == "[" && !self.is_after_space);
        let function = self.take_last(|last| match last {
            Value::Word(word) => {
                word.text.ends_with(OPERATORS) || (is_call && word.number.is_none())
            }
            _ => false,
        });
        let function =
            if let Some(Value::Word(word)) = function { word.text } else { String::new() };
        let object =
            self.take_last(|last| function.starts_with('.') && matches!(last, Value::List(_)));
        let list = match object {
            Some(Value::List(object)) => object.passed_to(&function, line, items),
            _ => List::new(&function, items),
        };
        if function.contains(OPERATORS) && list.numbers > 0 {
            return Err(arithmetic(line));
        }
        self.add(line, Value::List(list.within(MAX_DEPTH, line)?));
        Ok(())
    }
}

fn arithmetic(line: usize) -> ParseError {
    ParseError::at(line, "arithmetic on a whole list is not worked out; paste its result instead")
}
