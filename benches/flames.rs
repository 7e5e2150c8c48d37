//! A folder of flames beside Ember, so that no few chosen scenes can flatter.
//! `docs/performance.md` gives the method.
//!
//! `FLAMES` names the folder. If `RELEASE` names the binary of an earlier fernery, only the flames
//! that it refuses are measured.

mod ember;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

/// So many evenly spaced entries of a file count at most, so that one pack cannot carry the figure.
const MOST_ENTRIES: usize = 8;

const OUR_FLAGS: &str = "--size 1280x720 --supersample 1 -n 1e8";
const EMBER_FLAGS: &str =
    "--width=1280 --height=720 --scaletype=width --supersample=1 --demax=0 --quality=8";

fn main() {
    let Some(flames) = std::env::var_os("FLAMES").map(PathBuf::from) else {
        println!("FLAMES names no folder of flames");
        return;
    };
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let files = flames.read_dir().expect("FLAMES is a folder").flatten();
    let mut files: Vec<PathBuf> = files.map(|file| file.path()).collect();
    files.sort();

    let mut ratios = Vec::new();
    for file in files {
        for (number, entry) in chosen_entries(&file) {
            let flame = scratch.path().join("entry.flame");
            std::fs::write(&flame, entry).expect("a temporary file");
            if let Some((ours, ember)) = rates(scratch.path(), &flame) {
                let (name, ratio) = (file.file_name().unwrap_or_default().display(), ours / ember);
                println!("{ratio:6.1} times Ember ({ours:6.1} and {ember:5.1})  {name} #{number}");
                ratios.push(ratio);
            }
        }
    }
    ratios.sort_by(f64::total_cmp);
    match ratios.first() {
        None => println!("no flame was drawn by both"),
        Some(least) => {
            let (count, median) = (ratios.len(), ratios[ratios.len() / 2]);
            println!(
                "{count} flames: a median of {median:.1} times Ember, and at least {least:.1}"
            );
        }
    }
}

/// Each as its number and its own text, since Ember would draw a whole pack.
fn chosen_entries(file: &Path) -> Vec<(usize, String)> {
    let bytes = std::fs::read(file).expect("a file can be read");
    let text = String::from_utf8_lossy(&bytes);
    let entries: Vec<&str> = text
        .split_inclusive("</flame>")
        .filter_map(|part| Some(&part[part.find("<flame ")?..]))
        .collect();
    let count = entries.len().min(MOST_ENTRIES);
    let indices = (0..count).map(|step| step * entries.len() / count);
    indices.map(|index| (index + 1, entries[index].to_owned())).collect()
}

/// Ours and Ember's, in millions of iterations a second of the iteration stage, if the flame counts.
fn rates(folder: &Path, flame: &Path) -> Option<(f64, f64)> {
    if let Some(earlier) = std::env::var_os("RELEASE")
        && render(earlier.as_ref(), folder, flame, "--size 32x32 -n 1e4").status.success()
    {
        return None;
    }
    let printed = render(env!("CARGO_BIN_EXE_fernery").as_ref(), folder, flame, OUR_FLAGS).stdout;
    let report: serde_json::Value = serde_json::from_slice(&printed).ok()?;
    let ours = report["iterations"].as_f64()? / report["stages"]["iterate"].as_f64()? / 1e6;
    let ember = ember::rate(folder, flame, EMBER_FLAGS, Duration::from_secs(5));
    ember.is_finite().then_some((ours, ember))
}

fn render(binary: &Path, folder: &Path, flame: &Path, flags: &str) -> Output {
    let mut command = Command::new(binary);
    command.arg("render").arg(flame).args(["--json", "-j", "2", "-o"]).arg(folder.join("ours.png"));
    command.args(flags.split_whitespace()).output().expect("fernery runs")
}
