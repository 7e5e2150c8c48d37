//! One nonlinear variation, run over arrays of points.
//!
//! A map may hold any mixture of variations, so it cannot be one compiled loop. Instead each
//! variation has a loop of its own, and a map calls those loops in turn through function pointers.
//! A call covers a whole group of walkers, so its cost is shared among them.
//!
//! The affine maps and linear terms around a variation cost a few multiply-adds, which is less than
//! another trip through memory. So they are done inside the same loop, and a map makes exactly one
//! pass over its points for each nonlinear variation.

use std::marker::PhantomData;

use rand_xoshiro::Xoshiro128Plus;

use super::formula::{Formula, Numbers, OptionalStream};
use super::pair::{Pair, xy};
use crate::geometry::Affine;
use crate::random::Streams;
use crate::simd::{Dispatch, Isa, Kernel, LANES, Real};

/// An affine map rounded to `f32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coefficients([f32; 6]);

impl Coefficients {
    pub fn new(affine: &Affine) -> Self {
        Self(affine.coefficients().map(|coefficient| coefficient as f32))
    }

    pub fn unless_identity(affine: &Affine) -> Option<Self> {
        (*affine != Affine::IDENTITY).then(|| Self::new(affine))
    }

    #[inline(always)]
    pub fn apply<V: Real>(self, Pair { x, y }: Pair<V>) -> Pair<V> {
        let [a, b, c, d, e, f] = self.0;
        xy(
            x.mul_add(x.splat(a), y.mul_add(x.splat(b), x.splat(e))),
            x.mul_add(x.splat(c), y.mul_add(x.splat(d), x.splat(f))),
        )
    }
}

/// A formula's compiled code, with its type erased.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    /// Whether it draws random numbers.
    pub is_random: bool,
    /// The formula for one point.
    one: fn(&Numbers, Pair<f32>, Option<&mut Xoshiro128Plus>) -> Pair<f32>,
    /// The loop of a whole [`Step`] over arrays of points.
    all: fn(Dispatch, &Step, &mut Arrays),
}

impl Code {
    pub(super) const fn of<F: Formula>() -> Self {
        Self {
            is_random: F::RANDOM,
            one: |numbers, point, stream| F::apply(numbers, point, &mut OptionalStream(stream)),
            all: |dispatch, step, arrays| {
                dispatch.run(RunStep::<F> { step, arrays, formula: PhantomData });
            },
        }
    }
}

/// One pass over the points. It computes `after(formula(q) + gain × q + sum)`, where `q` is
/// `before(point)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub code: Code,
    pub numbers: Numbers,
    /// Which of the transform's streams the formula draws from, if it is random.
    pub stream: usize,
    pub before: Option<Coefficients>,
    /// The sum of the weights of the map's linear terms, which its first term adds.
    pub gain: Option<f32>,
    /// Whether an earlier step has left a sum to add to.
    pub continues_sum: bool,
    /// Whether the result replaces the point. Otherwise it replaces the sum.
    pub ends_sum: bool,
    pub after: Option<Coefficients>,
}

impl Step {
    /// The step's result for one point.
    pub fn apply(
        &self,
        point: Pair<f32>,
        sum: Pair<f32>,
        streams: &mut [Xoshiro128Plus],
    ) -> Pair<f32> {
        let input = self.input(point);
        let value = (self.code.one)(&self.numbers, input, streams.get_mut(self.stream));
        self.output(input, value, self.continues_sum.then_some(sum))
    }

    /// Runs the step on every point of `arrays`.
    #[inline(always)]
    pub fn apply_all(&self, dispatch: Dispatch, arrays: &mut Arrays) {
        (self.code.all)(dispatch, self, arrays);
    }

    #[inline(always)]
    fn input<V: Real>(&self, point: Pair<V>) -> Pair<V> {
        match self.before {
            Some(before) => before.apply(point),
            None => point,
        }
    }

    #[inline(always)]
    fn output<V: Real>(&self, input: Pair<V>, mut value: Pair<V>, sum: Option<Pair<V>>) -> Pair<V> {
        if let Some(gain) = self.gain {
            let gain = input.x.splat(gain);
            value = xy(input.x.mul_add(gain, value.x), input.y.mul_add(gain, value.y));
        }
        if let Some(sum) = sum {
            value = value + sum;
        }
        match self.after {
            Some(after) => after.apply(value),
            None => value,
        }
    }
}

/// One coordinate of [`LANES`] points.
pub(crate) type Block = [f32; LANES];

/// What steps read and write. The first four are equally long.
pub(crate) struct Arrays<'a> {
    pub xs: &'a mut [Block],
    pub ys: &'a mut [Block],
    /// The weighted sums that are being built up.
    pub sum_xs: &'a mut [Block],
    pub sum_ys: &'a mut [Block],
    pub streams: &'a mut [Streams],
}

/// The kernel that runs `step`, whose formula is `F`, on every point.
struct RunStep<'a, 'b, F> {
    step: &'a Step,
    arrays: &'a mut Arrays<'b>,
    formula: PhantomData<F>,
}

impl<F: Formula> Kernel for RunStep<'_, '_, F> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        // The step is copied so that the compiler can see that no store changes it, and can keep
        // its numbers in registers.
        let step = *self.step;
        let Arrays { xs, ys, sum_xs, sum_ys, streams } = self.arrays;
        // Lanes are the outer loop, so that their generators stay in registers too.
        for vector in 0..LANES / I::WIDTH {
            let lane = vector * I::WIDTH;
            let mut noise =
                if F::RANDOM { Some(streams[step.stream].load(isa, lane)) } else { None };
            let sums = sum_xs.iter_mut().zip(sum_ys.iter_mut());
            for ((xs, ys), (sum_xs, sum_ys)) in xs.iter_mut().zip(ys.iter_mut()).zip(sums) {
                let input = step.input(load(isa, xs, ys, lane));
                let value = F::apply(&step.numbers, input, &mut OptionalStream(noise.as_mut()));
                let sum =
                    if step.continues_sum { Some(load(isa, sum_xs, sum_ys, lane)) } else { None };
                let (xs, ys) = if step.ends_sum { (xs, ys) } else { (sum_xs, sum_ys) };
                store(step.output(input, value, sum), xs, ys, lane);
            }
            if let Some(noise) = noise {
                streams[step.stream].store(lane, noise);
            }
        }
    }
}

/// One vector's worth of points, from `lane` on.
#[inline(always)]
pub(crate) fn load<I: Isa>(isa: I, xs: &Block, ys: &Block, lane: usize) -> Pair<I::Real> {
    xy(isa.load(&xs[lane..]), isa.load(&ys[lane..]))
}

#[inline(always)]
pub(crate) fn store<V: Real>(points: Pair<V>, xs: &mut Block, ys: &mut Block, lane: usize) {
    points.x.store(&mut xs[lane..]);
    points.y.store(&mut ys[lane..]);
}
