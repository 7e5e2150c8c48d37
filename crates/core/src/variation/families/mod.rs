//! The formulas, by family.
//!
//! The authority is flam3, which computes in `f64`. Where `f32` would overflow or cancel, a formula
//! is rearranged, and says so. Where flam3 divides by zero, so do we: the walker then recovers as
//! flam3's does.

mod angular;
mod blurs;
mod complex;
mod folds;
mod prelude;
mod radial;
mod roots;
mod waves;

use super::definition::Definition;

/// Every variation, in the order in which they are listed to users.
pub(super) fn all() -> impl Iterator<Item = &'static Definition> {
    [
        radial::FAMILY,
        angular::FAMILY,
        waves::FAMILY,
        folds::FAMILY,
        complex::FAMILY,
        roots::FAMILY,
        blurs::FAMILY,
    ]
    .into_iter()
    .flatten()
}
