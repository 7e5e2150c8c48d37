//! Fractint's library syntax, which Ultra Fractal's gradients share: `name { ... }`, with comments
//! from `;` to the end of the line.
//!
//! Blocks do not nest, so every `{` starts a new one. That is what keeps a lost brace or quote from
//! spoiling more than its own block.

use std::ops::Range;

use super::ParseError;
use super::decode::{DAMAGE, refuse_damage};
use super::memory::{self, Budget};

/// The most entries that a library may have.
const MAX_BLOCKS: usize = 10_000;

/// Where one entry of a library lies in the text.
#[derive(Debug)]
pub(super) struct Block {
    name: Range<usize>,
    /// The line of the opening brace.
    pub line: usize,
    /// What stands between the braces, or what is wrong with them.
    body: Result<Range<usize>, &'static str>,
}

impl Block {
    pub fn name<'a>(&self, text: &'a str) -> &'a str {
        // Damage between two entries runs into the name of the second.
        text[self.name.clone()].rsplit(DAMAGE).next().unwrap_or_default().trim_start()
    }

    /// The text between the braces, unless it is damaged.
    pub fn body<'a>(&self, text: &'a str) -> Result<&'a str, ParseError> {
        let body = &text[self.body.clone().map_err(|fault| ParseError::at(self.line, fault))?];
        refuse_damage(body, self.line)?;
        Ok(body)
    }
}

/// The blocks of `text`, of which there is at least one; `noun` says what they are. What lies
/// between them is skipped, and so are blocks named `comment`. The list is added to `budget`, with
/// each name once for the list and once for its entry.
pub(super) fn split(text: &str, noun: &str, budget: &mut Budget) -> Result<Vec<Block>, ParseError> {
    let most = text.matches(['{', '}']).count().min(MAX_BLOCKS + 1);
    *budget = budget.reserve(memory::for_list::<Block>(most))?;
    let mut blocks: Vec<Block> = Vec::with_capacity(most);
    // Where the body of the last block starts, while that block is open.
    let mut body_start = None;
    // A name may stand on the line before its brace.
    let mut last_outside = 0..0;
    for piece in pieces(text, 1) {
        let line = piece.line;
        match (piece.brace, body_start) {
            (Some('{'), _) => {
                let before = std::mem::take(&mut last_outside);
                let name = if piece.text.is_empty() { before } else { piece.range() };
                blocks.push(Block { name, line, body: Err("this { is never closed by a }") });
                body_start = Some(piece.end + 1);
            }
            (Some(_), Some(start)) => {
                let last = blocks.len() - 1;
                blocks[last].body = Ok(start..piece.end);
                body_start = None;
            }
            (Some(_), None) => {
                blocks.push(Block { name: 0..0, line, body: Err("this } has no { before it") });
            }
            (None, None) => last_outside = piece.range(),
            (None, Some(_)) => {}
        }
        if blocks.len() > MAX_BLOCKS {
            let message = format_args!("the file has over {MAX_BLOCKS} entries");
            return Err(ParseError::at(line, message));
        }
    }
    blocks.retain(|block| !block.name(text).eq_ignore_ascii_case("comment"));
    if blocks.is_empty() {
        return Err(ParseError::new(format_args!("the file has only comments, and no {noun}")));
    }
    *budget = budget.reserve(blocks.iter().map(|block| 2 * block.name.len()).sum())?;
    Ok(blocks)
}

/// A stretch of text up to a brace, a comment or the end of a line.
pub(super) struct Piece<'a> {
    pub line: usize,
    /// Without the white space around it.
    pub text: &'a str,
    /// The brace that ends the piece, if one does.
    pub brace: Option<char>,
    /// The offsets of `text`, and of whatever ends the piece.
    start: usize,
    end: usize,
}

impl Piece<'_> {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// The pieces of `text`, which starts on `line`, less those that hold nothing.
pub(super) fn pieces(text: &str, mut line: usize) -> impl Iterator<Item = Piece<'_>> + Clone {
    let mut offset = 0;
    let all = std::iter::from_fn(move || {
        let rest = text.get(offset..).filter(|rest| !rest.is_empty())?;
        let length = piece_length(rest);
        let (content, after) = rest.split_at(length);
        let piece = Piece {
            line,
            text: content.trim(),
            brace: after.chars().next().filter(|mark| matches!(mark, '{' | '}')),
            start: offset + length - content.trim_start().len(),
            end: offset + length,
        };
        line += content.matches('\n').count() + usize::from(piece.brace.is_none());
        offset = piece.end + 1 + if piece.brace.is_some() { 0 } else { line_length(after) };
        Some(piece)
    });
    all.filter(|piece| !piece.text.is_empty() || piece.brace.is_some())
}

/// The offset of the first brace, `;` or line end outside a value such as `title="a {b}"`.
fn piece_length(text: &str) -> usize {
    let mut offset = 0;
    while let Some(found) = text[offset..].find(['{', '}', ';', '\n', '"']) {
        offset += found;
        if !text[offset..].starts_with('"') {
            return offset;
        }
        let opens_value = text[..offset].ends_with('=');
        offset += 1;
        if opens_value {
            offset += value_length(&text[offset..]);
        }
    }
    text.len()
}

/// The length of the quoted value at the start of `text`, with its closing quote. A value may go on
/// over several lines. But if the next quote opens another value, or lies past the end of the block,
/// then this value has lost its own, and it ends with its line.
fn value_length(text: &str) -> usize {
    let Some((value, _)) = text.split_once('"') else { return line_length(text) };
    let Some((_, later_lines)) = value.split_once('\n') else { return value.len() + 1 };
    let leaves_block = later_lines.lines().any(|line| line.trim() == "}");
    if value.ends_with('=') || leaves_block { line_length(text) } else { value.len() + 1 }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}
