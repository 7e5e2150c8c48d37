//! Tests through the public functions, on flames written for the purpose.

mod curves;
mod dialects;
mod jwildfire;
mod meaning;
mod palettes;
mod refusals;
mod space;
mod syntax;
mod variations;
mod writing;

use fernery_core::scene::Scene;
use proptest::test_runner::{Config, RngSeed};

use super::{Options, read};
use crate::formats::{Entry, Remedy};

const XFORM: &str = r#"<xform weight="1" linear="1"/>"#;
const COLOR: &str = r#"<color index="0" rgb="255 0 0"/>"#;

/// A red flame with these attributes on line 1, and these children from line 2 on.
fn flame(attributes: &str, children: &str) -> String {
    format!("<flame {attributes}>\n{children}\n{COLOR}\n</flame>\n")
}

/// A flame of one xform, on line 2, with these attributes.
fn xform(attributes: &str) -> String {
    flame("", &format!(r#"<xform weight="1" {attributes}/>"#))
}

#[track_caller]
fn only_entry(text: &str, options: &Options) -> Entry {
    let [entry] = read(text, options).unwrap().try_into().unwrap();
    entry
}

/// The scene of a flame that is read without a warning.
#[track_caller]
fn scene(text: &str) -> Scene {
    let entry = only_entry(text, &Options::default());
    assert_eq!(entry.warnings, [""; 0]);
    entry.scene.unwrap()
}

/// The scene of a flame whose only warnings are of variations that are not exact.
#[track_caller]
fn near_scene(text: &str) -> Scene {
    let Entry { scene, warnings, .. } = only_entry(text, &Options::default());
    assert!(warnings.iter().all(|warning| warning.contains("is not exact")), "{warnings:?}");
    scene.unwrap()
}

#[track_caller]
fn refusal(text: &str) -> String {
    only_entry(text, &Options::default()).scene.unwrap_err().to_string()
}

fn lenient() -> Options {
    Options { lenient: true, ..Options::default() }
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
