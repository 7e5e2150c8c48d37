//! How JWildfire's xforms colour their points, how it reads a palette, and how colours fade with
//! depth.

use std::f64::consts::LOG10_2;

use fernery_core::scene::{Color, Haze, Interpolation, Map, Paint, Palette};

use crate::formats::ParseError;
use crate::formats::flame::element::Element;

/// The last entry of a palette that a colour from 0 to 1 reaches.
const LAST_ENTRY: usize = 254;

/// What JWildfire's histogram gets for each level of a palette's colour.
pub const PALETTE_GAIN: f64 = 200.0 / 256.0;

/// The share of the points of `xform` that are plotted.
pub fn opacity(xform: &Element) -> Result<f64, ParseError> {
    Ok(xform.number_or("opacity", 1.0)?.clamp(0.0, 1.0))
}

/// Sets the colouring and the opacity of `map`, which has been read from `xform` as flam3 would.
pub fn read(xform: &Element, map: &mut Map) -> Result<(), ParseError> {
    let is_final = xform.name == "finalxform";
    // A map's points count for its opacity to the power log₂10. A final xform is always applied.
    map.opacity = if is_final { 1.0 } else { libm::pow(opacity(xform)?, LOG10_2) };
    if xform.get("color").is_none() {
        map.color = Some(0.0);
    }
    let symmetry = xform.number_or("symmetry", 0.0)?;
    let share = map.color_speed.clamp(0.0, 1.0);
    let (paint, blends) = match xform.get("color_type").filter(|kind| !kind.is("unset")) {
        None if is_final => (Paint::Keep, false),
        None => (Paint::Palette, true),
        Some(kind) if kind.is("diffusion") => (Paint::Palette, true),
        Some(kind) if kind.is("none") => (Paint::Keep, false),
        Some(kind) if kind.is("cyclic") => (Paint::Cycle(symmetry % 1.0), false),
        Some(kind) if kind.is("targetg") => (Paint::Toward { color: None, share }, true),
        Some(kind) if kind.is("target") => {
            (Paint::Toward { color: Some(color(xform, "targetcolor")?), share }, false)
        }
        Some(kind) if kind.is("distance") => {
            // This colouring wraps round all 256 entries, which reach a little beyond 1.
            let turns = LAST_ENTRY as f64 / 256.0;
            map.color = map.color.map(|start| start * turns);
            (Paint::Distance((1.0 + symmetry) * turns), false)
        }
        Some(kind) => {
            return Err(kind.invalid("NONE, DIFFUSION, CYCLIC, TARGET, TARGETG or DISTANCE"));
        }
    };
    map.paint = paint;
    if !blends {
        map.color_speed = 0.0;
    }
    Ok(())
}

/// The `stored` palette as a layer with these attributes reads it, with each colour divided by
/// `headroom`. A colour c stands for the entry 254 c, which is rounded unless the gradient is smooth.
pub fn palette(stored: &Palette, layer: &Element, headroom: f64) -> Result<Palette, ParseError> {
    let mut colors: Vec<Color> =
        stored.colors().iter().take(LAST_ENTRY + 2).map(|&it| divided(it, headroom)).collect();
    let shift =
        (layer.number_or("palette_shift", 0.0)?.round() % 255.0).rem_euclid(colors.len() as f64);
    colors.rotate_right(shift as usize);
    colors.truncate(LAST_ENTRY + 1);
    let palette = if layer.number_or("smooth_gradient", 0.0)? == 1.0 {
        Palette::new(colors, Interpolation::Smooth)
    } else {
        // As steps of half an entry it can be written to a flame, where 255 entries cannot.
        Palette::new((1..=2 * LAST_ENTRY).map(|i| colors[i / 2]).collect(), Interpolation::Step)
    };
    palette.map_err(|error| layer.error(error))
}

/// The haze of `flame`, and the headroom by which all colours must be divided to make room for its
/// own. That one does not get the [`PALETTE_GAIN`], so it can outshine any palette.
pub fn haze(flame: &Element) -> Result<(Haze, f64), ParseError> {
    let mut haze = Haze::default();
    let density = flame.number_or("cam_zdimish", 0.0)?;
    if density <= 0.0 {
        return Ok((haze, 1.0));
    }
    let given = color(flame, "cam_zdimcolor")?;
    let full = given.channels().into_iter().fold(PALETTE_GAIN, f64::max);
    haze.density = density;
    haze.start = flame.number_or("cam_zdimdist", 0.0)?;
    haze.color = divided(given, full);
    Ok((haze, full / PALETTE_GAIN))
}

/// The colour in the attribute `key`, or black. JWildfire keeps 8 bits of a channel.
pub fn color(element: &Element, key: &str) -> Result<Color, ParseError> {
    let channels = element.get(key).map_or(Ok([0.0; 3]), |given| given.numbers())?;
    Ok(Color::from_bytes(channels.map(|channel| (255.0 * channel).round() as u8)))
}

pub fn divided(color: Color, divisor: f64) -> Color {
    Color::new(color.r / divisor, color.g / divisor, color.b / divisor)
}
