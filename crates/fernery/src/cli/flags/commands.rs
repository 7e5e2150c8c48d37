//! The commands, and the flags that each has for itself.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use fernery::Shard;

use super::groups::{
    HardwareFlags, MachineFlags, MessageFlags, SampleFlags, SceneFlags, SystemFlags,
};
use super::values::{self, OrAuto, Ordinals};

const SYSTEM: &str = "A preset's name; a .toml, .ifs, .csv, .txt, .flame or .flam3 file; a PNG that fernery made; or - for standard input";

/// Fast, reproducible renders of iterated function systems and fractal flames
#[derive(Debug, Parser)]
#[command(
    name = "fernery",
    version,
    args_override_self = true,
    max_term_width = 110,
    after_help = "\
Examples:
  fernery render fern                          a billion iterations, to fern.png
  fernery render dragon --paper A1 --landscape a poster at 300 dpi
  fernery render art.flame -o art.png          a fractal flame
  fernery convert fern -o my.toml              a scene file to edit
  fernery bench                                iterations a second by thread count"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Render a system to a picture, an array of hits or a histogram file
    Render(Box<Render>),
    /// Measure iterations a second by thread count
    Bench(Box<Bench>),
    /// List the presets, or a file's entries
    List(List),
    /// Show a system's bounds, maps and dimension, and a picture's recipe
    Info(Info),
    /// Write a system as .toml, .ifs, .csv or .flame
    Convert(Box<Convert>),
    /// Write the orbit itself as CSV: x,y,map
    Points(Points),
    /// Show the picture building up, as an animated PNG or as numbered frames
    Animate(Box<Animate>),
    /// Add up the shards of a render, or renders of one scene with different seeds
    #[command(
        after_help = "Examples:\n  fernery merge part-*.hist -o poster.png\n  fernery merge seed1.hist seed2.hist -o both.hist"
    )]
    Merge {
        /// The .hist files, in any order
        #[arg(required = true)]
        histograms: Vec<PathBuf>,
        #[command(flatten)]
        develop: Box<Develop>,
    },
    /// Tone-map a histogram file again, without iterating
    #[command(after_help = "\
Flags that would need new iterations, such as --size or --seed, are refused.

Example:
  fernery tone fern.hist --gamma 3 --background white -o fern.png")]
    Tone {
        /// A .hist file
        histogram: PathBuf,
        #[command(flatten)]
        develop: Box<Develop>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man {
        /// Instead, write a page for each command into this folder
        #[arg(short, long, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  fernery render fern --background white -o fern.png
  fernery render fern --paper A0 --memory 1G --checkpoint fern.hist
  fernery render sierpinski --center 0.5,0 --zoom 1e9
  fernery render dragon --depth 15 --start 0,0
  fernery render fern.png --paper A2 -o larger.png
  fernery render pack.flame --all -o pictures
  fernery render fern -n 1e12 --shard 2/8 -o 'part-{shard}.hist'")]
pub struct Render {
    #[arg(help = SYSTEM)]
    pub system: PathBuf,
    /// A .png, .npy or .hist file, in which {shard} becomes the shard's number; with --all, a folder
    /// [default: the system's name, as .png]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Render every entry of the file
    #[arg(long, conflicts_with_all = ["entry", "checkpoint", "shard"])]
    pub all: bool,
    /// Pick the iterations to fit this time, such as 30s or 2h, and record them
    #[arg(long, group = "samples", conflicts_with = "shard", value_parser = values::duration, allow_hyphen_values = true)]
    pub time: Option<Duration>,
    /// Save progress to this file; the same command resumes from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// The time between checkpoints [default: 60s]
    #[arg(long, requires = "checkpoint", value_name = "TIME", value_parser = values::duration)]
    pub checkpoint_every: Option<Duration>,
    /// Render part I of N, for merge; auto asks Slurm, Open MPI or MPICH
    #[arg(long, value_name = "I/N|auto", value_parser = values::shard, allow_hyphen_values = true)]
    pub shard: Option<OrAuto<Shard>>,
    #[command(flatten)]
    pub source: SystemFlags,
    #[command(flatten)]
    pub scene: SceneFlags,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

#[derive(Args, Debug)]
#[command(after_help = "\
A run is a whole render, from the plan to a compressed PNG that is thrown away.

Examples:
  fernery bench
  fernery bench art.flame -n 5e8 -j 1,4,16
  fernery bench --suite --weak --csv runs.csv --svg scaling.svg
  fernery bench --suite --pin --json > mine.json
  fernery bench --compare mine.json theirs.json --png both.png")]
pub struct Bench {
    #[arg(help = SYSTEM, default_value = "fern")]
    pub system: PathBuf,
    /// Instead, run the standard scenes, and give a score: one in cache, a poster and a nonlinear one
    #[arg(long, conflicts_with = "system")]
    pub suite: bool,
    /// Instead, put results that were saved from --json side by side
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = [
        "system", "suite", "weak", "pin", "threads", "repeats", "warm_up",
        "SystemFlags", "FrameFlags", "SampleFlags", "LookFlags", "HardwareFlags",
    ])]
    pub compare: Vec<PathBuf>,
    /// Keep each thread on one logical core: fast cores first, then efficient ones, then second hardware threads
    #[arg(long)]
    pub pin: bool,
    /// Also measure weak scaling, in which the iterations grow with the threads
    #[arg(long, conflicts_with = "depth")]
    pub weak: bool,
    /// The most threads, or a list of thread counts [default: the cores that the process may use]
    #[arg(short = 'j', long, value_name = "N|N1,N2", value_parser = values::ordinals, allow_hyphen_values = true)]
    pub threads: Option<Ordinals>,
    /// Timed runs of each thread count
    #[arg(long, default_value_t = 3, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub repeats: u32,
    /// Untimed runs of each scene, before the others
    #[arg(long, default_value_t = 1, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=1000))]
    pub warm_up: u32,
    /// Write the runs to this CSV file
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Draw iterations a second and speed-up in this SVG file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Draw the same chart in this PNG file
    #[arg(long, value_name = "FILE")]
    pub png: Option<PathBuf>,
    #[command(flatten)]
    pub source: SystemFlags,
    #[command(flatten)]
    pub scene: SceneFlags,
    #[command(flatten)]
    pub hardware: HardwareFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

#[derive(Args, Debug)]
pub struct List {
    /// A file of systems or of palettes [default: the presets]
    pub file: Option<PathBuf>,
    /// List the built-in palettes
    #[arg(long, conflicts_with = "file")]
    pub palettes: bool,
    /// List the variations
    #[arg(long, conflicts_with_all = ["file", "palettes"])]
    pub variations: bool,
    /// Print a JSON array of the names
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Debug)]
pub struct Info {
    #[arg(help = SYSTEM)]
    pub system: PathBuf,
    /// Print one JSON object on standard output
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub source: SystemFlags,
}

#[derive(Args, Debug)]
#[command(
    after_help = "Examples:\n  fernery convert fern -o my.toml\n  fernery convert old.ifs --entry tree -o tree.flame"
)]
pub struct Convert {
    #[arg(help = SYSTEM)]
    pub system: PathBuf,
    /// A .toml, .ifs, .csv or .flame file [default: TOML on standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub source: SystemFlags,
    #[command(flatten)]
    pub scene: SceneFlags,
}

