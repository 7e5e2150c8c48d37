//! Which program wrote a flame.
//!
//! Most programs name themselves in `version`. Where that is missing or unknown, the attributes
//! that only one program writes decide. One such attribute proves nothing, since people copy them
//! into flames by hand, so it takes two.

use super::element::Element;
use crate::formats::Dialect;

/// How a `version` starts, in lower case. Fr0st draws with flam3, and writes Apophysis's attributes.
const VERSIONS: [(&str, Dialect); 7] = [
    ("flam3", Dialect::Flam3),
    ("fernery", Dialect::Flam3),
    ("fr0st", Dialect::Flam3),
    ("apo", Dialect::Apophysis),
    ("ember", Dialect::Ember),
    ("fractorium", Dialect::Ember),
    ("jwildfire", Dialect::JWildfire),
];

/// The attributes that tell of each program. The first program with two of its own is taken, and
/// Apophysis is last because the others have borrowed from it.
const TELLTALES: [(Dialect, &str); 3] = [
    (
        Dialect::JWildfire,
        "cam_zoom cam_xfocus cam_pos_x white_level preserve_z mixer_mode post_symmetry_type \
         antialias_amount shading_shading low_density_brightness",
    ),
    (Dialect::Ember, "sub_batch_size rand_range logscale_k2 overall_curve"),
    (Dialect::Apophysis, "enable_de plugins cam_perspective cam_zpos"),
];

/// The dialect of the program that wrote `flame`, or flam3's if that cannot be told.
pub fn detect(flame: &Element) -> Dialect {
    let version = flame.get("version").map(|version| version.value.trim().to_ascii_lowercase());
    let version = version.unwrap_or_default();
    if let Some(&(_, dialect)) = VERSIONS.iter().find(|(start, _)| version.starts_with(start)) {
        return dialect;
    }
    // The first JWildfires gave only a number and a date, and had few attributes of their own.
    if version.starts_with(|first: char| first.is_ascii_digit()) && flame.get("cam_zoom").is_some()
    {
        return Dialect::JWildfire;
    }
    let has_two = |keys: &str| keys.split(' ').filter_map(|key| flame.get(key)).count() >= 2;
    TELLTALES.iter().find(|(_, keys)| has_two(keys)).map_or(Dialect::Flam3, |&(dialect, _)| dialect)
}
