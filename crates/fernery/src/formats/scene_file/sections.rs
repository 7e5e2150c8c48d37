//! Reading `[camera]`, `[look]` and `[render]`.

use fernery_core::scene::{
    Bounds, Estimator, Flam3Tone, Interpolation, Palette, Point, Region, Run, Samples, Scene, Size,
    Tone,
};

use super::finish;
use super::names::{BIT_DEPTHS, INTERPOLATIONS};
use super::projection;
use super::value::{Table, Value};
use crate::formats::ParseError;
use crate::formats::palette::parse_list;

const CAMERA_KEYS: &[&str] = &["view", "center", "frame", "zoom", "rotate", "y_down"];
const LOOK_KEYS: &[&str] = &[
    "color",
    "palette",
    "interpolation",
    "gamma",
    "brightness",
    "background",
    "transparent",
    "bits",
    "backdrop",
    "filter",
    "jitter",
    "mixer",
    "curves",
    "point_size",
    "mark_vertices",
    "flam3",
];
const FLAM3_KEYS: &[&str] = &[
    "gamma_threshold",
    "vibrancy",
    "highlight_power",
    "estimator",
    "contrast",
    "glow",
    "balance",
    "cover",
    "saturation",
    "matte",
];
const RENDER_KEYS: &[&str] = &[
    "size",
    "dpi",
    "supersample",
    "iterations",
    "quality",
    "depth",
    "seed",
    "more_runs",
    "region",
    "start",
    "burn_in",
    "start_range",
    "sampler",
];

/// Applies each value of `table` with `set`. The scene is validated after every one, which gives
/// the engine's range checks a line without repeating them here.
fn apply<'a>(
    table: &Table<'a>,
    scene: &mut Scene,
    mut set: impl FnMut(&mut Scene, Value<'a>) -> Result<(), ParseError>,
) -> Result<(), ParseError> {
    table.values().try_for_each(|value| {
        set(scene, value)?;
        value.check(scene.validate())
    })
}

pub(super) fn camera(section: Value<'_>, scene: &mut Scene) -> Result<(), ParseError> {
    let table = section.open_table()?;
    table.at_most_one(&["view", "center"])?;
    table.at_most_one(&["view", "frame"])?;
    apply(&table, scene, |Scene { camera, .. }, value| {
        match value.key {
            "view" => {
                let [x0, y0, x1, y1] = value.array(Value::number)?;
                let view = Bounds::around([Point::new(x0, y0), Point::new(x1, y1)]);
                camera.center = Some(view.center());
                camera.frame = Some([view.width(), view.height()]);
            }
            "center" => camera.center = Some(value.point()?),
            "frame" => camera.frame = Some(value.array(Value::number)?),
            "zoom" => camera.zoom = value.number()?,
            "rotate" => camera.rotate = value.number()?,
            "y_down" => camera.y_down = value.boolean()?,
            _ if projection::read(value, camera)? => {}
            _ => return Err(value.unknown_key(&[CAMERA_KEYS, projection::KEYS].concat())),
        }
        Ok(())
    })
}

pub(super) fn look(
    section: Value<'_>,
    scene: &mut Scene,
    maps_have_colors: bool,
) -> Result<(), ParseError> {
    let table = section.open_table()?;
    apply(&table, scene, |scene, value| {
        let look = &mut scene.look;
        match value.key {
            "color" => look.coloring = value.check(value.string()?.parse())?,
            "palette" if maps_have_colors => {
                return Err(value.error("give a palette or CSS colours for the maps, not both"));
            }
            "palette" => look.palette = Some(palette(value, &table)?),
            "interpolation" => _ = table.required("palette")?,
            "gamma" => look.gamma = Some(value.number()?),
            "brightness" => look.brightness = Some(value.number()?),
            "background" => look.background = value.color()?,
            "transparent" => look.transparent = value.boolean()?,
            "bits" => look.bits = value.choice(BIT_DEPTHS)?,
            "filter" => look.filter = Some(finish::filter(value)?),
            "jitter" => look.jitter = Some(finish::jitter(value)?),
            "backdrop" => look.backdrop = Some(finish::backdrop(value)?),
            "mixer" => look.mixer = Some(finish::mixer(value)?),
            "curves" => look.curves = Some(finish::curves(value)?),
            "mark_vertices" => look.mark_vertices = value.boolean()?,
            "point_size" => look.point_size = Some(value.number()?),
            "flam3" => flam3(value, scene)?,
            _ => return Err(value.unknown_key(LOOK_KEYS)),
        }
        Ok(())
    })
}

