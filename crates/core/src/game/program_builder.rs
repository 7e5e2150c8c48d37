//! Joining the formulas of one map into a single program.
//!
//! A map's own formula, the formulas of its variations and the affine maps between them all go into
//! one graph. Terms that several of them have in common are then worked out once, and the walkers
//! are loaded and stored once.

use super::hiding;
use crate::formula::{Channel, Formula, Graph, Inputs, Program, Term};
use crate::geometry::{Affine, Affine3};
use crate::variation::{Stage, Variation};

/// The channels in which a weighted sum waits for the next pass.
const SUM: [Channel; 3] = [Channel::SumX, Channel::SumY, Channel::SumDepth];

const BEFORE: [Channel; 3] = [Channel::BeforeX, Channel::BeforeY, Channel::BeforeDepth];

/// A walker as the formulas so far have left it.
pub(super) struct ProgramBuilder<'g> {
    graph: &'g Graph,
    walker: Inputs<'g>,
    /// The x, y and depth of a weighted sum that has not been ended.
    sum: Option<[Term<'g>; 3]>,
    /// The colour before any formula set it.
    blended_color: Term<'g>,
    /// Whether the walker is hidden, in a map that decides that.
    hidden: Option<Term<'g>>,
}

impl<'g> ProgramBuilder<'g> {
    /// Starts a program for a map whose first affine is `affine`, and that `hides` walkers or not.
    pub fn new(graph: &'g Graph, affine: Affine, hides: bool) -> Self {
        let blended_color = Term::input(graph, Channel::BlendedColor);
        let mut walker = Inputs::new(graph, affine);
        let parts = hides.then(|| hiding::parted(walker.color));
        walker.color = parts.map_or(walker.color, |(color, _)| color);
        Self { graph, walker, sum: None, blended_color, hidden: parts.map(|(_, hidden)| hidden) }
    }

    pub fn apply_affine(&mut self, affine: &Affine) {
        let ([x, y], Affine { a, b, c, d, e, f }) = (self.walker.point, *affine);
        self.walker.point = [x * a + (y * b + e), x * c + (y * d + f)];
    }

    pub fn apply_affine3(&mut self, affine: &Affine3) {
        let Inputs { point: [x, y], depth, .. } = self.walker;
        let [x, y, depth] =
            affine.rows.map(|[a, b, c, shift]| x * a + (y * b + (depth * c + shift)));
        (self.walker.point, self.walker.depth) = ([x, y], depth);
    }

    pub fn scale_depth(&mut self, factor: f64) {
        self.walker.depth = self.walker.depth * factor;
    }

    /// Applies a map's own formula.
    pub fn apply_formula(&mut self, formula: &Formula) {
        let (outputs, walker) = (formula.apply(&self.walker), &mut self.walker);
        walker.point = outputs.point.unwrap_or(walker.point);
        walker.depth = outputs.depth.unwrap_or(walker.depth);
        walker.color = outputs.color.unwrap_or(walker.color);
    }

    /// Negates the point, or leaves it, with even odds.
    pub fn choose_sign(&mut self) {
        let sign = Term::random_sign(self.graph);
        self.walker.point = self.walker.point.map(|coordinate| coordinate * sign);
    }

    /// Notes the point, for the `post_` forms in this program or a later one.
    pub fn save_point(&mut self) {
        self.walker.before = self.walker.place();
    }

    /// Notes the colour, for [`Self::mix_color`] in this program or a later one.
    pub fn save_color(&mut self) {
        self.blended_color = self.walker.color;
    }

    /// Keeps only this `share` of the change in colour since [`Self::save_color`].
    pub fn mix_color(&mut self, share: f64) {
        self.walker.color = self.blended_color + (self.walker.color - self.blended_color) * share;
        self.blended_color = Term::input(self.graph, Channel::BlendedColor);
    }

    /// Takes up the sum that earlier passes have left, which has a depth only if `has_depth`.
    pub fn resume_sum(&mut self, has_depth: bool) {
        let [x, y, depth] = SUM.map(|channel| Term::input(self.graph, channel));
        self.sum = Some([x, y, if has_depth { depth } else { depth.like(0.0) }]);
    }

    /// Adds multiples of the point and of the depth to the sum, and then the formulas among `terms`.
    /// The colour becomes that of the last term that gives one.
    pub fn add_terms(&mut self, gain: f64, depth_gain: f64, terms: &[&Variation]) {
        let Inputs { point: [x, y], depth, color, .. } = self.walker;
        let linear = [x * gain, y * gain, depth * depth_gain];
        let mut sum = self.sum.map_or(linear, |sum| std::array::from_fn(|i| sum[i] + linear[i]));
        for term in terms {
            let Some(formula) = term.formula() else { continue };
            let (stage, is_own) = (term.stage(), term.user_definition().is_some());
            let outputs = formula.apply(&Inputs {
                // A user's formula sees the walker as it was before the sum.
                color: if is_own { color } else { self.walker.color },
                sum: if stage == Stage::Sum || term.adds() { sum } else { self.walker.sum },
                weight: term.weight(),
                is_pre: stage == Stage::Pre,
                is_post: stage == Stage::Post,
                ..self.walker
            });
            let values =
                [outputs.point.map(|it| it[0]), outputs.point.map(|it| it[1]), outputs.depth];
            for (total, value) in sum.iter_mut().zip(values) {
                let Some(value) = value.map(|it| it * formula.factor(term.weight())) else {
                    continue;
                };
                *total =
                    if formula.reads_sum() { total.plus_undoing(value) } else { *total + value };
            }
            self.walker.color = outputs.color.unwrap_or(self.walker.color);
            self.hidden = outputs.hidden.or(self.hidden);
        }
        self.sum = Some(sum);
    }

    /// Replaces the point with the sum, and the depth too if `sets_depth`.
    pub fn end_sum(&mut self, sets_depth: bool) {
        let Some([x, y, depth]) = self.sum.take() else { return };
        self.walker.point = [x, y];
        if sets_depth {
            self.walker.depth = depth;
        }
    }

    pub fn finish(self) -> Program {
        let Inputs { point: [x, y], depth, color, .. } = self.walker;
        let walker = [
            (Channel::X, x),
            (Channel::Y, y),
            (Channel::Depth, depth),
            (Channel::Color, self.hidden.map_or(color, |hidden| hiding::joined(color, hidden))),
            (Channel::BlendedColor, self.blended_color),
        ];
        let sum = SUM.into_iter().zip(self.sum.into_iter().flatten());
        let outputs: Vec<_> = walker
            .into_iter()
            .chain(sum)
            .chain(BEFORE.into_iter().zip(self.walker.before))
            .map(|(to, it)| (to, it.operand))
            .collect();
        Program::new(&self.graph.nodes(), &outputs)
    }
}
