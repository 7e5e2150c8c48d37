//! Formulas: maps and variations that are typed as text.
//!
//! A formula is compiled once and then interpreted, in three stages, each in a folder of its own:
//!
//! 1. [`syntax`] reads the text, resolves its names and checks its types. There is no syntax tree:
//!    the parser builds each value as soon as it has read it.
//! 2. [`algebra`] holds those values as a graph of operations on real numbers. Parameters enter as
//!    constants, so all that depends on them alone is worked out here, in `f64`. Equal terms are
//!    one node, and an affine formula is recognised as such.
//! 3. [`program`] orders the nodes that are needed into instructions on registers. The interpreter
//!    runs each instruction over some hundred walkers before it looks at the next, so decoding costs
//!    next to nothing, and the arithmetic is that of the built-in variations.
//!
//! The language has no loops, no definitions of functions and no input or output, so a formula can
//! only compute, in a time that its length bounds.

mod algebra;
mod definition;
mod parameters;
mod program;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use algebra::graph::{Channel, Graph};
pub(crate) use algebra::term::Term;
pub use definition::{Formula, Part};
pub use parameters::{Number, Parameters};
pub(crate) use program::instruction::Program;
pub(crate) use program::scalar::Precision;
pub(crate) use program::vector::Registers;
pub(crate) use syntax::lexer::is_name;
