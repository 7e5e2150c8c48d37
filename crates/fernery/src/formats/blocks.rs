//! Fractint's library syntax, which Ultra Fractal's gradients share: `name { ... }`, with comments
//! from `;` to the end of the line.

use super::ParseError;

/// The most entries that a library may have.
const MAX_BLOCKS: usize = 10_000;
/// The most lines that an entry may have: enough for the largest system at one number a line.
const MAX_LINES: usize = 32_768;

/// One entry of a library.
pub(super) struct Block<'a> {
    pub name: &'a str,
    /// The line of the opening brace.
    pub line: usize,
    /// Each line that holds anything, with its number; or what is wrong with the braces.
    pub body: Result<Vec<(usize, &'a str)>, ParseError>,
}

/// The blocks of `text`. What lies between them is skipped, and so are blocks named `comment`.
pub(super) fn split(text: &str) -> Result<Vec<Block<'_>>, ParseError> {
    let mut blocks = Vec::new();
    let mut open: Option<(&str, usize)> = None;
    let mut body = Vec::new();
    // A name may stand on the line before its brace.
    let mut last_outside = "";
    for (line, content, brace) in pieces(text) {
        match (brace, open) {
            (Some('{'), _) => {
                blocks.extend(open.map(unclosed));
                open = Some((if content.is_empty() { last_outside } else { content }, line));
                last_outside = "";
                body.clear();
            }
            (Some(_), None) => {
                let fault = ParseError::at(line, "this } has no { before it");
                blocks.push(Block { name: "", line, body: Err(fault) });
            }
            (None, None) => last_outside = content,
            (_, Some((name, start))) => {
                body.extend((!content.is_empty()).then_some((line, content)));
                if brace.is_some() {
                    blocks.push(Block { name, line: start, body: Ok(std::mem::take(&mut body)) });
                    open = None;
                }
            }
        }
        if blocks.len() > MAX_BLOCKS {
            return Err(ParseError::at(
                line,
                format_args!("the file has over {MAX_BLOCKS} entries"),
            ));
        }
        if body.len() > MAX_LINES {
            return Err(ParseError::at(line, format_args!("the entry has over {MAX_LINES} lines")));
        }
    }
    blocks.extend(open.map(unclosed));
    blocks.retain(|block| !block.name.eq_ignore_ascii_case("comment"));
    Ok(blocks)
}

fn unclosed((name, line): (&str, usize)) -> Block<'_> {
    Block { name, line, body: Err(ParseError::at(line, "this { is never closed by a }")) }
}

/// Cuts `text` at braces and line ends. A piece is its line, its text and the brace that ends it.
pub(super) fn pieces(text: &str) -> impl Iterator<Item = (usize, &str, Option<char>)> {
    (1..).zip(text.lines()).flat_map(|(line, content)| {
        let mut rest = Some(content);
        std::iter::from_fn(move || {
            let content = rest.take()?;
            let (end, mark) = first_mark(content).unwrap_or((content.len(), ';'));
            let brace = (mark != ';').then_some(mark);
            rest = brace.map(|_| &content[end + 1..]);
            Some((line, content[..end].trim(), brace))
        })
        .filter(|(_, content, brace)| !content.is_empty() || brace.is_some())
    })
}

/// The first brace or `;` that is not inside a value such as `title="a {b}"`.
fn first_mark(text: &str) -> Option<(usize, char)> {
    let (mut previous, mut in_value) = (' ', false);
    text.char_indices().find(|&(_, c)| {
        if c == '"' {
            in_value = !in_value && previous == '=';
        }
        previous = c;
        !in_value && matches!(c, '{' | '}' | ';')
    })
}
