//! Recognising the values that are affine in x and y.

use super::graph::{Channel, Node, Operand};
use super::operation::Operation;
use crate::geometry::Affine;

/// The factors of x and of y, and the constant term.
type Form = [f64; 3];

/// The map whose new x and y are `point`, if it is affine as written.
pub(crate) fn recognize(nodes: &[Node], point: [Operand; 2]) -> Option<Affine> {
    let mut forms = Vec::with_capacity(nodes.len());
    for &node in nodes {
        forms.push(form_of_node(node, &forms));
    }
    let [a, b, e] = form_of(point[0], &forms)?;
    let [c, d, f] = form_of(point[1], &forms)?;
    // Adding zero turns -0 into 0.
    let coefficients = [a, b, c, d, e, f].map(|coefficient| coefficient + 0.0);
    coefficients
        .iter()
        .all(|coefficient| coefficient.is_finite())
        .then_some(Affine::new(coefficients))
}

fn form_of(operand: Operand, forms: &[Option<Form>]) -> Option<Form> {
    match operand {
        Operand::Constant(bits) => Some([0.0, 0.0, f64::from_bits(bits)]),
        Operand::Node(index) => forms[index],
    }
}

fn form_of_node(node: Node, forms: &[Option<Form>]) -> Option<Form> {
    let (operation, [left, right, _]) = match node {
        Node::Input(Channel::X) => return Some([1.0, 0.0, 0.0]),
        Node::Input(Channel::Y) => return Some([0.0, 1.0, 0.0]),
        Node::Apply(operation, arguments) => (operation, arguments),
        _ => return None,
    };
    let (a, b) = (form_of(left, forms)?, form_of(right, forms)?);
    match (operation, right.as_constant()) {
        (Operation::Negate, _) => Some(a.map(|factor| -factor)),
        (Operation::Add, _) => Some(std::array::from_fn(|i| a[i] + b[i])),
        (Operation::Subtract, _) => Some(std::array::from_fn(|i| a[i] - b[i])),
        // The graph puts a constant factor second.
        (Operation::Multiply, Some(scale)) => Some(a.map(|factor| factor * scale)),
        (Operation::Divide, Some(divisor)) => Some(a.map(|factor| factor / divisor)),
        _ => None,
    }
}
