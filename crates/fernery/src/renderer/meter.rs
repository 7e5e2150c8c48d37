//! Timing a render's stages, and estimating from them how much is left.
//!
//! A render has two kinds of work with unrelated speeds: iterating, and finishing the strips by
//! tone mapping and writing them. They alternate for an affine system, while a flame does all of
//! the first before any of the second. So each is measured and extrapolated by itself.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::progress::{Monitor, Progress, Stage};
use super::report::Timings;
use crate::error::{Error, Result};

/// The share of the whole that finishing is taken to be until its speed is known.
const UNMEASURED_FINISHING: f64 = 0.1;

/// The share of the strips that must be finished before their speed is believed.
const LEAST_SAMPLE: f64 = 0.02;

/// Runs `work`, and adds its wall time to `spent`.
pub(super) fn timed<T>(spent: &mut Duration, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    *spent += started.elapsed();
    result
}

/// One kind of work: how much of it is done, in any unit, and the seconds that this took.
#[derive(Clone, Copy, Default)]
struct Work {
    done: f64,
    total: f64,
    seconds: f64,
}

impl Work {
    /// The seconds that the rest will take, if more than the share `sample` is done.
    fn seconds_left(self, sample: f64) -> Option<f64> {
        if self.done >= self.total {
            return Some(0.0);
        }
        (self.done > sample * self.total).then(|| self.seconds * (self.total / self.done - 1.0))
    }
}

pub(super) struct Meter<'a> {
    monitor: &'a Monitor,
    pub timings: Timings,
    /// What the sweep last reported.
    pub iterations: fernery_core::Progress,
    iterating_seconds: f64,
    /// In strips.
    finishing: Work,
    /// The stage that was last told, and when.
    last: (Stage, Instant),
    fraction: f64,
}

impl<'a> Meter<'a> {
    /// A meter for a histogram of so many `strips`.
    pub fn new(monitor: &'a Monitor, strips: usize) -> Self {
        Self {
            monitor,
            timings: Timings::default(),
            iterations: fernery_core::Progress::default(),
            iterating_seconds: 0.0,
            finishing: Work { total: strips as f64, ..Work::default() },
            last: (Stage::Loading, Instant::now()),
            fraction: 0.0,
        }
    }

    /// Records how many strips are finished, which may end in part of one.
    pub fn set_finished(&mut self, strips: f64) {
        self.finishing.done = strips;
    }

    /// Tells the monitor that `stage` begins or goes on. The error is its wish to stop.
    pub fn tell(&mut self, stage: Stage) -> Result<()> {
        let progress = self.progress(stage, Instant::now());
        match (self.monitor)(progress) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }

    /// Like [`Self::tell`], for a stage that is only a part of developing, if that has begun.
    pub fn tell_finishing(&mut self, stage: Stage) -> Result<()> {
        self.tell(if self.last.0 == Stage::Developing { Stage::Developing } else { stage })
    }

    fn progress(&mut self, stage: Stage, now: Instant) -> Progress {
        let (last_stage, last_time) = std::mem::replace(&mut self.last, (stage, now));
        let seconds = (now - last_time).as_secs_f64();
        match last_stage {
            Stage::Iterating | Stage::Saving => self.iterating_seconds += seconds,
            Stage::Toning | Stage::Writing | Stage::Developing => self.finishing.seconds += seconds,
            Stage::Loading | Stage::Measuring => {}
        }
        let mut progress = match stage {
            Stage::Developing => {
                Progress::new(stage, self.finishing.done as u64, self.finishing.total as u64)
            }
            _ => Progress::new(stage, self.iterations.done, self.iterations.total),
        };

        // Stored histograms need no iterations.
        let iterating = Work {
            done: self.iterations.done as f64,
            total: if stage == Stage::Developing { 0.0 } else { self.iterations.total as f64 },
            seconds: self.iterating_seconds,
        };
        let iterating_left = iterating.seconds_left(0.0);
        let finishing_left = self.finishing.seconds_left(LEAST_SAMPLE);
        let all_left = iterating_left.zip(finishing_left).map(|(first, second)| first + second);
        let estimate = match all_left {
            // The rest of the bar is spread over the time that is left, so it never runs backwards.
            Some(left) => self.fraction + (1.0 - self.fraction) * seconds / (seconds + left),
            None if iterating.total == 0.0 => 0.0,
            None => (1.0 - UNMEASURED_FINISHING) * (iterating.done / iterating.total).min(1.0),
        };
        self.fraction = self.fraction.max(estimate);

        let duration = |seconds: Option<f64>| Duration::try_from_secs_f64(seconds?).ok();
        progress.iterating_left = duration(iterating_left);
        progress.time_left = duration(all_left);
        progress.with_fraction(self.fraction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A flame of 10 s of iterating and then 30 s of tone mapping, on a made-up clock.
    #[test]
    fn the_end_of_iterating_is_not_the_end_of_the_render() {
        let mut meter = Meter::new(&|_| ControlFlow::Continue(()), 30);
        let start = meter.last.1;
        let mut at = |second: u64| {
            meter.iterations.total = 1000;
            meter.iterations.done = 100 * second.min(10);
            meter.set_finished(second.saturating_sub(10) as f64);
            let stage = if second < 10 { Stage::Iterating } else { Stage::Toning };
            meter.progress(stage, start + Duration::from_secs(second))
        };
        let all: Vec<Progress> = (0..=40).map(&mut at).collect();
        let seconds = |time: Option<Duration>| time.map(|time| time.as_secs_f64().round());
        assert_eq!((seconds(all[4].iterating_left), all[4].time_left), (Some(6.0), None));
        assert_eq!(seconds(all[25].time_left), Some(15.0));
        assert!(all.is_sorted_by(|a, b| a.fraction() <= b.fraction()));
        assert!(all[39].fraction() < 1.0 && all[40].fraction() == 1.0);
    }
}
