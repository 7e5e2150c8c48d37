//! Tests that cover every entry of the library.

use std::collections::HashSet;

use super::{all, files, in_space};
use crate::random::{Noise, Seeder};
use crate::scene::Map;
use crate::variation::stage::Stage;
use crate::variation::tests::{SKEW, assert_back_ends_equal_the_twin, lively, map, plain};
use crate::variation::{DepthRule, Variation};

fn names() -> impl Iterator<Item = &'static str> {
    all().iter().map(|entry| entry.info.name)
}

#[test]
fn every_file_is_listed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/variation/library");
    for file in std::fs::read_dir(folder).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let Some(family) = name.strip_suffix(".txt") else { continue };
        let is_listed = files::FILES.iter().any(|file| file.0 == family);
        assert!(is_listed || ["common", "in_space"].contains(&family), "files.rs lacks {family}");
    }
}

#[test]
fn every_entry_is_described() {
    for info in Variation::catalog() {
        assert!(info.description.ends_with('.'), "{} needs a sentence about it", info.name);
    }
}

/// A flame has one attribute for each variation and each parameter, in any letter case.
#[test]
fn no_two_attributes_of_a_flame_clash() {
    let mut keys = HashSet::new();
    for info in Variation::catalog() {
        let has_prefix = ["pre_", "post_"].iter().any(|prefix| info.name.starts_with(prefix));
        assert!(!has_prefix || info.is_compiled, "{} is named as a form", info.name);
        let parameters = info.parameters.iter().map(|it| format!("{}_{}", info.name, it.name));
        for key in parameters.chain([info.name.into()]) {
            assert!(keys.insert(key.to_ascii_lowercase()), "{key} has two meanings");
        }
    }
}

#[test]
fn every_entry_compiles_whatever_its_parameters_are() {
    let mut stream = Seeder::new(4, [0, 0]).stream();
    let values = [0.0, 1.0, -1.0, 2.0, 3.0, 0.37, -7.5, 1e9, -1e9];
    for name in names() {
        let variation = Variation::new(name, 1.0).unwrap_or_else(|error| panic!("{error}"));
        for _ in 0..variation.parameters().count().min(3) * 2 {
            let mut draw = || {
                let fraction: f32 = stream.uniform();
                values[(fraction * values.len() as f32) as usize]
            };
            let changes: Vec<_> = variation.parameters().map(|it| (it.0, draw().into())).collect();
            if let Err(error) = variation.clone().with_values(changes.clone()) {
                panic!("{error}, with {changes:?}");
            }
        }
    }
}

#[test]
fn every_entry_is_the_same_on_every_back_end() {
    for name in names() {
        let forms = Stage::ALL.map(|stage| format!("{}{name}", stage.prefix()));
        assert_back_ends_equal_the_twin(&map([plain(name)]));
        let variations = [plain("swirl")].into_iter().chain(forms.iter().map(|form| lively(form)));
        assert_back_ends_equal_the_twin(&Map { affine: SKEW, ..map(variations) });
    }
}

#[test]
fn every_form_in_space_is_the_same_on_every_back_end() {
    for name in Variation::names().filter(|name| in_space(name).is_some()) {
        let depth_rule = Some(DepthRule::Usual);
        assert_back_ends_equal_the_twin(&Map {
            depth_rule,
            ..map([plain("linear"), lively(name)])
        });
    }
}
