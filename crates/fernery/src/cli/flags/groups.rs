//! The groups of flags that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use fernery::formats::Dialect;
use fernery::{
    Backend, BitDepth, Bounds, Color, Coloring, Filter, Number, Paper, Point, Region, Settings,
    Size,
};

use super::values::{self, OrAuto, Ordinals};

#[derive(Args, Debug)]
#[command(next_help_heading = "System")]
pub struct SystemFlags {
    /// One entry of a file that holds several: its number from 1, its name, or a unique part of that
    #[arg(long, value_name = "NAME|N")]
    pub entry: Option<String>,
    /// A new value for a formula's parameter; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::parameter)]
    pub set: Vec<(String, Number)>,
    /// Use only these maps, counted from 1
    #[arg(long, value_name = "1,2", value_parser = values::ordinals)]
    pub maps: Option<Ordinals>,
    /// Other odds, one for each map; auto follows each map's area
    #[arg(long, value_name = "W1,W2|auto", value_parser = values::weights, allow_hyphen_values = true)]
    pub weights: Option<OrAuto<Vec<f64>>>,
    /// Leave out, with a warning, the parts of a flame that cannot be drawn
    #[arg(long)]
    pub lenient: bool,
    /// Draw a flame as flam3, apophysis, ember or jwildfire does [default: auto, the one that wrote it]
    #[arg(long, value_name = "NAME", value_parser = values::dialect)]
    pub dialect: Option<OrAuto<Dialect>>,
    /// flam3-palettes.xml, for flames with a numbered palette [default: an installed one]
    #[arg(long, value_name = "FILE")]
    pub flam3_palettes: Option<PathBuf>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Sampling")]
pub struct SampleFlags {
    #[arg(help = format!("Iterations in all: 5000000000, 5e9, 5G or 5_000_000_000 [default: {} for each pixel]", Settings::DEFAULT_QUALITY))]
    #[arg(short = 'n', long, group = "samples", value_name = "N", value_parser = values::count, allow_hyphen_values = true)]
    pub iterations: Option<u64>,
    /// Iterations for each pixel
    #[arg(long, group = "samples", value_name = "Q", value_parser = values::number, allow_hyphen_values = true)]
    pub quality: Option<f64>,
    /// No randomness: every word of N maps, applied to the start point
    #[arg(long, group = "samples", value_name = "N", value_parser = values::small_count, allow_hyphen_values = true)]
    pub depth: Option<u32>,
    /// Any 64-bit number, or random to pick one and report it [default: 1]
    #[arg(long, value_name = "N|random", value_parser = values::seed, allow_hyphen_values = true)]
    pub seed: Option<OrAuto<u64>>,
    /// Where a depth's words, a single walker or a strange attractor's orbit start
    #[arg(long, value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub start: Option<Point>,
    /// A walker's unplotted first steps [default: enough to reach the attractor]
    #[arg(long, value_name = "N", value_parser = values::small_count, allow_hyphen_values = true)]
    pub burn_in: Option<u32>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Size and view")]
pub struct FrameFlags {
    /// Pixels [default: about four million, in the attractor's shape]
    #[arg(long, value_name = "WxH", value_parser = values::size, allow_hyphen_values = true)]
    pub size: Option<Size>,
    /// Size by print format: A0 to A10, B0 to B10, letter, tabloid, 24x36in, 50x70cm
    #[arg(long, conflicts_with = "size")]
    pub paper: Option<Paper>,
    /// Turn the paper so that its longer side runs across
    #[arg(long, requires = "paper")]
    pub landscape: bool,
    /// Turn the paper so that its longer side is upright
    #[arg(long, requires = "paper", conflicts_with = "landscape")]
    pub portrait: bool,
    /// Pixels to the inch, written into the PNG [default with --paper: 300]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    pub dpi: Option<f64>,
    /// The rectangle to show, fitted without distortion [default: the whole attractor]
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = values::view, allow_hyphen_values = true)]
    pub view: Option<Bounds>,
    /// The point in the middle of the picture
    #[arg(long, conflicts_with = "view", value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub center: Option<Point>,
    /// Magnification
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    pub zoom: Option<f64>,
    /// Degrees anticlockwise; clockwise in a flame, whose y points down
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_hyphen_values = true)]
    pub rotate: Option<f64>,
    /// Histogram cells along each side of a pixel [default: 2]
    #[arg(long, value_name = "N", value_parser = values::small_count, allow_hyphen_values = true)]
    pub supersample: Option<u32>,
    /// Render only these pixels of the picture
    #[arg(long, value_name = "X,Y,W,H", value_parser = values::region, allow_hyphen_values = true)]
    pub region: Option<Region>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "3D camera")]
