//! Reading a formula's text into values in a graph.

pub(crate) mod fault;
mod functions;
pub(crate) mod lexer;
pub(crate) mod parser;
pub(crate) mod scope;
pub(crate) mod value;
