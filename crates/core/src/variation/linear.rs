//! Recognising the lists of variations that together are only an affine map.

use super::entry::{Variation, in_stage};
use super::stage::Stage;
use crate::geometry::Affine;

/// Whether the weighted sum of the `variations` is the point itself, for want of terms.
/// `has_formulas` says whether the map has a formula or a user's variation.
pub(crate) fn passes_point(variations: &[Variation], has_formulas: bool) -> bool {
    // A sum with no terms is the origin, as in flam3. The exceptions pass the point on: a plain
    // affine map, one with formulas and, as in Fractorium, one with a `pre_` form that flam3 does
    // not have. A user's variation that sets only the colour or the depth is no term.
    let no_terms = !in_stage(variations, Stage::Sum).any(Variation::sets_point);
    let beyond_flam3 = in_stage(variations, Stage::Pre).any(|pre| !pre.is_pre_blur());
    variations.is_empty() || (no_terms && (beyond_flam3 || has_formulas))
}

/// The multiple of the point that the linear terms put into the weighted sum.
fn gain_of_sum(variations: &[Variation], has_formulas: bool) -> f64 {
    let passed = f64::from(passes_point(variations, has_formulas));
    in_stage(variations, Stage::Sum)
        .filter_map(Variation::gain)
        .fold(passed, |sum, gain| sum + gain)
}

/// The factor by which the `variations` of a map without formulas together scale the plane, if that
/// is all that they do.
pub(crate) fn linear_gain(variations: &[Variation]) -> Option<f64> {
    variations.iter().try_fold(gain_of_sum(variations, false), |product, variation| {
        let gain = variation.gain()?;
        Some(if variation.stage() == Stage::Sum { product } else { product * gain })
    })
}

/// The `variations` of a map with formulas as one affine map, if each of them is affine.
pub(crate) fn combined_affine(variations: &[Variation]) -> Option<Affine> {
    let chain = |stage, first: Affine| {
        in_stage(variations, stage).try_fold(first, |so_far, variation| {
            let step = match variation.gain() {
                Some(gain) => Affine::scaling(gain, gain),
                None => plus_value(Affine::scaling(variation.kept(), variation.kept()), variation)?,
            };
            Some(step.after(&so_far))
        })
    };
    let gain = gain_of_sum(variations, true);
    let mut terms = in_stage(variations, Stage::Sum).filter(|term| term.gain().is_none());
    let sum = terms.try_fold(Affine::scaling(gain, gain), plus_value)?;
    chain(Stage::Post, sum.after(&chain(Stage::Pre, Affine::IDENTITY)?))
}

/// `sum` plus the weighted value of `variation`, if that is an affine formula.
fn plus_value(sum: Affine, variation: &Variation) -> Option<Affine> {
    let formula = variation.formula()?;
    let (sum, value) = (sum.coefficients(), formula.affine()?.coefficients());
    let factor = formula.factor(variation.weight());
    Some(Affine::new(std::array::from_fn(|i| sum[i] + factor * value[i])))
}
