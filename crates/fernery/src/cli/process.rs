//! The process itself: its signals, and its allocator under a limit.
//!
//! A signal sets a flag, which the library sees at its next report of progress. It then saves any
//! checkpoint and returns. Some waits report nothing, such as that for a pipe, so a watchdog thread
//! ends the process if it is still there a moment later and has nothing to save.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use fernery::AtomicFile;
use signal_hook::consts::{SIGINT, SIGTERM};

/// The exit status after any signal that asks the process to stop.
pub const INTERRUPTED: u8 = 130;

/// How often the watchdog looks at the flag, and how long it then lets the work stop by itself.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);
const GRACE: Duration = Duration::from_millis(500);

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static HAS_UNSAVED_WORK: AtomicBool = AtomicBool::new(false);

/// Whether a signal has asked the process to stop.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Says whether there are iterations that a checkpoint has yet to save, which the watchdog waits for.
pub fn set_unsaved_work(is_unsaved: bool) {
    HAS_UNSAVED_WORK.store(is_unsaved, Ordering::Relaxed);
}

/// From now on, signals stop the work in an orderly way.
pub fn catch_signals() {
    // Caught, a limit on file size becomes an error of the write, like a full disk.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    // Without a watchdog or a handler, a signal ends the process at once, and files are still whole.
    if thread::Builder::new().stack_size(64 << 10).spawn(watch).is_ok() {
        for signal in stop_signals() {
            let _ = signal_hook::flag::register(signal, Arc::clone(&IS_INTERRUPTED));
        }
    }
}

fn watch() {
    while !is_interrupted() {
        thread::sleep(WATCH_INTERVAL);
    }
    thread::sleep(GRACE);
    while HAS_UNSAVED_WORK.load(Ordering::Relaxed) {
        thread::sleep(GRACE);
    }
    // It says nothing, since standard error may be the pipe that is stuck.
    AtomicFile::discard_all_and_exit(INTERRUPTED.into());
}

/// The signals with which terminals and schedulers end a job or warn of its end, less those that
/// the parent set to be ignored, as `nohup` and a script's `&` do.
fn stop_signals() -> Vec<c_int> {
    #[cfg(unix)]
    if let Some(ignored) = ignored_signals() {
        use signal_hook::consts::{SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
        let all = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2];
        return all.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0).collect();
    }
    // Where the ignored signals are unknown, catching SIGHUP would defeat `nohup`.
    vec![SIGINT, SIGTERM]
}

/// A bit for each ignored signal, from signal 1 up. Only Linux tells this without `unsafe` code.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Under `ulimit -v`, starts the program again with one heap for all its threads. Otherwise glibc
/// reserves 64 MiB of the limit for each thread, and it reads this setting only at the start.
pub fn share_one_heap_if_limited() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::os::unix::process::CommandExt;

        use rustix::process::{Resource, getrlimit};

        const SETTING: &str = "MALLOC_ARENA_MAX";
        if getrlimit(Resource::As).current.is_some()
            && std::env::var_os(SETTING).is_none()
            && let Ok(program) = std::env::current_exe()
        {
            // This returns only if it fails, and then the library budgets for the many heaps.
            let arguments = std::env::args_os().skip(1);
            let _ = std::process::Command::new(program).args(arguments).env(SETTING, "1").exec();
        }
    }
}
