//! Several benchmarks, and where their work differed.

use std::fmt;

use fernery_core::Error as EngineError;
use serde::Serialize;

use super::reading::plain;
use crate::error::Result;
use crate::jobs::bench::chart::{Chart, Subject};
use crate::jobs::bench::results::{Benchmark, Run, Scaling};
use crate::jobs::bench::rows::{as_csv, inert};

/// The most benchmarks in a comparison: one for each letter.
const MOST_BENCHMARKS: usize = 26;

/// Benchmarks side by side. They display as one table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The benchmarks, in the order given.
    pub benchmarks: Vec<Compared>,
    /// Where their work was not the same, so that their rates do not compare.
    pub differences: Vec<Difference>,
}

/// One benchmark of a [`Comparison`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Compared {
    /// What tables and charts call it, from A on.
    pub letter: char,
    /// Its name, such as that of its file.
    pub name: String,
    /// Its results.
    #[serde(flatten)]
    pub benchmark: Benchmark,
}

/// A series that one benchmark did not run as another did. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The letter of the benchmark.
    pub letter: char,
    /// The letter of the benchmark that it was held against, as a rule the first with the series.
    pub reference: char,
    /// The scene's label.
    pub scene: String,
    /// The scaling of the series.
    pub scaling: Scaling,
    /// How the work differed, in words.
    pub cause: String,
}

impl Comparison {
    /// Compares from 1 to 26 benchmarks, each after its name. Series are matched by their scene's
    /// label and their scaling.
    pub fn new(benchmarks: impl IntoIterator<Item = (String, Benchmark)>) -> Result<Self> {
        let named = Vec::from_iter(benchmarks);
        if !(1..=MOST_BENCHMARKS).contains(&named.len()) {
            let allowed = format_args!("from 1 to {MOST_BENCHMARKS}");
            return Err(
                EngineError::invalid("the number of benchmarks", named.len(), allowed).into()
            );
        }
        let lettered = ('A'..).zip(named).map(|(letter, (name, benchmark))| Compared {
            letter,
            name: plain(&name),
            benchmark,
        });
        let mut comparison = Self { benchmarks: lettered.collect(), differences: Vec::new() };
        comparison.differences = comparison.find_differences();
        Ok(comparison)
    }

    /// The runs of every benchmark as CSV, with its name and whether its work differed.
    pub fn to_csv(&self) -> String {
        #[derive(Serialize)]
        struct Origin {
            name: String,
            work_differs: bool,
        }
        as_csv(self.benchmarks.iter().flat_map(|compared| {
            compared.benchmark.series().flat_map(move |series| {
                let work_differs = self.differs(compared, &series[0]);
                let origin = move || Origin { name: inert(&compared.name), work_differs };
                compared.benchmark.rows(series).map(move |row| (row, origin()))
            })
        }))
    }

    /// A chart of every benchmark's rates and speed-up, as SVG. A single one gets its own chart.
    pub fn to_svg(&self) -> Result<String> {
        self.chart().to_svg()
    }

    /// The same chart as a PNG, for printing.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.chart().to_png()
    }

    fn chart(&self) -> Chart<'_> {
        let subjects = self.benchmarks.iter().map(|compared| Subject {
            letter: compared.letter,
            name: &compared.name,
            benchmark: &compared.benchmark,
        });
        let notes = self.differences.iter().map(|found| (found.scene.as_str(), found.to_string()));
        Chart { subjects: subjects.collect(), warnings: notes.collect() }
    }

    /// Each series, from the first benchmark that ran it.
    pub(super) fn references(&self) -> Vec<(&Compared, &[Run])> {
        let mut references: Vec<(&Compared, &[Run])> = Vec::new();
        for compared in &self.benchmarks {
            for series in compared.benchmark.series() {
                if !references.iter().any(|(_, known)| is_alike(&known[0], &series[0])) {
                    references.push((compared, series));
                }
            }
        }
        references
    }

    /// Whether the work of `compared` differed in the series that `run` belongs to.
    pub(super) fn differs(&self, compared: &Compared, run: &Run) -> bool {
        let wanted = (compared.letter, &run.scene, run.scaling);
        self.differences.iter().any(|found| (found.letter, &found.scene, found.scaling) == wanted)
    }

    fn find_differences(&self) -> Vec<Difference> {
        let mut differences = Vec::new();
        for (first, series) in self.references() {
            let (mut reference, mut theirs) = (first.letter, &series[0]);
            for compared in &self.benchmarks {
                let ours = compared.series_like(theirs).map(|series| &series[0]);
                let cause = match ours {
                    Some(ours) => cause_of_difference(ours, theirs),
                    // Weak scaling is an extra, so leaving it out is no difference.
                    None => (theirs.scaling == Scaling::Strong).then(|| "it was not run".into()),
                };
                if let Some(cause) = cause {
                    let (letter, scene) = (compared.letter, theirs.scene.clone());
                    differences.push(Difference {
                        letter,
                        reference,
                        scene,
                        scaling: theirs.scaling,
                        cause,
                    });
                } else if let Some(ours) =
                    ours.filter(|ours| ours.recipe.is_some() && theirs.recipe.is_none())
                {
                    // This did the same work and tells more of it, so the rest are held to this.
                    (reference, theirs) = (compared.letter, ours);
                }
            }
        }
        differences
    }
}

impl Compared {
    /// Its series with the scene and the scaling of `run`.
    pub(super) fn series_like(&self, run: &Run) -> Option<&[Run]> {
        self.benchmark.series().find(|series| is_alike(&series[0], run))
    }
}

fn is_alike(a: &Run, b: &Run) -> bool {
    a.scene == b.scene && a.scaling == b.scaling
}

/// The plainest way in which two runs on one thread did different work.
fn cause_of_difference(ours: &Run, theirs: &Run) -> Option<String> {
    let size = |run: &Run| format!("{}x{}", run.width, run.height);
    if size(ours) != size(theirs) {
        Some(format!("{} pixels, and not {}", size(ours), size(theirs)))
    } else if ours.iterations != theirs.iterations {
        Some(format!("{} iterations, and not {}", ours.iterations, theirs.iterations))
    } else if ours.digest != theirs.digest {
        Some("another histogram, as from other maps, another view or another seed".into())
    } else if ours.recipe.zip(theirs.recipe).is_some_and(|(ours, theirs)| ours != theirs) {
        Some("the same histogram from another recipe, as with another look".into())
    } else {
        None
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { letter, reference, scene, scaling, cause } = self;
        write!(
            out,
            "{letter}'s work differs from {reference}'s ({scene}, {scaling} scaling): {cause}"
        )
    }
}
