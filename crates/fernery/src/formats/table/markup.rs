//! Stripping the markup of LaTeX, wiki and HTML tables, which leaves cells with tabs between them.
//!
//! In these languages a row may be spread over several lines, or share a line with others. Every
//! line end is kept all the same, so that messages give the lines of the file.

use std::borrow::Cow;

use super::tokens::ROW_END;

/// What knitr and reprex put before each line of R's output.
const OUTPUT_PREFIXES: [&str; 2] = ["##", "#>"];

/// LaTeX's commands that draw nothing of a cell, each with the number of its arguments that go with
/// it. Of a command such as `\textbf`, the argument stays.
const IDLE_COMMANDS: [(&str, usize); 3] = [
    (
        "hline toprule midrule bottomrule centering textbf textit emph text mathbf mathit mathrm \
         bm num bf it small displaystyle left right quad",
        0,
    ),
    ("end label cline cmidrule phantom hphantom caption", 1),
    ("begin multicolumn", 2),
];

/// Whether `text` holds a table in LaTeX, wiki markup or HTML.
pub(in crate::formats) fn is_marked_up(text: &str) -> bool {
    (is_latex(text) || is_wiki(text) || is_html(text)) && !text.contains("<flame")
}

fn is_latex(text: &str) -> bool {
    let is_row = |line: &str| line.contains('&') && line.contains("\\\\");
    text.lines().any(|line| is_row(line) && !line.trim_start().starts_with([';', '#']))
}

fn is_wiki(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("{|"))
}

fn is_html(text: &str) -> bool {
    text.contains("<td") || text.contains("<TD")
}

/// `text` without its markup.
pub(super) fn strip(text: &str) -> Cow<'_, str> {
    let filled = || text.lines().filter(|line| !line.trim().is_empty());
    if is_wiki(text) {
        from_html(&wiki_to_html(text)).into()
    } else if is_html(text) {
        from_html(text).into()
    } else if is_latex(text) {
        from_latex(text).into()
    } else if OUTPUT_PREFIXES.iter().any(|prefix| filled().all(|line| line.starts_with(prefix))) {
        text.lines().flat_map(|line| [line.get(2..).unwrap_or_default(), "\n"]).collect()
    } else {
        text.into()
    }
}

/// Plain rows, as they are being written.
#[derive(Default)]
struct Rows {
    text: String,
    row_is_started: bool,
    /// Line ends that fell inside the current row, and are written after it.
    held_line_ends: usize,
}

impl Rows {
    /// Adds to the current cell. As in the markup, any white space is one space.
    fn push(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' if !self.row_is_started => self.text.push('\n'),
                _ if character.is_whitespace() => {
                    self.held_line_ends += usize::from(character == '\n');
                    self.text.push(' ');
                }
                _ => {
                    self.row_is_started = true;
                    self.text.push(character);
                }
            }
        }
    }

    fn end_cell(&mut self) {
        self.text.push('\t');
    }

    fn end_row(&mut self) {
        self.text.push(ROW_END);
        self.text.extend(std::iter::repeat_n('\n', std::mem::take(&mut self.held_line_ends)));
        self.row_is_started = false;
    }
}

fn from_html(text: &str) -> String {
    let mut rows = Rows::default();
    let mut pieces = text.split('<');
    rows.push(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (tag, content) = piece.split_once('>').unwrap_or(("", piece));
        match tag.split_whitespace().next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "td" | "th" => rows.end_cell(),
            "tr" | "/tr" | "table" | "/table" => rows.end_row(),
            _ => {}
        }
        tag.matches('\n').for_each(|line_end| rows.push(line_end));
        rows.push(&content.replace("&minus;", "-").replace("&#8722;", "-").replace("&nbsp;", " "));
    }
    rows.text
}

/// Wiki markup is a shorthand for HTML: `|-` starts a row, and `|` or `!` a cell.
fn wiki_to_html(text: &str) -> String {
    let mut html = String::new();
    for line in text.lines().map(str::trim) {
        if ["{|", "|-", "|+", "|}"].iter().any(|mark| line.starts_with(mark)) {
            html += "<tr>";
        } else if let Some(cells) = line.strip_prefix(['|', '!']) {
            for cell in cells.split("||").flat_map(|cells| cells.split("!!")) {
                // A cell's attributes come before a bar, as in `align=right | 0.85`.
                let with_attributes = cell.split_once('|').filter(|(start, _)| start.contains('='));
                html += "<td>";
                html += with_attributes.map_or(cell, |(_, content)| content);
            }
        } else {
            html += line;
        }
        html.push('\n');
    }
    html
}

fn from_latex(text: &str) -> String {
    let mut rows = Rows::default();
    let mut rest = text;
    while let Some(at) = rest.find(['\\', '&', '%', '$', '{', '}']) {
        rows.push(&rest[..at]);
        let (mark, after) = rest[at..].split_at(1);
        rest = after;
        match mark {
            "\\" => rest = latex_command(rest, &mut rows),
            "&" => rows.end_cell(),
            "%" => rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
            _ => {}
        }
    }
    rows.push(rest);
    rows.text
}

/// Writes the command whose name starts `text`, and returns the text after it.
fn latex_command<'a>(text: &'a str, rows: &mut Rows) -> &'a str {
    let letters = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    let (name, mut rest) = text.split_at(letters.max(text.ceil_char_boundary(1)));
    let idle = IDLE_COMMANDS.iter().find(|(names, _)| names.split(' ').any(|idle| idle == name));
    if let Some(&(_, arguments)) = idle {
        for _ in 0..arguments {
            take_group(&mut rest, ['[', ']']);
            take_group(&mut rest, ['{', '}']);
        }
        if matches!(name, "begin" | "end") {
            rows.end_row();
        }
        return rest;
    }
    let mut argument = || {
        let argument = take_group(&mut rest, ['{', '}']).unwrap_or_default();
        argument.replace("\\sqrt", "√").replace('{', "(").replace('}', ")")
    };
    match name {
        "\\" => {
            take_group(&mut rest, ['[', ']']);
            rows.end_row();
        }
        "frac" | "tfrac" | "dfrac" => rows.push(&format!("({})/({})", argument(), argument())),
        "sqrt" => rows.push(&format!("√({})", argument())),
        "%" | "&" | "#" | "_" => rows.push(name),
        "," | ";" | "!" | " " | "(" | ")" | "[" | "]" => {}
        // An unknown command stays, so that its cell is not taken for a number.
        _ => rows.push(&format!("\\{name}")),
    }
    rest
}

/// Takes from the start of `text` a short group between `open` and `close` on one line, if there is
/// one, and returns its content.
fn take_group<'a>(text: &mut &'a str, [open, close]: [char; 2]) -> Option<&'a str> {
    const MAX_LENGTH: usize = 400;
    let inside = text.strip_prefix(open)?;
    let mut depth = 1;
    let mut line = inside.char_indices().take(MAX_LENGTH).take_while(|&(_, c)| c != '\n');
    let (end, _) = line.find(|&(_, character)| {
        depth += i32::from(character == open) - i32::from(character == close);
        depth == 0
    })?;
    *text = &inside[end + 1..];
    Some(&inside[..end])
}
