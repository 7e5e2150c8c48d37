//! Fitting a render into a given time.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fernery_core::{Step, Sweep};

use super::Renderer;
use crate::{OutputKind, Plan, Result, Samples, Scene, Settings, Size};

/// The pixels of the small picture that the work after iterating is timed on.
const PROBE_PIXELS: f64 = 2e5;

impl Renderer {
    /// About the most iterations of `scene` that can be rendered in `time`, counted from this call.
    /// It spends a small part of that on trials. If the pixels alone would take longer, a tenth of
    /// `time` goes to iterations all the same.
    pub fn iterations_within(&self, scene: &Scene, time: Duration) -> Result<u64> {
        let started = Instant::now();
        let mut scene = scene.clone();
        scene.settings.more_runs.clear();
        scene.settings.samples = Some(Samples::Iterations(1 << 40));
        let plan = Plan::new(&scene)?;
        let planning = started.elapsed().as_secs_f64();
        let rate = self.rate(&plan, (time / 16).min(Duration::from_secs(2)))?;

        let (size, pixels) = (plan.size(), plan.output_size().area() as f64);
        let shrink = (PROBE_PIXELS / size.area() as f64).sqrt().min(1.0);
        let side = |pixels: u32| (f64::from(pixels) * shrink).ceil() as u32;
        let small = Size::new(side(size.width), side(size.height));
        let quality = (rate * time.as_secs_f64() / pixels).clamp(1.0, 40.0);
        (scene.settings.size, scene.settings.region) = (Some(small), None);
        scene.settings.samples = Some(Samples::Quality(quality));
        let trial = Self {
            threads: self.threads,
            backend: self.backend,
            memory: self.memory,
            ..Self::new()
        };
        let timings = trial.write(&Plan::new(&scene)?, OutputKind::Png, std::io::sink())?.timings;
        let finishing = (timings.count + timings.tone + timings.encode).as_secs_f64() * pixels
            / small.area() as f64;

        let left = time.as_secs_f64() - started.elapsed().as_secs_f64() - planning - finishing;
        let iterations = (rate * left.max(time.as_secs_f64() / 10.0)) as u64;
        // Three digits say all that was measured.
        let step = 10u64.pow(iterations.max(1).ilog10().saturating_sub(2));
        Ok((iterations / step * step).clamp(1, Settings::MAX_ITERATIONS))
    }

    /// The plan's iterations a second, measured over `time` once the first batches are in.
    fn rate(&self, plan: &Plan, time: Duration) -> Result<f64> {
        let machine = self.machine(0)?;
        let mut sweep = Sweep::new(plan, &machine, self.shard)?;
        let mut run = |time: Duration| {
            let (started, before) = (Instant::now(), sweep.progress().done);
            let monitor = |_| {
                if started.elapsed() < time {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            while let Step::Strips(_) = sweep.advance(monitor) {}
            (sweep.progress().done - before) as f64 / started.elapsed().as_secs_f64()
        };
        run(time / 2);
        let walked = run(time);
        // A region walks only some of the plan's iterations, and further passes walk them again.
        let cost = sweep.progress().total as f64 / plan.iterations() as f64;
        Ok(if cost > 0.0 { walked / cost } else { 1.0 })
    }
}
