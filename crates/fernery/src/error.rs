//! What can go wrong between a file and a picture.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use fernery_core::Error as EngineError;

use crate::formats::{ParseError, Remedy};

/// The result of a call to this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure. Each message names its cause in one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A scene or a request that the engine refuses.
    #[error(transparent)]
    Engine(#[from] EngineError),
    /// A text does not state a scene.
    #[error("{}: {cause}", .path.display())]
    #[non_exhaustive]
    Parse {
        /// The file.
        path: PathBuf,
        /// The fault, with its line.
        cause: ParseError,
    },
    /// A file cannot be read.
    #[error("cannot read {}: {cause}", .path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file cannot be written. An earlier file of that name is left whole.
    #[error("cannot write {}: {cause}", .path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file is damaged, too new, or not of the kind or the render that is needed.
    #[error("{} {fault}", .path.display())]
    #[non_exhaustive]
    Unusable {
        /// The file.
        path: PathBuf,
        /// What is wrong with it, as the rest of a sentence.
        fault: String,
    },
    /// The progress callback asked to stop. A checkpoint, if there is one, has been saved.
    #[error("interrupted")]
    Cancelled,
    /// Writing an output would destroy a file that the caller is unlikely to want destroyed, such
    /// as an input. Nothing was written.
    #[error("will not write {}: {reason}", .path.display())]
    #[non_exhaustive]
    Protected {
        /// The output.
        path: PathBuf,
        /// What would be lost.
        reason: String,
    },
}

impl Error {
    /// For `map_err` on a text from `path`.
    pub fn parsing(path: &Path) -> impl Fn(ParseError) -> Self {
        move |cause| Self::Parse { path: path.into(), cause }
    }

    /// For `map_err` on a read from `path`.
    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Read { path: path.into(), cause }
    }

    /// For `map_err` on a write to `path`.
    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write { path: path.into(), cause }
    }

    /// The option for reading that would get past this error, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Parse { cause, .. } => cause.remedy(),
            _ => None,
        }
    }

    pub(crate) fn protected(path: &Path, reason: impl Display) -> Self {
        Self::Protected { path: path.into(), reason: reason.to_string() }
    }

    pub(crate) fn unusable(path: &Path, fault: impl Display) -> Self {
        Self::Unusable { path: path.into(), fault: fault.to_string() }
    }
}
