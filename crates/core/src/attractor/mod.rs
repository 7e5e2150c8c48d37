//! What can be known of an attractor before it is drawn: where it lies, how soon a walker reaches
//! it, its dimension and, for a lone map, whether it is chaotic.

mod bounds;
mod burn_in;
mod dimension;
mod dynamics;
mod hull;
mod sample;
mod spread;
mod trial;

pub(crate) use bounds::turned_bounds;
pub(crate) use burn_in::{burn_in, mean_color_speed};
pub use dynamics::{Behavior, Dynamics};
pub(crate) use hull::Hull;
pub(crate) use sample::Sample;
