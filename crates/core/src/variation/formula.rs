//! A variation's formula as the compiler sees it: one function, generic over the type of vector.

use super::pair::Pair;
use crate::random::Noise;
use crate::simd::Real;

/// A formula's weight, parameters and constants, in that order, padded with zeros.
pub(crate) type Numbers = [f32; 14];

/// The part of a variation that is compiled for each back end.
pub(super) trait Formula {
    /// Whether it draws random numbers, and so needs a stream of its own.
    const RANDOM: bool;

    /// The variation's weighted value at `point`.
    fn apply<V: Real>(numbers: &Numbers, point: Pair<V>, noise: &mut impl Noise<V>) -> Pair<V>;
}

/// The random stream of a formula, which only a random one has. The notation gives the others no
/// name for it, so they cannot draw from it.
pub(super) struct OptionalStream<'a, N>(pub Option<&'a mut N>);

impl<V: Real, N: Noise<V>> Noise<V> for OptionalStream<'_, N> {
    #[inline(always)]
    fn word(&mut self) -> V::Word {
        self.0.as_mut().expect("a random variation has a stream").word()
    }
}
