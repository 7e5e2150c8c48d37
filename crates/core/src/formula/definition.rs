//! A formula as a scene holds it: its text, its parameters, and what they mean.

use std::sync::Arc;

use super::algebra::affine;
use super::algebra::complex::Complex;
use super::algebra::graph::{Channel, Graph, Node, Operand, count_uses};
use super::algebra::operation::Operation;
use super::algebra::term::Term;
use super::parameters::Parameters;
use super::syntax::fault::Fault;
use super::syntax::parser::Parser;
use super::syntax::scope::Scope;
use super::syntax::value::Value;
use crate::error::{Error, Result};
use crate::geometry::Affine;

/// One of the texts that make up a [`Formula`].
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
}

/// A map of the plane that is typed as text. A `Formula` is always valid, and cheap to clone.
///
/// Every part sees the walker as it was before the step. `docs/formulas.md` describes the language.
///
/// ```
/// # use fernery_core::scene::{Formula, Parameters};
/// let parameters = Parameters::new([("a", 1.4), ("b", 0.3)])?;
/// let henon = Formula::real("1 - a*x^2 + y", "b*x", &parameters)?;
/// assert_eq!(henon.parameters().get("b"), Some(0.3.into()));
/// # Ok::<(), fernery_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    /// In the order of [`Part::ALL`].
    parts: Vec<(Part, String)>,
    parameters: Parameters,
    nodes: Vec<Node>,
    outputs: Outputs,
    affine: Option<Affine>,
    is_square_root: bool,
    has_square_root: bool,
}

impl Formula {
    /// The most characters in one part.
    pub const MAX_LENGTH: usize = 10_000;

    /// The greatest [size](Self::size) of all the formulas of a system together. A variation counts
    /// each time that it is listed.
    pub const MAX_TOTAL_SIZE: usize = 1 << 20;

    /// The map that takes (x, y) to the values of the texts `x` and `y`.
    pub fn real(x: &str, y: &str, parameters: &Parameters) -> Result<Self> {
        Self::new([(Part::X, x), (Part::Y, y)], parameters)
    }

    /// The map that takes the complex number z to the value of `text`.
    pub fn complex(text: &str, parameters: &Parameters) -> Result<Self> {
        Self::new([(Part::Complex, text)], parameters)
    }

    /// The formula with these `parts`. A mistake in one is an [`Error::Formula`].
    pub fn new<T: Into<String>>(
        parts: impl IntoIterator<Item = (Part, T)>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let mut parts: Vec<_> = parts.into_iter().map(|(part, text)| (part, text.into())).collect();
        parts.sort_by_key(|entry| entry.0);
        check_parts(&parts)?;

        let graph = Graph::default();
        let mut scope = Scope::new(&graph, true);
        for (name, value) in parameters.iter() {
            scope.define(name, value.in_graph(&graph));
        }
        let mut outputs = Outputs { point: None, depth: None, color: None };
        for (part, text) in &parts {
            read(*part, text, &mut scope, &mut outputs)
                .map_err(|fault| fault.locate(part.key(), text))?;
        }
        let square_roots = graph.square_roots();
        let is_square_root = outputs.point.is_some_and(|point| square_roots.contains(&point));
        let has_square_root = !square_roots.is_empty();
        let mut nodes = graph.into_nodes();
        nodes.shrink_to_fit();
        let is_planar = outputs.depth.is_none() && outputs.color.is_none();
        let point = outputs.point.filter(|_| is_planar);
        let affine = point.and_then(|point| affine::recognize(&nodes, point));
        let parameters = parameters.clone();
        Ok(Self(Arc::new(Compiled {
            parts,
            parameters,
            nodes,
            outputs,
            affine,
            is_square_root,
            has_square_root,
        })))
    }

    /// The same texts with other `parameters`.
    pub fn with_parameters(&self, parameters: &Parameters) -> Result<Self> {
        Self::new(self.parts(), parameters)
    }

    /// Each part that was given, with its text exactly as it was given.
    pub fn parts(&self) -> impl Iterator<Item = (Part, &str)> {
        self.0.parts.iter().map(|(part, text)| (*part, text.as_str()))
    }

    /// The parameters that it was given, whether or not it uses them.
    pub fn parameters(&self) -> &Parameters {
        &self.0.parameters
    }

    /// The bytes of its text and of its parameters' names, plus its operations. Its memory is at most a
    /// hundred bytes for each.
    pub fn size(&self) -> usize {
        let text: usize = self.parts().map(|(_, text)| text.len()).sum();
        text + self.parameters().iter().map(|(name, _)| name.len()).sum::<usize>()
            + self.0.nodes.len()
    }

