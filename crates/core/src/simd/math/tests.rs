//! Accuracy against `libm` in `f64`, and agreement between back ends.

use super::*;
use crate::simd::{Dispatch, Isa, Kernel};

fn between(least: f32, most: f32) -> impl Iterator<Item = f32> {
    (0..=100_000).map(move |step| least + (most - least) * (step as f32 / 1e5))
}

/// Numbers of both signs from every binade, with subnormals and NaNs among them.
fn every_magnitude() -> impl Iterator<Item = f32> {
    (0..=u32::MAX).step_by(40_009).map(f32::from_bits)
}

#[track_caller]
fn assert_accurate(
    ours: impl Fn(f32) -> f32,
    exact: impl Fn(f64) -> f64,
    arguments: impl Iterator<Item = f32>,
    relative_error: f64,
) {
    for x in arguments {
        let (ours, exact) = (f64::from(ours(x)), exact(x.into()));
        assert!(
            (ours - exact).abs() <= relative_error * exact.abs(),
            "at {x}: {ours}, not {exact}"
        );
    }
}

#[test]
fn circular_functions_are_accurate() {
    let angles = || between(-7.0, 7.0).chain(between(-1e-5, 1e-5)).chain(between(-1e4, 1e4));
    assert_accurate(sin, libm::sin, angles(), 3e-7);
    assert_accurate(cos, libm::cos, angles(), 3e-7);
    assert_accurate(tan, libm::tan, angles(), 4e-7);
    for x in between(1e4, HUGE_ANGLE - 1.0) {
        assert!((f64::from(sin(x)) - libm::sin(x.into())).abs() < 1e-5, "at {x}");
    }
}

#[test]
fn every_angle_lands_on_the_unit_circle() {
    for x in every_magnitude().filter(|x| !x.is_nan()).chain([f32::INFINITY]) {
        let (sin, cos) = sin_cos(x);
        assert!(sin.abs() <= 1.0 && cos.abs() <= 1.0, "at {x}");
        assert!((sin * sin + cos * cos - 1.0).abs() < 2e-5, "at {x}");
    }
}

#[test]
fn huge_angles_spread_evenly() {
    for scale in [1e7, 1e10, 1e20] {
        let mut sectors = [0; 10];
        for (sin, cos) in between(scale, 3.0 * scale).map(sin_cos) {
            sectors[((atan2(sin, cos) / PI + 1.0) * 5.0) as usize % 10] += 1;
        }
        assert!(sectors.iter().all(|hits| (9_500..10_500).contains(hits)), "{sectors:?}");
    }
}

#[test]
fn atan2_is_accurate_in_every_quadrant() {
    for x in [-1e9, -3.0, -1e-9, -0.0, 0.0, 1e-9, 0.7, 1e9] {
        let ys = between(-8.0, 8.0).chain([-0.0, 0.0, 1e-9, f32::INFINITY]);
        assert_accurate(|y| atan2(y, x), |y| libm::atan2(y, x.into()), ys, 3e-7);
    }
}

#[test]
fn exponentials_are_accurate() {
    let arguments = || between(-87.0, 88.0).chain(between(-1.1, 1.1));
    assert_accurate(exp, libm::exp, arguments(), 3e-7);
    assert_accurate(exp2, libm::exp2, between(-126.0, 127.4), 3e-7);
    assert_accurate(|x| sinh_cosh(x).0, libm::sinh, arguments(), 4e-7);
    assert_accurate(|x| sinh_cosh(x).1, libm::cosh, arguments(), 4e-7);
}

#[test]
fn logarithms_and_powers_are_accurate() {
    let arguments =
        || every_magnitude().filter(|x| x.is_normal() && *x > 0.0).chain(between(0.5, 2.0));
    assert_accurate(log2, libm::log2, arguments(), 4e-7);
    assert_accurate(ln, libm::log, arguments(), 4e-7);
    for exponent in [-2.5, 0.25, 1.0 / 2.2, 3.0] {
        let exact = |x| libm::pow(x, f64::from(exponent));
        assert_accurate(|x| pow(x, exponent), exact, between(0.01, 100.0), 2e-6);
    }
}

#[test]
fn limits_are_those_of_mathematics() {
    let infinity = f32::INFINITY;
    assert_eq!([-infinity, -200.0, 0.0, 200.0].map(exp), [0.0, 0.0, 1.0, infinity]);
    assert_eq!([-1e30, -3.0, 10.0, infinity].map(exp2), [0.0, 0.125, 1024.0, infinity]);
    assert_eq!([-0.0, 1.0, 8.0, infinity].map(log2), [-infinity, 0.0, 3.0, infinity]);
    assert_eq!([-1.0, 0.0, 0.5].map(|exponent| pow(0.0, exponent)), [infinity, 1.0, 0.0]);
    assert!(ln(-1.0).is_nan());
    assert!(all_functions(f32::NAN, 1.0).iter().all(|result| result.is_nan()));
    assert!(atan2(0.0, f32::NAN).is_nan());
}

#[inline(always)]
fn all_functions<V: Real>(x: V, y: V) -> [V; 11] {
    let (sinh, cosh) = sinh_cosh(x);
    [sin(x), cos(x), tan(x), exp(x), exp2(x), ln(x), log2(x), sinh, cosh, pow(x, y), atan2(x, y)]
}

/// Evaluates every function on pairs of arguments, and gives one row of results for each.
struct Evaluate<'a>(&'a [f32], &'a [f32]);

impl Kernel for Evaluate<'_> {
    type Output = Vec<Vec<f32>>;

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) -> Self::Output {
        let mut rows = vec![vec![0.0; self.0.len()]; 11];
        for at in (0..self.0.len()).step_by(I::WIDTH) {
            let results = all_functions(isa.load(&self.0[at..]), isa.load(&self.1[at..]));
            for (row, result) in rows.iter_mut().zip(results) {
                result.store(&mut row[at..]);
            }
        }
        rows
    }
}

#[test]
fn back_ends_agree() {
    let edges = [0.0, 1e-42, 1.0, 127.5, HUGE_ANGLE, f32::MAX, f32::INFINITY, f32::NAN];
    let edges = || edges.into_iter().flat_map(|x| [x, -x]);
    let (xs, ys): (Vec<f32>, Vec<f32>) = edges()
        .flat_map(|x| edges().map(move |y| (x, y)))
        .chain(every_magnitude().zip(between(-4.0, 4.0)))
        .chain(between(-100.0, 100.0).zip(every_magnitude()))
        .take(200_000)
        .unzip();
    let expected = Dispatch::Scalar.run(Evaluate(&xs, &ys)).concat();
    for dispatch in Dispatch::all() {
        let found = dispatch.run(Evaluate(&xs, &ys)).concat();
        for (index, (a, b)) in found.iter().zip(&expected).enumerate() {
            let same = a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
            assert!(same, "{dispatch:?} gives {a}, not {b}, at {}", xs[index % xs.len()]);
        }
    }
}
