//! Joining the formulas of one map into a single program.
//!
//! A map's own formula, its users' variations and the affine maps between them all go into one
//! graph. Terms that several of them have in common are then worked out once, and the walkers are
//! loaded and stored once.

use crate::formula::{Channel, Formula, Graph, Program, Term};
use crate::geometry::Affine;
use crate::variation::Variation;

/// A walker as the formulas so far have left it.
pub(super) struct ProgramBuilder<'g> {
    graph: &'g Graph,
    point: [Term<'g>; 2],
    depth: Term<'g>,
    color: Term<'g>,
}

impl<'g> ProgramBuilder<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let input = |channel| Term::input(graph, channel);
        let point = [input(Channel::X), input(Channel::Y)];
        Self { graph, point, depth: input(Channel::Depth), color: input(Channel::Color) }
    }

    pub fn apply_affine(&mut self, affine: &Affine) {
        let ([x, y], Affine { a, b, c, d, e, f }) = (self.point, *affine);
        self.point = [x * a + (y * b + e), x * c + (y * d + f)];
    }

    /// Applies a map's own formula.
    pub fn apply_formula(&mut self, formula: &Formula) {
        let outputs = formula.apply(self.point, self.depth, self.color, 1.0);
        self.point = outputs.point.unwrap_or(self.point);
        self.depth = outputs.depth.unwrap_or(self.depth);
        self.color = outputs.color.unwrap_or(self.color);
    }

    /// Negates the point, or leaves it, with even odds.
    pub fn choose_sign(&mut self) {
        let sign = Term::random_sign(self.graph);
        self.point = self.point.map(|coordinate| coordinate * sign);
    }

    /// Replaces the point with `gain` times itself, plus the formulas among `terms`, plus the sum
    /// that built-in variations have left if `continues_sum`.
    ///
    /// The depth becomes the weighted sum of the depths that the terms give, if any gives one. The
    /// colour is that of the last term that gives one.
    pub fn apply_sum(&mut self, terms: &[&Variation], gain: f64, continues_sum: bool) {
        let mut sum = self.point.map(|coordinate| coordinate * gain);
        if continues_sum {
            sum = added(sum, [Channel::SumX, Channel::SumY].map(|it| Term::input(self.graph, it)));
        }
        let (mut depths, mut color) = (Vec::new(), self.color);
        for term in terms {
            let Some(formula) = term.formula() else { continue };
            let outputs = formula.apply(self.point, self.depth, self.color, term.weight());
            let factor = formula.factor(term.weight());
            if let Some(value) = outputs.point {
                sum = added(sum, value.map(|coordinate| coordinate * factor));
            }
            depths.extend(outputs.depth.map(|depth| depth * factor));
            color = outputs.color.unwrap_or(color);
        }
        self.point = sum;
        self.depth = depths.into_iter().reduce(|a, b| a + b).unwrap_or(self.depth);
        self.color = color;
    }

    pub fn finish(self) -> Program {
        let outputs = [
            (Channel::X, self.point[0].operand),
            (Channel::Y, self.point[1].operand),
            (Channel::Depth, self.depth.operand),
            (Channel::Color, self.color.operand),
        ];
        Program::new(&self.graph.nodes(), &outputs)
    }
}

fn added<'g>(a: [Term<'g>; 2], b: [Term<'g>; 2]) -> [Term<'g>; 2] {
    [a[0] + b[0], a[1] + b[1]]
}
