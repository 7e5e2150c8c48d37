//! Walkers: the ways in which a batch of iterations becomes hits in a histogram.
//!
//! | [`Source`] | systems | how |
//! | --- | --- | --- |
//! | [`piece`] | contracting affine maps | sixteen walkers in registers, plotted through one piece's map |
//! | [`pool`] | all others | some hundred walkers in arrays, grouped by map at each step |
//! | an orbit | any, from a given start | one walker in `f64` |
//! | [`words`] | affine maps, with no randomness | every word of a given length |
//!
//! Arithmetic is cheap, and a write to a random cell of a large histogram is not. Pieces, pools
//! and words are therefore tuned to keep their writes in cache, and the tests hold each to a plain
//! scalar twin in `twin.rs`, bit for bit. An orbit comes from the compiled game a point at a time,
//! through a [`plotter`].

mod count;
mod map_record;
pub(crate) mod piece;
mod plotter;
mod points;
pub(crate) mod pool;
mod source;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub(crate) mod twin;
mod words;

pub(crate) use plotter::cell_index;
pub use points::Points;
pub(crate) use source::{Sampler, Source, Worker};
