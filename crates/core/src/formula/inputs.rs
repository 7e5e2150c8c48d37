//! Binding a formula to a walker and a map.

use super::algebra::graph::{Channel, Context, Graph, Node, Operand};
use super::algebra::term::Term;
use crate::geometry::Affine;

/// What a formula's names stand for, where it joins a map.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'g> {
    pub point: [Term<'g>; 2],
    pub depth: Term<'g>,
    pub color: Term<'g>,
    /// The x, y and depth of the terms before it, in a weighted sum.
    pub sum: [Term<'g>; 3],
    /// The x, y and depth that went into the sum, which only a `post_` form has left behind.
    pub before: [Term<'g>; 3],
    pub weight: f64,
    /// The map's first affine.
    pub affine: Affine,
    pub is_pre: bool,
    pub is_post: bool,
}

impl<'g> Inputs<'g> {
    /// The walker as it comes into a program, in a map whose first affine is `affine`.
    pub fn new(graph: &'g Graph, affine: Affine) -> Self {
        let input = |channel| Term::input(graph, channel);
        Self {
            point: [input(Channel::X), input(Channel::Y)],
            depth: input(Channel::Depth),
            color: input(Channel::Color),
            sum: [Term::constant(graph, 0.0); 3],
            before: [Channel::BeforeX, Channel::BeforeY, Channel::BeforeDepth].map(input),
            weight: 1.0,
            affine,
            is_pre: false,
            is_post: false,
        }
    }

    /// The walker's x, y and depth.
    pub fn place(&self) -> [Term<'g>; 3] {
        [self.point[0], self.point[1], self.depth]
    }

    /// What `node`, which is an input or a context, stands for.
    pub(super) fn bound(&self, node: Node) -> Operand {
        match node {
            Node::Input(Channel::X) => self.point[0].operand,
            Node::Input(Channel::Y) => self.point[1].operand,
            Node::Input(Channel::Depth) => self.depth.operand,
            Node::Context(Context::Sum(index)) => self.sum[index].operand,
            Node::Context(Context::Before(index)) if self.is_post => self.before[index].operand,
            Node::Context(Context::Before(index)) => self.place()[index].operand,
            Node::Context(Context::Weight) => Operand::constant(self.weight),
            Node::Context(Context::IsPre) => Operand::constant(self.is_pre.into()),
            Node::Context(Context::IsPost) => Operand::constant(self.is_post.into()),
            Node::Context(Context::Coefficient(index)) => {
                Operand::constant(self.affine.coefficients()[index])
            }
            _ => self.color.operand,
        }
    }
}
