//! Variations: the nonlinear functions of a fractal flame.
//!
//! A [`Variation`] is what a scene holds: a name, a weight and parameters. Its mathematics is in
//! [`families`], written once for every back end in the notation that [`definition`] explains. A
//! [`Step`] runs one variation over arrays of points, and the compiled game strings steps together
//! into a whole map. A [`UserVariation`] has a formula in place of compiled code.

mod definition;
mod degenerate;
mod entry;
mod families;
mod formula;
mod linear;
mod pair;
mod step;
#[cfg(test)]
mod tests;
mod user;

pub use entry::Variation;
pub(crate) use entry::{Stage, in_stage};
pub(crate) use linear::{combined_affine, gain_of_sum, linear_gain};
pub(crate) use pair::xy;
pub(crate) use step::{Arrays, Coefficients, Step, load, store};
pub use user::UserVariation;
