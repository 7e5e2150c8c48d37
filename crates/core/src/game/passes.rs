//! Turning a nonlinear map into passes over its walkers.
//!
//! A flame's map is an affine, a weighted sum of variations and another affine. Much of that is
//! often linear, so the compiler here multiplies all the linear parts together in `f64`. It leaves
//! one pass for each built-in variation that is really nonlinear, and one for each run of formulas.

use std::mem::take;

use super::program_builder::ProgramBuilder;
use crate::formula::{Formula, Graph, Program};
use crate::geometry::{Affine, DepthTerms};
use crate::scene::Map;
use crate::variation::{Coefficients, DepthRule, Stage, Step, Variation, in_stage, passes_point};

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
/// half the time. Without `tracks_depth`, its variations do not work out a depth.
pub(super) fn compile(map: &Map, either_sign: bool, tracks_depth: bool) -> Box<[Pass]> {
    let graph = &Graph::default();
    let rule = map.depth_rule_in_force().filter(|_| tracks_depth);
    let mut compiler = Compiler {
        map,
        rule,
        tracks_depth,
        graph,
        pending: map.affine,
        open: None,
        passes: Vec::new(),
    };
    if map.depth_terms != DepthTerms::NONE {
        compiler.pending = Affine::IDENTITY;
        compiler.formulas().apply_affine3(&map.affine3());
    }
    let mixes_color = map.direct_color_mix != 1.0 && map.formulas().any(Formula::sets_color);
    if mixes_color {
        compiler.formulas().save_color();
    }
    if let Some(formula) = &map.formula {
        match formula.affine() {
            Some(affine) => compiler.pending = affine.after(&compiler.pending),
            None => compiler.formulas().apply_formula(formula),
        }
    }
    if either_sign {
        compiler.formulas().choose_sign();
    }
    let mut variations = map.variations.clone();
    if let Some(rule) = rule {
        variations = variations.iter().map(|variation| variation.in_space(rule)).collect();
        // Wherever it is listed, `flatten` acts on the whole of its stage.
        variations.sort_by_key(|variation| variation.name().ends_with("flatten"));
    }
    compiler.chain(&variations, Stage::Pre);
    if in_stage(&variations, Stage::Post).filter_map(Variation::formula).any(Formula::reads_before)
    {
        compiler.formulas().save_point();
    }
    let passed = f64::from(passes_point(&variations, map.uses_formulas()));
    compiler.sum(&in_stage(&variations, Stage::Sum).collect::<Vec<_>>(), passed, passed);
    compiler.chain(&variations, Stage::Post);
    if mixes_color {
        compiler.formulas().mix_color(map.direct_color_mix);
    }
    compiler.finish()
}

struct Compiler<'a> {
    map: &'a Map,
    rule: Option<DepthRule>,
    tracks_depth: bool,
    graph: &'a Graph,
    /// The linear work that has piled up since the last pass. The next pass does it first.
    pending: Affine,
    /// The formulas since the last pass, which come before `pending`.
    open: Option<ProgramBuilder<'a>>,
    passes: Vec<Pass>,
}

impl<'a> Compiler<'a> {
    /// Applies the `variations` of `stage` one after another.
    fn chain(&mut self, variations: &[Variation], stage: Stage) {
        for variation in in_stage(variations, stage) {
            let kept = match variation.formula() {
                _ if variation.gain().is_some() => 0.0,
                Some(formula) if !formula.sets_point() => 1.0,
                _ => variation.kept(),
            };
            self.sum(&[variation], kept, 0.0);
        }
    }

    /// Replaces the point with the `terms` plus `kept` times itself, and likewise the depth.
    ///
    /// Compiled terms go first and formulas after them, which takes the fewest passes. But a formula
    /// that reads the sum must see just the terms that are listed before it, so it ends a run.
    fn sum(&mut self, terms: &[&Variation], mut kept: f64, mut depth_kept: f64) {
        let reads_sum = |term: &&Variation| term.formula().is_some_and(Formula::reads_sum);
        let mut runs: Vec<_> = terms.split_inclusive(reads_sum).collect();
        runs.resize(runs.len().max(1), &[]);
        let formulas =
            || terms.iter().filter(|term| term.gain().is_none()).filter_map(|it| it.formula());
        let has_formulas = formulas().next().is_some() || runs.len() > 1;

        for (index, run) in runs.iter().enumerate() {
            let gain =
                run.iter().filter_map(|term| term.gain()).fold(take(&mut kept), |a, b| a + b);
            let depth_gain = self.rule.map(|rule| {
                run.iter().fold(take(&mut depth_kept), |sum, term| sum + term.depth_gain(rule))
            });
            let run: Vec<_> = run.iter().copied().filter(|term| term.gain().is_none()).collect();
            let has_steps = self.steps(&run, gain, index > 0, !has_formulas);
            if !has_formulas {
                let linear = Affine::scaling(gain, gain).after(&self.pending);
                self.pending = if has_steps { Affine::IDENTITY } else { linear };
                if let Some(factor) = depth_gain.filter(|&factor| factor != 1.0) {
                    self.formulas().scale_depth(factor);
                }
                return;
            }
            let builder = self.formulas();
            if has_steps {
                builder.resume_sum(index > 0);
            }
            builder.add_terms(if has_steps { 0.0 } else { gain }, depth_gain.unwrap_or(0.0), &run);
        }
        let sets_depth =
            self.rule.is_some() || self.tracks_depth && formulas().any(Formula::sets_depth);
        self.formulas().end_sum(sets_depth);
    }

    /// Adds a pass for each of the `terms` that is compiled, and says whether there is one. The first
    /// adds `gain` times the point.
    fn steps(
        &mut self,
        terms: &[&Variation],
        gain: f64,
        continues_sum: bool,
        ends_sum: bool,
    ) -> bool {
        let steps: Vec<Step> =
            terms.iter().filter_map(|term| term.step(&self.map.affine)).collect();
        for (index, &step) in steps.iter().enumerate() {
            self.close_formulas();
            self.passes.push(Pass::BuiltIn(Step {
                stream: self.streams(),
                before: Coefficients::unless_identity(&self.pending),
                gain: (index == 0 && gain != 0.0).then_some(gain as f32),
                continues_sum: continues_sum || index > 0,
                ends_sum: ends_sum && index + 1 == steps.len(),
                ..step
            }));
        }
        !steps.is_empty()
    }

    /// The open run of formulas, with the pending work done.
    fn formulas(&mut self) -> &mut ProgramBuilder<'a> {
        let builder = self.open.get_or_insert_with(|| {
            ProgramBuilder::new(self.graph, self.map.affine, self.map.hides())
        });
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
        let map = self.map;
        if map.post_depth_terms == DepthTerms::NONE {
            self.pending = map.post.after(&self.pending);
        } else {
            self.formulas().apply_affine3(&map.post3());
        }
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
