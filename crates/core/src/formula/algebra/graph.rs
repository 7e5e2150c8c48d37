//! The graph that holds a formula's operations.
//!
//! A node only refers to nodes that were made before it. So their order is an order of evaluation,
//! and every pass over a graph is a plain loop, however deep the expression is.

use std::cell::{Ref, RefCell};
use std::collections::HashMap;

use super::operation::Operation;

/// A number that comes with each walker. Programs read and write these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Channel {
    X,
    Y,
    Depth,
    Color,
    /// What the terms of a weighted sum have come to in earlier passes.
    SumX,
    SumY,
    SumDepth,
    /// The colour before a map's variations set it.
    BlendedColor,
    /// The point that went into the weighted sum.
    BeforeX,
    BeforeY,
    BeforeDepth,
}

impl Channel {
    pub const COUNT: usize = 11;
}

/// An argument of an operation. Constants are not nodes, so a text that is all constants takes no
/// memory, however long it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    /// The bits of an `f64`.
    Constant(u64),
    /// The index of a node.
    Node(usize),
}

impl Operand {
    pub const ZERO: Self = Self::constant(0.0);

    pub const fn constant(value: f64) -> Self {
        Self::Constant(value.to_bits())
    }

    pub fn as_constant(self) -> Option<f64> {
        match self {
            Self::Constant(bits) => Some(f64::from_bits(bits)),
            Self::Node(_) => None,
        }
    }

    pub fn as_node(self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Node(index) => Some(index),
        }
    }
}

/// What a variation learns only when it joins a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Context {
    Weight,
    /// The coefficient of the map's first affine at this index, from a to f.
    Coefficient(usize),
    IsPre,
    IsPost,
    /// The x, y or depth, by this index, of the terms that come before it in the sum.
    Sum(usize),
    /// The x, y or depth, by this index, that went into the sum.
    Before(usize),
}

/// A value that differs from walker to walker, or is not yet known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Input(Channel),
    Context(Context),
    /// A random number from 0 to 1. It holds its own index, so that no two are taken for one.
    Random(usize),
    /// The arguments that the operation does not take are [`Operand::ZERO`].
    Apply(Operation, [Operand; 3]),
}

impl Node {
    /// The indices of the nodes that this one reads.
    pub fn sources(self) -> impl Iterator<Item = usize> {
        let arguments = match self {
            Self::Apply(_, arguments) => arguments,
            _ => [Operand::ZERO; 3],
        };
        arguments.into_iter().filter_map(Operand::as_node)
    }
}

/// A growing list of nodes, no two alike. It grows through a shared reference, so that
/// [`Term`](super::term::Term)s can be combined with ordinary operators.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    nodes: RefCell<Vec<Node>>,
    indices: RefCell<HashMap<Node, usize>>,
    /// The two parts of each complex square root, which the nodes no longer show as one.
    square_roots: RefCell<Vec<[Operand; 2]>>,
}

