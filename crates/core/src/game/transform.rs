//! A map compiled for the walkers: a single affine, or a list of [passes](super::passes).

use rand_xoshiro::Xoshiro128Plus;

use super::passes::{Pass, compile};
use crate::formula::{Channel, Precision, Program, Registers};
use crate::random::Streams;
use crate::scene::{Map, System};
use crate::simd::{Aligned, Dispatch, Isa, LANES};
use crate::variation::{Arrays, Coefficients, load, store, xy};

/// What a [`Map`] does to a walker: its affine, its formula, its `pre_` variations in turn, the
/// weighted sum, its `post_` variations in turn, and its post affine.
///
/// A result may be infinite or a NaN; recovering from that is the walker's business.
#[derive(Clone, Debug)]
pub(crate) struct Transform(Form);

#[derive(Clone, Debug)]
enum Form {
    Affine(Coefficients),
    Passes(Box<[Pass]>),
}

/// Some walkers, whose number is a multiple of [`LANES`]. Their depths and colours may be left
/// empty unless a transform [uses them](Transform::uses_depth_or_color).
#[derive(Default)]
pub(crate) struct Walkers<'a> {
    pub xs: &'a mut [f32],
    pub ys: &'a mut [f32],
    pub depths: &'a mut [f32],
    pub colors: &'a mut [f32],
}

/// A thread's working space for [`Transform::apply_all`].
#[derive(Default)]
pub(crate) struct Scratch {
    /// What passes hand on to each other: one array for each channel from [`Channel::SumX`] on.
    sums: Aligned<f32>,
    registers: Registers,
}

impl Transform {
    pub fn new(map: &Map) -> Self {
        Self::with_depth(map, true)
    }

    fn with_depth(map: &Map, tracks_depth: bool) -> Self {
        match map.as_affine() {
            Some(affine) => Self(Form::Affine(Coefficients::new(&affine))),
            None => Self(Form::Passes(compile(map, false, tracks_depth))),
        }
    }

    /// The transform of the map at `index`, as its system plays it.
    ///
    /// A lone map that is a complex square root takes either root at random. Its principal root
    /// alone would only lead to a fixed point, and the two together draw the Julia set that is meant.
    pub fn of_map(system: &System, index: usize) -> Self {
        let map = &system.maps()[index];
        let is_root = map.formula.as_ref().is_some_and(|formula| formula.is_square_root());
        if is_root && map.variations.is_empty() && system.lone_map() == Some(index) {
            return Self(Form::Passes(compile(map, true, true)));
        }
        Self::with_depth(map, map.depth_rule_in_force().is_none() || !system.ignores_depth())
    }

    /// How many independent random streams it needs: one for each random variation, and one for
    /// each random number in a formula.
    pub fn streams(&self) -> usize {
        self.passes().iter().map(Pass::streams).sum()
    }

    /// Whether it reads or sets a walker's depth or colour.
    pub fn uses_depth_or_color(&self) -> bool {
        self.programs()
            .any(|program| program.touches(Channel::Depth) || program.touches(Channel::Color))
    }

    /// Whether it is all formulas, so that [`Self::apply`] keeps the precision of `f64`.
    pub fn is_all_formulas(&self) -> bool {
        matches!(self.passes(), [Pass::Formulas { .. }])
    }

    /// The memory that its formulas add to a [`Scratch`].
    pub fn register_bytes(&self) -> usize {
        self.programs().map(Program::register_bytes).max().unwrap_or(0)
    }

