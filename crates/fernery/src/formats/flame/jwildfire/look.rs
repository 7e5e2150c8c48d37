//! JWildfire's tone curve, colour correction, filter and background, as properties of a look.
//!
//! Its tone curve is flam3's with other constants. A density d, in shares of the points to a unit
//! of area, has the log density 2 b c log₁₀(1 + d / c), where b is `brightness`, and c is `contrast`
//! times `oversample`. A palette's level of 256 is worth 200 against the `white_level`.

use std::f64::consts::LN_10;

use fernery_core::scene::{
    Backdrop, Color, Filter, FilterShape, Flam3Tone, Jitter, Look, Mixer, Point, Tone,
};

use super::colors::{PALETTE_GAIN, color};
use super::curves::Curves;
use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;
use crate::formats::flame::ranges;

/// The attributes of a flame that are read here.
pub const KEYS: &str = "brightness contrast gamma gamma_threshold vibrancy white_level saturation \
    low_density_brightness balancing_red balancing_green balancing_blue fg_opacity mixer_mode \
    filter filter_kernel antialias_amount antialias_radius bg_transparency background \
    background_type background_ul background_ur background_ll background_lr background_cc";

/// A channel at full strength, in the units of the white level and of the mixer's curves.
const FULL_CHANNEL: f64 = 255.0 * PALETTE_GAIN;

/// What JWildfire's histogram holds that ours does not.
#[derive(Clone, Copy)]
pub struct Excess {
    /// The factor on the density inside the logarithm.
    pub density: f64,
    /// The factor on the logarithm.
    pub log_density: f64,
    /// The factor on each colour.
    pub color: f64,
}

/// Sets all of `look` that `flame` and its `curves` state, but for the palette.
pub fn read(
    flame: &Element,
    curves: &Curves,
    excess: Excess,
    look: &mut Look,
    diagnostics: &mut Diagnostics,
) -> Result<(), ParseError> {
    let mut number = |key, default| ranges::number_or(flame, key, default, diagnostics);
    let mut tone = Flam3Tone::default();
    tone.estimator.radius = 0.0;
    tone.gamma_threshold = number("gamma_threshold", 0.01)?;
    tone.vibrancy = flame.number_or("vibrancy", 1.0)?.clamp(0.0, 1.0);
    tone.contrast = flame.positive_or("contrast", 1.0)? / excess.density;
    tone.glow = flame.number_or("low_density_brightness", 0.24)?;
    let white = FULL_CHANNEL * excess.color / flame.positive_or("white_level", 220.0)?;
    for (factor, channel) in tone.balance.iter_mut().zip(Mixer::CHANNELS) {
        *factor = white * flame.number_or(&format!("balancing_{channel}"), 1.0)?.max(0.0);
    }
    // The control runs backwards: the higher it is, the more of the background shows.
    let clearness = libm::atan(3.0 * (flame.number_or("fg_opacity", 1.0)? - 1.0));
    tone.cover = (1.0 - 0.8 * clearness).max(0.0);
    tone.saturation = (flame.number_or("saturation", 1.0)? - 1.0).clamp(-1.0, 1.0);
    look.transparent = flame.number_or("bg_transparency", 0.0)? == 1.0;
    tone.matte = look.transparent;
    look.tone = Tone::Flam3(tone);
    look.gamma = Some(number("gamma", 4.0)?);
    // flam3's curve has the natural logarithm, and a factor of 268 / 256.
    let gain = 2.0 / LN_10 * 256.0 / 268.0 * excess.density * excess.log_density;
    look.brightness = Some((number("brightness", 4.0)? * gain).clamp(1e-6, 1e6));

    look.filter = Some(filter(flame, diagnostics)?);
    let share = flame.number_or("antialias_amount", 0.25)?.min(1.0);
    let radius = flame.number_or("antialias_radius", 0.5)?;
    look.jitter = (share.min(radius) > 1e-6).then(|| Jitter::new(share, radius));
    look.mixer = mixer(flame, curves, excess.color)?;
    (look.background, look.backdrop) = background(flame)?;
    Ok(())
}

fn filter(flame: &Element, diagnostics: &mut Diagnostics) -> Result<Filter, ParseError> {
    let radius = ranges::number_or(flame, "filter", 0.75, diagnostics)?;
    let mut filter = Filter::new(FilterShape::MitchellSmooth, radius);
    filter.radial = true;
    // The adaptive kernel differs from the default only in how it hides noise.
    if let Some(kernel) = flame.get("filter_kernel").filter(|it| !it.is("mitchell_sinepow")) {
        match kernel.value.trim().parse() {
            Ok(shape) => filter.shape = shape,
            Err(_) => diagnostics.unsupported(kernel.line, format_args!("the filter ({kernel})")),
        }
    }
    Ok(filter)
}

/// The mixer, for colours that JWildfire holds `excess` times as bright.
fn mixer(flame: &Element, curves: &Curves, excess: f64) -> Result<Option<Mixer>, ParseError> {
    let Some(mode) = flame.get("mixer_mode").filter(|mode| !mode.is_off()) else { return Ok(None) };
    let unit = 100.0 * FULL_CHANNEL * excess;
    let curve = |to: usize, from: usize| -> Result<Vec<Point>, ParseError> {
        let [to_letter, from_letter] = [to, from].map(|channel| &Mixer::CHANNELS[channel][..1]);
        let points = match curves.get(&format!("mixer_{to_letter}{from_letter}_curve")) {
            Some(curve) => curve.outline(Mixer::MAX_POINTS)?,
            None if to == from => vec![Point::new(0.0, 0.0), Point::new(25_600.0, 25_600.0)],
            None => Vec::new(),
        };
        Ok(points.iter().map(|point| Point::new(point.x / unit, point.y / unit)).collect())
    };
    if mode.is("brightness") {
        return Ok(Some(Mixer::Luma(curve(0, 0)?)));
    }
    if !mode.is("rgb") && !mode.is("full") {
        return Err(mode.invalid("OFF, BRIGHTNESS, RGB or FULL"));
    }
    let mut rows: [[Vec<Point>; 3]; 3] = Default::default();
    for (to, row) in rows.iter_mut().enumerate() {
        for from in (0..3).filter(|&from| from == to || mode.is("full")) {
            row[from] = curve(to, from)?;
        }
    }
    Ok(Some(Mixer::Channels(rows.into())))
}

/// The background's one colour, or else its shading and the colour in its middle.
fn background(flame: &Element) -> Result<(Color, Option<Backdrop>), ParseError> {
    let kind = flame.get("background_type");
    if kind.map_or(flame.get("background").is_some(), |kind| kind.is("single_color")) {
        return Ok((color(flame, "background")?, None));
    }
    let [a, b, c, d] = ["ul", "ur", "ll", "lr"].map(|at| color(flame, &format!("background_{at}")));
    let mut backdrop = Backdrop::new([a?, b?, c?, d?]);
    backdrop.center = match kind {
        Some(kind) if kind.is("gradient_2x2") => None,
        Some(kind) if !kind.is("gradient_2x2_c") => {
            return Err(kind.invalid("SINGLE_COLOR, GRADIENT_2X2 or GRADIENT_2X2_C"));
        }
        _ => Some(color(flame, "background_cc")?),
    };
    let main = backdrop.center.unwrap_or(backdrop.corners[0]);
    Ok((main, (backdrop.corners != [main; 4]).then_some(backdrop)))
}
