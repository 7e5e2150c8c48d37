//! What the programs mean by the same attributes, and by their absence.
//!
//! A scene speaks in flam3's terms. Each other program has a row here that says how its numbers
//! become those, so that the rest of the reader need not ask which program it is reading.

use std::f64::consts::LOG10_2;

use fernery_core::scene::Interpolation;

use crate::formats::Dialect;

/// The habits of one program.
pub struct Conventions {
    /// The values of these attributes where they are missing.
    pub size: [u32; 2],
    pub scale: f64,
    pub quality: f64,
    pub gamma_threshold: f64,
    pub highlight_power: f64,
    /// What a `brightness` of 1 is in flam3's terms.
    pub brightness: f64,
    /// How colours are looked up under `palette_mode="step"`, under `"linear"`, and without either.
    pub step: Interpolation,
    pub linear: Interpolation,
    pub lookup: Interpolation,
    pub opacity: Opacity,
    /// Whether density estimation needs `enable_de="1"`.
    pub estimation_has_switch: bool,
    /// Whether `angle`, in radians, states the rotation where `rotate` does not.
    pub reads_angle: bool,
    /// Whether `symmetry` gives way to `color_speed`, whichever comes first.
    pub prefers_color_speed: bool,
    /// Whether a final xform without variations and without an affine map is no final xform.
    pub skips_empty_final: bool,
    /// Whether the xform that `soloxform` names becomes opaque.
    pub solo_is_opaque: bool,
    /// Whether a negative xaos factor stands for its size.
    pub unsigned_xaos: bool,
    /// Whether the first xform follows one whose xaos row allows none.
    pub dead_end_leads_to_first: bool,
    /// Whether the alpha of a palette's colour only darkens it.
    pub alpha_darkens: bool,
    /// Whether colour curves pass through the points of `curves`, and are not only pulled by them.
    pub curves_meet_points: bool,
    /// Whether a negative `zoom` counts as 0.
    pub only_zooms_in: bool,
}

/// What the `opacity` of an ordinary xform means.
#[derive(Clone, Copy)]
pub enum Opacity {
    /// A point counts for opacity^log₂10, as in a scene.
    Steep,
    /// A point counts for the opacity.
    Weight,
    /// A point is plotted with this chance, which on average is a weight of at most 1.
    Chance,
}

impl Opacity {
    /// The opacity of a scene's map that shows as much as an xform with this `opacity`.
    pub fn in_scene(self, opacity: f64) -> f64 {
        match self {
            Self::Steep => opacity,
            Self::Weight => libm::pow(opacity, LOG10_2),
            Self::Chance => libm::pow(opacity.min(1.0), LOG10_2),
        }
    }
}

const FLAM3: Conventions = Conventions {
    size: [100, 100],
    scale: 50.0,
    quality: 1.0,
    gamma_threshold: 0.01,
    highlight_power: -1.0,
    brightness: 1.0,
    step: Interpolation::Step,
    linear: Interpolation::Linear,
    lookup: Interpolation::Step,
    opacity: Opacity::Steep,
    estimation_has_switch: false,
    reads_angle: false,
    prefers_color_speed: false,
    skips_empty_final: false,
    solo_is_opaque: false,
    unsigned_xaos: false,
    dead_end_leads_to_first: false,
    alpha_darkens: false,
    curves_meet_points: false,
    only_zooms_in: false,
};

const APOPHYSIS: Conventions = Conventions {
    quality: 50.0,
    // Apophysis leaves the attribute out when it is 0.
    gamma_threshold: 0.0,
    step: Interpolation::Nearest,
    linear: Interpolation::Fine,
    lookup: Interpolation::Nearest,
    opacity: Opacity::Chance,
    // It writes the estimator's settings for flam3 to use, and does not use them itself.
    estimation_has_switch: true,
    reads_angle: true,
    solo_is_opaque: true,
    unsigned_xaos: true,
    ..FLAM3
};

const EMBER: Conventions = Conventions {
    size: [1920, 1080],
    scale: 240.0,
    quality: 100.0,
    highlight_power: 1.0,
    // flam3 multiplies the log density by 268/256, and Ember does not.
    brightness: 256.0 / 268.0,
    step: Interpolation::Floor,
    linear: Interpolation::Fine,
    lookup: Interpolation::Fine,
    opacity: Opacity::Weight,
    // Early versions wrote the colour speed into both attributes.
    prefers_color_speed: true,
    skips_empty_final: true,
    solo_is_opaque: true,
    dead_end_leads_to_first: true,
    alpha_darkens: true,
    curves_meet_points: true,
    only_zooms_in: true,
    ..FLAM3
};

impl Conventions {
    /// The habits of the program behind `dialect`. JWildfire's differ by more than a table can say,
    /// and have a module of their own.
    pub fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::Flam3 | Dialect::JWildfire => &FLAM3,
            Dialect::Apophysis => &APOPHYSIS,
            Dialect::Ember => &EMBER,
        }
    }
}
