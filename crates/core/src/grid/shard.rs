//! One machine's part of a render.

use std::fmt;

use crate::error::{Error, Result};

/// Every `count`-th batch of a plan. The histograms of all the shards add up to the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    /// All the batches.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The most shards that a render may have.
    pub const MAX_COUNT: u32 = 100_000;

    /// Part `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self> {
        if (1..=count).contains(&number) && count <= Self::MAX_COUNT {
            return Ok(Self { number, count });
        }
        let allowed = format_args!("I/N with I from 1 to N, and N at most {}", Self::MAX_COUNT);
        Err(Error::invalid("the shard", Self { number, count }, allowed))
    }

    /// Which part this is, counted from 1.
    pub fn number(self) -> u32 {
        self.number
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// This shard's first batch from `index` on.
    pub(crate) fn next_from(self, index: u64) -> u64 {
        let (own, count) = (u64::from(self.number - 1), u64::from(self.count));
        index + (own + count - index % count) % count
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
