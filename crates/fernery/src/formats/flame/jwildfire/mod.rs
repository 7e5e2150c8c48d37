//! What JWildfire means by a flame.
//!
//! A flame of JWildfire's may be several pictures in one: it has [`layers`], and with motion [`blur`]
//! each is drawn at several moments of its [`motion`]. Every layer at every moment is rewritten as a
//! plain flame, which the common reader turns into a scene. [`look`] then supplies the tone curve,
//! [`colors`] what maps and palettes mean, and [`stages`] when variations act.

mod blur;
pub(super) mod colors;
mod curves;
mod layers;
mod look;
mod motion;
pub(super) mod stages;

use fernery_core::scene::{Affine, Camera, Layer, Point, Scene, System};

use self::blur::Moment;
use self::layers::ReadPlain;
use self::look::Excess;
use self::motion::Motion;
use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::own;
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
    let all_moments = blur::moments(&mut flame)?;
    let moments = affordable(&all_moments, &flame, &motion, diagnostics)?;
    motion.apply(&mut flame, moments[0].time)?;
    let mut own = flame.clone().take(look::KEYS);
    let headroom = colors::haze(&flame)?.1;

    let mut parts = Vec::new();
    for moment in moments {
        let mut flame = flame.clone();
        motion.apply(&mut flame, moment.time)?;
        flame.take(look::KEYS);
        for layer in layers::split(flame, diagnostics)? {
            let brightness = layer.weight * moment.brightness;
            parts.push((layer.scene(headroom, read_plain, diagnostics)?, brightness));
        }
    }
    let (mut scene, brightness) = joined(parts, own.line, diagnostics);
    scene.settings.burn_in = Some(BURN_IN);

    // JWildfire takes the logarithm of the mean density of the moments, and not of their sum.
    let shares = f64::from(scene.settings.supersample) * all_moments.len() as f64;
    let log_density = shares / symmetry_dimming(&flame)?;
    // Moving the camera along its axis shrinks JWildfire's subject, where it widens our view.
    let widening = 1.0 + scene.camera.projection.shift[2];
    let excess =
        Excess { density: widening * widening / shares, log_density, color: brightness * headroom };
    if all_moments.len() > 1 {
        own.set("low_density_brightness", "0".into());
    }
    look::read(&own, &curves, excess, &mut scene.look, diagnostics)?;
    align(&mut scene);
    scene.validate().map_err(|error| own.error(error))?;
    Ok(scene)
}

/// What JWildfire divides the log density by, to make up for the copies of a symmetry.
fn symmetry_dimming(flame: &Element) -> Result<f64, ParseError> {
    Ok(match flame.get("post_symmetry_type").filter(|kind| !kind.is_off()) {
        Some(kind) if kind.is("point") => flame.number_or("post_symmetry_order", 3.0)?.max(1.0),
        Some(_) => 2.0,
        None => 1.0,
    })
}

/// As many of the `moments` as differ, and as a scene has room for.
fn affordable(
    moments: &[Moment],
    flame: &Element,
    motion: &Motion,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Moment>, ParseError> {
    let count =
        |element: &Element, name| element.children.iter().filter(|it| it.name == name).count();
    let xforms: usize = flame.children.iter().chain([flame]).map(|it| count(it, "xform")).sum();
    let room = (Layer::MAX + 1) / count(flame, "layer").max(1);
    if room == 0 {
        return Err(flame.error(format_args!("the flame has over {} layers", Layer::MAX + 1)));
    }
    let room = room.min(System::MAX_MAPS / xforms.max(1)).max(1);
    let fewer = blur::thinned(moments, if motion.is_still() { 1 } else { room });
    if !motion.is_still() && fewer.len() < moments.len() {
        let (drawn, asked) = (fewer.len(), moments.len());
        diagnostics
            .warn(flame.line, format_args!("the motion blur has {drawn} of its {asked} moments"));
    }
    Ok(fewer)
}

/// The brightest of the `parts`, with the others as its layers, and its brightness. There is at
/// least one.
fn joined(
    mut parts: Vec<(Scene, f64)>,
    line: usize,
    diagnostics: &mut Diagnostics,
) -> (Scene, f64) {
    parts.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut scene, brightest) = parts.remove(0);
    let brightest = brightest.max(1e-6);
    for (part, brightness) in parts {
        if part.camera.symmetry != scene.camera.symmetry {
            diagnostics.unsupported(line, "the motion blur of the symmetry");
        }
        let placement = placement(&part.camera, &scene.camera);
        let mut layer = own::layers::beside(&scene, part);
        (layer.brightness, layer.placement) = (brightness / brightest, placement);
        scene.layers.push(layer);
    }
    (scene, brightest)
}

/// The map that puts a point where the camera `to` shows it just as the camera `from` does.
fn placement(from: &Camera, to: &Camera) -> Affine {
    let view = |camera: &Camera| {
        (camera.center.unwrap_or_default(), camera.frame.map_or(1.0, |it| it[0]), camera.rotate)
    };
    let (old, new) = (view(from), view(to));
    if old == new {
        return Affine::IDENTITY;
    }
    Affine::translation(new.0.x, new.0.y)
        .after(&Affine::rotation(old.2 - new.2))
        .after(&Affine::scaling(new.1 / old.1, new.1 / old.1))
        .after(&Affine::translation(-old.0.x, -old.0.y))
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
