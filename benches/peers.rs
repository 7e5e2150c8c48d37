//! fernery beside flam3 and Ember, on two threads. `docs/performance.md` gives the method.
//!
//! The peers are run if `flam3-render` and `emberrender` are on the path. Two scenes are from
//! Fractorium's own benchmark, and are run if `FLAMES` names a folder that has them. If `RELEASE`
//! names the binary of an earlier fernery, that is a peer too, and its tone mapping is timed on the
//! Electric Sheep in that folder.

mod common;
mod ember;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use common::{Render, report, timed};
use serde_json::Value;

/// Each scene, the iterations that we run, and the factor on its quality for the peers.
const SCENES: [(&str, f64, f64); 6] = [
    ("fern-2k", 1e10, 0.5),
    ("dragon-2k", 1e10, 0.5),
    ("dragon-8k", 1e10, 1.0),
    ("swirl-2k", 2e9, 1.0),
    ("flippeddisc", 2e9, 0.04),
    ("springcrown", 2e9, 0.06),
];

/// The numbers of Electric Sheep that have density estimation and supersampling 4.
const SHEEP: [&str; 16] = [
    "243.10718",
    "243.13395",
    "243.15656",
    "244.01514",
    "244.02583",
    "244.33159",
    "244.51016",
    "247.01309",
    "247.02405",
    "247.08588",
    "247.11256",
    "247.14046",
    "247.14509",
    "247.20051",
    "247.25586",
    "247.30797",
];

/// Each preset, with a depth that has about a billion words.
const DEPTHS: [(&str, u32); 3] = [("dragon", 30), ("sierpinski", 19), ("fern", 15)];

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let folder = scratch.path();
    for (name, iterations, share) in SCENES {
        let Some(flame) = find(name) else {
            println!("{name}: not in the folder that FLAMES names");
            continue;
        };
        if let Some(earlier) = std::env::var_os("RELEASE") {
            report(&format!("release: {name}"), || {
                let ratio = speed_over(
                    earlier.as_ref(),
                    folder,
                    &flame,
                    &format!("-n {}", iterations / 4.0),
                );
                [("times the earlier release", ratio)]
            });
        }
        let rate = |flags: &str| {
            let render = Render::run(folder, &flame, &format!("-n {iterations} {flags}"));
            render.number("/iterations") / render.seconds / 1e6
        };
        let has_avx2 =
            fernery::Backend::available().any(|backend| backend == fernery::Backend::Avx2);
        report(name, || {
            let ember =
                ember::rate(folder, &flame, &format!("--qs={share}"), Duration::from_secs(600));
            let (ours, avx2) = (rate(""), if has_avx2 { rate("--simd avx2") } else { f64::NAN });
            let flam3 = if is_ours(&flame) { flam3_rate(folder, &flame, share) } else { f64::NAN };
            [
                ("fernery, millions a second", ours),
                ("Ember, millions a second", ember),
                ("flam3, millions a second", flam3),
                ("times Ember", ours / ember),
                ("times flam3", ours / flam3),
                ("AVX2 as a share of the best", avx2 / ours),
            ]
        });
    }
    if let Some(earlier) = std::env::var_os("RELEASE") {
        report("release: tone", || tone_over(earlier.as_ref(), folder));
    }
    for (name, depth) in DEPTHS {
        let Some(earlier) = std::env::var_os("RELEASE") else { break };
        report(&format!("release: {name} to depth {depth}"), || {
            let work = format!("--depth {depth}");
            let ratio = speed_over(earlier.as_ref(), folder, name.as_ref(), &work);
            [("times the earlier release", ratio)]
        });
    }
    report("preview", || {
        let flame = find("fern-2k").expect("it is in the repository");
        let twenty = |run: &dyn Fn() -> f64| (0..20).map(|_| run()).sum::<f64>() / 20.0 * 1e3;
        let ours = twenty(&|| Render::run(folder, "fern", "--size 512x512 -n 1e7").seconds);
        let quality = 1e5 / (512.0 * 512.0) / 50.0;
        let theirs = twenty(&|| flam3_seconds(folder, &flame, quality, 512.0 / 2000.0));
        [
            ("fernery, 1e7 iterations, ms", ours),
            ("flam3, 1e5 iterations, ms", theirs),
            ("ratio", ours / theirs),
        ]
    });
}

