//! The answers that are promised. If a test here fails, the code is wrong and the digests are not:
//! `docs/reproducibility.md` says how a later sampler is added.

use xxhash_rust::xxh3::xxh3_64;

use crate::support::{Folder, in_repository};

/// Of the decoded levels, since a compressor may change its bytes.
fn pixel_digest(folder: &Folder, name: &str) -> String {
    let bytes: Vec<u8> = folder
        .decode(name)
        .iter()
        .flat_map(|level| ((level * 257.0).round() as u16).to_le_bytes())
        .collect();
    format!("{:016x}", xxh3_64(&bytes))
}

#[test]
fn seeds_keep_their_histograms_and_pixels() {
    assert_unchanged(include_str!("../frozen.txt"));
}

#[test]
fn later_features_keep_their_histograms_and_pixels() {
    for file in in_repository("tests/frozen").read_dir().unwrap() {
        assert_unchanged(&std::fs::read_to_string(file.unwrap().path()).unwrap());
    }
}

/// Each line of `list` is a histogram's digest, its pixels' digest, and the arguments of `render`.
fn assert_unchanged(list: &str) {
    let folder = Folder::new();
    let cases = list.lines().filter(|line| !line.starts_with('#'));
    let changed = cases.filter_map(|line| {
        let arguments = line.splitn(3, ' ').last().unwrap();
        let report = folder.json(&format!("render {arguments} -o out.png"));
        let found = format!(
            "{} {} {arguments}",
            report["digest"].as_str().unwrap(),
            pixel_digest(&folder, "out.png")
        );
        (found != line).then_some(found)
    });
    let changed: Vec<String> = changed.collect();
    assert!(changed.is_empty(), "these now give\n{}", changed.join("\n"));
}

#[test]
fn stored_files_open_and_keep_their_pixels() {
    let folder = Folder::new();
    let stored = folder.decode("recipe-1.png");
    for command in [
        "render recipe-1.png",
        "render scene-1.toml",
        "tone histogram-1.hist",
        "render histogram-1.hist",
    ] {
        assert!(folder.picture(command) == stored, "{command}");
    }
}

#[test]
fn a_stored_recipe_of_formulas_keeps_its_pixels() {
    let folder = Folder::new();
    let stored = folder.decode("formulas-recipe-1.png");
    for command in ["render formulas-recipe-1.png", "render formulas-1.toml"] {
        assert!(folder.picture(command) == stored, "{command}");
    }
}
