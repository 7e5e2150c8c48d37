//! A map compiled for the walkers.
//!
//! A flame's map is an affine, a weighted sum of variations and another affine. Much of that is
//! often linear, so the compiler here multiplies all the linear parts together in `f64`, and leaves
//! one [`Step`] for each variation that is really nonlinear. A map with none becomes a single
//! affine.

use rand_xoshiro::Xoshiro128Plus;

use crate::geometry::Affine;
use crate::random::Streams;
use crate::scene::Map;
use crate::simd::{Isa, LANES};
use crate::variation::{
    Arrays, Coefficients, Scratch, Stage, Step, Variation, gain_of_sum, in_stage, load, store, xy,
};

/// What a [`Map`] does to a point, in `f32`: its affine, its `pre_` variations in turn, the
/// weighted sum, its `post_` variations in turn, and its post affine.
///
/// A result may be infinite or a NaN; recovering from that is the walker's business.
#[derive(Clone, Debug)]
pub(crate) struct Transform(Form);

#[derive(Clone, Debug)]
enum Form {
    Affine(Coefficients),
    Steps(Box<[Step]>),
}

impl Transform {
    pub fn new(map: &Map) -> Self {
        if let Some(affine) = map.as_affine() {
            return Self(Form::Affine(Coefficients::new(&affine)));
        }
        let mut compiler = Compiler { map, pending: map.affine, steps: Vec::new() };
        compiler.chain(Stage::Pre);
        let terms = in_stage(&map.variations, Stage::Sum).filter(|term| term.gain().is_none());
        compiler.sum(&terms.collect::<Vec<_>>(), gain_of_sum(&map.variations));
        compiler.chain(Stage::Post);
        Self(Form::Steps(compiler.finish()))
    }

    /// How many independent random streams it needs: one for each random variation.
    pub fn streams(&self) -> usize {
        match &self.0 {
            Form::Affine(_) => 0,
            Form::Steps(steps) => random_steps(steps),
        }
    }

    /// The image of one point: the scalar twin of [`Self::apply_all`].
    pub fn apply(&self, [x, y]: [f32; 2], streams: &mut [Xoshiro128Plus]) -> [f32; 2] {
        let mut point = xy(x, y);
        match &self.0 {
            Form::Affine(affine) => point = affine.apply(point),
            Form::Steps(steps) => {
                let mut sum = xy(0.0, 0.0);
                for step in steps {
                    sum = step.apply(point, sum, streams);
                    if step.ends_sum {
                        point = sum;
                    }
                }
            }
        }
        [point.x, point.y]
    }

    /// Replaces every point with its image. The number of points is a multiple of [`LANES`]. Point
    /// `i` draws from lane `i % LANES` of the first [`Self::streams`] streams, in order of `i`.
    #[inline(always)]
    pub fn apply_all<I: Isa>(
        &self,
        isa: I,
        xs: &mut [f32],
        ys: &mut [f32],
        scratch: &mut Scratch,
        streams: &mut [Streams],
    ) {
        debug_assert!(xs.len() == ys.len() && xs.len().is_multiple_of(LANES));
        let (xs, ys) = (xs.as_chunks_mut().0, ys.as_chunks_mut().0);
        match self.0 {
            Form::Affine(affine) => isa.run(
                #[inline(always)]
                move || {
                    for (xs, ys) in xs.iter_mut().zip(ys) {
                        for vector in 0..LANES / I::WIDTH {
                            let lane = vector * I::WIDTH;
                            store(affine.apply(load(isa, xs, ys, lane)), xs, ys, lane);
                        }
                    }
                },
            ),
            Form::Steps(ref steps) => {
                let mut arrays = Arrays { sums: scratch.sums(xs.len()), xs, ys, streams };
                for step in steps {
                    step.apply_all(isa.dispatch(), &mut arrays);
                }
            }
        }
    }
}

fn random_steps(steps: &[Step]) -> usize {
    steps.iter().filter(|step| step.code.is_random).count()
}

/// Turns a nonlinear map into steps, folding all that is linear into their affines in `f64`.
struct Compiler<'a> {
    map: &'a Map,
    /// The linear work that has piled up since the last step. The next step does it first.
    pending: Affine,
    steps: Vec<Step>,
}

impl Compiler<'_> {
    /// Applies the variations of `stage` one after another.
    fn chain(&mut self, stage: Stage) {
        for variation in in_stage(&self.map.variations, stage) {
            match variation.gain() {
                Some(gain) => self.sum(&[], gain),
                None if variation.ignores_point() => self.sum(&[variation], 1.0),
                None => self.sum(&[variation], 0.0),
            }
        }
    }

    /// Replaces the point with the nonlinear `terms` plus `gain` times itself.
    fn sum(&mut self, terms: &[&Variation], gain: f64) {
        if terms.is_empty() {
            self.pending = Affine::scaling(gain, gain).after(&self.pending);
            return;
        }
        for (index, term) in terms.iter().enumerate() {
            self.steps.push(Step {
                stream: random_steps(&self.steps),
                before: Coefficients::unless_identity(&self.pending),
                gain: (index == 0 && gain != 0.0).then_some(gain as f32),
                continues_sum: index > 0,
                ends_sum: index + 1 == terms.len(),
                ..term.step(&self.map.affine)
            });
        }
        self.pending = Affine::IDENTITY;
    }

    fn finish(mut self) -> Box<[Step]> {
        let last = self.steps.last_mut().expect("a nonlinear map has a step");
        last.after = Coefficients::unless_identity(&self.map.post.after(&self.pending));
        self.steps.into()
    }
}
