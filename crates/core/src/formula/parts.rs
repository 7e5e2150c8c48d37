//! The texts that make up a formula, and what each of them sets.

use super::algebra::complex::Complex;
use super::algebra::graph::Operand;
use super::algebra::term::Term;
use super::syntax::fault::Fault;
use super::syntax::parser::{Limits, Parser};
use super::syntax::scope::Scope;
use super::syntax::value::Value;
use crate::error::{Error, Result};

/// One of the texts that make up a [`Formula`](super::Formula).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Part {
    /// Definitions of local names, which all the other parts can use.
    Let,
    /// The new x. It goes with [`Self::Y`].
    X,
    /// The new y.
    Y,
    /// The new point as a complex number, in place of [`Self::X`] and [`Self::Y`].
    Complex,
    /// The new depth, which is the third coordinate.
    Depth,
    /// The walker's new colour, as a place in the palette from 0 to 1.
    Color,
}

impl Part {
    /// Every part, in the order in which they are written.
    pub const ALL: [Self; 6] =
        [Self::Let, Self::X, Self::Y, Self::Complex, Self::Depth, Self::Color];

    /// Its key in a scene file, and its name in messages.
    pub fn key(self) -> &'static str {
        match self {
            Self::Let => "let",
            Self::X => "x",
            Self::Y => "y",
            Self::Complex => "formula",
            Self::Depth => "depth",
            Self::Color => "direct_color",
        }
    }
}

/// What a formula sets. What it leaves out stays as it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outputs<T = Operand> {
    pub point: Option<[T; 2]>,
    pub depth: Option<T>,
    pub color: Option<T>,
    /// 1 if the walker is not to be plotted from now on, and 0 if it is.
    pub hidden: Option<T>,
}

impl<T> Default for Outputs<T> {
    fn default() -> Self {
        Self { point: None, depth: None, color: None, hidden: None }
    }
}

impl Outputs {
    pub(super) fn operands(&mut self) -> Vec<&mut Operand> {
        let others = [&mut self.depth, &mut self.color, &mut self.hidden].into_iter().flatten();
        self.point.iter_mut().flatten().chain(others).collect()
    }
}

/// Checks that the sorted `parts` belong together.
pub(super) fn check_parts<T>(parts: &[(Part, T)]) -> Result<()> {
    let has = |wanted| parts.iter().any(|entry| entry.0 == wanted);
    let cause = if let Some(pair) = parts.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        format!("{} is given twice", pair[0].0.key())
    } else if has(Part::Complex) && (has(Part::X) || has(Part::Y)) {
        "give either x and y, or a complex formula, and not both".into()
    } else if has(Part::X) != has(Part::Y) {
        let (given, missing) = if has(Part::X) { ("x", "y") } else { ("y", "x") };
        format!("there is a formula for {given}, but none for {missing}")
    } else if parts.iter().all(|entry| entry.0 == Part::Let) {
        "there is no formula: give x and y, or a complex formula".into()
    } else {
        return Ok(());
    };
    Err(Error::Definition(cause))
}

/// Reads one part into the `outputs` or, if it is the shared definitions, into the `scope`.
pub(super) fn read<'t>(
    part: Part,
    text: &'t str,
    scope: &mut Scope<'_, 't>,
    limits: Limits,
    outputs: &mut Outputs,
) -> Result<(), Fault> {
    let mut private = scope.clone();
    let scope = if part == Part::Let { scope } else { &mut private };
    let mut parser = Parser::new(text, scope, limits)?;
    parser.definitions()?;
    if part == Part::Let {
        return parser.no_result();
    }
    let (value, offset) = parser.result()?;
    let real = || real_result(value, offset);
    match part {
        Part::X => outputs.point = Some([real()?.operand, Operand::ZERO]),
        Part::Y => outputs.point.get_or_insert([Operand::ZERO; 2])[1] = real()?.operand,
        Part::Depth => outputs.depth = Some(real()?.operand),
        Part::Color => outputs.color = Some(in_palette(real()?).operand),
        Part::Complex | Part::Let => {
            let Complex { re, im } = value.complex();
            outputs.point = Some([re.operand, im.operand]);
        }
    }
    Ok(())
}

/// `color`, held from 0 to 1. In this order the limits also turn a NaN into 0, which no blend would
/// ever wash out.
pub(super) fn in_palette(color: Term<'_>) -> Term<'_> {
    color.max(color.like(0.0)).min(color.like(1.0))
}

fn real_result(value: Value<'_>, offset: usize) -> Result<Term<'_>, Fault> {
    let cause = "this is complex, but must be real; take its re or im (z stands for x + i*y, and \
                 the third coordinate is called depth)";
    value.as_real().ok_or_else(|| Fault::new(offset, cause))
}
