//! What JWildfire means by a flame.
//!
//! A flame of JWildfire's may be several pictures in one: it has [`layers`], and with motion blur
//! each is drawn at several moments of its [`motion`]. Every layer at every moment is rewritten as a
//! plain flame, which the common reader turns into a scene. [`look`] then supplies the tone curve,
//! and [`colors`] what maps and palettes mean.

pub(super) mod colors;
mod curves;
mod layers;
mod look;
mod motion;

use fernery_core::scene::{Affine, Point, Scene};

use self::layers::ReadPlain;
use self::look::Excess;
use self::motion::Motion;
use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use crate::formats::ParseError;

/// The unplotted steps of a fresh walker.
const BURN_IN: u32 = 44;

/// The attributes that have other defaults than in flam3.
const DEFAULTS: [(&str, &str); 2] = [("size", "800 600"), ("quality", "100")];

/// The validated scene of `flame`, less whatever it adds to `diagnostics`.
pub fn read(
    mut flame: Element,
    read_plain: ReadPlain,
    diagnostics: &mut Diagnostics,
) -> Result<Scene, ParseError> {
    let curves = curves::take(&mut flame);
    let motion = Motion::take(&mut flame, &curves, diagnostics)?;
    modernise(&mut flame);
    let frame = flame.number_or("frame", 1.0)?.max(0.0);
    if !motion.is_still() {
        motion.apply(&mut flame, frame)?;
    }
    let own = flame.take(look::KEYS);
    let mut layers = layers::split(flame, diagnostics)?;
    if layers.len() > 1 {
        diagnostics.unsupported(own.line, "a second <layer>");
    }
    let layer = layers.remove(0);
    let color = layer.weight;
    let mut scene = layer.scene(read_plain, diagnostics)?;
    scene.settings.burn_in = Some(BURN_IN);

    let cells = f64::from(scene.settings.supersample);
    let excess = Excess { density: 1.0 / cells, log_density: cells, color };
    look::read(&own, &curves, excess, &mut scene.look, diagnostics)?;
    align(&mut scene);
    scene.validate().map_err(|error| own.error(error))?;
    Ok(scene)
}

/// Moves the view as JWildfire does, by up to half a pixel: it rounds a point to the nearest cell,
/// and centres a pixel's filter on the pixel's second cell.
fn align(Scene { camera, look, settings, .. }: &mut Scene) {
    let (Some(center), Some([width, _]), Some(size)) =
        (&mut camera.center, camera.frame, settings.size)
    else {
        return;
    };
    let cells = f64::from(settings.supersample);
    let is_filtered = look.filter.is_some_and(|filter| filter.radius > 0.0);
    let pixels = if is_filtered { 1.0 / cells - 0.5 } else { -0.5 / cells };
    let length = pixels * width / f64::from(size.width);
    let shift = Affine::rotation(-camera.rotate).apply(Point::new(length, length));
    *center = Point::new(center.x + shift.x, center.y + shift.y);
}

/// Spells out what an old file leaves to be understood.
fn modernise(flame: &mut Element) {
    for (key, value) in DEFAULTS {
        if flame.get(key).is_none() {
            flame.set(key, value.into());
        }
    }
    // Anti-aliasing was once a setting of each xform. The last that has it decides.
    for key in ["antialias_amount", "antialias_radius"] {
        let is_on = |given: &&Attribute| given.number().is_ok_and(|number| number > 0.0);
        let last = flame.children.iter().rev().find_map(|xform| xform.get(key).filter(is_on));
        if let Some(value) = last.map(|given| given.value.to_string()) {
            flame.set(key, value);
        }
    }
}
