//! Variations: the nonlinear functions of a fractal flame.
//!
//! A [`Variation`] is what a scene holds: a name, a weight and parameters. Its mathematics is in
//! [`families`], written once for every back end in the notation that [`definition`] explains. A
//! [`Step`] runs one variation over arrays of points, and the compiled game strings steps together
//! into a whole map. Those are the variations that flames use most. The several hundred others are
//! formulas in the [`library`], and a [`UserVariation`] is a formula too.

mod catalog;
mod definition;
mod degenerate;
mod depth;
mod depth_rule;
mod entry;
mod families;
mod formula;
mod info;
mod library;
mod linear;
mod names;
mod pair;
#[cfg(test)]
mod space_tests;
mod stage;
mod step;
#[cfg(test)]
mod tests;
mod user;

pub use depth_rule::DepthRule;
pub use entry::Variation;
pub(crate) use entry::in_stage;
pub use info::{ParameterInfo, VariationInfo};
pub(crate) use linear::{combined_affine, linear_gain, passes_point};
pub(crate) use pair::xy;
pub(crate) use stage::Stage;
pub(crate) use step::{Arrays, Coefficients, Step, load, store};
pub use user::UserVariation;