/// This build's speed over that of the `earlier` binary, whole process against whole process.
fn speed_over(earlier: &Path, folder: &Path, system: &Path, work: &str) -> f64 {
    let seconds = |binary: &Path| {
        let mut command = Command::new(binary);
        command.arg("render").arg(system).arg("-o").arg(folder.join("ours.png"));
        timed(command.args(["-j", "2"]).args(work.split(' '))).expect("fernery runs").0
    };
    // In this order, a steady drift of the machine favours neither.
    let ours = Path::new(env!("CARGO_BIN_EXE_fernery"));
    let [a, b, c, d] = [earlier, ours, ours, earlier].map(seconds);
    (a + d) / (b + c)
}

/// The speed of this build's `tone` stage over that of the `earlier` binary, on Electric Sheep at
/// quality 100. Both tone-map the histograms that the earlier one made.
fn tone_over(earlier: &Path, folder: &Path) -> [(&'static str, f64); 3] {
    let ours = Path::new(env!("CARGO_BIN_EXE_fernery"));
    let mut ratios = Vec::new();
    for (name, flame) in SHEEP.iter().filter_map(|name| Some((name, find(name)?))) {
        let histogram = folder.join(format!("{name}.hist"));
        if !histogram.exists() {
            let mut command = Command::new(earlier);
            command.arg("render").arg(flame).args(["--quality", "100", "-o"]).arg(&histogram);
            timed(&mut command).expect("fernery runs");
        }
        let seconds = |binary: &Path| {
            let mut command = Command::new(binary);
            command.arg("tone").arg(&histogram).arg("-o").arg(folder.join("ours.png"));
            let printed = timed(command.args(["-j", "2", "--json"])).expect("fernery runs").1;
            let json: Value = serde_json::from_str(&printed).expect("fernery prints JSON");
            json["stages"]["tone"].as_f64().expect("the stage is timed")
        };
        let [a, b, c, d] = [earlier, ours, ours, earlier].map(seconds);
        ratios.push((a + d) / (b + c));
    }
    ratios.sort_by(f64::total_cmp);
    let ratio = |index: usize| ratios.get(index).copied().unwrap_or(f64::NAN);
    [
        ("times the earlier, median flame", ratio(ratios.len() / 2)),
        ("times the earlier, worst flame", ratio(0)),
        ("times the earlier, best flame", ratio(ratios.len().saturating_sub(1))),
    ]
}

fn own_scenes() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/scenes")
}

fn is_ours(flame: &Path) -> bool {
    flame.starts_with(own_scenes())
}

fn find(name: &str) -> Option<PathBuf> {
    let folders = [own_scenes()].into_iter().chain(std::env::var_os("FLAMES").map(PathBuf::from));
    let mut files = folders.flat_map(|folder| folder.read_dir().into_iter().flatten().flatten());
    files.find(|file| file.file_name().to_string_lossy().contains(name))?.path().canonicalize().ok()
}

/// Of its whole process.
fn flam3_rate(folder: &Path, flame: &Path, share: f64) -> f64 {
    let plan = fernery::Plan::new(&fernery::open(flame).expect("a flame")).expect("a plan");
    plan.iterations() as f64 * share / flam3_seconds(folder, flame, share, 1.0) / 1e6
}

/// With factors on the flame's quality and on its size.
fn flam3_seconds(folder: &Path, flame: &Path, quality: f64, size: f64) -> f64 {
    let mut command = Command::new("flam3-render");
    command
        .env("in", flame)
        .env("out", folder.join("flam3.png"))
        .env("nthreads", "2")
        .env("verbose", "0");
    timed(command.env("qs", quality.to_string()).env("ss", size.to_string()))
        .map_or(f64::NAN, |run| run.0)
}
