//! Records from a table that has a row on each line.
//!
//! People mix separators, even within one table, so each line is split in every way and keeps the
//! split that yields a map. That also tells a decimal comma from a separating one.

use super::cell::{Cell, is_spreadsheet_error};
use super::names::{Column, Header};
use super::record::{MAX_CELLS, Origin, Record, too_many_cells};
use super::tokens::{Kind, Token, Tokens};
use crate::formats::ParseError;

/// What may stand between cells, in the order tried. A space stands for any run of white space.
/// Commas come late, because beside the others they are decimal commas.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];

/// The most lines that hold anything. With [`MAX_CELLS`], it bounds the time to refuse a file.
const MAX_LINES: usize = 20_000;

/// The most words and spaces of a label that ends in `:` or `=`.
const MAX_LABEL_TOKENS: usize = 6;

/// The cells of a map, without its odds.
const COEFFICIENTS: usize = 6;

/// A record for each line that holds anything.
pub(super) fn records(tokens: Tokens) -> Result<Vec<Record>, ParseError> {
    let mut tokens = tokens.peekable();
    let mut records = Vec::new();
    let mut cells = 0;
    let mut has_header = false;
    while let Some(&Token { line, .. }) = tokens.peek() {
        let in_line = tokens.by_ref().take_while(|token| token.kind != Kind::LineEnd);
        let in_line: Vec<Token> = in_line.take(MAX_CELLS + 1).collect();
        if in_line.len() > MAX_CELLS {
            return Err(too_many_cells(line));
        }
        if is_blank_or_rule(&in_line) {
            continue;
        }
        if records.len() == MAX_LINES {
            return Err(ParseError::at(line, format_args!("the table has over {MAX_LINES} lines")));
        }
        let record = record(line, &without_outer_quotes(in_line), has_header);
        has_header |= record.origin == Origin::Line && Header::of(&record).is_some();
        cells += record.cells.len();
        if cells > MAX_CELLS {
            return Err(too_many_cells(line));
        }
        records.push(record);
    }
    Ok(records)
}

/// A line without letters or digits is blank, an empty row of a spreadsheet, or a rule. But dots
/// may stand for rows that were left out.
fn is_blank_or_rule(tokens: &[Token]) -> bool {
    !tokens
        .iter()
        .any(|token| token.text.contains(char::is_alphanumeric) || is_ellipsis(token.text))
}

pub(super) fn is_ellipsis(text: &str) -> bool {
    matches!(text, "..." | "…" | "⋮")
}

/// A spreadsheet that holds a whole line in one cell saves it in quotes.
fn without_outer_quotes(tokens: Vec<Token>) -> Vec<Token> {
    let mut filled = tokens.iter().filter(|t| !matches!(t.kind, Kind::Space | Kind::Separator(_)));
    match (filled.next(), filled.next()) {
        (Some(only), None) if only.kind == Kind::Quoted => Tokens::new(only.content()).collect(),
        _ => tokens,
    }
}

fn record(line: usize, tokens: &[Token], has_header: bool) -> Record {
    let split_by = |separator| {
        let (tokens, comment) = tokens.split_at(comment_start(tokens, separator));
        let cells = cells(tokens, separator, has_header);
        Record { line, origin: Origin::Line, cells, separator, comment: text(comment) }
    };
    let mut best = split_by(SEPARATORS[0]);
    for separator in &SEPARATORS[1..] {
        if merit(&best).0 == COEFFICIENTS {
            break;
        }
        let other = split_by(*separator);
        if merit(&other) > merit(&best) {
            best = other;
        }
    }
    if is_comment(tokens, &best) {
        best.origin = Origin::Comment;
    }
    best
}

/// How well a line was split: by its numbers or names of columns, up to a map's six, and then by
/// whether it was split at all.
fn merit(record: &Record) -> (usize, bool) {
    let names = record.cells.iter().filter_map(|cell| Column::named(&cell.text)).count();
    (record.numbers().count().max(names).min(COEFFICIENTS), record.filled().count() > 1)
}

fn is_comment(tokens: &[Token], record: &Record) -> bool {
    let Some(start) = tokens.iter().position(|token| !token.is_blank()) else { return false };
    match tokens[start].kind {
        // A row whose first cell is empty starts with a semicolon too.
        Kind::Separator(';') => record.separator != ';' || record.filled().count() < 4,
        Kind::CommentMark => {
            let heads_row_numbers = record.label() == Some("#") && record.separator != ' ';
            let is_header = heads_row_numbers && Header::of(record).is_some();
            !is_header && !is_spreadsheet_error(&text(&tokens[start..]))
        }
        Kind::BlockComment => record.cells.is_empty(),
        _ => false,
    }
}

/// Where the comment at the end of a line starts, or the length of the line if it has none.
///
/// A label may hold a comment mark too, as in `leaf #2`, `http://…` or `left; small`. So before the
/// numbers, only a `#` or `//` that stands alone starts a comment.
fn comment_start(tokens: &[Token], separator: char) -> usize {
    let first = tokens.iter().position(|token| !token.is_blank()).unwrap_or(0);
    let mut numbers = 0;
    for (index, token) in tokens.iter().enumerate().skip(first) {
        let before = index.checked_sub(1).map(|before| tokens[before].kind);
        let stands_alone = tokens.get(index + 1).is_none_or(Token::is_blank);
        let follows_numbers = numbers >= COEFFICIENTS;
        let starts_comment = match (token.kind, token.text) {
            (Kind::BlockComment, _) => index + 1 == tokens.len(),
            _ if index == first => false,
            (Kind::Separator(';'), _) => separator != ';' && (follows_numbers || separator == ' '),
            (Kind::CommentMark, "//") => follows_numbers || stands_alone,
            (Kind::CommentMark, "#") => match before {
                Some(Kind::Space) => follows_numbers || stands_alone,
                before => before == Some(Kind::Separator('\t')) && stands_alone,
            },
            _ => false,
        };
        if starts_comment {
            return index;
        }
        let is_name = Column::named(token.content()).is_some();
        numbers += usize::from(is_name || token.text.contains(|c: char| c.is_ascii_digit()));
    }
    tokens.len()
}

/// The cells between each `separator`, less the empty ones at the end.
fn cells(tokens: &[Token], separator: char, has_header: bool) -> Vec<Cell> {
    // Without a header, `f1: 0, 0, …` or `a = 0, 0.85, …` is a label and then the first cell.
    let first_mark =
        tokens.iter().position(|t| matches!(t.kind, Kind::Assignment | Kind::Separator(_)));
    let (label, tokens) = match first_mark.map(|index| tokens.split_at(index)) {
        Some((label, [sign, rest @ ..]))
            if sign.kind == Kind::Assignment && !has_header && label.len() <= MAX_LABEL_TOKENS =>
        {
            (Some(Cell { number: None, ..Cell::new(&text(label)) }), rest)
        }
        _ => (None, tokens),
    };
    let mut cells: Vec<Cell> = label.into_iter().collect();
    if separator == ' ' {
        let words = tokens.split(|token| token.is_blank() || token.kind == Kind::Separator('|'));
        let words = words.map(|word| Cell::new(text_of_cell(word).trim_matches(',')));
        cells.extend(words.filter(|cell| !cell.is_empty()));
    } else {
        let pieces = tokens.split(|token| token.kind == Kind::Separator(separator));
        cells.extend(pieces.map(|piece| Cell::new(&text_of_cell(piece))));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    }
    cells
}

fn text_of_cell(tokens: &[Token]) -> String {
    tokens.iter().filter(|token| token.kind != Kind::BlockComment).map(Token::content).collect()
}

fn text(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}
