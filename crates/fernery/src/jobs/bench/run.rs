//! Choosing a benchmark's scenes and thread counts, and saving its results.

use std::path::PathBuf;

use fernery_core::Error as EngineError;
use fernery_core::scene::Scene;

use super::machine::Host;
use super::measure::Runner;
use super::results::{Benchmark, Scaling};
use super::saving::claim;
use super::suite;
use crate::error::Result;
use crate::files::atomic::AtomicFile;
use crate::files::source::Source;
use crate::host::{self, Topology};
use crate::jobs::job::Job;
use crate::jobs::unused::no_effect;
use crate::warning::Warning;

/// Scenes, each after its label.
type Scenes = Vec<(String, Scene)>;

/// The options of [`Job::bench`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The thread counts, to which 1 is added as the baseline. A single count is the top of the
    /// ladder 1, 2, 3, 4, 6, 8 and so on, which also stops at the last fast core and at the last
    /// physical one. None stands for the renderer's threads.
    pub threads: Vec<usize>,
    /// The timed renders of each thread count; 3 by default.
    pub repeats: u32,
    /// The untimed renders of each scene, before the others; 1 by default.
    pub warm_up: u32,
    /// Whether to measure weak scaling too, in which the iterations grow with the threads.
    pub weak: bool,
    /// A file for the runs as CSV.
    pub csv: Option<PathBuf>,
    /// A file for a chart of the rates and the speed-up, as SVG.
    #[cfg(feature = "chart")]
    pub svg: Option<PathBuf>,
    /// A file for the same chart as PNG.
    #[cfg(feature = "chart")]
    pub png: Option<PathBuf>,
    /// Whether to keep each thread on one logical core, which needs Linux. The fast cores are
    /// filled first, then the efficient ones, and then the cores' further hardware threads.
    pub pin: bool,
}

impl Default for BenchOptions {
    fn default() -> Self {
        Self {
            threads: Vec::new(),
            repeats: 3,
            warm_up: 1,
            weak: false,
            csv: None,
            #[cfg(feature = "chart")]
            svg: None,
            #[cfg(feature = "chart")]
            png: None,
            pin: false,
        }
    }
}

impl Job {
    /// Measures the chosen system of `source` or, with none, the standard suite: a scene in cache,
    /// a poster and a nonlinear one. A run is a whole render, from the plan to a compressed PNG
    /// that is thrown away. The suite gives a [`Score`](super::Score), unless overrides change it.
    ///
    /// `on_results` sees the results before their files are written, so that a full disk does not
    /// lose them. The files are written only if the results are reproducible.
    pub fn bench(
        &self,
        source: Option<Source>,
        options: &BenchOptions,
        on_results: impl FnOnce(&Benchmark),
    ) -> Result<Benchmark> {
        if options.repeats == 0 {
            return Err(EngineError::invalid("the number of repeats", 0, "at least 1").into());
        }
        let mut outputs = self.outputs(source.as_ref().map_or(&[], |source| &source.inputs));
        claim(options.csv.as_deref(), "csv", &mut outputs)?;
        #[cfg(feature = "chart")]
        claim(options.svg.as_deref(), "svg", &mut outputs)?;
        #[cfg(feature = "chart")]
        claim(options.png.as_deref(), "png", &mut outputs)?;
        let (scenes, is_scored) = match source {
            Some(source) => {
                let label = self.stem(&source).replace(char::is_control, " ");
                (vec![(label, self.scene(&source)?)], false)
            }
            None => self.suite()?,
        };

        let mut benchmark = self.measure(&scenes, options)?;
        benchmark.fit_laws();
        if is_scored {
            // The suite's histograms are known, so any other is as much a fault as two that differ.
            benchmark.score = suite::score(&benchmark).filter(|_| benchmark.reproducible);
            benchmark.reproducible = benchmark.score.is_some();
        }
        on_results(&benchmark);
        if !benchmark.reproducible {
            return Ok(benchmark);
        }
        if let Some(path) = &options.csv {
            AtomicFile::write_whole(path, benchmark.to_csv().as_bytes())?;
        }
        #[cfg(feature = "chart")]
        if let Some(path) = &options.svg {
            AtomicFile::write_whole(path, benchmark.to_svg()?.as_bytes())?;
        }
        #[cfg(feature = "chart")]
        if let Some(path) = &options.png {
            AtomicFile::write_whole(path, &benchmark.to_png()?)?;
        }
        Ok(benchmark)
    }

