//! The progress bar. It is drawn only on a terminal, and there is one for the whole process.

use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use fernery::units::short_count;
use fernery::{Progress, Stage};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::process;

/// The bar's length in steps.
const STEPS: f64 = 1000.0;

/// The least time between two changes of the bar's text.
const REDRAW: Duration = Duration::from_millis(100);

static SHOWN: Mutex<Option<Shown>> = Mutex::new(None);

struct Shown {
    bar: ProgressBar,
    drawn: Option<Instant>,
    /// When the present iterations began, and how many were done at the last report.
    iterating_since: Instant,
    iterations: u64,
}

fn shown() -> MutexGuard<'static, Option<Shown>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The callback for a renderer, which shows its progress unless `quiet`, and stops it at a signal.
pub fn monitor(quiet: bool, has_checkpoint: bool) -> impl Fn(Progress) -> ControlFlow<()> {
    move |progress| {
        let is_unsaved = matches!(progress.stage, Stage::Iterating | Stage::Saving);
        process::set_unsaved_work(has_checkpoint && is_unsaved);
        if !quiet {
            shown().get_or_insert_with(Shown::new).update(progress);
        }
        if process::is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Takes the bar off the terminal, so that a line can be printed. Further progress brings it back.
pub fn clear() {
    if let Some(Shown { bar, .. }) = shown().take() {
        bar.finish_and_clear();
    }
}

impl Shown {
    fn new() -> Self {
        let style = ProgressStyle::with_template("{prefix:10} {wide_bar} {msg}");
        let bar = ProgressBar::new(STEPS as u64).with_style(style.expect("the template is valid"));
        Self { bar, drawn: None, iterating_since: Instant::now(), iterations: 0 }
    }

    fn update(&mut self, progress: Progress) {
        if progress.stage == Stage::Iterating {
            // A count that falls is that of the next frame or run.
            if progress.done <= self.iterations.min(1) || progress.done < self.iterations {
                self.iterating_since = Instant::now();
            }
            self.iterations = progress.done;
        }
        if self.bar.is_hidden() || self.drawn.is_some_and(|drawn| drawn.elapsed() < REDRAW) {
            return;
        }
        self.drawn = Some(Instant::now());
        let rate = match progress.stage {
            Stage::Iterating if progress.done > 0 => {
                short_count(progress.done as f64 / self.iterating_since.elapsed().as_secs_f64())
                    + "/s"
            }
            _ => String::new(),
        };
        // Rounding down keeps 100% for the end.
        let percent = (100.0 * progress.fraction()).floor();
        self.bar.set_prefix(progress.stage.to_string());
        self.bar.set_position((STEPS * progress.fraction()) as u64);
        self.bar.set_message(format!("{percent:3}% {rate:>7}  {:19}", time_left(progress)));
    }
}

fn time_left(progress: Progress) -> String {
    match (progress.time_left, progress.iterating_left) {
        (Some(time), _) => format!("{:#} left", HumanDuration(time)),
        (None, Some(time)) if !time.is_zero() => {
            format!("{:#}, then finishing", HumanDuration(time))
        }
        (None, _) => String::new(),
    }
}
