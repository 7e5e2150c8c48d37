//! Named numbers that formulas refer to, and numbers that are typed as expressions.

use super::algebra::complex::Complex;
use super::algebra::graph::Graph;
use super::algebra::term::Term;
use super::syntax::fault::Fault;
use super::syntax::parser::{Limits, Parser};
use super::syntax::scope::{Scope, check_name};
use super::syntax::value::Value;
use crate::error::{Error, Result};

/// The value of a parameter. It is real if its imaginary part is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Number {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

impl From<f64> for Number {
    fn from(re: f64) -> Self {
        Self { re, im: 0.0 }
    }
}

impl Number {
    /// The finite value of an expression that needs no walker, such as `sqrt(3)/4` or `-0.4 + 0.6i`.
    /// It is worked out in `f64`, and is the same on every machine.
    pub fn parse(text: &str) -> Result<Self> {
        Self::evaluate(text).map_err(|fault| fault.locate("number", text))
    }

    fn evaluate(text: &str) -> Result<Self, Fault> {
        // A comment would let "1#2" pass for 1, and a list "[1]".
        if let Some((offset, sign)) = text.char_indices().find(|(_, sign)| "#[".contains(*sign)) {
            return Err(Fault::new(offset, format_args!("{sign:?} is unexpected")));
        }
        let graph = Graph::default();
        let scope = &mut Scope::new(&graph, false);
        let (value, offset) = Parser::new(text, scope, Limits::USER)?.result()?;
        if matches!(value, Value::Condition(_)) {
            return Err(Fault::new(offset, "it is a condition"));
        }
        let Complex { re, im } = value.complex();
        match re.as_constant().zip(im.as_constant()) {
            Some((re, im)) if re.is_finite() && im.is_finite() => Ok(Self { re, im }),
            Some(_) => Err(Fault::new(offset, "it has no finite value")),
            None => Err(Fault::new(offset, "it is random")),
        }
    }

    /// The real part, if that is all there is.
    pub fn as_real(self) -> Option<f64> {
        (self.im == 0.0).then_some(self.re)
    }

    pub(super) fn in_graph(self, graph: &Graph) -> Value<'_> {
        let [re, im] = [self.re, self.im].map(|part| Term::constant(graph, part));
        if self.im == 0.0 { Value::Real(re) } else { Value::Complex(Complex { re, im }) }
    }
}

/// Named numbers, in the order in which they were first set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters(Vec<(String, Number)>);

impl Parameters {
    /// The most parameters in one list.
    pub const MAX: usize = 256;

    /// The list of these names and values.
    pub fn new<N: AsRef<str>, V: Into<Number>>(
        entries: impl IntoIterator<Item = (N, V)>,
    ) -> Result<Self> {
        let mut parameters = Self::default();
        for (name, value) in entries {
            parameters.set(name.as_ref(), value)?;
        }
        Ok(parameters)
    }

    /// Adds a parameter, or gives it a new value.
    pub fn set(&mut self, name: &str, value: impl Into<Number>) -> Result<()> {
        let value = value.into();
        check_name(name).map_err(Error::Definition)?;
        if let Some(part) = [value.re, value.im].into_iter().find(|part| !part.is_finite()) {
            return Err(Error::invalid(format_args!("the parameter {name}"), part, "finite"));
        }
        if let Some(entry) = self.0.iter_mut().find(|entry| entry.0 == name) {
            entry.1 = value;
        } else if self.0.len() < Self::MAX {
            self.0.push((name.into(), value));
        } else {
            let allowed = format_args!("at most {}", Self::MAX);
            return Err(Error::invalid("the number of parameters", Self::MAX + 1, allowed));
        }
        Ok(())
    }

    /// The value of the parameter called `name`.
    pub fn get(&self, name: &str) -> Option<Number> {
        self.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Every parameter's name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Number)> {
        self.0.iter().map(|(name, value)| (name.as_str(), *value))
    }

    /// These parameters and the `others`, whose values win.
    pub(crate) fn overlaid(&self, others: &Self) -> Result<Self> {
        Self::new(self.iter().chain(others.iter()))
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