impl Graph {
    pub fn nodes(&self) -> Ref<'_, Vec<Node>> {
        self.nodes.borrow()
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes.into_inner()
    }

    /// `node`, which is added unless it is there already.
    pub fn add(&self, node: Node) -> Operand {
        let mut indices = self.indices.borrow_mut();
        let index = indices.entry(node).or_insert_with(|| {
            let mut nodes = self.nodes.borrow_mut();
            nodes.push(node);
            nodes.len() - 1
        });
        Operand::Node(*index)
    }

    /// The result of `operation`, with no new node if it is a constant or one of the arguments.
    pub fn apply(&self, operation: Operation, mut arguments: [Operand; 3]) -> Operand {
        if let [Some(a), Some(b), Some(c)] = arguments.map(Operand::as_constant) {
            return Operand::constant(operation.exact([a, b, c]));
        }
        // One order for the arguments lets `x*y` and `y*x` share a node, and puts a constant second.
        let rank = |operand: Operand| operand.as_node().unwrap_or(usize::MAX);
        let commutes = matches!(operation, Operation::Add | Operation::Multiply);
        if commutes && rank(arguments[1]) < rank(arguments[0]) {
            arguments.swap(0, 1);
        }
        self.simplified(operation, arguments)
            .unwrap_or_else(|| self.add(Node::Apply(operation, arguments)))
    }

    /// Drops what a parameter of 0 or 1, or the missing part of a complex number, makes needless.
    /// Zero times anything is taken as zero, even where that would be a NaN.
    fn simplified(&self, operation: Operation, [a, b, c]: [Operand; 3]) -> Option<Operand> {
        use Operation::{Add, Divide, Multiply, Negate, Select, Subtract};
        let negated = |operand| self.apply(Negate, [operand, Operand::ZERO, Operand::ZERO]);
        match (operation, a.as_constant(), b.as_constant()) {
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide, _, Some(1.0)) => Some(a),
            (Multiply, _, Some(0.0)) => Some(Operand::ZERO),
            (Select, ..) if b == c => Some(b),
            (Multiply, _, Some(-1.0)) => Some(negated(a)),
            (Subtract, Some(0.0), _) => Some(negated(b)),
            (Select, Some(test), _) => Some(if test == 0.0 { c } else { b }),
            (Negate, ..) => match self.nodes()[a.as_node()?] {
                Node::Apply(Negate, [inner, ..]) => Some(inner),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn note_square_root(&self, parts: [Operand; 2]) {
        if parts[0].as_node().is_some() {
            self.square_roots.borrow_mut().push(parts);
        }
    }

    pub fn square_roots(&self) -> Vec<[Operand; 2]> {
        self.square_roots.borrow().clone()
    }

    /// A random number from 0 to 1, independent of all others.
    pub fn random(&self) -> Operand {
        let index = self.nodes().len();
        self.add(Node::Random(index))
    }

    /// Copies another graph's `nodes` into this one, with `bind` to say what each input and each
    /// context stand for. Returns what turns an operand of that graph into one of this.
    pub fn copy<B: Fn(Node) -> Operand>(
        &self,
        nodes: &[Node],
        bind: B,
    ) -> impl Fn(Operand) -> Operand + use<B> {
        fn copy_of(operand: Operand, copies: &[Operand]) -> Operand {
            operand.as_node().map_or(operand, |index| copies[index])
        }
        let mut copies = Vec::with_capacity(nodes.len());
        for &node in nodes {
            copies.push(match node {
                Node::Input(_) | Node::Context(_) => bind(node),
                Node::Random(_) => self.random(),
                Node::Apply(operation, arguments) => {
                    self.apply(operation, arguments.map(|argument| copy_of(argument, &copies)))
                }
            });
        }
        move |operand| copy_of(operand, &copies)
    }
}

/// Only those of the `nodes` that the `results` need, with the results changed to match.
pub(crate) fn pruned(nodes: &[Node], results: &mut [&mut Operand]) -> Vec<Node> {
    let uses = count_uses(nodes, results.iter().map(|result| **result));
    let (mut kept, mut places) = (Vec::new(), Vec::with_capacity(nodes.len()));
    let moved = |operand: Operand, places: &[usize]| {
        operand.as_node().map_or(operand, |index| Operand::Node(places[index]))
    };
    for (&node, uses) in nodes.iter().zip(uses) {
        places.push(kept.len());
        match node {
            _ if uses == 0 => {}
            Node::Apply(operation, arguments) => {
                kept.push(Node::Apply(operation, arguments.map(|it| moved(it, &places))));
            }
            _ => kept.push(node),
        }
    }
    for result in results {
        **result = moved(**result, &places);
    }
    kept
}

/// For each node, how often the `results` and the nodes that they need read it. A node that nothing
/// needs has 0.
pub(crate) fn count_uses(nodes: &[Node], results: impl IntoIterator<Item = Operand>) -> Vec<usize> {
    let mut uses = vec![0; nodes.len()];
    for index in results.into_iter().filter_map(Operand::as_node) {
        uses[index] += 1;
    }
    for (index, node) in nodes.iter().enumerate().rev() {
        if uses[index] > 0 {
            node.sources().for_each(|source| uses[source] += 1);
        }
    }
    uses
}
