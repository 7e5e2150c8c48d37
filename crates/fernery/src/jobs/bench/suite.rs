//! The suite: work that is frozen under a version number, and its score.
//!
//! The scenes are files of their own, so that a preset can be improved without changing a score.
//! Other work needs a new folder of scenes and a new [`VERSION`].

use fernery_core::scene::Scene;

use super::results::{Benchmark, Run, Scaling, Score};
use crate::formats::scene_file;

const VERSION: u32 = 1;

/// One scene of the suite.
pub(super) struct Work {
    pub label: &'static str,
    text: &'static str,
    /// The digest of its histogram, on any machine.
    digest: u64,
}

macro_rules! work {
    ($label:literal, $digest:literal) => {
        Work {
            label: $label,
            text: include_str!(concat!("../../../suite/1/", $label, ".toml")),
            digest: $digest,
        }
    };
}

pub(super) const WORK: [Work; 3] = [
    work!("in-cache", 0x6690_c3ab_44aa_0a25),
    work!("poster", 0x5f7d_ec5b_d5a7_e37c),
    work!("nonlinear", 0xebdd_cfea_1490_d9d6),
];

impl Work {
    pub fn scene(&self) -> Scene {
        scene_file::read(self.text).expect("the suite's scenes are valid")
    }
}

/// The score of a benchmark that has all of the suite's histograms.
///
/// The mean is geometric, so that doubling the speed of any one scene counts the same.
pub(super) fn score(benchmark: &Benchmark) -> Option<Score> {
    let counts = benchmark.runs.iter().map(|run| run.threads);
    let threads = counts.filter(|&threads| threads <= benchmark.host.cores).max()?;
    let rate = |work: &Work| {
        let wanted = (work.label, work.digest, Scaling::Strong, threads);
        let is_it = |run: &&Run| (&*run.scene, run.digest, run.scaling, run.threads) == wanted;
        benchmark.runs.iter().find(is_it).map(|run| run.iterations_per_second / 1e6)
    };
    let product: f64 = WORK.iter().map(rate).product::<Option<f64>>()?;
    Some(Score { suite: VERSION, threads, points: libm::pow(product, 1.0 / WORK.len() as f64) })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If this fails, undo the change to the scenes, or make it a new version of the suite.
    #[test]
    fn the_work_of_this_version_is_frozen() {
        let texts = WORK.map(|work| work.text).concat();
        assert_eq!(
            (VERSION, xxhash_rust::xxh3::xxh3_64(texts.as_bytes())),
            (1, 0x95c3_15ff_8ed7_ad03)
        );
        for work in WORK {
            assert_eq!(work.scene().settings.sampler, Some(1), "{}", work.label);
        }
    }
}
