//! What a plan learns by following walkers, for scenes with formulas or with colours from steps.

use crate::attractor::{Behavior, Dynamics, Sample};
use crate::error::{Error, Result};
use crate::game::StepColor;
use crate::geometry::{Affine, Bounds};
use crate::scene::{Coloring, Samples, Scene, System};
use crate::warning::Warning;

/// Walkers that last more steps than this between escapes still draw an attractor.
const FEWEST_STEPS: u64 = 200;

#[derive(Default)]
pub(super) struct OrbitStatistics {
    /// The orbit of a lone formula.
    pub dynamics: Option<Dynamics>,
    pub step_color: Option<StepColor>,
    pub warnings: Vec<Warning>,
    sample: Sample,
}

impl OrbitStatistics {
    /// Follows `scene`, whose walkers take `burn_in` steps, or says why its formulas draw nothing.
    pub fn new(scene: &Scene, burn_in: u32) -> Result<Self> {
        let Scene { system, settings, look, .. } = scene;
        let is_needed = system.uses_formulas() || look.coloring.follows_step();
        if !is_needed || matches!(settings.samples, Some(Samples::Depth(_))) {
            return Ok(Self::default());
        }
        let dynamics = system.formula_dynamics(settings.start)?;
        let sample = match &dynamics {
            Some(dynamics) => Sample::of_orbit(system, dynamics),
            None => Sample::of_walks(system, burn_in),
        };
        let mut warnings = Vec::new();
        if system.uses_formulas() {
            if sample.is_empty() {
                let cause = "every point escapes, or is not a number; check its formulas";
                return Err(Error::Diverges(cause.into()));
            }
            warnings.extend(match &dynamics {
                Some(dynamics) => about_orbit(system, dynamics.behavior),
                None => about_walks(scene, &sample),
            });
        }
        let step_color = match look.coloring {
            Coloring::StepLength => Some(sample.color_by_length()),
            Coloring::StepDirection => Some(StepColor::Direction),
            Coloring::Map | Coloring::Blend | Coloring::Density => None,
        };
        Ok(Self { dynamics, step_color, warnings, sample })
    }

    /// The bounds of a lone formula's orbit, after `turn`.
    pub fn orbit_bounds(&self, turn: &Affine) -> Option<Bounds> {
        self.dynamics.is_some().then(|| self.sample.bounds(turn))
    }
}

fn about_orbit(system: &System, behavior: Behavior) -> Option<Warning> {
    let formula = system.lone_formula()?.formula.as_ref();
    match behavior {
        Behavior::Periodic { period: 1 } if formula.is_some_and(|it| it.has_branches()) => {
            Some(Warning::OneBranch)
        }
        Behavior::Periodic { period } => Some(Warning::Periodic { period }),
        Behavior::Transient { steps } => Some(Warning::Escapes { steps }),
        Behavior::Chaotic | Behavior::Regular | Behavior::Random => None,
    }
}

fn about_walks(scene: &Scene, sample: &Sample) -> Option<Warning> {
    // A lone map that was not followed as an orbit is affine, and it has been shown to contract.
    let is_typed = |index: usize| scene.system.maps()[index].uses_formulas();
    let has_settled = scene.settings.burn_in.is_none();
    if scene.system.lone_map().is_some_and(is_typed) && has_settled {
        return Some(Warning::Periodic { period: 1 });
    }
    let steps = sample.steps_to_escape().filter(|&steps| steps < FEWEST_STEPS)?;
    Some(Warning::Escapes { steps })
}
