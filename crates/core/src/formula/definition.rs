//! A formula as a scene holds it: its text, its parameters, and what they mean.

use std::sync::Arc;

use super::algebra::affine;
use super::algebra::graph::{Channel, Context, Graph, Node, Operand, count_uses, pruned};
use super::algebra::operation::Operation;
use super::algebra::term::Term;
use super::built_in;
use super::inputs::Inputs;
use super::parameters::Parameters;
use super::parts::{Outputs, Part, check_parts, read};
use super::syntax::fault::Fault;
use super::syntax::parser::Limits;
use super::syntax::scope::Scope;
use crate::error::Result;
use crate::geometry::Affine;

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

#[derive(Debug, Default)]
struct Compiled {
    /// In the order of [`Part::ALL`].
    parts: Vec<(Part, String)>,
    parameters: Parameters,
    nodes: Vec<Node>,
    outputs: Outputs,
    affine: Option<Affine>,
    names_weight: bool,
    is_exact: bool,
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

    /// The formula with these `parts`. A mistake in one is an [`Error::Formula`](crate::Error::Formula).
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
        let mut outputs = Outputs::default();
        for (part, text) in &parts {
            check_length(text)
                .and_then(|()| read(*part, text, &mut scope, Limits::USER, &mut outputs))
                .map_err(|fault| fault.locate(part.key(), text))?;
        }
        let square_roots = graph.square_roots();
        let is_square_root = outputs.point.is_some_and(|point| square_roots.contains(&point));
        let has_square_root = !square_roots.is_empty();
        drop(scope);
        let mut nodes = graph.into_nodes();
        nodes.shrink_to_fit();
        let is_planar = outputs.depth.is_none() && outputs.color.is_none();
        let point = outputs.point.filter(|_| is_planar);
        let affine = point.and_then(|point| affine::recognize(&nodes, point));
        let parameters = parameters.clone();
        Ok(Self(Arc::new(Compiled {
            parts,
            parameters,
            names_weight: nodes.contains(&Node::Context(Context::Weight)),
            nodes,
            outputs,
            affine,
            is_square_root,
            has_square_root,
            is_exact: true,
        })))
    }

    /// A formula of the built-in library, which keeps no `text`. That can use the `parameters`, and
    /// the functions of the `helpers`. If it `is_unweighted`, its weight does not multiply it.
    pub(crate) fn built_in(
        helpers: &[&str],
        parameters: &[(&str, f64)],
        text: &str,
        is_unweighted: bool,
    ) -> Result<Self> {
        let graph = Graph::default();
        let (mut outputs, is_exact) = built_in::outputs(&graph, helpers, parameters, text)?;
        let names_weight = is_unweighted || graph.nodes().contains(&Node::Context(Context::Weight));
        let nodes = pruned(&graph.nodes(), &mut outputs.operands());
        Ok(Self(Arc::new(Compiled {
            nodes,
            outputs,
            names_weight,
            is_exact,
            ..Compiled::default()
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

    /// Whether it decides if the walker is plotted.
    pub(crate) fn hides(&self) -> bool {
        self.0.outputs.hidden.is_some()
    }

    pub(crate) fn sets_point(&self) -> bool {
        self.0.outputs.point.is_some()
    }

    pub(crate) fn sets_depth(&self) -> bool {
        self.0.outputs.depth.is_some()
    }

    /// Whether it can give a depth to a walker that has none.
    pub(crate) fn lifts(&self) -> bool {
        let graph = Graph::default();
        let copy = graph.copy(&self.0.nodes, |node| match node {
            _ if is_depth(node) => Operand::ZERO,
            _ => graph.add(node),
        });
        self.0.outputs.depth.is_some_and(|depth| copy(depth).as_constant() != Some(0.0))
    }

    /// Whether the depth can change the new point or the new colour.
    pub(crate) fn shows_depth(&self) -> bool {
        let Outputs { point, color, hidden, .. } = self.0.outputs;
        self.depends_on(point.into_iter().flatten().chain(color).chain(hidden), is_depth)
    }

    /// Whether it reads what the terms before it have come to.
    pub(crate) fn reads_sum(&self) -> bool {
        self.0.nodes.iter().any(|node| matches!(node, Node::Context(Context::Sum(_))))
    }

    /// Whether it reads the point that went into the sum.
    pub(crate) fn reads_before(&self) -> bool {
        self.0.nodes.iter().any(|node| matches!(node, Node::Context(Context::Before(_))))
    }

    /// Whether an entry of the library says that its caveat does not hold for its parameters.
    pub(crate) fn is_exact(&self) -> bool {
        self.0.is_exact
    }

    /// Whether it reads the coefficients of its map's first affine.
    pub(crate) fn reads_affine(&self) -> bool {
        self.0.nodes.iter().any(|node| matches!(node, Node::Context(Context::Coefficient(_))))
    }

    /// The affine map, if that is all that it is.
    pub(crate) fn affine(&self) -> Option<Affine> {
        self.0.affine
    }

    /// Whether the text names a variation's `weight`, even to no effect.
    pub(crate) fn names_weight(&self) -> bool {
        self.0.names_weight
    }

    /// What its value is multiplied by, as a variation of this `weight`.
    pub(crate) fn factor(&self, weight: f64) -> f64 {
        if self.names_weight() { 1.0 } else { weight }
    }

    /// Whether the new point, if any, is the same wherever the walker is.
    pub(crate) fn ignores_point(&self) -> bool {
        use Channel::{Depth, X, Y};
        !self.point_depends_on(|node| {
            matches!(node, Node::Input(X | Y | Depth) | Node::Context(Context::Before(_)))
        })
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
        self.depends_on(self.0.outputs.point.into_iter().flatten(), wanted)
    }

    fn depends_on(
        &self,
        results: impl Iterator<Item = Operand>,
        wanted: impl Fn(Node) -> bool,
    ) -> bool {
        let uses = count_uses(&self.0.nodes, results);
        self.0.nodes.iter().zip(uses).any(|(&node, uses)| uses > 0 && wanted(node))
    }

    /// What it sets for these `inputs`, in their graph.
    pub(crate) fn apply<'g>(&self, inputs: &Inputs<'g>) -> Outputs<Term<'g>> {
        let graph = inputs.depth.graph;
        let copy = graph.copy(&self.0.nodes, |node| inputs.bound(node));
        let term = |operand| Term { graph, operand: copy(operand) };
        let Outputs { point, depth, color, hidden } = self.0.outputs;
        Outputs {
            point: point.map(|point| point.map(term)),
            depth: depth.map(term),
            color: color.map(term),
            hidden: hidden.map(term),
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

fn is_depth(node: Node) -> bool {
    matches!(
        node,
        Node::Input(Channel::Depth) | Node::Context(Context::Sum(2) | Context::Before(2))
    )
}

fn check_length(text: &str) -> Result<(), Fault> {
    let Some((offset, _)) = text.char_indices().nth(Formula::MAX_LENGTH) else { return Ok(()) };
    Err(Fault::new(offset, format_args!("it is longer than {} characters", Formula::MAX_LENGTH)))
}
