//! Users' text inside messages, which must stay one short line whatever the text is.

use fernery_core::nearest_name;

/// `text` in quotes, escaped, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Says that `name` is no known `kind`, and offers the nearest of the `known` names, or them all.
pub(super) fn unknown(kind: &str, name: &str, known: &[&str]) -> String {
    let advice = match nearest_name(name, known) {
        Some(nearest) => format!("did you mean {nearest:?}?"),
        None => format!("expected one of {}", known.join(", ")),
    };
    format!("unknown {kind} {}; {advice}", quoted(name))
}

/// "1 row" or "2 rows".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
