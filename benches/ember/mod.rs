//! Running Ember, Fractorium's renderer, if `emberrender` is on the path.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

/// Millions of iterations a second on two threads, of its iteration phase alone, as it reports
/// them. NaN if it is not installed or cannot draw the flame within `limit`; on some it never ends.
/// Its files go in `folder`.
pub fn rate(folder: &Path, flame: &Path, flags: &str, limit: Duration) -> f64 {
    // It looks for its palettes in the working folder, and they are installed beside it.
    let path = std::env::var_os("PATH").unwrap_or_default();
    let Some(home) = std::env::split_paths(&path).find(|home| home.join("emberrender").is_file())
    else {
        return f64::NAN;
    };
    let log = folder.join("ember.log");
    let mut ember = Command::new("emberrender")
        .current_dir(home)
        .arg(format!("--in={}", flame.display()))
        .arg(format!("--out={}", folder.join("ember.png").display()))
        .args(["--nthreads=2", "--sp", "--verbose"])
        .args(flags.split_whitespace())
        .stdout(File::create(&log).expect("a temporary file"))
        .spawn()
        .expect("Ember runs");
    let started = Instant::now();
    while ember.try_wait().expect("Ember can be waited for").is_none() {
        if started.elapsed() > limit {
            ember.kill().expect("Ember can be stopped");
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    let printed = fs::read(log).expect("the log can be read");
    let printed = String::from_utf8_lossy(&printed);
    let rate = printed.split("Iters/sec:").nth(1).and_then(|rest| rest.split_whitespace().next());
    rate.map_or(f64::NAN, |rate| rate.parse::<f64>().expect("Ember's rate is a number") / 1e6)
}
