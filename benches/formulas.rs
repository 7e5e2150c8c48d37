//! A typed de Jong map beside the built-in `pdj`, and beside numba with datashader.
//! `docs/performance.md` gives the method.
//!
//! The peer is run if the Python that `PYTHON` names, or else `python3`, can import both.

mod common;

use std::path::Path;
use std::process::Command;

use common::{Render, report, timed};

const PARAMETERS: [f64; 4] = [1.4, -2.3, 2.4, -2.1];
const SIDE: u32 = 2000;
const ITERATIONS: f64 = 2e9;

/// The peer stores every point, in 16 bytes.
const PEER_ITERATIONS: f64 = 1e8;

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let [a, b, c, d] = PARAMETERS;
    let values = format!("{{ a = {a}, b = {b}, c = {c}, d = {d} }}");
    let typed = format!(
        "parameters = {values}\n[[map]]\nx = 'sin(a*y) - cos(b*x)'\ny = 'sin(c*x) - cos(d*y)'"
    );
    let built_in = format!("[[map]]\nvariations = [{{ name = 'pdj', parameters = {values} }}]");
    let rate = |scene: &str| {
        let path = scratch.path().join("scene.toml");
        std::fs::write(&path, scene).expect("the scene is written");
        let flags = format!(
            "-n {ITERATIONS} --size {SIDE}x{SIDE} --view=-2.1,-2.1,2.1,2.1 --supersample 1 --color map"
        );
        let render = Render::run(scratch.path(), path, &flags);
        render.number("/iterations") / render.seconds / 1e6
    };
    report("de-jong", || {
        let (peer, typed, built_in) = (peer_rate(), rate(&typed), rate(&built_in));
        [
            ("typed, millions a second", typed),
            ("pdj, millions a second", built_in),
            ("numba, millions a second", peer),
            ("typed as a share of pdj", typed / built_in),
            ("typed, times numba", typed / peer),
        ]
    });
}

/// Of its loop and its aggregation alone, once both are compiled.
fn peer_rate() -> f64 {
    let python = || Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    let import = python().args(["-c", "import numba, datashader"]).output();
    if !import.is_ok_and(|output| output.status.success()) {
        return f64::NAN;
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/numba_peer.py");
    let arguments = [PEER_ITERATIONS, SIDE.into()].into_iter().chain(PARAMETERS);
    let (_, printed) = timed(python().arg(script).args(arguments.map(|value| value.to_string())))
        .expect("Python runs");
    printed.trim().parse::<f64>().expect("the peer prints its rate") / 1e6
}
