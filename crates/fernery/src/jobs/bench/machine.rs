//! The machine that a benchmark ran on, and what each further thread gets of it.

use std::fmt;

use fernery_core::Backend;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::jobs::summary::as_text;

/// The program and the machine that a benchmark ran on. It displays as one line.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Host {
    /// The version of fernery.
    pub version: String,
    /// The maker's name for the processor.
    pub processor: String,
    /// The logical cores that the process may use.
    pub cores: usize,
    /// The instruction set.
    #[serde(serialize_with = "as_text", deserialize_with = "backend_by_name")]
    pub simd: Backend,
    /// The physical cores among the logical ones, where the system tells.
    pub physical_cores: Option<usize>,
    /// The physical cores that are not efficient ones, where the system tells.
    pub fast_cores: Option<usize>,
}

/// The least of what a number of threads must run on, in the order in which a machine fills up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Tier {
    /// Each thread has a core to itself, and a fast one if there are two kinds.
    Cores,
    /// Some threads are on efficient cores.
    EfficientCores,
    /// Some threads share a physical core, as two of its hardware threads.
    HardwareThreads,
    /// Some threads take turns on a logical core.
    Oversubscribed,
}

impl Host {
    /// What so many `threads` run on.
    pub fn tier(&self, threads: usize) -> Tier {
        let found = self.tiers().find(|&(_, last)| threads <= last);
        found.map_or(Tier::Oversubscribed, |(tier, _)| tier)
    }

    /// The tiers that the machine has, each with the most threads that it holds.
    pub(super) fn tiers(&self) -> impl Iterator<Item = (Tier, usize)> {
        let (fast, physical) = (self.equal_cores(), self.physical_cores.unwrap_or(self.cores));
        [
            Some((Tier::Cores, fast)),
            (physical > fast).then_some((Tier::EfficientCores, physical)),
            (self.cores > physical).then_some((Tier::HardwareThreads, self.cores)),
        ]
        .into_iter()
        .flatten()
    }

    /// The most threads that each have an equal core, as far as is known.
    pub(super) fn equal_cores(&self) -> usize {
        self.fast_cores.or(self.physical_cores).unwrap_or(self.cores)
    }

    /// The cores of each kind, in words.
    pub(super) fn describe_cores(&self) -> String {
        let logical = format!("{} logical cores", self.cores);
        match (self.equal_cores(), self.physical_cores) {
            (fast, Some(physical)) if fast < physical => {
                format!(
                    "{logical} ({physical} physical: {fast} fast, {} efficient)",
                    physical - fast
                )
            }
            (_, Some(physical)) => format!("{logical} ({physical} physical)"),
            (_, None) => logical,
        }
    }
}

impl Tier {
    /// The character that follows a number in a table.
    pub(super) fn mark(self) -> char {
        match self {
            Self::Cores => ' ',
            Self::EfficientCores => 'e',
            Self::HardwareThreads => 'h',
            Self::Oversubscribed => '*',
        }
    }
}

impl fmt::Display for Host {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { version, processor, simd, .. } = self;
        write!(out, "fernery {version} on {processor}, {}, {simd}", self.describe_cores())
    }
}

impl fmt::Display for Tier {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Cores => "one thread to a core",
            Self::EfficientCores => "with efficient cores",
            Self::HardwareThreads => "with hardware threads (SMT)",
            Self::Oversubscribed => "more threads than cores",
        })
    }
}

fn backend_by_name<'de, D: Deserializer<'de>>(from: D) -> Result<Backend, D::Error> {
    let name = String::deserialize(from)?;
    // "auto" parses too, but as the best of the machine that reads the file.
    let named = name.parse().ok().filter(|backend: &Backend| backend.name() == name);
    named.ok_or_else(|| D::Error::custom(format_args!("unknown back end {name:?}")))
}
