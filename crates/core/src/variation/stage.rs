//! The three stages of a map's variations, and the prefixes that name them.

/// When a variation acts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    /// On the point, before the sum.
    Pre,
    /// As a term of the weighted sum.
    Sum,
    /// On the sum.
    Post,
}

impl Stage {
    pub(super) const ALL: [Self; 3] = [Self::Sum, Self::Pre, Self::Post];

    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::Pre => "pre_",
            Self::Sum => "",
            Self::Post => "post_",
        }
    }
}

/// The one variation whose own name has a prefix. It is flam3's, and is not the `pre_` form of
/// `blur`.
pub(super) const PRE_BLUR: &str = "pre_blur";
