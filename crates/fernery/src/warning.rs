//! What a user should know about a job that went ahead all the same.

use std::fmt;
use std::path::PathBuf;

use fernery_core::{Error as EngineError, Warning as EngineWarning};

/// Something that the user should be told. It displays as one line, which names no flag, so that
/// each front can add advice in its own terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The engine doubts the picture.
    Engine(EngineWarning),
    /// A reader left something out of a file, or had to interpret it.
    #[non_exhaustive]
    Reading {
        /// The file.
        path: PathBuf,
        /// What the reader said.
        message: String,
    },
    /// A file holds several systems, and the first was taken because none was chosen.
    #[non_exhaustive]
    FirstEntry {
        /// The file.
        path: PathBuf,
        /// The number of its systems.
        count: usize,
        /// The name of the first.
        name: String,
    },
    /// A file holds several palettes, and the first was taken because none was chosen.
    #[non_exhaustive]
    FirstPalette {
        /// The file.
        path: PathBuf,
        /// The number of its palettes.
        count: usize,
        /// The name of the first.
        name: String,
    },
    /// An option was given that changes nothing here.
    #[non_exhaustive]
    NoEffect {
        /// The name of its field, such as `burn_in`.
        option: &'static str,
        /// Why it changes nothing.
        reason: &'static str,
    },
    /// A resized recipe lost its region, which was counted in the old size's pixels.
    RegionDropped,
    /// This seed was drawn at random. It is needed to repeat the result.
    RandomSeed(u64),
    /// A render went on from this checkpoint.
    Resumed(PathBuf),
    /// The system allows the process less memory than was asked for.
    #[non_exhaustive]
    MemoryLimited {
        /// The bytes that are used instead.
        budget: u64,
    },
    /// The histogram does not fit in memory, so the iterations are run again for each band of it.
    #[non_exhaustive]
    SeveralPasses {
        /// The budget, in bytes.
        memory: u64,
        /// The number of passes.
        passes: usize,
        /// The iterations of all the passes together.
        iterations: u64,
    },
    /// The output is also an input, which it is an update of.
    UpdatesInput(PathBuf),
    /// The output replaces the shard of the same number from a render with another recipe.
    ReplacesShard(PathBuf),
    /// Shards of one render would all write to this path.
    SharedName(PathBuf),
    /// A Slurm job has this many tasks, but the process is its batch script and so runs alone.
    TasksNotLaunched(u64),
    /// A Slurm job array has only the element with this index, as when one is submitted again.
    LoneArrayElement(u64),
    /// The format of a converted file cannot hold all of the scene.
    #[non_exhaustive]
    NotConverted {
        /// The converted file.
        path: PathBuf,
        /// What it lacks, such as "the palette".
        parts: Vec<String>,
    },
    /// The finished picture shows next to nothing.
    Blank(Blank),
    /// The finished picture shows next to nothing, because a lenient reading left out parts of its
    /// maps. This takes the place of [`Blank`](Self::Blank), whose causes are then only symptoms.
    #[non_exhaustive]
    BlankWithout {
        /// What was left out, such as `the unknown variation "x"`.
        parts: Vec<String>,
    },
    /// A map stretches some lengths, or keeps them.
    #[non_exhaustive]
    NotContracting {
        /// The map's number, counted from 1.
        map: usize,
        /// The greatest factor by which it scales a length.
        factor: f64,
    },
    /// A map gets far fewer points than its area calls for, so its image is faint or missing.
    #[non_exhaustive]
    Starved {
        /// The map's number, counted from 1.
        map: usize,
        /// Its share of the points, from 0 to 1.
        points: f64,
        /// Its share of the area of all the maps' images, from 0 to 1.
        area: f64,
    },
    /// The system has no attractor, for this reason.
    NoAttractor(EngineError),
    /// Options changed the scenes of the benchmark's suite, so it gives no score.
    SuiteChanged,
}

/// Why a finished picture shows next to nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blank {
    /// The maps are so transparent that their points count for almost nothing.
    Opacity,
    /// Nearly all the points fell outside the view.
    #[non_exhaustive]
    View {
        /// The points that fell inside.
        hits: u64,
        /// All the points.
        iterations: u64,
    },
    /// There are too few points for so many pixels.
    #[non_exhaustive]
    FewPoints {
        /// The points in the picture.
        hits: u64,
    },
    /// The attractor is a few points, or is too small to be seen in this view.
    Collapsed,
    /// The points have the colour of the background.
    Palette,
    /// The tone curve leaves every pixel alike.
    Tone,
    /// One evenly covered part of the attractor fills the view.
    Filled,
}

impl Warning {
    /// Whether this only says what was done, and gives no reason to doubt the result.
    pub fn is_note(&self) -> bool {
        matches!(
            self,
            Self::FirstEntry { .. }
                | Self::FirstPalette { .. }
                | Self::RegionDropped
                | Self::RandomSeed(_)
                | Self::Resumed(_)
                | Self::MemoryLimited { .. }
                | Self::SeveralPasses { .. }
                | Self::SuiteChanged
        )
    }
}

