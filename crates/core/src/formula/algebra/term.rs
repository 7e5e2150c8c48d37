//! Real values in a graph, with the operators and functions of ordinary arithmetic.

use std::f64::consts::TAU;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::graph::{Channel, Graph, Node, Operand};
use super::operation::Operation;

/// Whole powers up to this are multiplied out, which is faster and more accurate than a logarithm.
const LARGEST_MULTIPLIED_POWER: f64 = 64.0;

/// A real value. Arithmetic on it adds nodes to its graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term<'g> {
    pub graph: &'g Graph,
    pub operand: Operand,
}

impl<'g> Term<'g> {
    pub fn constant(graph: &'g Graph, value: f64) -> Self {
        Self { graph, operand: Operand::constant(value) }
    }

    pub fn input(graph: &'g Graph, channel: Channel) -> Self {
        Self { graph, operand: graph.add(Node::Input(channel)) }
    }

    /// Uniform from 0 up to 1.
    pub fn uniform(graph: &'g Graph) -> Self {
        Self { graph, operand: graph.random() }
    }

    /// From the standard normal distribution, by Box and Muller's method.
    pub fn normal(graph: &'g Graph) -> Self {
        let radius = (Self::uniform(graph).complement().ln() * -2.0).sqrt();
        radius * (Self::uniform(graph) * TAU).cos()
    }

    /// -1 or 1, with even odds.
    pub fn random_sign(graph: &'g Graph) -> Self {
        let draw = Self::uniform(graph);
        draw.less(draw.like(0.5)).select(draw.like(-1.0), draw.like(1.0))
    }

    /// A constant in the same graph.
    pub fn like(self, value: f64) -> Self {
        Self::constant(self.graph, value)
    }

    pub fn as_constant(self) -> Option<f64> {
        self.operand.as_constant()
    }

    pub fn unary(self, operation: Operation) -> Self {
        self.binary(operation, self.like(0.0))
    }

    pub fn binary(self, operation: Operation, other: Self) -> Self {
        let arguments = [self.operand, other.operand, Operand::ZERO];
        Self { operand: self.graph.apply(operation, arguments), ..self }
    }

    /// `yes` where this condition holds, and `no` elsewhere.
    pub fn select(self, yes: Self, no: Self) -> Self {
        let arguments = [self.operand, yes.operand, no.operand];
        Self { operand: self.graph.apply(Operation::Select, arguments), ..self }
    }

    /// This plus `term`. If that is some value less this, the result is exactly that value.
    pub fn plus_undoing(self, term: Self) -> Self {
        if (-self).operand == term.operand {
            return self.like(0.0);
        }
        let node = term.operand.as_node().map(|index| self.graph.nodes()[index]);
        match node {
            Some(Node::Apply(Operation::Subtract, [operand, undone, _]))
                if undone == self.operand =>
            {
                Self { operand, ..self }
            }
            _ => self + term,
        }
    }

    /// One minus this, which is also the opposite of a condition.
    pub fn complement(self) -> Self {
        self.like(1.0) - self
    }

    pub fn is_negative(self) -> Self {
        self.less(self.like(0.0))
    }

    /// -1, 0 or 1.
    pub fn sign(self) -> Self {
        self.like(0.0).less(self) - self.is_negative()
    }

    /// This, negated where `other` is negative.
    pub fn flipped_by(self, other: Self) -> Self {
        other.is_negative().select(-self, self)
    }

    /// The remainder with the sign of `divisor`, as R and Python have it.
    pub fn modulo(self, divisor: Self) -> Self {
        self - (self / divisor).floor() * divisor
    }

    pub fn power(self, exponent: Self) -> Self {
        let general = || self.binary(Operation::Power, exponent);
        // A power of constants is the maths library's own, as it always was in quoted numbers.
        let (None, Some(fixed)) = (self.as_constant(), exponent.as_constant()) else {
            return general();
        };
        match whole_power(self, fixed, self.like(1.0)) {
            Some(product) => product,
            None if fixed == 0.5 => self.sqrt(),
            None => general(),
        }
    }
}

/// `base` to the power `exponent` by repeated squaring, if that is a small whole number.
pub(super) fn whole_power<T>(base: T, exponent: f64, one: T) -> Option<T>
where
    T: Copy + Mul<Output = T> + Div<Output = T>,
{
    if exponent.fract() != 0.0 || exponent.abs() > LARGEST_MULTIPLIED_POWER {
        return None;
    }
    let count = exponent.abs() as u32;
    let mut product = one;
    for bit in (0..u32::BITS - count.leading_zeros()).rev() {
        product = product * product;
        if count >> bit & 1 == 1 {
            product = product * base;
        }
    }
    Some(if exponent < 0.0 { one / product } else { product })
}

/// Defines a method for each of some operations.
macro_rules! methods {
    ($($method:ident $operation:ident),*; $($binary_method:ident $binary_operation:ident),*) => {
        impl Term<'_> {
            $(pub fn $method(self) -> Self {
                self.unary(Operation::$operation)
            })*
            $(pub fn $binary_method(self, other: Self) -> Self {
                self.binary(Operation::$binary_operation, other)
            })*
        }
    };
}

methods! {
    abs Abs, sqrt Sqrt, floor Floor, trunc Trunc, sin Sin, cos Cos, sinh Sinh, cosh Cosh, exp Exp, ln Ln;
    atan2 Atan2, min Min, max Max, less Less, at_most AtMost, equals Equal
}

/// Defines operators, with a term or a constant on the right.
macro_rules! operators {
    ($($operator:ident $method:ident $operation:ident),*) => {$(
        impl $operator for Term<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.binary(Operation::$operation, other)
            }
        }

        impl $operator<f64> for Term<'_> {
            type Output = Self;

            fn $method(self, other: f64) -> Self {
                self.binary(Operation::$operation, self.like(other))
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl Neg for Term<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.unary(Operation::Negate)
    }
}
