//! The compiled game: a scene's system in the form that walkers use.
//!
//! A [`System`](crate::scene::System) is written for people, with weights, named variations and
//! optional parts. Here each map becomes a [`Transform`] for its point and a [`ColorBlend`] for its
//! colour, and the weights become [`Odds`] that choose a map with one look-up. Two plain ways to
//! play the game are built on those: an [`Orbit`] follows one walker, and [`Words`] lists every
//! sequence of maps of a given length. They serve the layers that measure an attractor as well as
//! those that draw it. The tuned walkers are in `walk`.

mod color_blend;
mod cycle;
mod diagnostics;
mod hiding;
mod odds;
mod orbit;
mod passes;
mod program_builder;
mod step_color;
mod transform;
mod visit;
mod words;

pub(crate) use color_blend::ColorBlend;
pub(crate) use cycle::{Cycle, can_cycle};
pub(crate) use diagnostics::degenerate_variations;
pub(crate) use hiding::unveiled;
pub(crate) use odds::{Chooser, Odds};
pub(crate) use orbit::{BAD_VALUE, Orbit, Walker, random_start};
pub(crate) use step_color::StepColor;
pub(crate) use transform::{Scratch, Transform, Walkers};
pub(crate) use visit::ColoredVisit;
pub use visit::Visit;
pub(crate) use words::{Outer, Words, depth_start};
