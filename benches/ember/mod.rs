//! Running Ember, Fractorium's renderer, if `emberrender` is on the path.

use std::path::Path;
use std::process::Command;

/// Millions of iterations a second on two threads, of its iteration phase alone, as it reports
/// them. NaN if it is not installed or cannot draw the flame. Its picture goes in `folder`.
pub fn rate(folder: &Path, flame: &Path, flags: &str) -> f64 {
    // It looks for its palettes in the working folder, and they are installed beside it.
    let path = std::env::var_os("PATH").unwrap_or_default();
    let Some(home) = std::env::split_paths(&path).find(|home| home.join("emberrender").is_file())
    else {
        return f64::NAN;
    };
    let output = Command::new("emberrender")
        .current_dir(home)
        .arg(format!("--in={}", flame.display()))
        .arg(format!("--out={}", folder.join("ember.png").display()))
        .args(["--nthreads=2", "--sp", "--verbose"])
        .args(flags.split_whitespace())
        .output()
        .expect("Ember runs");
    let printed = String::from_utf8_lossy(&output.stdout);
    let rate = printed.split("Iters/sec:").nth(1).and_then(|rest| rest.split_whitespace().next());
    rate.map_or(f64::NAN, |rate| rate.parse::<f64>().expect("Ember's rate is a number") / 1e6)
}
