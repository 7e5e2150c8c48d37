//! Turning a nonlinear map into passes over its walkers.
//!
//! A flame's map is an affine, a weighted sum of variations and another affine. Much of that is
//! often linear, so the compiler here multiplies all the linear parts together in `f64`. It leaves
//! one pass for each built-in variation that is really nonlinear, and one for each run of formulas.

use super::program_builder::ProgramBuilder;
use crate::formula::{Graph, Program};
use crate::geometry::Affine;
use crate::scene::Map;
use crate::variation::{Coefficients, Stage, Step, Variation, gain_of_sum, in_stage};

/// One trip through the arrays of walkers.
#[derive(Clone, Debug)]
pub(super) enum Pass {
    BuiltIn(Step),
    /// Its random numbers come from the transform's streams, from `first_stream` on.
    Formulas {
        program: Program,
        first_stream: usize,
    },
}

impl Pass {
    /// How many random streams it draws from.
    pub fn streams(&self) -> usize {
        match self {
            Self::BuiltIn(step) => step.code.is_random.into(),
            Self::Formulas { program, .. } => program.streams(),
        }
    }
}

/// The passes of `map`, which is not affine. With `either_sign`, the value of its formula is negated
/// half the time.
pub(super) fn compile(map: &Map, either_sign: bool) -> Box<[Pass]> {
    let graph = &Graph::default();
    let mut compiler = Compiler { map, graph, pending: map.affine, open: None, passes: Vec::new() };
    if let Some(formula) = &map.formula {
        match formula.affine() {
            Some(affine) => compiler.pending = affine.after(&compiler.pending),
            None => compiler.formulas().apply_formula(formula),
        }
    }
    if either_sign {
        compiler.formulas().choose_sign();
    }
    compiler.chain(Stage::Pre);
    let terms = in_stage(&map.variations, Stage::Sum).filter(|term| term.gain().is_none());
    compiler.sum(&terms.collect::<Vec<_>>(), gain_of_sum(&map.variations, map.uses_formulas()));
    compiler.chain(Stage::Post);
    compiler.finish()
}

struct Compiler<'a> {
    map: &'a Map,
    graph: &'a Graph,
    /// The linear work that has piled up since the last pass. The next pass does it first.
    pending: Affine,
    /// The formulas since the last pass, which come before `pending`.
    open: Option<ProgramBuilder<'a>>,
    passes: Vec<Pass>,
}

impl<'a> Compiler<'a> {
    /// Applies the variations of `stage` one after another.
    fn chain(&mut self, stage: Stage) {
        for variation in in_stage(&self.map.variations, stage) {
            match variation.gain() {
                Some(gain) => self.sum(&[], gain),
                None => self.sum(&[variation], variation.kept()),
            }
        }
    }

    /// Replaces the point with the nonlinear `terms` plus `gain` times itself.
    fn sum(&mut self, terms: &[&Variation], gain: f64) {
        if terms.is_empty() {
            self.pending = Affine::scaling(gain, gain).after(&self.pending);
            return;
        }
        let steps: Vec<Step> =
            terms.iter().filter_map(|term| term.step(&self.map.affine)).collect();
        for (index, &step) in steps.iter().enumerate() {
            self.close_formulas();
            self.passes.push(Pass::BuiltIn(Step {
                stream: self.streams(),
                before: Coefficients::unless_identity(&self.pending),
                gain: (index == 0 && gain != 0.0).then_some(gain as f32),
                continues_sum: index > 0,
                ends_sum: index + 1 == terms.len(),
                ..step
            }));
        }
        // The formulas come last, and add to what the built-in terms have left.
        if steps.len() < terms.len() {
            let gain = if steps.is_empty() { gain } else { 0.0 };
            self.formulas().apply_sum(terms, gain, !steps.is_empty());
        }
        self.pending = Affine::IDENTITY;
    }

    /// The open run of formulas, with the pending work done.
    fn formulas(&mut self) -> &mut ProgramBuilder<'a> {
        let builder = self.open.get_or_insert_with(|| ProgramBuilder::new(self.graph));
        builder.apply_affine(&std::mem::replace(&mut self.pending, Affine::IDENTITY));
        builder
    }

    fn close_formulas(&mut self) {
        if let Some(builder) = self.open.take() {
            let first_stream = self.streams();
            self.passes.push(Pass::Formulas { program: builder.finish(), first_stream });
        }
    }

    fn streams(&self) -> usize {
        self.passes.iter().map(Pass::streams).sum()
    }

    fn finish(mut self) -> Box<[Pass]> {
        self.pending = self.map.post.after(&self.pending);
        match (&self.open, self.passes.last_mut()) {
            (None, Some(Pass::BuiltIn(last))) => {
                last.after = Coefficients::unless_identity(&self.pending);
            }
            _ => {
                self.formulas();
                self.close_formulas();
            }
        }
        self.passes.into()
    }
}