pub(super) fn palette(value: Value<'_>, look: &Table<'_>) -> Result<Palette, ParseError> {
    let colors = match value.as_str() {
        Some(text) => value.check(parse_list(text))?.colors().into(),
        None => value.list(Value::color)?,
    };
    let interpolation = look.optional("interpolation", |value| value.choice(INTERPOLATIONS))?;
    value.check(Palette::new(colors, interpolation.unwrap_or(Interpolation::Smooth)))
}

fn flam3(section: Value<'_>, scene: &mut Scene) -> Result<(), ParseError> {
    let mut tone = Flam3Tone::default();
    scene.look.tone = Tone::Flam3(tone);
    apply(&section.open_table()?, scene, |scene, value| {
        match value.key {
            "gamma_threshold" => tone.gamma_threshold = value.number()?,
            "vibrancy" => tone.vibrancy = value.number()?,
            "highlight_power" => tone.highlight_power = value.number()?,
            "estimator" => tone.estimator = estimator(value)?,
            "contrast" => tone.contrast = value.number()?,
            "glow" => tone.glow = value.number()?,
            "balance" => tone.balance = value.array(Value::number)?,
            "cover" => tone.cover = value.number()?,
            "saturation" => tone.saturation = value.number()?,
            "matte" => tone.matte = value.boolean()?,
            _ => return Err(value.unknown_key(FLAM3_KEYS)),
        }
        scene.look.tone = Tone::Flam3(tone);
        Ok(())
    })
}

fn estimator(section: Value<'_>) -> Result<Estimator, ParseError> {
    let mut estimator = Estimator::default();
    for value in section.open_table()?.values() {
        match value.key {
            "radius" => estimator.radius = value.number()?,
            "minimum" => estimator.minimum = value.number()?,
            "curve" => estimator.curve = value.number()?,
            _ => return Err(value.unknown_key(&["radius", "minimum", "curve"])),
        }
    }
    Ok(estimator)
}

pub(super) fn render(section: Value<'_>, scene: &mut Scene) -> Result<(), ParseError> {
    let table = section.open_table()?;
    table.at_most_one(&["iterations", "quality", "depth"])?;
    apply(&table, scene, |Scene { settings, .. }, value| {
        match value.key {
            "size" => {
                let [width, height] = value.array(Value::count)?;
                settings.size = Some(Size::new(width, height));
            }
            "dpi" => settings.dpi = Some(value.number()?),
            "supersample" => settings.supersample = value.count()?,
            "iterations" => settings.samples = Some(Samples::Iterations(value.count()?)),
            "quality" => settings.samples = Some(Samples::Quality(value.number()?)),
            "depth" => settings.samples = Some(Samples::Depth(value.count()?)),
            "seed" => settings.seed = value.count()?,
            "more_runs" => settings.more_runs = value.list(run)?,
            "region" => {
                let [x, y, width, height] = value.array(Value::count)?;
                settings.region = Some(Region { x, y, width, height });
            }
            "start" => settings.start = Some(value.point()?),
            "burn_in" => settings.burn_in = Some(value.count()?),
            "start_range" => settings.start_range = value.number()?,
            "sampler" => settings.sampler = Some(value.count()?),
            _ => return Err(value.unknown_key(RENDER_KEYS)),
        }
        Ok(())
    })
}

fn run(value: Value<'_>) -> Result<Run, ParseError> {
    let table = value.table(&["seed", "iterations"])?;
    Ok(Run {
        seed: table.required("seed")?.count()?,
        iterations: table.required("iterations")?.count()?,
    })
}