    /// The new x, y, depth and colour of one walker. In `f32` this is the scalar twin of
    /// [`Self::apply_all`]. In `f64` only formulas gain from the precision.
    pub fn apply<T: Precision>(&self, walker: [T; 4], streams: &mut [Xoshiro128Plus]) -> [T; 4] {
        let [mut x, mut y, mut depth, mut color] = walker;
        let rounded = |x: T, y: T| xy(x.to_f32(), y.to_f32());
        let widened = |value: f32| T::rounded(value.into());
        if let Form::Affine(affine) = &self.0 {
            let image = affine.apply(rounded(x, y));
            [x, y] = [image.x, image.y].map(widened);
        }
        let (mut sum, mut channels) = (xy(0.0, 0.0), [T::default(); Channel::COUNT]);
        for pass in self.passes() {
            match pass {
                Pass::BuiltIn(step) => {
                    sum = step.apply(rounded(x, y), sum, streams);
                    if step.ends_sum {
                        [x, y] = [sum.x, sum.y].map(widened);
                    }
                }
                Pass::Formulas { program, first_stream } => {
                    let known = [x, y, depth, color, widened(sum.x), widened(sum.y)];
                    channels[..known.len()].copy_from_slice(&known);
                    program.run(&mut channels, &mut streams[*first_stream..]);
                    [x, y, depth, color] = std::array::from_fn(|channel| channels[channel]);
                    sum = rounded(channels[4], channels[5]);
                }
            }
        }
        [x, y, depth, color]
    }

    /// Moves every walker. Walker `i` draws from lane `i % LANES` of the first [`Self::streams`]
    /// streams, in order of `i`.
    #[inline(always)]
    pub fn apply_all<I: Isa>(
        &self,
        isa: I,
        walkers: Walkers,
        scratch: &mut Scratch,
        streams: &mut [Streams],
    ) {
        debug_assert!(walkers.xs.len() == walkers.ys.len());
        debug_assert!(walkers.xs.len().is_multiple_of(LANES));
        match self.0 {
            Form::Affine(affine) => isa.run(
                #[inline(always)]
                move || {
                    let (xs, ys) = (walkers.xs.as_chunks_mut().0, walkers.ys.as_chunks_mut().0);
                    for (xs, ys) in xs.iter_mut().zip(ys) {
                        for vector in 0..LANES / I::WIDTH {
                            let lane = vector * I::WIDTH;
                            store(affine.apply(load(isa, xs, ys, lane)), xs, ys, lane);
                        }
                    }
                },
            ),
            Form::Passes(ref passes) => run(passes, isa.dispatch(), walkers, scratch, streams),
        }
    }

    fn passes(&self) -> &[Pass] {
        match &self.0 {
            Form::Affine(_) => &[],
            Form::Passes(passes) => passes,
        }
    }

    fn programs(&self) -> impl Iterator<Item = &Program> {
        self.passes().iter().filter_map(|pass| match pass {
            Pass::BuiltIn(_) => None,
            Pass::Formulas { program, .. } => Some(program),
        })
    }
}

#[inline(always)]
fn run(
    passes: &[Pass],
    dispatch: Dispatch,
    Walkers { xs, ys, depths, colors }: Walkers,
    Scratch { sums, registers }: &mut Scratch,
    streams: &mut [Streams],
) {
    const ARRAYS: usize = Channel::COUNT - Channel::SumX as usize;
    let length = xs.len();
    if sums.len() < ARRAYS * length {
        sums.resize(ARRAYS * length);
    }
    let mut rest = &mut sums[..];
    let mut arrays: [_; ARRAYS] =
        std::array::from_fn(|_| rest.split_off_mut(..length).unwrap_or_default().as_chunks_mut().0);
    let [xs, ys, depths, colors] = [xs, ys, depths, colors].map(|values| values.as_chunks_mut().0);
    for pass in passes {
        let [sum_xs, sum_ys, sum_depths, blended, before_xs, before_ys, before_depths] =
            &mut arrays;
        match pass {
            Pass::BuiltIn(step) => {
                step.apply_all(dispatch, &mut Arrays { xs, ys, sum_xs, sum_ys, streams });
            }
            Pass::Formulas { program, first_stream } => {
                let channels = [
                    &mut *xs,
                    ys,
                    depths,
                    colors,
                    sum_xs,
                    sum_ys,
                    sum_depths,
                    blended,
                    before_xs,
                    before_ys,
                    before_depths,
                ];
                program.run_all(dispatch, channels, registers, &mut streams[*first_stream..]);
            }
        }
    }
}
