//! Expressions, as a graph of operations on real numbers.

pub(crate) mod affine;
pub(crate) mod complex;
pub(crate) mod graph;
pub(crate) mod operation;
pub(crate) mod term;
pub(crate) mod word;
