//! Reading a formula's text into values in a graph.

pub(crate) mod fault;
mod functions;
pub(crate) mod lexer;
mod list;
pub(crate) mod parser;
pub(crate) mod scope;
mod statements;
pub(crate) mod value;
