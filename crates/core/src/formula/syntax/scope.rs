//! What the names in a formula stand for.
//!
//! A user's own names are matched exactly, and hide the constants: a parameter may be called `e`.
//! The language's names are matched in any letter case. Functions and values may share a name.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI, TAU};
use std::rc::Rc;

use super::fault::{Fault, quoted};
use super::functions;
use super::lexer::{Place, is_name};
use super::list::List;
use super::value::Value;
use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::graph::{Channel, Context, Graph, Node};
use crate::formula::algebra::term::Term;

/// The walker's own numbers, whose names nothing may hide.
const INPUTS: [&str; 5] = ["x", "y", "z", "depth", "color"];

/// The names of what an entry of the library gives.
pub(super) const RESULTS: [&str; 7] = ["x'", "y'", "z'", "depth'", "color'", "hidden'", "inexact'"];

const CONSTANTS: [(&str, f64); 5] =
    [("pi", PI), ("π", PI), ("tau", TAU), ("phi", 1.618_033_988_749_895), ("e", E)];

/// The Python modules whose names may stand before one of the language's.
const MODULES: [&str; 7] =
    ["np.random.", "numpy.random.", "np.", "numpy.", "math.", "cmath.", "random."];

/// A function that a formula defines.
pub(super) struct Function<'g, 't> {
    pub arguments: Vec<&'t str>,
    pub body: Place<'t>,
    /// What had been defined before it.
    pub scope: Rc<Scope<'g, 't>>,
}

#[derive(Clone)]
pub(crate) struct Scope<'g, 't> {
    pub graph: &'g Graph,
    /// Whether there is a walker, as there is not for a quoted number.
    has_walker: bool,
    /// Parameters and local names, each with its latest value.
    values: BTreeMap<&'t str, List<'g>>,
    functions: BTreeMap<&'t str, Rc<Function<'g, 't>>>,
    /// Inside a function, the scope in which that was defined.
    outer: Option<Rc<Self>>,
}

impl<'g, 't> Scope<'g, 't> {
    pub fn new(graph: &'g Graph, has_walker: bool) -> Self {
        Self { graph, has_walker, values: BTreeMap::new(), functions: BTreeMap::new(), outer: None }
    }

    /// The scope of a call to a function that was defined in `outer`.
    pub(super) fn inside(outer: &Rc<Self>) -> Self {
        Self { outer: Some(outer.clone()), ..Self::new(outer.graph, outer.has_walker) }
    }

    /// The number of its names, which is what a copy costs.
    pub(super) fn len(&self) -> usize {
        self.values.len() + self.functions.len()
    }

    pub fn define(&mut self, name: &'t str, value: impl Into<List<'g>>) {
        self.values.insert(name, value.into());
    }

    pub(super) fn define_function(&mut self, name: &'t str, function: Rc<Function<'g, 't>>) {
        self.functions.insert(name, function);
    }

    /// Each name that has one value in `other` and another here, with those two. The names that
    /// `other` lacks are forgotten.
    pub(super) fn differences(&mut self, other: &Self) -> Vec<(&'t str, List<'g>, List<'g>)> {
        self.values.retain(|name, _| other.own_value(name).is_some());
        let only_theirs = other.values.keys().filter(|name| !self.values.contains_key(*name));
        let both = self.values.keys().chain(only_theirs).filter_map(|&name| {
            Some((name, other.own_value(name)?.clone(), self.own_value(name)?.clone()))
        });
        both.filter(|(_, theirs, ours)| !theirs.is_same(ours)).collect()
    }

    /// The value of one of the [`RESULTS`], if it has been defined.
    pub fn result(&self, name: &str) -> Result<Option<Value<'g>>, String> {
        self.own_value(name).map(List::lone).transpose()
    }

    /// One of the [`RESULTS`] that is defined here or in `other`, but not in both.
    pub(super) fn one_sided_result(&self, other: &Self) -> Option<&'static str> {
        let is_one_sided =
            |name: &&str| self.values.contains_key(name) != other.values.contains_key(name);
        RESULTS.into_iter().find(is_one_sided)
    }

    /// The function that the formula has defined as `name`.
    pub(super) fn own_function(&self, name: &str) -> Option<Rc<Function<'g, 't>>> {
        self.functions.get(name).cloned().or_else(|| self.outer.as_ref()?.own_function(name))
    }

    fn own_value(&self, name: &str) -> Option<&List<'g>> {
        self.values.get(name).or_else(|| self.outer.as_ref()?.own_value(name))
    }

    /// The value of the `name` at `offset`.
    pub(super) fn value(&self, name: &str, offset: usize) -> Result<List<'g>, Fault> {
        let part = || {
            let (whole, part) = name.rsplit_once('.')?;
            let Complex { re, im } = self.find(whole)?.lone().ok()?.complex();
            match part {
                "real" | "x" => Some(Value::Real(re).into()),
                "imag" | "y" => Some(Value::Real(im).into()),
                _ => None,
            }
        };
        if let Some(value) = self.find(name).or_else(part) {
            return Ok(value);
        }
        if self.own_function(name).is_some() || functions::names().any(|it| it == plain(name)) {
            return Err(Fault::new(
                offset,
                format_args!("{name} is a function: write {name}(...)"),
            ));
        }
        let own = self.values.keys().copied();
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

    fn find(&self, name: &str) -> Option<List<'g>> {
        self.own_value(name).cloned().or_else(|| self.built_in_value(name).map(List::from))
    }

    fn built_in_value(&self, name: &str) -> Option<Value<'g>> {
        let name = plain(name);
        let constant = |value| Term::constant(self.graph, value);
        if let Some((_, value)) = CONSTANTS.iter().find(|entry| entry.0 == name) {
            return Some(Value::Real(constant(*value)));
        }
        let input = |channel| Term::input(self.graph, channel);
        let context = |it| Term { graph: self.graph, operand: self.graph.add(Node::Context(it)) };
        let sum = |index| context(Context::Sum(index));
        let before = |index| context(Context::Before(index));
        Some(match name.as_str() {
            "i" => Value::Complex(Complex { re: constant(0.0), im: constant(1.0) }),
            _ if !self.has_walker => return None,
            "x" => Value::Real(input(Channel::X)),
            "y" => Value::Real(input(Channel::Y)),
            "z" => Value::Complex(Complex { re: input(Channel::X), im: input(Channel::Y) }),
            "depth" => Value::Real(input(Channel::Depth)),
            "color" => Value::Real(input(Channel::Color)),
            "weight" => Value::Real(context(Context::Weight)),
            "is_pre" => Value::Condition(context(Context::IsPre)),
            "is_post" => Value::Condition(context(Context::IsPost)),
            "sum" => Value::Complex(Complex { re: sum(0), im: sum(1) }),
            "sum.depth" => Value::Real(sum(2)),
            "before" => Value::Complex(Complex { re: before(0), im: before(1) }),
            "before.depth" => Value::Real(before(2)),
            name => {
                let letter = name.strip_prefix("affine.")?;
                let index = ["a", "b", "c", "d", "e", "f"].iter().position(|&it| it == letter)?;
                Value::Real(context(Context::Coefficient(index)))
            }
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
