//! Timing whole processes. A machine's speed drifts, so only figures of one round are compared.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

/// The outcome of one `fernery render`.
pub struct Render {
    /// The wall time of the whole process.
    pub seconds: f64,
    json: Value,
}

impl Render {
    /// Renders `system` with `flags` to a PNG in `folder`, on two threads unless the flags say.
    pub fn run(folder: &Path, system: impl AsRef<Path>, flags: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fernery"));
        command
            .arg("render")
            .arg(system.as_ref())
            .args(["--json", "-j", "2", "-o"])
            .arg(folder.join("ours.png"));
        let (seconds, printed) =
            timed(command.args(flags.split_whitespace())).expect("fernery runs");
        Self { seconds, json: serde_json::from_str(&printed).expect("fernery prints JSON") }
    }

    /// The number at a JSON `pointer`.
    pub fn number(&self, pointer: &str) -> f64 {
        self.json.pointer(pointer).and_then(Value::as_f64).unwrap_or(f64::NAN)
    }
}

/// The wall time and standard output of `command`, unless its program is not installed.
pub fn timed(command: &mut Command) -> Option<(f64, String)> {
    let started = Instant::now();
    let output = command.output().ok()?;
    let seconds = started.elapsed().as_secs_f64();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Some((seconds, String::from_utf8_lossy(&output.stdout).into()))
}

/// Whether the command line names this case, or names none.
pub fn is_wanted(case: &str) -> bool {
    let names: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|name| case.contains(name))
}

/// Runs `round` as often as `ROUNDS` says, and prints the median and range of each of its figures.
pub fn report<const N: usize>(case: &str, mut round: impl FnMut() -> [(&'static str, f64); N]) {
    if !is_wanted(case) {
        return;
    }
    let count = std::env::var("ROUNDS").map_or(3, |text| text.parse().expect("ROUNDS is a number"));
    let rounds: Vec<_> = (0..usize::max(count, 1)).map(|_| round()).collect();
    println!("{case}");
    for (index, (label, _)) in rounds[0].iter().enumerate() {
        let mut values: Vec<f64> = rounds.iter().map(|round| round[index].1).collect();
        values.sort_by(f64::total_cmp);
        match values[values.len() / 2] {
            median if median.is_nan() => println!("  {label:34} not measured"),
            median => println!(
                "  {label:34} {median:9.2}   ({:.2} to {:.2})",
                values[0],
                values[values.len() - 1]
            ),
        }
    }
}
