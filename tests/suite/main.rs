//! Tests of the whole product, through its binary and its public functions. One target holds them
//! all, so that it is linked once.

mod attractors;
mod bench;
mod checkpoints;
mod commands;
mod corrections;
mod docs;
mod formulas;
mod frozen;
mod histograms;
mod look;
mod mathematics;
mod posters;
mod refusals;
mod reproducibility;
mod support;
