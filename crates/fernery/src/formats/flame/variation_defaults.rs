//! Where a program gives the parameters of flam3's variations other defaults, or another scale.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use fernery_core::scene::Variation;

use crate::formats::Dialect;

/// The defaults that Ember has for flam3's variations, where flam3 has others.
const EMBER: [(&str, &[(&str, f64)]); 17] = [
    ("auger", &[("freq", 5.0), ("scale", 0.1)]),
    ("deep_waves2", &[("freqx", 2.0), ("freqy", 2.0)]),
    ("escher", &[("beta", 3.0)]),
    ("fan2", &[("x", FRAC_1_SQRT_2), ("y", -FRAC_1_SQRT_2)]),
    ("lazysusan", &[("spin", PI)]),
    ("mobius", &[("re_a", 1.0), ("re_d", 1.0)]),
    ("modulus", &[("x", 1.0), ("y", 1.0)]),
    ("pie", &[("rotation", 0.5)]),
    ("popcorn2", &[("x", 0.1), ("y", 0.1), ("c", 3.0)]),
    ("rings2", &[("val", 1.0)]),
    ("separation", &[("x", 1.0), ("y", 1.0)]),
    ("split", &[("xsize", 0.5), ("ysize", 0.5)]),
    ("stripes", &[("space", 0.5)]),
    ("waves2", &[("freqx", 2.0), ("freqy", 2.0)]),
    ("wedge", &[("angle", FRAC_PI_2), ("count", 2.0)]),
    ("wedge_sph", &[("angle", FRAC_PI_2), ("count", 2.0)]),
    ("whorl", &[("inside", 1.0), ("outside", 1.0)]),
];

/// The defaults of the variation `name` in `dialect` that differ from those of its definition.
pub fn of(name: &str, dialect: Dialect) -> &'static [(&'static str, f64)] {
    let row = EMBER.iter().find(|row| dialect == Dialect::Ember && row.0 == name);
    row.map_or(&[], |row| row.1)
}

/// `variation` as `dialect` means it. In two of them the weight of `post_curl` scales its parameters,
/// and not its result.
pub fn reweighted(variation: Variation, dialect: Dialect) -> fernery_core::Result<Variation> {
    if !matches!(dialect, Dialect::Apophysis | Dialect::JWildfire)
        || variation.name() != "post_curl"
    {
        return Ok(variation);
    }
    let scaled = variation.parameters().map(|(name, it)| (name, (it * variation.weight()).into()));
    Variation::new("post_curl", 1.0)?.with_values(scaled)
}
