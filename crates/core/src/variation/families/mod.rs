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

/// Every variation with the name of its family, in the order in which they are listed to users.
pub(super) fn all() -> impl Iterator<Item = (&'static str, &'static Definition)> {
    let families = [
        ("Along the ray from the origin", radial::FAMILY),
        ("Twists, fans and discs", angular::FAMILY),
        ("Ripples", waves::FAMILY),
        ("Folds and cuts", folds::FAMILY),
        ("Complex functions", complex::FAMILY),
        ("Roots", roots::FAMILY),
        ("Blurs and random shapes", blurs::FAMILY),
    ];
    families.into_iter().flat_map(|(name, family)| family.iter().map(move |it| (name, it)))
}
