//! Choosing a benchmark's scenes and thread counts, and saving its results.

use std::path::{Path, PathBuf};

use fernery_core::Error as EngineError;
use fernery_core::scene::{Samples, Scene, Size};

use super::measure::Runner;
use super::results::{Benchmark, Host, Scaling};
use crate::error::Result;
use crate::files::atomic::AtomicFile;
use crate::files::outputs::Outputs;
use crate::files::paths::extension;
use crate::files::source::Source;
use crate::jobs::job::Job;
use crate::jobs::unused::no_effect;
use crate::{host, presets};

/// The standard scenes: a label, a preset, its size, its supersampling and its iterations.
const SUITE: [(&str, &str, Size, u32, u64); 3] = [
    ("in-cache", "dragon", Size::new(512, 512), 1, 2_000_000_000),
    ("poster", "fern", Size::new(7016, 9933), 2, 10_000_000_000),
    ("nonlinear", "nautilus", Size::new(2000, 2000), 1, 1_000_000_000),
];

/// The extensions that promise some content. A result may have its own, or one that is not here.
const PROMISING_EXTENSIONS: [&str; 19] = [
    "csv", "svg", "png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "pdf", "npy", "hist", "toml",
    "ifs", "flame", "flam3", "json", "xls", "xlsx",
];

/// The options of [`Job::bench`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The thread counts, to which 1 is added as the baseline. A single count is the top of the
    /// ladder 1, 2, 3, 4, 6, 8 and so on, and none stands for the renderer's threads.
    pub threads: Vec<usize>,
    /// The timed renders of each thread count; 3 by default.
    pub repeats: u32,
    /// The untimed renders of each scene, before the others; 1 by default.
    pub warm_up: u32,
    /// Whether to measure weak scaling too, in which the iterations grow with the threads.
    pub weak: bool,
    /// A file for the runs as CSV.
    pub csv: Option<PathBuf>,
    /// A file for a chart of the speed-up, as SVG.
    #[cfg(feature = "chart")]
    pub svg: Option<PathBuf>,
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
        }
    }
}

impl Job {
    /// Measures the chosen system of `source` or, with none, the standard suite: a scene in cache,
    /// a poster and a nonlinear one. A run is a whole render, from the plan to a compressed PNG
    /// that is thrown away.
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
        let scenes = match source {
            Some(source) => {
                vec![(self.stem(&source).replace(char::is_control, " "), self.scene(&source)?)]
            }
            None => self.suite()?,
        };

        let benchmark = self.measure(&scenes, options)?;
        on_results(&benchmark);
        if benchmark.reproducible {
            if let Some(path) = &options.csv {
                AtomicFile::write_whole(path, benchmark.to_csv().as_bytes())?;
            }
            #[cfg(feature = "chart")]
            if let Some(path) = &options.svg {
                AtomicFile::write_whole(path, benchmark.to_svg()?.as_bytes())?;
            }
        }
        Ok(benchmark)
    }

    fn measure(&self, scenes: &[(String, Scene)], options: &BenchOptions) -> Result<Benchmark> {
        let host = Host {
            version: env!("CARGO_PKG_VERSION").into(),
            processor: host::processor_name(),
            cores: host::cores(),
            simd: self.renderer.backend(),
        };
        let default_threads = [self.renderer.threads()];
        let counts = thread_counts(if options.threads.is_empty() {
            &default_threads
        } else {
            &options.threads
        });
        let scalings = &[Scaling::Strong, Scaling::Weak][..1 + usize::from(options.weak)];
        let timed = options.repeats as usize * counts.len() * scalings.len();
        let total = scenes.len() * (options.warm_up as usize + timed);

        let mut runner =
            Runner::new(self.renderer.plain(), counts, options.repeats, host.cores, total);
        let mut runs = Vec::new();
        for (label, scene) in scenes {
            runner.warm_up(scene, options.warm_up)?;
            for &scaling in scalings {
                runs.extend(runner.series(label, scene, scaling)?);
            }
        }
        Ok(Benchmark { host, repeats: options.repeats, reproducible: runner.is_reproducible, runs })
    }

    fn suite(&self) -> Result<Vec<(String, Scene)>> {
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
        let standard = |(label, preset, size, supersample, iterations): (&str, _, _, _, _)| {
            let mut scene = presets::load(preset)?;
            scene.settings.size = Some(size);
            scene.settings.supersample = supersample;
            scene.settings.samples = Some(Samples::Iterations(iterations));
            Ok((label.into(), job.overridden(scene, false)?))
        };
        SUITE.into_iter().map(standard).collect()
    }
}

/// Claims the file of a result in this `format`, unless its name promises another.
fn claim(path: Option<&Path>, format: &str, outputs: &mut Outputs) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    let extension = extension(path);
    if extension != format && PROMISING_EXTENSIONS.contains(&extension.as_str()) {
        let allowed = format_args!("a .{format} file, which is what it will hold");
        return Err(EngineError::invalid("the output", path.display(), allowed).into());
    }
    outputs.claim(path)
}

fn thread_counts(given: &[usize]) -> Vec<usize> {
    let mut counts = given.to_vec();
    if let &[most] = given {
        let ladder = (0..11).flat_map(|power| [2 << power, 3 << power]);
        counts.extend(ladder.filter(|&count| count < most));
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
        assert_eq!(super::thread_counts(&[20]), [1, 2, 3, 4, 6, 8, 12, 16, 20]);
        assert_eq!(super::thread_counts(&[64, 2]), [1, 2, 64]);
        assert_eq!(super::thread_counts(&[1]), [1]);
    }
}
