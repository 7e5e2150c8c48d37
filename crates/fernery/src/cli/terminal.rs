//! Printing. A closed or full standard error never stops a render.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use fernery::{Blank, Warning};
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::{process, progress};

/// `text` with its control characters spelled out, so that a name cannot drive the terminal.
pub fn plain(text: impl Display) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.to_string().chars().map(spell).collect()
}

/// One line on standard error.
pub fn say(message: impl Display) {
    progress::clear();
    let _ = io::stderr().write_all((plain(message) + "\n").as_bytes());
}

/// A command's result, with a line end, on standard output.
pub fn print(text: impl Display) -> Outcome {
    progress::clear();
    writeln!(io::stdout(), "{text}").map_err(Failure::on_stdout)
}

pub fn print_json(report: &impl Serialize) -> Outcome {
    print(serde_json::to_string(report).map_err(Failure::other)?)
}

/// Says a warning of the library's, with the flag that would help.
pub fn warn(warning: &Warning) {
    let label = if warning.is_note() { "note" } else { "warning" };
    let advice = match warning {
        Warning::NoEffect { option, reason, .. } => {
            return say(format_args!(
                "{label}: --{} has no effect: {reason}",
                option.replace('_', "-")
            ));
        }
        Warning::FirstEntry { .. } => ", and --entry picks another",
        Warning::FirstPalette { .. } => ", and --palette-entry picks another",
        Warning::SeveralPasses { .. } => "; more --memory avoids that",
        Warning::LoneArrayElement(_) => " as --shard I/N",
        Warning::Starved { points, .. } if *points > 0.0 => "; try --weights auto",
        Warning::Blank(Blank::FewPoints { .. }) => "; use more iterations, or --point-size",
        Warning::Blank(Blank::Collapsed) => "; --point-size makes those larger",
        _ => "",
    };
    say(format_args!("{label}: {warning}{advice}"));
}

/// Says why a command failed, and gives its exit status.
pub fn report_failure(failure: Failure) -> ExitCode {
    let (line, status) = match failure {
        Failure::PipeClosed => return ExitCode::SUCCESS,
        Failure::Usage(message) => (format!("error: {message}"), 2),
        Failure::Interrupted(message) => (message, process::INTERRUPTED),
        Failure::Other(message) => (format!("error: {message}"), 1),
    };
    say(line);
    ExitCode::from(status)
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(super::plain("Färn\x1b[2J\n"), "Färn\\u{1b}[2J\\n");
    }
}