#[derive(Args, Debug)]
#[command(
    mut_arg("iterations", |arg| arg.help("Points: 10000, 1e4 or 10k [default: 10000]")),
    mut_arg("quality", |arg| arg.hide(true)),
    after_help = "Examples:\n  fernery points fern -n 1e5 -o fern.csv\n  fernery points sierpinski-game --start 3,3 --burn-in 0 -n 20"
)]
pub struct Points {
    #[arg(help = SYSTEM)]
    pub system: PathBuf,
    /// A .csv file [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub source: SystemFlags,
    #[command(flatten)]
    pub samples: SampleFlags,
}

#[derive(Args, Debug)]
#[command(
    mut_arg("size", |arg| arg.help("Pixels [default: about half a million, in the attractor's shape]")),
    after_help = "\
Examples:
  fernery animate sierpinski-game -o game.png
  fernery animate dragon --depth 16 -o levels.png
  fernery animate fern --frames 300 -o 'frames/{frame}.png' && ffmpeg -i frames/%04d.png fern.mp4"
)]
pub struct Animate {
    #[arg(help = SYSTEM)]
    pub system: PathBuf,
    /// A .png file. With {frame} or %04d in it, each frame gets a file, numbered from 1
    /// [default: the system's name, as -animation.png]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The number of frames [default: 48, or one for each level of a depth]
    #[arg(long, conflicts_with = "depth", value_name = "N", value_parser = clap::value_parser!(u32).range(1..=9999))]
    pub frames: Option<u32>,
    /// Frames a second [default: 6, or 2 with a depth]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=120))]
    pub fps: Option<u16>,
    #[command(flatten)]
    pub source: SystemFlags,
    #[command(flatten)]
    pub scene: SceneFlags,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

/// The flags of `merge` and `tone`.
#[derive(Args, Debug)]
pub struct Develop {
    /// A .png, .npy or .hist file [default with one input: its name, as .png]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[arg(long, hide = true)]
    pub time: Option<String>,
    #[arg(long, hide = true)]
    pub maps: Option<String>,
    #[arg(long, hide = true)]
    pub weights: Option<String>,
    #[command(flatten)]
    pub scene: SceneFlags,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_flags_are_consistent() {
        super::Cli::command().debug_assert();
    }
}
