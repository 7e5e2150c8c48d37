//! How a command fails: with one line and an exit status.

use std::fmt::{self, Display};
use std::io;
use std::process::ExitCode;

use clap::error::ErrorKind;
use fernery::formats::{ParseError, Remedy};
use fernery::{EngineError, Error};

use crate::terminal;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The command line is at fault.
    Usage(String),
    /// Ctrl-C or a request to terminate.
    Interrupted(String),
    /// Whoever read standard output has seen enough, which is no fault.
    PipeClosed,
    Other(String),
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn other(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    pub fn on_stdout(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::other(format_args!("cannot write to standard output: {cause}")),
        }
    }

    pub fn report(self) -> ExitCode {
        let (label, status) = match self {
            Self::PipeClosed => return ExitCode::SUCCESS,
            Self::Usage(_) => ("error: ", 2),
            Self::Interrupted(_) => ("", 130),
            Self::Other(_) => ("error: ", 1),
        };
        terminal::say(format_args!("{label}{self}"));
        ExitCode::from(status)
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage(message) | Self::Interrupted(message) | Self::Other(message) => {
                message.fmt(formatter)
            }
            Self::PipeClosed => "the pipe was closed".fmt(formatter),
        }
    }
}

impl From<EngineError> for Failure {
    /// A file's values are checked as it is read, so one that is out of range came from a flag.
    fn from(error: EngineError) -> Self {
        match error {
            EngineError::Invalid { .. }
            | EngineError::Unknown { .. }
            | EngineError::NeedsIterations(_) => Self::usage(error),
            _ => Self::other(error),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Engine(error) => error.into(),
            Error::Cancelled => Self::Interrupted(error.to_string()),
            Error::Parse { ref cause, .. } => Self::other(format_args!("{error}{}", advice(cause))),
            _ => Self::other(error),
        }
    }
}

/// The end of a message, which names the flag that would get past `error`.
pub fn advice(error: &ParseError) -> &'static str {
    match error.remedy() {
        Some(Remedy::Lenient) => "; --lenient draws the rest",
        Some(Remedy::PaletteLibrary) => "; --flam3-palettes FILE names that file",
        _ => "",
    }
}

/// clap's complaint and its tips as one line. Help and the version are printed as they are.
pub fn from_clap(error: &clap::Error) -> Failure {
    use ErrorKind::{DisplayHelp, DisplayHelpOnMissingArgumentOrSubcommand, DisplayVersion};
    if matches!(
        error.kind(),
        DisplayHelp | DisplayVersion | DisplayHelpOnMissingArgumentOrSubcommand
    ) {
        error.exit();
    }
    let text = error.to_string();
    let is_useful =
        |part: &&str| !part.starts_with("Usage:") && !part.starts_with("For more information");
    let parts = text.trim_start_matches("error: ").split("\n\n").filter(is_useful);
    let parts: Vec<String> =
        parts.map(|part| part.lines().map(str::trim).collect::<Vec<_>>().join(" ")).collect();
    Failure::usage(parts.join("; "))
}
