//! How a variation is written down.
//!
//! Each is one entry in a [`family!`], and nothing else has to list it:
//!
//! ```text
//! /// What it does.
//! name(parameter = default, ...) {
//!     const constant = expression;
//!     |p, w, noise| formula
//! }
//! ```
//!
//! - The formula gives the variation's weighted value as a [`Pair`](super::pair::Pair). `p` is the
//!   point and `w` the weight; some variations do more with it than multiply. The weight, the
//!   parameters and the constants all arrive as lanes of `V`, so one formula serves the twin and
//!   every back end.
//! - Constants are worked out once for each map, in `f64`, from the weight, the parameters and the
//!   constants above. `PI` and `TAU` are `f64` there. With `reading affine` before the brace, they
//!   can use the map's own coefficients.
//! - With `passing depth` before the brace, it usually [passes the depth](super::DepthRule).
//! - Only a random variation names `noise`, and gets a stream of its own.
//! - A variation that ignores the point writes `_` for it. Its `pre_` and `post_` forms then add to
//!   the point, where those of the others replace it.

use std::fmt;

use super::formula::Numbers;
use super::info::{ParameterInfo, VariationInfo};
use super::step::Code;
use crate::geometry::Affine;

/// Everything that is known about a kind of variation.
pub(super) struct Definition {
    pub name: &'static str,
    /// What it does, in a sentence.
    pub description: &'static str,
    /// Whether it passes the depth under [`DepthRule::Usual`](super::DepthRule::Usual).
    pub passes_depth: bool,
    /// Names and defaults.
    pub parameters: &'static [(&'static str, f64)],
    /// Whether its value is the same wherever the point is, as that of a blur is.
    pub ignores_point: bool,
    /// Works out the formula's numbers from the weight, the parameters' values and the map's first
    /// affine.
    pub prepare: fn(f64, &[f64], &Affine) -> Numbers,
    pub code: Code,
}

impl Definition {
    pub fn info(&self, family: &'static str) -> VariationInfo {
        let parameter = |&(name, default)| ParameterInfo { name, default, ..Default::default() };
        VariationInfo {
            name: self.name,
            family,
            description: self.description,
            other_names: Vec::new(),
            parameters: self.parameters.iter().map(parameter).collect(),
            is_compiled: true,
        }
    }
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// Rounds `values` to `f32` and pads them.
pub(super) fn numbers<const N: usize>(values: [f64; N]) -> Numbers {
    const { assert!(N <= size_of::<Numbers>() / size_of::<f32>()) };
    std::array::from_fn(|index| values.get(index).map_or(0.0, |&value| value as f32))
}

/// Defines `FAMILY`, a list of [`Definition`]s, from entries in the notation of this module.
macro_rules! family {
    ($(
        $(#[doc = $about:literal])?
        $name:ident($($parameter:ident = $default:expr),* $(,)?)
        $(reading $affine:ident)? $(passing $depth:ident)? {
            $(const $constant:ident = $value:expr;)*
            |$p:tt, $w:ident $(, $noise:ident)?| $formula:expr
        }
    )*) => {
        pub(super) static FAMILY: &[$crate::variation::definition::Definition] = &[$({
            use $crate::variation::definition::{Definition, numbers};
            use $crate::variation::formula::{Formula, Numbers};

            #[allow(non_camel_case_types, reason = "profiles then show the variation's name")]
            struct $name {}

            impl Formula for $name {
                const RANDOM: bool = !stringify!($($noise)?).is_empty();

                #[inline(always)]
                fn apply<V: Real>(
                    numbers: &Numbers,
                    point: Pair<V>,
                    _noise: &mut impl Noise<V>,
                ) -> Pair<V> {
                    let [$w, $($parameter,)* $($constant,)* ..] = *numbers;
                    #[allow(unused_variables, reason = "some only feed the constants")]
                    let [$w, $($parameter,)* $($constant,)*] = [
                        point.x.splat($w),
                        $(point.x.splat($parameter),)*
                        $(point.x.splat($constant),)*
                    ];
                    let $p = point;
                    $(let $noise = _noise;)?
                    $formula
                }
            }

            Definition {
                name: stringify!($name),
                description: concat!($($about)?).trim_ascii(),
                passes_depth: !stringify!($($depth)?).is_empty(),
                parameters: &[$((stringify!($parameter), $default)),*],
                ignores_point: matches!(stringify!($p).as_bytes(), b"_"),
                code: $crate::variation::step::Code::of::<$name>(),
                prepare: |$w, values, _affine| {
                    #[allow(unused_imports, reason = "not every entry has constants")]
                    use std::f64::consts::{PI, TAU};
                    let &[$($parameter),*] = values else {
                        unreachable!("a variation has a value for each parameter")
                    };
                    $(let $affine = _affine;)?
                    $(let $constant: f64 = $value;)*
                    numbers([$w, $($parameter,)* $($constant,)*])
                },
            }
        }),*];
    };
}
pub(super) use family;
