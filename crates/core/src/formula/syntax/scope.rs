//! What the names in a formula stand for.
//!
//! A user's own names are matched exactly, and hide the constants: a parameter may be called `e`.
//! The language's names are matched in any letter case.

use std::f64::consts::{E, PI, TAU};

use super::fault::{Fault, quoted};
use super::functions;
use super::lexer::is_name;
use super::value::Value;
use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::graph::{Channel, Graph, Node};
use crate::formula::algebra::term::Term;

/// The walker's own numbers, whose names nothing may hide.
const INPUTS: [&str; 5] = ["x", "y", "z", "depth", "color"];

const CONSTANTS: [(&str, f64); 5] =
    [("pi", PI), ("π", PI), ("tau", TAU), ("phi", 1.618_033_988_749_895), ("e", E)];

/// The Python modules whose names may stand before one of the language's.
const MODULES: [&str; 7] =
    ["np.random.", "numpy.random.", "np.", "numpy.", "math.", "cmath.", "random."];

#[derive(Clone)]
pub(crate) struct Scope<'g, 't> {
    pub graph: &'g Graph,
    /// Whether there is a walker, as there is not for a quoted number.
    has_walker: bool,
    /// Parameters and local names. A later one hides an earlier one.
    defined: Vec<(&'t str, Value<'g>)>,
}

impl<'g, 't> Scope<'g, 't> {
    pub fn new(graph: &'g Graph, has_walker: bool) -> Self {
        Self { graph, has_walker, defined: Vec::new() }
    }

    /// Gives `name`, which has passed [`check_name`], a value.
    pub fn define(&mut self, name: &'t str, value: Value<'g>) {
        self.defined.push((name, value));
    }

    /// The value of the `name` at `offset`.
    pub(super) fn value(&self, name: &str, offset: usize) -> Result<Value<'g>, Fault> {
        let part = match name.rsplit_once('.') {
            Some((whole, "real")) => self.find(whole).map(|value| value.complex().re),
            Some((whole, "imag")) => self.find(whole).map(|value| value.complex().im),
            _ => None,
        };
        if let Some(value) = part.map(Value::Real).or_else(|| self.find(name)) {
            return Ok(value);
        }
        if functions::names().any(|function| function == plain(name)) {
            return Err(Fault::new(
                offset,
                format_args!("{name} is a function: write {name}(...)"),
            ));
        }
        let own = self.defined.iter().map(|entry| entry.0);
        let inputs = INPUTS.into_iter().filter(|_| self.has_walker);
        let known = own.chain(inputs).chain(CONSTANTS.map(|entry| entry.0));
        let mut fault = Fault::unknown(offset, "name", name, known);
        if self.has_walker && !fault.cause.ends_with('?') {
            fault.cause += "; is it missing from the parameters?";
        }
        Err(fault)
    }

    /// The plain name of the function that is called as `name` at `offset`.
    pub(super) fn function(&self, name: &str, offset: usize) -> Result<&'static str, Fault> {
        let wanted = plain(name);
        functions::names().find(|&function| function == wanted).ok_or_else(|| {
            if self.find(name).is_some() {
                let name = quoted(name);
                return Fault::new(
                    offset,
                    format_args!("{name} is no function; write * to multiply"),
                );
            }
            Fault::unknown(offset, "function", &wanted, functions::names())
        })
    }

    fn find(&self, name: &str) -> Option<Value<'g>> {
        if let Some((_, value)) = self.defined.iter().rfind(|entry| entry.0 == name) {
            return Some(*value);
        }
        let name = plain(name);
        let constant = |value| Term::constant(self.graph, value);
        if let Some((_, value)) = CONSTANTS.iter().find(|entry| entry.0 == name) {
            return Some(Value::Real(constant(*value)));
        }
        let input = |channel| Term::input(self.graph, channel);
        Some(match name.as_str() {
            "i" => Value::Complex(Complex { re: constant(0.0), im: constant(1.0) }),
            _ if !self.has_walker => return None,
            "x" => Value::Real(input(Channel::X)),
            "y" => Value::Real(input(Channel::Y)),
            "z" => Value::Complex(Complex { re: input(Channel::X), im: input(Channel::Y) }),
            "depth" => Value::Real(input(Channel::Depth)),
            "color" => Value::Real(input(Channel::Color)),
            "weight" => {
                Value::Real(Term { graph: self.graph, operand: self.graph.add(Node::Weight) })
            }
            _ => return None,
        })
    }
}

/// One of the language's names, in lower case and without a module before it.
fn plain(name: &str) -> String {
    let bare = MODULES.iter().find_map(|module| name.strip_prefix(module));
    bare.unwrap_or(name).to_ascii_lowercase()
}

/// Checks that a parameter or a local name may be called `name`, or gives the cause.
pub(crate) fn check_name(name: &str) -> Result<(), String> {
    if INPUTS.contains(&name) {
        return Err(format!(
            "{name} is the walker's own, and cannot be defined; choose another name"
        ));
    }
    if !is_name(name) {
        return Err(format!(
            "{} is no name: use letters, digits and _, a letter first",
            quoted(name)
        ));
    }
    Ok(())
}
