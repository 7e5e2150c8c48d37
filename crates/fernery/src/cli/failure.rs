//! How a command fails: with one line and an exit status.

use std::fmt::Display;
use std::io;

use clap::error::ErrorKind;
use fernery::formats::Remedy;
use fernery::{EngineError, Error};

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The command line is at fault.
    Usage(String),
    /// A signal asked the process to stop.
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

    /// clap's complaint and its tips as one line. Help and the version are printed as they are.
    pub fn from_clap(error: &clap::Error) -> Self {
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
        let one_line = |part: &str| part.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        let parts = text.trim_start_matches("error: ").split("\n\n").filter(is_useful);
        Self::usage(parts.map(one_line).collect::<Vec<_>>().join("; "))
    }
}

/// The library's `message`, with the flag that gives its `remedy`.
pub fn with_remedy(message: impl Display, remedy: Option<Remedy>) -> String {
    match remedy {
        Some(Remedy::Lenient) => format!("{message}; --lenient draws the rest"),
        Some(Remedy::PaletteLibrary) => format!("{message}; --flam3-palettes FILE names that file"),
        _ => message.to_string(),
    }
}

impl From<EngineError> for Failure {
    /// A file's values are checked as it is read, so one that is out of range came from a flag.
    fn from(error: EngineError) -> Self {
        match &error {
            EngineError::Unknown { kind, name, nearest, .. } if kind == "preset" => {
                if std::path::Path::new(name).is_file() {
                    Self::usage(format_args!("{error}; to read the file, write ./{name}"))
                } else if nearest.is_none() {
                    Self::usage(format_args!("{error}; `fernery list` shows them"))
                } else {
                    Self::usage(error)
                }
            }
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
            Error::Protected { .. } => Self::usage(error),
            _ => Self::Other(with_remedy(&error, error.remedy())),
        }
    }
}
