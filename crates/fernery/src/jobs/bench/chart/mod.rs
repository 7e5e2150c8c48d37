//! The chart of one benchmark or of several: for each scene, iterations a second beside speed-up.

mod axis;
mod layout;
mod page;
mod panel;
mod style;

pub(super) use layout::{Chart, Subject};
