//! Where the hits of an output come from.

use fernery_core::scene::Scene;
use fernery_core::{Plan, Strip};

use crate::error::Result;
use crate::files::hist::Histogram;

/// The hits that an output is made of. A reference to any of the three converts into it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum HitSource<'a> {
    /// A plan, whose iterations are run for this output and then forgotten.
    Plan(&'a Plan),
    /// A histogram in one or more `.hist` files.
    Files(&'a Histogram),
    /// A histogram in memory.
    Memory(&'a MemoryHistogram),
}

impl<'a> HitSource<'a> {
    /// The plan that would render the same output directly.
    pub fn plan(self) -> &'a Plan {
        match self {
            Self::Plan(plan) => plan,
            Self::Files(histogram) => histogram.plan(),
            Self::Memory(histogram) => histogram.plan(),
        }
    }

    /// The memory that the source itself may hold, in bytes.
    pub(super) fn bytes(self) -> u64 {
        match self {
            Self::Memory(histogram) => histogram.plan.histogram_bytes(),
            Self::Plan(_) | Self::Files(_) => 0,
        }
    }
}

impl<'a> From<&'a Plan> for HitSource<'a> {
    fn from(plan: &'a Plan) -> Self {
        Self::Plan(plan)
    }
}

impl<'a> From<&'a Histogram> for HitSource<'a> {
    fn from(histogram: &'a Histogram) -> Self {
        Self::Files(histogram)
    }
}

impl<'a> From<&'a MemoryHistogram> for HitSource<'a> {
    fn from(histogram: &'a MemoryHistogram) -> Self {
        Self::Memory(histogram)
    }
}

/// A whole histogram in memory, which can take more iterations and be tone-mapped again.
///
/// Its [`plan`](Self::plan) always renders the same sums directly, so whatever is made from it
/// carries a true recipe.
///
/// ```
/// use fernery::{Plan, Renderer, Samples, Size, presets};
///
/// let mut scene = presets::load("fern")?;
/// scene.settings.size = Some(Size::new(60, 100));
/// scene.settings.samples = Some(Samples::Iterations(10_000));
/// let renderer = Renderer::new();
/// let mut histogram = renderer.accumulate(&Plan::new(&scene)?)?;
/// renderer.refine(&mut histogram, 90_000)?;
/// assert_eq!(renderer.hits_of(&histogram)?.sum(), 100_000);
///
/// let mut brighter = histogram.plan().scene().clone();
/// brighter.look.gamma = Some(3.0);
/// histogram.set_scene(&brighter)?;
/// let pixels = renderer.pixels_as::<f32>(&histogram)?;
/// assert_eq!(pixels.dim(), (100, 60, 3));
/// # Ok::<(), fernery::Error>(())
/// ```
#[derive(Debug)]
pub struct MemoryHistogram {
    pub(super) plan: Plan,
    /// All of the plan's strips, from the top down.
    pub(super) strips: Vec<Strip>,
}

impl MemoryHistogram {
    /// The plan that would render the same histogram directly.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Gives the histogram the look of `scene`, unless that needs new iterations. Start from the
    /// scene of its [`plan`](Self::plan), which lists every run.
    pub fn set_scene(&mut self, scene: &Scene) -> Result<()> {
        let plan = Plan::new(scene)?;
        plan.check_same_histogram(&self.plan)?;
        self.plan = plan;
        Ok(())
    }
}
