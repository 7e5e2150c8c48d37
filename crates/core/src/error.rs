//! What the engine refuses, and why.

use std::fmt::Display;

/// The result of an engine call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A scene or a request that the engine cannot render. Each message is one line.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside its range.
    #[error("{name} is {value}, but must be {allowed}")]
    #[non_exhaustive]
    Invalid {
        /// What the value is, such as "the weight of map 2".
        name: String,
        /// The value as given.
        value: String,
        /// What it may be.
        allowed: String,
    },
    /// A name is not one of those known.
    #[error("unknown {kind} {name:?}{}", did_you_mean(.nearest))]
    #[non_exhaustive]
    Unknown {
        /// What the name should have named, such as "variation".
        kind: String,
        /// The name as given.
        name: String,
        /// The most similar known name, if any is similar.
        nearest: Option<String>,
    },
    /// A mistake in the text of a formula.
    #[error("in {key:?} at line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Formula {
        /// Which of a formula's parts it is in, such as "x".
        key: &'static str,
        /// The line of that text, counted from 1.
        line: usize,
        /// The character of that line, counted from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A formula's parts do not belong together, or a name cannot be given to what was defined.
    #[error("{0}")]
    Definition(String),
    /// The system has no attractor to draw.
    #[error("the system runs off to infinity: {0}")]
    Diverges(String),
    /// The view is finer than the arithmetic can resolve.
    #[error("the zoom is too deep: {0}")]
    TooDeep(String),
    /// The render does not fit in the memory allowed.
    #[error("this render needs {} MiB of memory, but may use only {} MiB", .needed.div_ceil(1 << 20), .allowed >> 20)]
    #[non_exhaustive]
    Memory {
        /// The least that would do, in bytes.
        needed: u64,
        /// The budget, in bytes.
        allowed: u64,
    },
    /// A change that tone mapping alone cannot make to a stored histogram.
    #[error("this would change {0}, which needs new iterations")]
    NeedsIterations(String),
    /// The machine cannot give what was asked: a back end, threads or pages.
    #[error("{0}")]
    Unavailable(String),
}

fn did_you_mean(nearest: &Option<String>) -> String {
    nearest.as_ref().map_or_else(String::new, |name| format!("; did you mean {name:?}?"))
}

impl Error {
    /// An [`Error::Invalid`], which reads "`name` is `value`, but must be `allowed`".
    pub fn invalid(name: impl Display, value: impl Display, allowed: impl Display) -> Self {
        Self::Invalid {
            name: name.to_string(),
            value: value.to_string(),
            allowed: allowed.to_string(),
        }
    }

    /// An [`Error::Unknown`] that suggests the nearest of the `known` names.
    pub fn unknown(
        kind: impl Display,
        name: &str,
        known: impl IntoIterator<Item: AsRef<str>>,
    ) -> Self {
        Self::Unknown {
            kind: kind.to_string(),
            name: name.into(),
            nearest: nearest_name(name, known),
        }
    }
}

/// The known name that `name` is most likely a misspelling of, if there is a plausible one.
pub fn nearest_name(name: &str, known: impl IntoIterator<Item: AsRef<str>>) -> Option<String> {
    // Edit distance is quadratic, and no real name is this long.
    let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    known
        .into_iter()
        .map(|other| {
            (strsim::normalized_damerau_levenshtein(&name, &other.as_ref().to_lowercase()), other)
        })
        .filter(|(similarity, _)| *similarity >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, other)| other.as_ref().to_owned())
}

/// Checks that `value` lies in `range`, which a NaN never does.
pub(crate) fn check_range(
    name: impl Display,
    value: f64,
    range: std::ops::RangeInclusive<f64>,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = (brief(*range.start()), brief(*range.end()));
    Err(Error::invalid(name, brief(value), format_args!("a number from {least} to {most}")))
}

/// A number for a message, with an exponent where plain digits would run on.
pub(crate) fn brief(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
