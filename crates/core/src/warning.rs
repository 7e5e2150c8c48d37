//! What the user should know about a picture that the engine does draw.

use std::fmt;

use crate::error::brief;

/// A reason why a picture may not be what its author meant. Each displays as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// So many images of the attractor overlap in the view that only a fixed sample is drawn.
    OverlapSampled,
    /// The cells are nearly as fine as the `f32` numbers that the walkers hold.
    NearF32Limit,
    /// A parameter makes a variation's formula divide by zero or overflow, wherever the point is.
    #[non_exhaustive]
    DegenerateVariation {
        /// The index of the map, counted from 0, or `None` for the final map.
        map: Option<usize>,
        /// The variation's name.
        variation: String,
        /// The parameter's name, without the variation's prefix.
        parameter: String,
        /// The parameter's value.
        value: f64,
    },
    /// A walker that makes no random choice comes back to a point where it has been.
    #[non_exhaustive]
    OrbitRepeats {
        /// The steps that it takes to come back for the first time, burn-in included.
        steps: u64,
        /// The number of points in the cycle.
        period: u64,
    },
    /// A lone formula's orbit settles on a cycle, so the picture is a few dots.
    Periodic {
        /// The points of the cycle.
        period: usize,
    },
    /// A lone complex formula takes one branch of a root, and so settles on a single point.
    OneBranch,
    /// The walkers of a system with formulas keep escaping, and starting again.
    Escapes {
        /// About how many steps a walker lasts.
        steps: u64,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverlapSampled => formatter.write_str(
                "so many images of the attractor overlap in this view that a fixed sample of them \
                 stands for all; more iterations will not remove its grain",
            ),
            Self::NearF32Limit => formatter.write_str(
                "this view is near the limit of f32, which this system is walked in: rounding may \
                 show as a fine grid",
            ),
            Self::DegenerateVariation { map, variation, parameter, value } => {
                let map = map.map_or("the final map".into(), |index| format!("map {}", index + 1));
                write!(
                    formatter,
                    "{variation}_{parameter} is {} in {map}, which makes {variation} divide by zero \
                     or overflow; that map's points are lost or misplaced",
                    brief(*value)
                )
            }
            Self::OrbitRepeats { steps, period: 1 } => {
                write!(formatter, "the orbit comes to rest at step {steps}, and repeats one point")
            }
            Self::OrbitRepeats { steps, period } => write!(
                formatter,
                "the orbit closes into a cycle of {period} points at step {steps}, because the map is \
                 periodic or its numbers are rounded; more iterations repeat those points"
            ),
            Self::Periodic { period: 1 } => formatter.write_str(
                "the orbit is periodic: it settles on a fixed point, so the picture is one dot; try \
                 other parameters",
            ),
            Self::Periodic { period } => write!(
                formatter,
                "the orbit is periodic: it settles on a cycle of {period} points, so the picture is \
                 only those dots; try other parameters"
            ),
            Self::OneBranch => formatter.write_str(
                "the orbit is periodic: it settles on a fixed point, since a root gives only its \
                 principal value; for a Julia set, take any of the n roots with random_root(z - c, n)",
            ),
            Self::Escapes { steps } => write!(
                formatter,
                "walkers diverge, or become not a number, after about {steps} steps and start again, \
                 so the picture shows their way out and not an attractor"
            ),
        }
    }
}
