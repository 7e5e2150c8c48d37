//! What can be known of an attractor before it is drawn: where it lies, how soon a walker reaches
//! it, and its dimension.

mod bounds;
mod burn_in;
mod dimension;
mod hull;

pub(crate) use bounds::turned_bounds;
pub(crate) use burn_in::{burn_in, mean_color_speed};
pub(crate) use hull::Hull;
