//! What the user should know about a picture that the engine does draw.

use std::fmt;

/// A reason why a picture may not be what its author meant. Each displays as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// So many images of the attractor overlap in the view that only a fixed sample is drawn.
    OverlapSampled,
    /// The cells are nearly as fine as the `f32` numbers that the walkers hold.
    NearF32Limit,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverlapSampled => formatter.write_str(
                "so many images of the attractor overlap in this view that a fixed sample of them \
                 stands for all; more iterations will not remove its grain",
            ),
            Self::NearF32Limit => formatter.write_str(
                "this view is near the limit of f32, which this system is walked in: rounding may \
                 show as a fine grid",
            ),
        }
    }
}