    /// Whether it sets the walker's colour.
    pub fn sets_color(&self) -> bool {
        self.0.outputs.color.is_some()
    }

    pub(crate) fn sets_point(&self) -> bool {
        self.0.outputs.point.is_some()
    }

    /// The affine map, if that is all that it is.
    pub(crate) fn affine(&self) -> Option<Affine> {
        self.0.affine
    }

    /// Whether the text names a variation's `weight`, even to no effect.
    pub(crate) fn names_weight(&self) -> bool {
        self.0.nodes.contains(&Node::Weight)
    }

    /// What its value is multiplied by, as a variation of this `weight`.
    pub(crate) fn factor(&self, weight: f64) -> f64 {
        if self.names_weight() { 1.0 } else { weight }
    }

    /// Whether the new point, if any, is the same wherever the walker is.
    pub(crate) fn ignores_point(&self) -> bool {
        use Channel::{Depth, X, Y};
        !self.point_depends_on(|node| matches!(node, Node::Input(X | Y | Depth)))
    }

    /// Whether the new point is the square root of a complex number.
    pub(crate) fn is_square_root(&self) -> bool {
        self.0.is_square_root
    }

    /// Whether it is complex and picks a branch, as a root or a logarithm does.
    pub(crate) fn has_branches(&self) -> bool {
        let picks_branch = |node| matches!(node, Node::Apply(Operation::Atan2, _));
        self.parts().any(|(part, _)| part == Part::Complex)
            && (self.0.has_square_root || self.point_depends_on(picks_branch))
    }

    fn point_depends_on(&self, wanted: impl Fn(Node) -> bool) -> bool {
        let uses = count_uses(&self.0.nodes, self.0.outputs.point.into_iter().flatten());
        self.0.nodes.iter().zip(uses).any(|(&node, uses)| uses > 0 && wanted(node))
    }

    /// What it sets for a walker whose numbers are these terms, in their graph.
    pub(crate) fn apply<'g>(
        &self,
        [x, y]: [Term<'g>; 2],
        depth: Term<'g>,
        color: Term<'g>,
        weight: f64,
    ) -> Outputs<Term<'g>> {
        let copy = x.graph.copy(&self.0.nodes, |node| match node {
            Node::Input(Channel::X) => x.operand,
            Node::Input(Channel::Y) => y.operand,
            Node::Input(Channel::Depth) => depth.operand,
            Node::Input(_) => color.operand,
            _ => Operand::constant(weight),
        });
        let term = |operand| Term { graph: x.graph, operand: copy(operand) };
        let Outputs { point, depth, color } = self.0.outputs;
        Outputs {
            point: point.map(|point| point.map(term)),
            depth: depth.map(term),
            color: color.map(term),
        }
    }
}

/// Formulas are equal if they read alike and mean the same, whatever parameters they do not use.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.0, &other.0);
        ours.parts == theirs.parts && ours.nodes == theirs.nodes && ours.outputs == theirs.outputs
    }
}

/// Checks that the sorted `parts` belong together.
fn check_parts(parts: &[(Part, String)]) -> Result<()> {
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
fn read<'t>(
    part: Part,
    text: &'t str,
    scope: &mut Scope<'_, 't>,
    outputs: &mut Outputs,
) -> Result<(), Fault> {
    if let Some((offset, _)) = text.char_indices().nth(Formula::MAX_LENGTH) {
        let cause = format_args!("it is longer than {} characters", Formula::MAX_LENGTH);
        return Err(Fault::new(offset, cause));
    }
    let mut private = scope.clone();
    let mut parser = Parser::new(text, if part == Part::Let { scope } else { &mut private })?;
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
        Part::Color => {
            // In this order the limits also turn a NaN into 0, which no blend would ever wash out.
            let color = real()?;
            outputs.color = Some(color.max(color.like(0.0)).min(color.like(1.0)).operand);
        }
        Part::Complex | Part::Let => {
            let Complex { re, im } = value.complex();
            outputs.point = Some([re.operand, im.operand]);
        }
    }
    Ok(())
}

fn real_result(value: Value<'_>, offset: usize) -> Result<Term<'_>, Fault> {
    let cause = "this is complex, but must be real; take its re or im (z stands for x + i*y, and \
                 the third coordinate is called depth)";
    value.as_real().ok_or_else(|| Fault::new(offset, cause))
}
