//! The names and numbers by which flames call variations and their parameters.
//!
//! All but flam3's numbers come from the variations' own definitions. One of a definition's other
//! names may end in `@` and a dialect, and then holds in that dialect alone.

use std::collections::HashMap;
use std::sync::LazyLock;

use fernery_core::scene::{ParameterInfo, Variation, VariationInfo};

use crate::formats::Dialect;

/// flam3's variations in the order of their numbers, which `var` and `var1` use.
const FLAM3: &str = "linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc \
    spiral hyperbolic diamond ex julia bent waves fisheye popcorn exponential power cosine rings \
    fan blob pdj fan2 rings2 eyefish bubble cylinder perspective noise julian juliascope blur \
    gaussian_blur radial_blur pie ngon curl rectangles arch tangent square rays blade secant2 \
    twintrian cross disc2 super_shape flower conic parabola bent2 bipolar boarders butterfly cell \
    cpow curve edisc elliptic escher foci lazysusan loonie pre_blur modulus oscilloscope polar2 \
    popcorn2 scry separation split splits stripes wedge wedge_julia wedge_sph whorl waves2 exp log \
    sin cos tan sec csc cot sinh cosh tanh sech csch coth auger flux mobius";

/// Other programs' names for the compiled variations.
const ALIASES: [(&str, &str); 5] = [
    ("oscope", "oscilloscope"),
    ("bwraps2", "bwraps"),
    ("bwraps7", "bwraps"),
    ("radial_gaussian", "radial_blur"),
    ("log_", "log"),
];

/// No variation's name is longer, and the bound keeps the search for a parameter's owner linear.
pub const MAX_NAME: usize = 64;

/// The variations that each name, in lower case, may stand for. Its owner comes first.
static BY_NAME: LazyLock<HashMap<String, Vec<&VariationInfo>>> = LazyLock::new(|| {
    let mut table: HashMap<String, Vec<_>> = HashMap::new();
    let own = Variation::catalog().map(|info| (info.name, info));
    let others = Variation::catalog().flat_map(|info| other_names(info).map(move |it| (it, info)));
    for (name, info) in own.chain(others) {
        table.entry(name.to_ascii_lowercase()).or_default().push(info);
    }
    table
});

fn other_names(info: &'static VariationInfo) -> impl Iterator<Item = &'static str> {
    let aliases = ALIASES.into_iter().filter(|alias| alias.1 == info.name).map(|alias| alias.0);
    info.other_names.iter().copied().chain(aliases)
}

/// A variation that an attribute may stand for.
#[derive(Clone, Copy)]
pub struct Meaning<'k> {
    pub info: &'static VariationInfo,
    /// `pre_`, `post_` or nothing.
    prefix: &'k str,
    /// The attribute's key.
    key: &'k str,
}

/// The variations that the attribute `key`, in lower case, may stand for, with the usual one first.
/// JWildfire numbers the repeats of a variation in one xform, as in `bubble#1#`.
pub fn meanings(key: &str, dialect: Dialect) -> Vec<Meaning<'_>> {
    let name = key.strip_suffix('#').and_then(|rest| rest.split_once('#'));
    let name = name.filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(key, |it| it.0);
    let prefix = &name[..name.len() - base(name).len()];
    let find =
        |name: &str| BY_NAME.get(&format!("{name}@{}", dialect.name())).or(BY_NAME.get(name));
    let infos = find(name).or_else(|| find(base(name)).filter(|_| stage(base(name)) == 0));
    infos.into_iter().flatten().map(|&info| Meaning { info, prefix, key }).collect()
}

impl Meaning<'_> {
    /// The variation's name in a scene.
    pub fn name(&self) -> String {
        [self.prefix, base(self.info.name)].concat()
    }

    /// The parameter that the attribute `key` sets, if it is one of this variation's.
    pub fn parameter(&self, key: &str) -> Option<&'static ParameterInfo> {
        let unprefixed = key.strip_prefix(self.prefix);
        let after_name = |name: &str| {
            let (start, rest) = unprefixed?.split_at_checked(name.len())?;
            rest.strip_prefix('_').filter(|_| start.eq_ignore_ascii_case(name))
        };
        let mut endings = vec![key.strip_prefix(self.key).and_then(|rest| rest.strip_prefix('_'))];
        if !self.key.ends_with('#') {
            let names = other_names(self.info).chain([self.info.name]);
            // Some plug-ins write a parameter without their own name, as `Re_A`.
            endings.extend(names.map(after_name).chain([unprefixed, Some(key)]));
        }
        endings.into_iter().flatten().find_map(|ending| called(self.info, ending))
    }
}

fn called(info: &'static VariationInfo, name: &str) -> Option<&'static ParameterInfo> {
    let is_meant = |known: &&str| known.eq_ignore_ascii_case(name);
    let mut parameters = info.parameters.iter();
    (parameters.clone().find(|parameter| is_meant(&parameter.name)))
        .or_else(|| parameters.find(|parameter| parameter.other_names.iter().any(is_meant)))
}

/// Whether `key` is a parameter of some variation. Programs write those of unused ones too.
pub fn is_parameter(key: &str, dialect: Dialect) -> bool {
    let ends = key.match_indices('_').map(|found| found.0).take_while(|&at| at <= MAX_NAME);
    let mut owners = ends.flat_map(|at| meanings(&key[..at], dialect));
    // A short name on its own could as well be that of an unknown variation.
    let is_distinct = |info| key.contains('_') && called(info, base(key)).is_some();
    owners.any(|owner| owner.parameter(key).is_some()) || Variation::catalog().any(is_distinct)
}

/// The names of flam3's variations, from number 0 on.
pub fn flam3_names() -> impl Iterator<Item = &'static str> {
    FLAM3.split(' ')
}

/// A variation's name without its `pre_` or `post_`.
pub fn base(name: &str) -> &str {
    name.strip_prefix("pre_").or(name.strip_prefix("post_")).unwrap_or(name)
}

/// -1 for a `pre_` form, 1 for a `post_` form, and 0 for a term of the sum.
pub fn stage(name: &str) -> i8 {
    i8::from(name.starts_with("post_")) - i8::from(name.starts_with("pre_"))
}
