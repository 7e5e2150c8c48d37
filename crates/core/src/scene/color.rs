//! Colours and palettes.

use crate::error::{Error, Result, check_range};

/// An sRGB colour, with channels from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    /// Red.
    pub r: f64,
    /// Green.
    pub g: f64,
    /// Blue.
    pub b: f64,
}

impl Color {
    /// Black.
    pub const BLACK: Self = Self::new(0.0, 0.0, 0.0);
    /// White.
    pub const WHITE: Self = Self::new(1.0, 1.0, 1.0);

    /// The colour with these channels.
    pub const fn new(r: f64, g: f64, b: f64) -> Self {
        Self { r, g, b }
    }

    /// The colour with these 8-bit channels.
    pub const fn from_bytes([r, g, b]: [u8; 3]) -> Self {
        Self::new(r as f64 / 255.0, g as f64 / 255.0, b as f64 / 255.0)
    }

    /// The colour written `0xRRGGBB`.
    pub const fn from_hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self::from_bytes([r, g, b])
    }

    /// Red, green and blue.
    pub const fn channels(self) -> [f64; 3] {
        [self.r, self.g, self.b]
    }

    /// The channels in linear light (IEC 61966-2-1).
    pub(crate) fn linear(self) -> [f64; 3] {
        self.channels()
            .map(|v| if v <= 0.04045 { v / 12.92 } else { libm::pow((v + 0.055) / 1.055, 2.4) })
    }

    pub(super) fn validate(self, name: &str) -> Result<()> {
        self.channels()
            .into_iter()
            .try_for_each(|v| check_range(format_args!("a channel of {name}"), v, 0.0..=1.0))
    }
}

/// How a palette of n colours is read at a place c from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// A gradient from the first colour at 0 to the last at 1.
    #[default]
    Smooth,
    /// Colour ⌊n c⌋, unmixed: flam3's `step`.
    Step,
    /// Colour ⌊n c⌋ mixed with the next: flam3's `linear`.
    Linear,
    /// The gradient of [`Smooth`](Self::Smooth), resolved finely enough for a palette whose
    /// neighbouring colours differ sharply.
    Fine,
    /// Colour ⌊(n − 1) c⌋, unmixed, so that the last colour is only reached at 1.
    Floor,
    /// The colour nearest to (n − 1) c, unmixed.
    Nearest,
}

/// A list of colours. A `Palette` is always valid.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    colors: Vec<Color>,
    interpolation: Interpolation,
}

/// The built-in palettes; the first is the default. All but the last three keep to middle tones,
/// which show on a black background and on a white one alike.
const BUILT_IN: &[(&str, &[u32])] = &[
    ("garden", &[0x1fb874, 0x1e9be9, 0x9061f0, 0xf0477e, 0xf59a23]),
    ("forest", &[0x0e7c66, 0x2fae4f, 0x9ccc2e, 0xe0a82e]),
    ("autumn", &[0xb3222c, 0xe8541d, 0xf59a23, 0xc9b52a]),
    ("ocean", &[0x3548d4, 0x1e8fe9, 0x14bccb, 0x4fd8a5]),
    ("sunset", &[0x5b3bd1, 0xc036b8, 0xf5515f, 0xf9a62b]),
    ("spectrum", &[0xe8383d, 0xf59a23, 0xb5cc2e, 0x1fb874, 0x1e9be9, 0x8657f0]),
    ("mono", &[0x606060, 0xffffff]),
    ("ember", &[0x4a1a8c, 0xb3246b, 0xf0552a, 0xfdb52e, 0xfff6d0]),
    ("ice", &[0x2a2fa8, 0x1e7be9, 0x3fd0e0, 0xf0fdff]),
];

impl Palette {
    /// The most colours that a palette may have.
    pub const MAX_COLORS: usize = 4096;

    /// The palette of these `colors`.
    pub fn new(colors: Vec<Color>, interpolation: Interpolation) -> Result<Self> {
        if !(1..=Self::MAX_COLORS).contains(&colors.len()) {
            let allowed = format_args!("from 1 to {}", Self::MAX_COLORS);
            return Err(Error::invalid(
                "the number of colours in the palette",
                colors.len(),
                allowed,
            ));
        }
        colors.iter().try_for_each(|color| color.validate("a palette colour"))?;
        Ok(Self { colors, interpolation })
    }

    /// The built-in palette called `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        BUILT_IN
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, colors)| Self::of_hex(colors))
    }

    /// The names of the built-in palettes.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    fn of_hex(colors: &[u32]) -> Self {
        Self {
            colors: colors.iter().copied().map(Color::from_hex).collect(),
            interpolation: Interpolation::Smooth,
        }
    }

    /// The colours, first to last.
    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// How the colours are read.
    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// This palette with its first colour again at its end, if it is a smooth gradient.
    pub(crate) fn closed(mut self) -> Self {
        if self.interpolation == Interpolation::Smooth && self.colors.first() != self.colors.last()
        {
            self.colors.push(self.colors[0]);
        }
        self
    }

    /// The colour at `place`, mixed in whichever space `channels` converts to.
    pub(crate) fn sample(&self, place: f64, channels: impl Fn(Color) -> [f64; 3]) -> [f64; 3] {
        let (count, last) = (self.colors.len() as f64, self.colors.len() - 1);
        let position = match self.interpolation {
            Interpolation::Smooth | Interpolation::Fine => place * last as f64,
            Interpolation::Floor => (place * last as f64).floor(),
            Interpolation::Nearest => (place * last as f64).round(),
            Interpolation::Step => (place * count).floor(),
            Interpolation::Linear => place * count,
        };
        let position = position.clamp(0.0, last as f64);
        let index = position as usize;
        let [from, to] = [index, last.min(index + 1)].map(|index| channels(self.colors[index]));
        std::array::from_fn(|i| from[i] + (to[i] - from[i]) * position.fract())
    }
}

impl Default for Palette {
    fn default() -> Self {
        Self::of_hex(BUILT_IN[0].1)
    }
}
