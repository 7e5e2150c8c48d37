//! Programs: graphs put in order for the interpreter.

mod compiler;
pub(crate) mod instruction;
pub(crate) mod scalar;
pub(crate) mod vector;
