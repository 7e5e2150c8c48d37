//! How density becomes colour.

use super::{Backdrop, Color, Curves, Filter, Jitter, Mixer, Palette};
use crate::error::{Error, Result, check_range};

/// What a point's colour tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coloring {
    /// The last map applied.
    #[default]
    Map,
    /// A running blend of the maps applied, as in flames.
    Blend,
    /// The density of points around it.
    Density,
    /// How far the walker has just moved. The palette runs from the shortest steps to the longest.
    StepLength,
    /// Which way the walker has just moved. A smooth palette is closed into a circle.
    StepDirection,
}

impl Coloring {
    const ALL: [Self; 5] =
        [Self::Map, Self::Blend, Self::Density, Self::StepLength, Self::StepDirection];

    /// The name in scene files, which [`str::parse`] reads in any letter case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Map => "map",
            Self::Blend => "blend",
            Self::Density => "density",
            Self::StepLength => "step-length",
            Self::StepDirection => "step-direction",
        }
    }

    /// The name of every colouring.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.into_iter().map(Self::name)
    }

    /// Whether a point's colour is set by the step that led to it.
    pub(crate) fn follows_step(self) -> bool {
        matches!(self, Self::StepLength | Self::StepDirection)
    }
}

impl std::str::FromStr for Coloring {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::unknown("colouring", name, Self::names()))
    }
}

/// Bits in each channel of a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BitDepth {
    /// Eight.
    #[default]
    Eight,
    /// Sixteen.
    Sixteen,
}

/// The tone curve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Tone {
    /// Automatic exposure, with colours mixed in linear light.
    #[default]
    Auto,
    /// flam3's curve, whose exposure follows the density per unit of the plane's area.
    Flam3(Flam3Tone),
}

/// The controls of flam3's tone curve, and those that later programs added. The defaults are flam3's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flam3Tone {
    /// The log density below which gamma fades into a straight line, to keep lone hits dim.
    pub gamma_threshold: f64,
    /// 1 applies gamma to the density and keeps colours saturated; 0 applies it to each channel.
    pub vibrancy: f64,
    /// How fast overexposed colours turn white. At -1 and below, channels simply clip.
    pub highlight_power: f64,
    /// The blur of thinly sampled areas.
    pub estimator: Estimator,
    /// The density at which the logarithm bends: a density d counts for `contrast` ln(1 + d /
    /// `contrast`). Faint areas stay as they are, and dense ones grow brighter with it.
    pub contrast: f64,
    /// Lifts thinly hit cells. The log density of one with n hits gains `glow` / (n + 1), divided
    /// by the iterations for each cell of the picture. It may be negative.
    pub glow: f64,
    /// The factors on red, green and blue. Above 1, bright colours fade to white sooner.
    pub balance: [f64; 3],
    /// The factor on the opacity with which a pixel hides the background.
    pub cover: f64,
    /// What is added to the HSL saturation of the finished picture, background and all.
    pub saturation: f64,
    /// Whether a transparent picture has the colours of the opaque one beside its alpha, so that
    /// the background shows in its soft edges.
    pub matte: bool,
}

impl Default for Flam3Tone {
    fn default() -> Self {
        Self {
            gamma_threshold: 0.01,
            vibrancy: 1.0,
            highlight_power: -1.0,
            estimator: Estimator::default(),
            contrast: 1.0,
            glow: 0.0,
            balance: [1.0; 3],
            cover: 1.0,
            saturation: 0.0,
            matte: false,
        }
    }
}

/// Density estimation: a blur whose radius shrinks as a cell's hits grow. The defaults are flam3's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimator {
    /// The radius for a single hit, in pixels. Zero switches estimation off.
    pub radius: f64,
    /// The least radius, in pixels.
    pub minimum: f64,
    /// The radius falls with this power of the hits.
    pub curve: f64,
}

impl Default for Estimator {
    fn default() -> Self {
        Self { radius: 9.0, minimum: 0.0, curve: 0.4 }
    }
}

impl Estimator {
    pub(crate) fn is_on(&self) -> bool {
        self.radius > 0.0 && self.radius != self.minimum
    }
}

