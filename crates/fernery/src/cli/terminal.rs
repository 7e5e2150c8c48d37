//! Messages, the progress bar and signals. A closed or full standard error never stops a render.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use fernery::{Progress, Renderer, Stage};
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, Outcome};

/// `text` with its control characters spelled out, so that a name cannot drive the terminal.
pub fn plain(text: impl Display) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.to_string().chars().map(spell).collect()
}

/// One line on standard error.
pub fn say(message: impl Display) {
    let _ = io::stderr().write_all((plain(message) + "\n").as_bytes());
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

pub fn note(message: impl Display) {
    say(format_args!("note: {message}"));
}

/// A command's result, with a line end, on standard output.
pub fn print(text: impl Display) -> Outcome {
    writeln!(io::stdout(), "{text}").map_err(Failure::on_stdout)
}

/// A count in three digits and a prefix, such as `1.25G`.
pub fn short(count: f64) -> String {
    let prefixes = [(1e15, "P"), (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let Some((unit, prefix)) = prefixes.into_iter().find(|&(unit, _)| count >= 0.9995 * unit)
    else {
        return format!("{count:.0}");
    };
    let scaled = count / unit;
    format!("{scaled:.*}{prefix}", usize::from(scaled < 99.95) + usize::from(scaled < 9.995))
}

/// Whether a signal has asked the process to stop. Signals are caught from the first call on, so
/// call it before creating a file that would need cleaning up.
pub fn is_interrupted() -> bool {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::default();
        // Should a handler be refused, the signal ends the process, and files are still whole.
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
        }
        // Caught, a limit on file size becomes an error of the write, like a full disk.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        flag
    });
    FLAG.load(Ordering::Relaxed)
}

pub fn check_interrupt() -> Outcome {
    if is_interrupted() { Err(fernery::Error::Cancelled.into()) } else { Ok(()) }
}

/// `renderer`, made to stop at a signal.
pub fn interruptible(renderer: Renderer) -> Renderer {
    is_interrupted();
    renderer.with_progress(|_| go_on())
}

fn go_on() -> ControlFlow<()> {
    if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// A bar that is drawn only on a terminal, and that goes away when it is dropped.
pub fn bar(length: u64, quiet: bool) -> ProgressBar {
    let rate = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let _ = out.write_str(&short(state.per_sec()));
    };
    let style =
        ProgressStyle::with_template("{msg:10} {wide_bar} {percent:>3}% {rate:>6}/s {eta:>4} left");
    let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(length) };
    bar.with_style(style.expect("the template is valid").with_key("rate", rate))
        .with_finish(ProgressFinish::AndClear)
}

/// Calls `work` with a renderer that shows its progress and stops at a signal.
pub fn watching<T>(renderer: &Renderer, quiet: bool, work: impl FnOnce(&Renderer) -> T) -> T {
    let bar = bar(1, quiet);
    if bar.is_hidden() {
        return work(&interruptible(renderer.clone()));
    }
    is_interrupted();
    bar.enable_steady_tick(Duration::from_millis(200));
    let shown = Mutex::new(None);
    work(&renderer.clone().with_progress(move |Progress { stage, done, total, .. }| {
        if shown.lock().is_ok_and(|mut shown| shown.replace(stage) != Some(stage)) {
            if stage == Stage::Developing {
                bar.reset();
            }
            bar.set_message(stage.to_string());
            bar.set_length(total);
        }
        bar.set_position(done);
        go_on()
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_keep_three_digits() {
        assert_eq!(
            [7.0, 999.0, 999_600.0, 1.234e9, 45.67e12].map(short),
            ["7", "999", "1.00M", "1.23G", "45.7T"]
        );
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(plain("Färn\x1b[2J\n"), "Färn\\u{1b}[2J\\n");
    }
}
