//! Telling a Fractint library from a table that has braces.

use crate::formats::blocks::{self, Piece};

/// Whether `text` has braces that hold a Fractint entry.
///
/// Tables have braces too. In a title they stand around words, on one line. In a program they nest,
/// hold names, or have commas between them. Only where the braces do not balance is a `{` within
/// another taken for a new entry, after a lost `}`.
pub(in crate::formats) fn has_entry(text: &str) -> bool {
    let braces = |brace| blocks::pieces(text, 1).filter(|p| p.brace == Some(brace)).count();
    let is_balanced = braces('{') == braces('}');
    let mut pieces = blocks::pieces(text, 1);
    let mut depth = 0_usize;
    while let Some(piece) = pieces.next() {
        if piece.brace == Some('{') {
            let is_outermost = depth == 0 || !is_balanced;
            if is_outermost && opens_entry(&piece, pieces.clone(), is_balanced) {
                return true;
            }
            depth += 1;
        } else if piece.brace == Some('}') {
            depth = depth.saturating_sub(1);
        }
    }
    false
}

/// Whether the brace that ends `opening`, with the `rest` of the text after it, starts an entry.
fn opens_entry<'a>(
    opening: &Piece,
    mut rest: impl Iterator<Item = Piece<'a>> + Clone,
    is_balanced: bool,
) -> bool {
    let is_name = !opening.text.starts_with(['#', ',']) && !opening.text.ends_with(['[', '(']);
    let Some(first) = rest.clone().next() else { return is_name };
    let has_words = first.text.contains(|c: char| c.is_alphabetic() && !"eE".contains(c));
    let is_title = first.line == opening.line && has_words;
    let is_code = first.text.contains([':', '=', '<', '"', '\'', '[']);
    let is_nested = rest.find_map(|piece| piece.brace) == Some('{') && is_balanced;
    let is_listed = rest.next().is_some_and(|after| after.text.starts_with([',', ']', ')']));
    is_name && !is_title && !is_code && !is_nested && !is_listed
}
