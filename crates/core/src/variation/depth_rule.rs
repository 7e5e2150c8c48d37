//! The rules by which variations of the plane treat a walker's depth.

/// How a map's variations of the plane treat the depth, which is a walker's third coordinate.
///
/// Under any rule, the new depth is a weighted sum like the new point. A variation of space gives
/// its own term. One of the plane gives either nothing, or its weight times the depth: it *passes*
/// the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthRule {
    /// Those pass it whose definitions say so, as that of `linear` does.
    Usual,
    /// All of them pass it.
    All,
    /// None of them passes it.
    None,
}

impl DepthRule {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Usual, Self::All, Self::None];

    /// Its name in a scene file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Usual => "usual",
            Self::All => "all",
            Self::None => "none",
        }
    }
}
