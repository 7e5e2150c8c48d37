//! Reading the formula of a built-in variation.
//!
//! It is one text of definitions, in which a name with a prime, such as `x'`, is a result.

use super::algebra::complex::Complex;
use super::algebra::graph::Graph;
use super::parameters::Number;
use super::parts::{Outputs, Part, in_palette, read};
use super::syntax::parser::Limits;
use super::syntax::scope::Scope;
use crate::error::{Error, Result};

/// The names that a parameter does not hide. Every parameter can be written as `own.NAME`.
const RESERVED: [&str; 7] = ["x", "y", "z", "depth", "color", "weight", "sum"];

/// The results of `text`, which can use the `parameters` and the functions of the `helpers`; and
/// whether it gives an `inexact'` that is false.
pub(super) fn outputs(
    graph: &Graph,
    helpers: &[&str],
    parameters: &[(&str, f64)],
    text: &str,
) -> Result<(Outputs, bool)> {
    let full_names: Vec<_> = parameters.iter().map(|(name, _)| format!("own.{name}")).collect();
    let mut scope = Scope::new(graph, true);
    let define = |key, text, scope: &mut _| {
        read(Part::Let, text, scope, Limits::LIBRARY, &mut Outputs::default())
            .map_err(|fault| fault.locate(key, text))
    };
    for text in helpers {
        define("its functions", text, &mut scope)?;
    }
    for (&(name, value), full_name) in parameters.iter().zip(&full_names) {
        let value = Number::from(value).in_graph(graph);
        scope.define(full_name, value);
        if !RESERVED.contains(&name) {
            scope.define(name, value);
        }
    }
    define("its formula", text, &mut scope)?;
    let inexact = scope.result("inexact'").map_err(Error::Definition)?;
    let is_exact = inexact.and_then(|value| value.as_real()?.as_constant()) == Some(0.0);
    Ok((results(&scope).map_err(Error::Definition)?, is_exact))
}

fn results(scope: &Scope) -> Result<Outputs, String> {
    let real = |name| scope.result(name)?.map(|value| value.real(name)).transpose();
    let point = match (real("x'")?, real("y'")?, scope.result("z'")?.map(|z| z.complex())) {
        (Some(re), Some(im), None) | (None, None, Some(Complex { re, im })) => Some([re, im]),
        (None, None, None) => None,
        _ => return Err("give either x' and y', or z'".into()),
    };
    if point.is_none() && real("depth'")?.is_none() && real("color'")?.is_none() {
        return Err("it gives none of x', y', z', depth' and color'".into());
    }
    let hidden = scope.result("hidden'")?.map(|value| value.condition("hidden'")).transpose()?;
    Ok(Outputs {
        hidden: hidden.filter(|term| term.as_constant() != Some(0.0)).map(|term| term.operand),
        point: point.map(|point| point.map(|term| term.operand)),
        depth: real("depth'")?.map(|term| term.operand),
        color: real("color'")?.map(|term| in_palette(term).operand),
    })
}
