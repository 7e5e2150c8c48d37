//! fernery beside flam3 and Ember, on two threads. `docs/performance.md` gives the method.
//!
//! The peers are run if `flam3-render` and `emberrender` are on the path. Two scenes are from
//! Fractorium's own benchmark, and are run if `FLAMES` names a folder that has them. If `RELEASE`
//! names the binary of an earlier fernery, that is a peer too.

mod common;
mod ember;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::{Render, report, timed};

/// Each scene, the iterations that we run, and the factor on its quality for the peers.
const SCENES: [(&str, f64, f64); 6] = [
    ("fern-2k", 1e10, 0.5),
    ("dragon-2k", 1e10, 0.5),
    ("dragon-8k", 1e10, 1.0),
    ("swirl-2k", 2e9, 1.0),
    ("flippeddisc", 2e9, 0.04),
    ("springcrown", 2e9, 0.06),
];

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
                let ratio = speed_over(earlier.as_ref(), folder, &flame, iterations / 4.0);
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
            let ember = ember::rate(folder, &flame, &format!("--qs={share}"));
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
fn speed_over(earlier: &Path, folder: &Path, flame: &Path, iterations: f64) -> f64 {
    let seconds = |binary: &Path| {
        let mut command = Command::new(binary);
        command.arg("render").arg(flame).arg("-o").arg(folder.join("ours.png"));
        timed(command.args(["-j", "2", "-n", &iterations.to_string()])).expect("fernery runs").0
    };
    // In this order, a steady drift of the machine favours neither.
    let ours = Path::new(env!("CARGO_BIN_EXE_fernery"));
    let [a, b, c, d] = [earlier, ours, ours, earlier].map(seconds);
    (a + d) / (b + c)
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
