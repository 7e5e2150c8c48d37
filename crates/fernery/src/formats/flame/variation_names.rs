//! The names and numbers by which flames call variations and their parameters.

use std::collections::HashMap;
use std::sync::LazyLock;

use fernery_core::scene::{Map, Variation};

/// flam3's variations in the order of their numbers, which `var` and `var1` use.
const FLAM3: &str = "linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc \
    spiral hyperbolic diamond ex julia bent waves fisheye popcorn exponential power cosine rings \
    fan blob pdj fan2 rings2 eyefish bubble cylinder perspective noise julian juliascope blur \
    gaussian_blur radial_blur pie ngon curl rectangles arch tangent square rays blade secant2 \
    twintrian cross disc2 super_shape flower conic parabola bent2 bipolar boarders butterfly cell \
    cpow curve edisc elliptic escher foci lazysusan loonie pre_blur modulus oscilloscope polar2 \
    popcorn2 scry separation split splits stripes wedge wedge_julia wedge_sph whorl waves2 exp log \
    sin cos tan sec csc cot sinh cosh tanh sech csch coth auger flux mobius";

/// Other programs' names for a variation, which also start the names of its parameters.
const ALIASES: [(&str, &str); 3] =
    [("oscope", "oscilloscope"), ("bwraps2", "bwraps"), ("bwraps7", "bwraps")];

/// What an attribute of an xform sets.
pub enum Meaning {
    /// The weight of the variation with this name.
    Weight(String),
    /// A parameter of the variation with this name.
    Parameter(String, &'static str),
}

static MEANINGS: LazyLock<HashMap<String, Meaning>> = LazyLock::new(|| {
    let mut meanings = HashMap::new();
    let spellings = Variation::names().map(|name| (name, name)).chain(ALIASES);
    for ((spelling, base), stage) in spellings.flat_map(|s| ["", "pre_", "post_"].map(|p| (s, p))) {
        let name = format!("{stage}{base}");
        let Ok(variation) = Variation::new(&name, 1.0) else { continue };
        let key = format!("{stage}{spelling}").to_ascii_lowercase();
        for (parameter, _) in variation.parameters() {
            let meaning = || Meaning::Parameter(name.clone(), parameter);
            meanings.insert(format!("{key}_{}", parameter.to_ascii_lowercase()), meaning());
            // Apophysis's plug-in writes a bare `Re_A`.
            if name == "mobius" {
                meanings.insert(parameter.into(), meaning());
            }
        }
        meanings.insert(key, Meaning::Weight(name));
    }
    meanings
});

/// What the attribute `key`, in lower case, sets.
pub fn meaning(key: &str) -> Option<&'static Meaning> {
    MEANINGS.get(key)
}

/// The names of flam3's variations, from number 0 on.
pub fn flam3_names() -> impl Iterator<Item = &'static str> {
    FLAM3.split(' ')
}

/// A variation's name without its `pre_` or `post_`.
pub fn base(name: &str) -> &str {
    name.strip_prefix("pre_").or(name.strip_prefix("post_")).unwrap_or(name)
}

/// Whether `map` has the variation `name`, in any of its forms.
pub fn uses(map: &Map, name: &str) -> bool {
    map.variations.iter().any(|variation| base(&variation.name()) == name)
}