/// How density becomes colour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Look {
    /// What a point's colour tells.
    pub coloring: Coloring,
    /// The colours; by default the built-in palette `garden`.
    pub palette: Option<Palette>,
    /// The tone curve.
    pub tone: Tone,
    /// Higher values lift faint areas. By default 2.2, or 4 with flam3's tone curve.
    pub gamma: Option<f64>,
    /// The factor on the log density. By default 1, or 4 with flam3's tone curve.
    pub brightness: Option<f64>,
    /// The colour where nothing is hit.
    pub background: Color,
    /// A shaded background, in place of that one colour.
    pub backdrop: Option<Backdrop>,
    /// Whether to leave the background out, and give the picture straight alpha.
    pub transparent: bool,
    /// Bits in each channel.
    pub bits: BitDepth,
    /// The spatial filter; by default a narrow Gaussian.
    pub filter: Option<Filter>,
    /// A scatter of some of the hits, which softens hard edges.
    pub jitter: Option<Jitter>,
    /// A change to the mean colour of each cell.
    pub mixer: Option<Mixer>,
    /// Curves that reshape the levels of the finished picture.
    pub curves: Option<Curves>,
    /// The diameter of the dot that each point is drawn as, in pixels.
    pub point_size: Option<f64>,
    /// Whether a ring marks each vertex of a vertex game, as in the frames of an animation. The
    /// rings are not part of the histogram: the `fernery` crate draws them over the finished
    /// pixels.
    pub mark_vertices: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            coloring: Coloring::default(),
            palette: None,
            tone: Tone::default(),
            gamma: None,
            brightness: None,
            background: Color::BLACK,
            backdrop: None,
            transparent: false,
            bits: BitDepth::default(),
            filter: None,
            jitter: None,
            mixer: None,
            curves: None,
            point_size: None,
            mark_vertices: false,
        }
    }
}

impl Look {
    /// The gamma in force.
    pub fn gamma_or_default(&self) -> f64 {
        self.gamma.unwrap_or(if self.tone == Tone::Auto { 2.2 } else { 4.0 })
    }

    /// The brightness in force.
    pub fn brightness_or_default(&self) -> f64 {
        self.brightness.unwrap_or(if self.tone == Tone::Auto { 1.0 } else { 4.0 })
    }

    /// The bytes in one pixel.
    pub fn pixel_bytes(&self) -> usize {
        (3 + usize::from(self.transparent)) * if self.bits == BitDepth::Eight { 1 } else { 2 }
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("gamma", self.gamma_or_default(), 0.01..=100_000.0)?;
        check_range("the brightness", self.brightness_or_default(), 1e-6..=1e6)?;
        self.background.validate("the background")?;
        self.backdrop.iter().try_for_each(Backdrop::validate)?;
        self.jitter.iter().try_for_each(Jitter::validate)?;
        self.mixer.iter().try_for_each(Mixer::validate)?;
        self.curves.iter().try_for_each(Curves::validate)?;
        check_range(
            "the filter's radius",
            self.filter.map_or(0.0, |filter| filter.radius),
            0.0..=10.0,
        )?;
        let Tone::Flam3(tone) = &self.tone else { return Ok(()) };
        check_range("the gamma threshold", tone.gamma_threshold, 0.0..=1e6)?;
        check_range("the vibrancy", tone.vibrancy, -1000.0..=1000.0)?;
        check_range("the highlight power", tone.highlight_power, -1000.0..=1000.0)?;
        check_range("the contrast", tone.contrast, 1e-12..=1e12)?;
        check_range("the glow", tone.glow, -1e12..=1e12)?;
        for factor in tone.balance {
            check_range("a factor of the balance", factor, 0.0..=1e6)?;
        }
        check_range("the cover", tone.cover, 0.0..=1000.0)?;
        check_range("the change of saturation", tone.saturation, -1.0..=1.0)?;
        check_range("the estimator's radius", tone.estimator.radius, 0.0..=100.0)?;
        if tone.estimator.is_on() {
            check_range(
                "the estimator's minimum",
                tone.estimator.minimum,
                0.0..=tone.estimator.radius,
            )?;
            check_range("the estimator's curve", tone.estimator.curve, 0.001..=100.0)?;
        }
        Ok(())
    }
}
