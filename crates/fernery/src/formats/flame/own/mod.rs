//! fernery's own attributes, which let a flame hold what flam3 has no word for.
//!
//! They state the properties of a scene as they are, where JWildfire's attributes would have to be
//! worked out backwards. Each name starts with `fernery_`, so other programs pass over them.

pub mod layers;
pub mod look;
pub mod paint;

/// What follows the name of a `pre_` or `post_` form in the attribute that makes it add to the point.
pub const ADDS: &str = "_fernery_adds";
