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
//! Functions, branches and repeats are written out in the first stage, within a limit. There is no
//! input or output, so a formula can only compute, in a time that is known before it runs.

mod algebra;
mod built_in;
mod definition;
mod inputs;
mod parameters;
mod parts;
mod program;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use algebra::graph::{Channel, Graph};
pub(crate) use algebra::term::Term;
pub use definition::Formula;
pub(crate) use inputs::Inputs;
pub use parameters::{Number, Parameters};
pub use parts::Part;
pub(crate) use program::instruction::Program;
pub(crate) use program::scalar::Precision;
pub(crate) use program::vector::Registers;
pub(crate) use syntax::lexer::is_name;
