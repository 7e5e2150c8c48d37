//! How soon a walker forgets where it started.
//!
//! A walker's first points are not yet on the attractor, and are not plotted: they are its burn-in.
//! For affine maps, the distance to the attractor shrinks at a rate that can be measured, which is
//! the system's Lyapunov exponent. That gives the number of steps, and also tells a system that has
//! no attractor at all.

use crate::error::{Error, Result};
use crate::game::Odds;
use crate::geometry::{Affine, Affine3};
use crate::random::Seeder;
use crate::scene::System;

/// Steps for a nonlinear system, whose rate of contraction cannot be read off its maps.
const NONLINEAR_BURN_IN: u32 = 100;
const MAX_BURN_IN: f64 = 100_000.0;

/// The steps of the walk along which an exponent is measured.
const STEPS: u32 = 4096;

/// The exponent that is given to maps that have collapsed that walk to a point. The true one is then
/// -∞, but other walks may wait longer for such maps, so the rate is modest.
const COLLAPSED: f64 = -0.05;

/// The steps after which a walker that starts anywhere near is on the attractor.
pub(crate) fn burn_in(system: &System) -> Result<u32> {
    let exponent = if let Some(maps) = system.affine_maps() {
        lyapunov_exponent(system, &maps)
    } else if let Some(maps) = system.affine3_maps() {
        lyapunov_exponent_in_space(system, &maps)
    } else {
        return Ok(NONLINEAR_BURN_IN);
    };
    // Shrinking by 2⁻⁶⁰ on average leaves room for the unluckiest of many walkers.
    let steps = 60.0 * std::f64::consts::LN_2 / -exponent;
    if exponent < 0.0 && steps < MAX_BURN_IN {
        return Ok((steps as u32).max(64));
    }
    Err(Error::Diverges(format!(
        "its maps scale lengths by {:.4} a step on average, and an attractor needs less than 0.9995",
        libm::exp(exponent)
    )))
}

/// The mean logarithm of the factor by which a step scales lengths, along one long fixed walk.
fn lyapunov_exponent(system: &System, maps: &[Affine]) -> f64 {
    let (odds, mut stream) = (Odds::new(system), Seeder::new(0, [u64::MAX, 0]).stream());
    let mut map = odds.first(&mut stream);
    let (mut product, mut doublings) = (Affine::IDENTITY, 0);
    for _ in 0..STEPS {
        map = odds.after(map, &mut stream);
        product = Affine { e: 0.0, f: 0.0, ..maps[map as usize] }.after(&product);
        let largest = product.coefficients().iter().fold(0.0, |most: f64, v| most.max(v.abs()));
        if largest == 0.0 {
            return COLLAPSED;
        }
        // The product is scaled back by a power of two, which is exact, so that it cannot
        // underflow.
        let (_, exponent) = libm::frexp(largest);
        product = Affine::new(product.coefficients().map(|v| libm::ldexp(v, -exponent)));
        doublings += exponent;
    }
    let growth = f64::from(doublings) * std::f64::consts::LN_2 + libm::log(product.contraction());
    growth / f64::from(STEPS)
}

/// As [`lyapunov_exponent`], for maps of space.
fn lyapunov_exponent_in_space(system: &System, maps: &[Affine3]) -> f64 {
    let (odds, mut stream) = (Odds::new(system), Seeder::new(0, [u64::MAX, 0]).stream());
    let mut map = odds.first(&mut stream);
    let (mut product, mut growth) = (Affine3::IDENTITY, 0.0);
    for _ in 0..STEPS {
        map = odds.after(map, &mut stream);
        let matrix = maps[map as usize].after(&product).matrix();
        let largest = matrix.iter().flatten().fold(0.0, |most: f64, v| most.max(v.abs()));
        if largest == 0.0 {
            return COLLAPSED;
        }
        product = Affine3::new(matrix.map(|row| row.map(|v| v / largest)), [0.0; 3]);
        growth += libm::log(largest);
    }
    (growth + libm::log(product.stretches()[0])) / f64::from(STEPS)
}

/// The mean share of its blended colour that a walker loses in a step, if every map moves the
/// colour towards its own and no further.
pub(crate) fn mean_color_speed(system: &System) -> Option<f64> {
    let odds = system.probabilities(None);
    let speed =
        |index: usize| Some(system.maps()[index].color_speed).filter(|s| (0.0..=1.0).contains(s));
    system.maps_in_use().map(|index| Some(odds[index] * speed(index)?)).sum()
}
