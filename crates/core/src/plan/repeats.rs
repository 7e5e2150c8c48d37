//! Whether a picture suffers from an orbit that closes into a cycle.
//!
//! A single walker that has closed its orbit adds nothing new. A pool suffers less, since its
//! walkers start afresh every ten thousand steps, but some fall into the cycle before that, and all
//! of those plot the same points. That leaves a fixed grain, which shows once there are enough
//! iterations for the random grain to have faded.

use crate::game::{Cycle, Orbit, can_cycle};
use crate::random::Seeder;
use crate::scene::Scene;
use crate::walk::pool::POINTS_PER_WALKER;
use crate::walk::{Sampler, Source};
use crate::warning::Warning;

/// A pool's cycle is looked for in one step for this many iterations, which holds the search to a
/// few hundredths of the render's time.
const ITERATIONS_PER_STEP: u64 = 512;

/// The warning for a `scene` that is drawn by `sampler`, if its points repeat enough to show.
pub(super) fn warning(scene: &Scene, sampler: &Sampler) -> Option<Warning> {
    // A lone formula's walkers are nudged apart, and its own orbit says whether it is periodic.
    if !can_cycle(&scene.system) || scene.system.lone_formula().is_some() {
        return None;
    }
    let cycle = match &sampler.source {
        Source::Orbit { orbit, start, burn_in, .. } => {
            let walker = orbit.start(&mut sampler.batches.get(0).seeder(), Some(*start));
            Cycle::find(orbit, &walker, u64::from(*burn_in) + sampler.points.min(Orbit::BATCH))?
        }
        Source::Pool(_) => {
            let orbit = Orbit::new(&scene.system);
            let walker = orbit.start(&mut Seeder::new(0, [u64::MAX, 0]), None);
            let limit = (sampler.points / ITERATIONS_PER_STEP).clamp(POINTS_PER_WALKER, 1 << 21);
            Cycle::find(&orbit, &walker, limit)
                .filter(|cycle| shows_in_pool(cycle, sampler.points))?
        }
        Source::Pieces(_) | Source::Words { .. } => return None,
    };
    // A cycle of one point is a picture of one dot, which is better told from the picture itself.
    (cycle.period > 1).then(|| cycle.warning())
}

/// Whether the fixed grain is at least as strong as the random grain of so many `iterations`.
fn shows_in_pool(cycle: &Cycle, iterations: u64) -> bool {
    // A walker falls in with a chance of about its length over the steps that this one took, and
    // then has half of its points left.
    let share = (POINTS_PER_WALKER as f64 / cycle.steps as f64).min(2.0) / 2.0;
    // The variance of a pixel grows by the share on the cycle times the hits on each of its points.
    share * (share * iterations as f64 / cycle.period as f64) >= 1.0
}