impl Warning {
    /// Whether it says that the points fall on a few places, or miss the view.
    pub(crate) fn tells_of_a_collapse(&self) -> bool {
        match self {
            Self::Blank(Blank::Collapsed | Blank::View { .. } | Blank::Filled)
            | Self::Engine(EngineWarning::Periodic { .. } | EngineWarning::OneBranch) => true,
            Self::Engine(EngineWarning::OrbitRepeats { period, .. }) => *period < 100,
            _ => false,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Engine(warning) => warning.fmt(out),
            Self::Reading { path, message } => write!(out, "{}: {message}", path.display()),
            Self::FirstEntry { path, count, name } => {
                write!(out, "{} has {count} entries; this is the first, {name:?}", path.display())
            }
            Self::FirstPalette { path, count, name } => {
                write!(out, "{} has {count} palettes; this is the first, {name:?}", path.display())
            }
            Self::NoEffect { option, reason } => write!(out, "{option} has no effect: {reason}"),
            Self::RegionDropped => {
                write!(out, "the recipe's region is for its own size, so this is the whole picture")
            }
            Self::RandomSeed(seed) => write!(out, "the seed is {seed}"),
            Self::Resumed(path) => write!(out, "resumed from {}", path.display()),
            Self::MemoryLimited { budget } => {
                write!(
                    out,
                    "this process may hold only {} MiB, so that is its budget",
                    budget >> 20
                )
            }
            Self::SeveralPasses { memory, passes, iterations } => write!(
                out,
                "the histogram does not fit in {} MiB, so it is drawn in {passes} passes, which run \
                 {} iterations in all for the same pixels",
                memory >> 20,
                crate::units::short_count(*iterations as f64)
            ),
            Self::UpdatesInput(path) => {
                write!(out, "{} is also an input, and is replaced by the result", path.display())
            }
            Self::ReplacesShard(path) => {
                write!(out, "{} is a shard of another render, and is replaced", path.display())
            }
            Self::SharedName(path) => write!(
                out,
                "{} has no {{shard}} in it, so shards that share a folder cannot all be written",
                path.display()
            ),
            Self::TasksNotLaunched(tasks) => write!(
                out,
                "this Slurm job has {tasks} tasks, but srun did not start this process, so it \
                 renders the share of them all; start it with srun to use the others"
            ),
            Self::LoneArrayElement(index) => write!(
                out,
                "this job array has only element {index}, which therefore renders everything; to \
                 repeat one shard of a larger array, give its number and the count of shards"
            ),
            Self::NotConverted { path, parts } => {
                write!(out, "{} cannot hold {}", path.display(), parts.join(", "))
            }
            Self::Blank(cause) => cause.fmt(out),
            Self::BlankWithout { parts } => {
                let named = parts[..parts.len().min(3)].join(", ");
                let more = if parts.len() > 3 { " and more" } else { "" };
                let effect = "the picture shows next to nothing";
                write!(out, "{effect} because it is drawn without {named}{more}")
            }
            Self::NotContracting { map, factor } => write!(
                out,
                "map {map} does not contract: it scales some lengths by {}",
                crate::units::short_decimal(*factor)
            ),
            Self::Starved { map, points: 0.0, .. } => {
                write!(out, "map {map} is starved: its weight is 0, so it is never chosen")
            }
            Self::Starved { map, points, area } => write!(
                out,
                "map {map} is starved: it gets {:.1}% of the points for {:.1}% of the area",
                100.0 * points,
                100.0 * area
            ),
            Self::NoAttractor(cause) => cause.fmt(out),
            Self::SuiteChanged => {
                write!(out, "the options change the suite's work, so it gives no score")
            }
        }
    }
}

impl fmt::Display for Blank {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (empty, flat) = ("the picture is nearly empty", "the picture is one flat colour");
        match self {
            Self::Opacity => write!(out, "{empty}: the opacity of its maps is too low to show"),
            Self::View { hits, iterations } => {
                write!(out, "{empty}: {hits} of {iterations} points fell inside it; check the view")
            }
            Self::FewPoints { hits } => write!(out, "{empty}: it has too few points ({hits})"),
            Self::Collapsed => write!(out, "{empty}: nearly all the points fall on a few pixels"),
            Self::Palette => {
                write!(out, "{flat}: the palette gives the points that of the background")
            }
            Self::Tone => write!(out, "{flat}: the brightness or the gamma hides the points"),
            Self::Filled => {
                write!(out, "{flat}: the attractor fills the view evenly, or is overexposed")
            }
        }
    }
}

impl serde::Serialize for Warning {
    /// Reports hold a warning as its line of text.
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
