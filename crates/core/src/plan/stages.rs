//! Setting up the later stages for a plan.
//!
//! The histogram and the tone mapper know nothing of plans, and take plain values. The public
//! constructors here pick those values out of a [`Plan`].

use super::Plan;
use super::budget::Budget;
use crate::error::Result;
use crate::histogram::{HitCounter, Totals};
use crate::machine::Machine;
use crate::tone::{ChannelType, ToneMapper, ToneSetup};

impl Totals {
    /// The totals of none of the strips of `plan`.
    pub fn new(plan: &Plan) -> Self {
        Self::for_grid(plan.grid(), plan.color_table().unit)
    }
}

impl HitCounter {
    /// A counter for the strips of `plan`.
    pub fn new(plan: &Plan) -> Self {
        Self::for_grid(plan.grid(), plan.color_table().unit)
    }
}

impl<'a> ToneMapper<'a> {
    /// A tone mapper for `plan`, at the bit depth of its look, unless it cannot fit the machine's
    /// memory.
    pub fn new(plan: &'a Plan, machine: &'a Machine) -> Result<Self> {
        Self::with_channels(plan, machine, ChannelType::of(plan.scene().look.bits))
    }

    /// As [`Self::new`], but with this type of channel in place of the look's bit depth.
    pub fn with_channels(
        plan: &'a Plan,
        machine: &'a Machine,
        channels: ChannelType,
    ) -> Result<Self> {
        let setup = ToneSetup {
            scene: plan.scene(),
            grid: plan.grid(),
            color_table: plan.color_table(),
            point_mass: plan.sampler().point_mass
                * f64::from(plan.scene().camera.symmetry.copies()),
            exposure: plan.exposure(),
            channels,
        };
        let row_bytes = plan.grid().region.width() * setup.pixel_bytes();
        let workers = Budget::with_rows(plan, machine, row_bytes)?.workers;
        Ok(Self::from_setup(&setup, machine, workers))
    }
}
