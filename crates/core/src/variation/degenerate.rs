//! Finding the parameters that make a variation's formula meaningless.
//!
//! A power, a size or a count of 0 often ends up as a divisor. The formula then gives infinities or
//! NaNs, and what is drawn is an accident of how a renderer recovers from them. No variation lists
//! its bad values. Each compiled one is tried on a few points instead, so a new one is covered as
//! it is written. The library's entries keep their parameters within ranges.

use super::Variation;
use super::pair::{Pair, xy};
use super::step::Step;
use crate::geometry::Affine;
use crate::random::{Noise, Seeder};

/// The number of points that a formula is tried on.
const PROBES: usize = 32;

/// A value at which no formula does anything special.
const ORDINARY: f64 = 1.37;

impl Variation {
    /// The names and values of the parameters that make the formula degenerate, in a map whose
    /// first affine is `affine`.
    pub(crate) fn degenerate_parameters(&self, affine: &Affine) -> Vec<(&'static str, f64)> {
        let is_degenerate = |variation: &Self| variation.step(affine).is_some_and(is_degenerate);
        if self.gain().is_some() || !is_degenerate(self) {
            return Vec::new();
        }
        let with = |variation: &Self, name, value| {
            variation.clone().with(name, value).expect("the parameter is the variation's own")
        };
        // Every parameter is made ordinary, and then each gets its own value back in turn. Those
        // that break the formula again are at fault, and stay ordinary for the rest of the search.
        let parameters: Vec<_> = self.parameters().collect();
        let mut sound = self.clone();
        for &(name, _) in &parameters {
            sound = with(&sound, name, ORDINARY);
        }
        let mut faults = Vec::new();
        if is_degenerate(&sound) {
            return faults;
        }
        for (name, value) in parameters {
            let trial = with(&sound, name, value);
            if is_degenerate(&trial) {
                faults.push((name, value));
            } else {
                sound = trial;
            }
        }
        faults
    }
}

/// Whether most of the images are not finite, or a constant that is not finite decides them.
fn is_degenerate(step: Step) -> bool {
    let found = images(&step);
    let failures = found.iter().filter(|image| !image.x.is_finite() || !image.y.is_finite());
    if failures.count() > PROBES / 2 {
        return true;
    }
    if step.numbers.iter().all(|number| number.is_finite()) {
        return false;
    }
    // Such a constant does no harm in a branch that is never taken, as in `bwraps` with no size.
    let numbers =
        step.numbers.map(|number| if number.is_finite() { number } else { ORDINARY as f32 });
    let others = images(&Step { numbers, ..step });
    found.iter().zip(others).any(|(image, other)| image.x != other.x || image.y != other.y)
}

/// The images of a fixed scatter of points within 2 of the axes.
fn images(step: &Step) -> [Pair<f32>; PROBES] {
    let mut seeder = Seeder::new(0, [0, 0]);
    let (mut scatter, mut streams) = (seeder.stream(), [seeder.stream()]);
    let mut coordinate = || Noise::<f32>::uniform(&mut scatter) * 4.0 - 2.0;
    std::array::from_fn(|_| step.apply(xy(coordinate(), coordinate()), xy(0.0, 0.0), &mut streams))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn faults(name: &str, parameters: &[(&str, f64)]) -> Vec<&'static str> {
        let mut variation = Variation::new(name, 1.0).unwrap();
        for &(parameter, value) in parameters {
            variation = variation.with(parameter, value).unwrap();
        }
        variation.degenerate_parameters(&Affine::IDENTITY).iter().map(|fault| fault.0).collect()
    }

    #[test]
    fn a_zero_is_at_fault_exactly_where_the_formula_divides_by_it() {
        let mut found = Vec::new();
        for name in Variation::catalog().filter(|info| info.is_compiled).map(|info| info.name) {
            let names: Vec<_> = Variation::new(name, 1.0).unwrap().parameters().collect();
            let ordinary: Vec<_> = names.iter().map(|&(parameter, _)| (parameter, 0.8)).collect();
            assert_eq!(faults(name, &ordinary), [""; 0], "{name}");
            for (zero, _) in names {
                let faults = faults(name, &[&ordinary[..], &[(zero, 0.0)]].concat());
                found.extend(faults.iter().map(|fault| format!("{name}_{fault}")));
            }
        }
        found.sort();
        let divisors = "cell_size cpow_power julian_power juliascope_power modulus_x modulus_y \
                        ngon_sides pie_slices super_shape_n1 wedge_julia_power";
        assert_eq!(found.join(" "), divisors);
    }

    #[test]
    fn faults_are_found_in_combination_in_every_form_and_in_overflow() {
        assert_eq!(faults("modulus", &[]), ["x", "y"]);
        assert_eq!(faults("perspective", &[]), ["dist"]);
        assert_eq!(faults("post_julian", &[("power", 0.0)]), ["power"]);
        assert_eq!(faults("julian", &[("power", 1e-60)]), ["power"]);
        assert_eq!(faults("curl", &[("c2", 1e50)]), ["c2"]);
    }
}