pub struct ProjectionFlags {
    /// Tilt about the x axis; at 90 the depth axis points up the picture
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_hyphen_values = true)]
    pub pitch: Option<f64>,
    /// Turn about the depth axis, before the tilt
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_hyphen_values = true)]
    pub yaw: Option<f64>,
    /// Turn about the y axis, before the tilt
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_hyphen_values = true)]
    pub bank: Option<f64>,
    /// The depth that the camera is aimed at
    #[arg(long, value_name = "DEPTH", value_parser = values::number, allow_hyphen_values = true)]
    pub camera_height: Option<f64>,
    /// One over the camera's distance; 0 is a parallel projection
    #[arg(long, value_name = "P", value_parser = values::number, allow_hyphen_values = true)]
    pub perspective: Option<f64>,
    /// Depth of field: the blur's radius for each unit of distance from the focus, such as 0.02
    #[arg(long, value_name = "AMOUNT", value_parser = values::number, allow_hyphen_values = true)]
    pub blur: Option<f64>,
    /// The depth that is sharp, which grows towards the camera [default: 0]
    #[arg(long, value_name = "DEPTH", value_parser = values::number, allow_hyphen_values = true)]
    pub focus: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum ToneName {
    /// Automatic exposure, with colours mixed in linear light
    Auto,
    /// flam3's curve and density estimation
    Flam3,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Look")]
pub struct LookFlags {
    #[arg(help = format!("What a point's colour tells: {} [default: map; step-length for a strange attractor]", Coloring::names().collect::<Vec<_>>().join(", ")))]
    #[arg(long, alias = "colour", value_name = "COLORING", value_parser = values::coloring)]
    pub color: Option<Coloring>,
    /// A name from `list --palettes`, CSS colours with commas between, or a .map, .ugr or .gradient file
    #[arg(long)]
    pub palette: Option<String>,
    /// One gradient of a palette file that holds several
    #[arg(long, requires = "palette", value_name = "NAME|N")]
    pub palette_entry: Option<String>,
    /// The tone curve [default: auto, or flam3 for flames]
    #[arg(long, hide_possible_values = true, value_name = "auto|flam3")]
    pub tone: Option<ToneName>,
    /// Higher values lift faint areas [default: 2.2]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    pub gamma: Option<f64>,
    /// The factor on the log density [default: 1]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    pub brightness: Option<f64>,
    /// A CSS colour [default: black]
    #[arg(long, value_name = "COLOR", value_parser = values::color)]
    pub background: Option<Color>,
    /// Leave the background out, and write straight alpha
    #[arg(long)]
    pub transparent: bool,
    /// Draw the background, where a file says transparent
    #[arg(long, conflicts_with = "transparent")]
    pub opaque: bool,
    /// Bits in each channel [default: 8]
    #[arg(long, value_name = "8|16", value_parser = values::bits)]
    pub bits: Option<BitDepth>,
    /// The spatial filter, with its radius in pixels [default: gaussian,0.65]
    #[arg(long, value_name = "SHAPE,RADIUS", value_parser = values::filter)]
    pub filter: Option<Filter>,
    /// Draw each point as a dot this many pixels wide
    #[arg(long, value_name = "PIXELS", value_parser = values::number, allow_hyphen_values = true)]
    pub point_size: Option<f64>,
}

/// Every flag that changes a scene, other than its system.
#[derive(Args, Debug)]
pub struct SceneFlags {
    #[command(flatten)]
    pub frame: FrameFlags,
    #[command(flatten)]
    pub projection: ProjectionFlags,
    #[command(flatten)]
    pub samples: SampleFlags,
    #[command(flatten)]
    pub look: LookFlags,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Machine (none of these changes a pixel)")]
pub struct HardwareFlags {
    /// Force a back end [default: auto]
    #[arg(long, value_name = "auto|avx512|avx2|neon|scalar")]
    pub simd: Option<Backend>,
    /// The most that the process may hold, such as 1G [default: half of what the system allows]
    #[arg(long, value_name = "BYTES", value_parser = values::memory, allow_hyphen_values = true)]
    pub memory: Option<u64>,
}

#[derive(Args, Debug)]
pub struct MachineFlags {
    #[command(flatten)]
    pub hardware: HardwareFlags,
    /// Threads [default: the cores that the process may use]
    #[arg(short = 'j', long, value_name = "N", value_parser = values::small_count, allow_hyphen_values = true)]
    pub threads: Option<u32>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Messages")]
pub struct MessageFlags {
    /// Print one JSON object on standard output
    #[arg(long)]
    pub json: bool,
    /// Show no progress bar and no summary
    #[arg(short, long)]
    pub quiet: bool,
}
