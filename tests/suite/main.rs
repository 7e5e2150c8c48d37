//! Tests of the whole product, through its binary and its public functions. One target holds them
//! all, so that it is linked once.

mod attractors;
mod bench;
mod catalog;
mod checkpoints;
mod commands;
mod comparisons;
mod corrections;
mod dialects;
mod docs;
mod formulas;
mod frozen;
mod histograms;
mod jwildfire;
mod layers;
mod library;
mod look;
mod mathematics;
mod options;
mod outputs;
mod posters;
mod processes;
mod readers;
mod recipes;
mod refusals;
mod reproducibility;
mod space;
mod support;
mod writing;
