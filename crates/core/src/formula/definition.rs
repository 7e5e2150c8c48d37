//! A formula as a scene holds it: its text, its parameters, and what they mean.

use std::sync::Arc;

use super::algebra::affine;
use super::algebra::complex::Complex;
use super::algebra::graph::{Channel, Graph, Node, Operand, count_uses};
use super::algebra::term::Term;
use super::parameters::Parameters;
use super::syntax::fault::Fault;
use super::syntax::parser::Parser;
use super::syntax::scope::Scope;
use super::syntax::value::Value;
use crate::error::{Error, Result};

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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Outputs {
    pub point: Option<[Operand; 2]>,
    pub depth: Option<Operand>,
    pub color: Option<Operand>,
}

impl Outputs {
    fn operands(self) -> impl Iterator<Item = Operand> {
        self.point.into_iter().flatten().chain(self.depth).chain(self.color)
    }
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
    affine: Option<[f64; 6]>,
    is_square_root: bool,
}

impl Formula {
    /// The most characters in one part.
    pub const MAX_LENGTH: usize = 10_000;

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
        let mut outputs = Outputs::default();
        for (part, text) in &parts {
            read(*part, text, &mut scope, &mut outputs)
                .map_err(|fault| fault.locate(part.key(), text))?;
        }
        let is_square_root = outputs.point.is_some_and(|point| graph.is_square_root(point));
        let nodes = graph.into_nodes();
        let is_planar = outputs.depth.is_none() && outputs.color.is_none();
        let point = outputs.point.filter(|_| is_planar);
        let affine = point.and_then(|point| affine::coefficients(&nodes, point));
        let parameters = parameters.clone();
        Ok(Self(Arc::new(Compiled { parts, parameters, nodes, outputs, affine, is_square_root })))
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

    /// Whether it sets the walker's colour.
    pub fn sets_color(&self) -> bool {
        self.0.outputs.color.is_some()
    }

    /// The coefficients a to f, if all that it does is an affine map.
    pub(crate) fn affine(&self) -> Option<[f64; 6]> {
        self.0.affine
    }

    /// Whether the text names a variation's `weight`, even to no effect.
    pub(crate) fn names_weight(&self) -> bool {
        self.0.nodes.contains(&Node::Weight)
    }

    /// Whether what it sets depends on any node that is `wanted`.
    pub(crate) fn depends_on(&self, wanted: impl Fn(Node) -> bool) -> bool {
        let uses = count_uses(&self.0.nodes, self.0.outputs.operands());
        self.0.nodes.iter().zip(uses).any(|(&node, uses)| uses > 0 && wanted(node))
    }

    /// Whether the new point is the square root of a complex number.
    pub(crate) fn is_square_root(&self) -> bool {
        self.0.is_square_root
    }

    /// Adds this formula to `graph`, as a function of what `input` gives for each channel, and
    /// returns what it sets.
    pub(crate) fn add_to(
        &self,
        graph: &Graph,
        input: impl Fn(Channel) -> Operand,
        weight: f64,
    ) -> Outputs {
        let copy = graph.copy(&self.0.nodes, |node| match node {
            Node::Input(channel) => input(channel),
            _ => Operand::constant(weight),
        });
        let Outputs { point, depth, color } = self.0.outputs;
        Outputs {
            point: point.map(|point| point.map(&copy)),
            depth: depth.map(&copy),
            color: color.map(&copy),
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