    fn measure(&self, scenes: &[(String, Scene)], options: &BenchOptions) -> Result<Benchmark> {
        let topology = Topology::detect();
        let mut renderer = self.renderer.plain();
        if options.pin {
            let cpus = topology.pinning_order();
            let refusal = |cause| EngineError::Unavailable(format!("cannot pin threads: {cause}"));
            renderer = renderer.pinned(&cpus.map_err(refusal)?);
        }
        let host = Host {
            version: env!("CARGO_PKG_VERSION").into(),
            processor: host::processor_name(),
            cores: host::cores(),
            simd: self.renderer.backend(),
            physical_cores: topology.physical_cores,
            fast_cores: topology.fast_cores,
        };
        let default_threads = [self.renderer.threads()];
        let given =
            if options.threads.is_empty() { &default_threads } else { &options.threads[..] };
        let counts = thread_counts(given, &Vec::from_iter(host.tiers().map(|(_, last)| last)));
        let scalings = &[Scaling::Strong, Scaling::Weak][..1 + usize::from(options.weak)];
        let timed = options.repeats as usize * counts.len() * scalings.len();
        let total = scenes.len() * (options.warm_up as usize + timed);

        let mut runner = Runner::new(renderer, counts, options.repeats, host.cores, total);
        let mut runs = Vec::new();
        for (label, scene) in scenes {
            runner.warm_up(scene, options.warm_up)?;
            for &scaling in scalings {
                runs.extend(runner.series(label, scene, scaling)?);
            }
        }
        Ok(Benchmark {
            host,
            repeats: options.repeats,
            reproducible: runner.is_reproducible,
            runs,
            pinned: options.pin,
            fits: Vec::new(),
            score: None,
        })
    }

    /// The suite's scenes with the overrides, and whether those left them as they were.
    fn suite(&self) -> Result<(Scenes, bool)> {
        let mut job = self.clone();
        let of_one_system = [
            ("entry", job.selection.entry.is_some()),
            ("lenient", job.selection.lenient),
            ("flam3_palettes", job.selection.flam3_palettes.is_some()),
            ("dialect", job.selection.dialect.is_some()),
            ("maps", job.overrides.maps.take().is_some()),
            ("weights", job.overrides.weights.take().is_some()),
        ];
        self.warn_all(no_effect(&of_one_system, "the suite's systems are fixed"));
        let (mut scenes, mut is_unchanged) = (Vec::new(), true);
        for work in &suite::WORK {
            let scene = job.overridden(work.scene(), false)?;
            is_unchanged &= scene == work.scene();
            scenes.push((work.label.into(), scene));
        }
        if !is_unchanged {
            self.warn(Warning::SuiteChanged);
        }
        Ok((scenes, is_unchanged))
    }
}

/// The thread counts to run. A ladder also has a rung at each of the machine's `boundaries`.
fn thread_counts(given: &[usize], boundaries: &[usize]) -> Vec<usize> {
    let mut counts = given.to_vec();
    if let &[most] = given {
        let ladder = (0..11).flat_map(|power| [2 << power, 3 << power]);
        counts.extend(ladder.chain(boundaries.iter().copied()).filter(|&count| count < most));
    }
    counts.push(1);
    counts.sort_unstable();
    counts.dedup();
    counts
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_count_becomes_a_ladder_and_a_list_gains_its_baseline() {
        assert_eq!(super::thread_counts(&[20], &[]), [1, 2, 3, 4, 6, 8, 12, 16, 20]);
        assert_eq!(super::thread_counts(&[16], &[6, 14, 20]), [1, 2, 3, 4, 6, 8, 12, 14, 16]);
        assert_eq!(super::thread_counts(&[64, 2], &[6]), [1, 2, 64]);
        assert_eq!(super::thread_counts(&[1], &[6]), [1]);
    }
}
