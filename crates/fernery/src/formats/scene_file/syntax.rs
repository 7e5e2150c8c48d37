//! TOML text, laid out for people. The `toml` crate's own writer offers no say in layout.

use std::fmt::Display;

use fernery_core::scene::Color;

use crate::formats::number::exact;

/// Lists longer than this are wrapped.
const WIDTH: usize = 88;

/// A document being written.
#[derive(Default)]
pub(super) struct Document {
    text: String,
    /// A header that is held back until its table has a key.
    header: Option<&'static str>,
    /// What the name of each table starts with.
    pub prefix: &'static str,
}

impl Document {
    /// Starts a table.
    pub fn table(&mut self, header: &str) {
        self.header = None;
        let (brackets, name) = header.split_at(header.rfind('[').map_or(0, |at| at + 1));
        self.text += &format!("\n{brackets}{}{name}\n", self.prefix);
    }

    /// Starts a table that is left out if it stays empty.
    pub fn optional_table(&mut self, header: &'static str) {
        self.header = Some(header);
    }

    pub fn set(&mut self, key: &str, value: impl Display) {
        if let Some(header) = self.header {
            self.table(header);
        }
        self.text += &format!("{key} = {value}\n");
    }

    pub fn set_some(&mut self, key: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.set(key, value);
        }
    }

    /// Sets `key` unless its value is the default. Comparing the texts tells -0 from 0.
    pub fn set_changed<T, D: Display>(
        &mut self,
        key: &str,
        value: T,
        default: T,
        show: fn(T) -> D,
    ) {
        let text = show(value).to_string();
        if text != show(default).to_string() {
            self.set(key, text);
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// A list on one line, or on as many as it needs.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    match &lines[..] {
        [] | [_] => format!("[{}]", lines.concat()),
        _ => format!("[\n    {},\n]", lines.join(",\n    ")),
    }
}

/// A short list, which is never wrapped.
pub(super) fn tuple<T, const N: usize>(items: [T; N], show: fn(T) -> String) -> String {
    format!("[{}]", items.map(show).join(", "))
}

pub(super) fn numbers<const N: usize>(values: [f64; N]) -> String {
    tuple(values, exact)
}

pub(super) fn inline_table(pairs: impl IntoIterator<Item = (impl Display, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().map(|(key, value)| format!("{key} = {value}")).collect();
    format!("{{ {} }}", pairs.join(", "))
}

/// A user's name as a key, in quotes unless TOML takes it bare.
pub(super) fn key(name: &str) -> String {
    let is_bare = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_bare { name.into() } else { string(name) }
}

/// A formula's text. One of several lines keeps its layout, if it needs no escapes.
pub(super) fn text_block(text: &str) -> String {
    let is_plain = |line: &str| string(line).len() == line.len() + 2;
    if text.contains('\n') && text.split('\n').all(is_plain) {
        return format!("\"\"\"\n{text}\"\"\"");
    }
    string(text)
}

/// A whole number. TOML's integers are signed, so the largest go in quotes.
pub(super) fn integer(value: u64) -> String {
    if i64::try_from(value).is_ok() { value.to_string() } else { format!("\"{value}\"") }
}

/// A string on one line, with an escape for everything that decoding a file would alter.
pub(super) fn string(text: &str) -> String {
    let mut escaped = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => escaped.extend(['\\', c]),
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}') => {
                escaped += &format!("\\u{:04X}", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped + "\""
}

pub(super) fn color(color: Color) -> String {
    hex(color).unwrap_or_else(|| numbers(color.channels()))
}

/// `"#rrggbb"`, if that is the colour exactly.
pub(super) fn hex(color: Color) -> Option<String> {
    let bits = |color: Color| color.channels().map(f64::to_bits);
    let [r, g, b] = color.channels().map(|channel| (channel * 255.0).round() as u8);
    (bits(Color::from_bytes([r, g, b])) == bits(color))
        .then(|| format!("\"#{r:02x}{g:02x}{b:02x}\""))
}
