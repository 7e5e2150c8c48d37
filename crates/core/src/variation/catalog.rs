//! Listing the built-in variations.

use super::entry::Variation;
use super::info::VariationInfo;
use super::names;

impl Variation {
    /// The name of every built-in variation, without its `pre_` and `post_` forms. `pre_blur` is
    /// among them, as a variation in its own right.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::catalog().map(|info| info.name)
    }

    /// What is known about each built-in variation, in the order of [`Self::names`].
    pub fn catalog() -> impl Iterator<Item = &'static VariationInfo> {
        names::catalog()
    }
}
