//! The keys of `[camera]` that concern depth and symmetry, read and written.

use fernery_core::scene::{Aperture, Blur, Camera, Focus, Projection, Symmetry};

use super::names::unwritable;
use super::paint;
use super::syntax::{Document, inline_table, numbers, string};
use super::value::Value;
use crate::formats::ParseError;
use crate::formats::message::unknown;
use crate::formats::number::exact;

pub(super) const KEYS: &[&str] = &[
    "pitch",
    "yaw",
    "bank",
    "perspective",
    "height",
    "shift",
    "shows_behind",
    "haze",
    "blur",
    "symmetry",
];
const BLUR_KEYS: &[&str] = &["amount", "focus", "ellipse", "aperture", "rotate", "fade"];
const SYMMETRY_KEYS: &[&str] =
    &["center", "shift", "rotate", "mirror_x", "mirror_y", "order", "doubles_original"];
const SHAPES: &[&str] = &["ring", "disc", "rectangle", "star", "heart"];

/// Applies `value` to `camera`, and says whether its key is one of the [`KEYS`].
pub(super) fn read(value: Value<'_>, camera: &mut Camera) -> Result<bool, ParseError> {
    let projection = &mut camera.projection;
    match value.key {
        "pitch" => projection.pitch = value.number()?,
        "yaw" => projection.yaw = value.number()?,
        "bank" => projection.bank = value.number()?,
        "perspective" => projection.perspective = value.number()?,
        "height" => projection.height = value.number()?,
        "shift" => projection.shift = value.array(Value::number)?,
        "shows_behind" => projection.shows_behind = value.boolean()?,
        "haze" => projection.haze = paint::haze(value)?,
        "blur" => projection.blur = blur(value)?,
        "symmetry" => camera.symmetry = symmetry(value)?,
        _ => return Ok(false),
    }
    Ok(true)
}

/// A table, or just its amount.
fn blur(section: Value<'_>) -> Result<Blur, ParseError> {
    let mut blur = Blur::default();
    let Ok(table) = section.open_table() else {
        blur.amount = section.number()?;
        return Ok(blur);
    };
    for value in table.values() {
        match value.key {
            "amount" => blur.amount = value.number()?,
            "focus" => blur.focus = focus(value)?,
            "ellipse" => blur.ellipse = Some(value.array(Value::number)?),
            "aperture" => blur.aperture = aperture(value)?,
            "rotate" => blur.rotate = value.number()?,
            "fade" => blur.fade = value.number()?,
            _ => return Err(value.unknown_key(BLUR_KEYS)),
        }
    }
    table.required("amount")?;
    Ok(blur)
}

/// A table, or just the depth of a plane.
fn focus(value: Value<'_>) -> Result<Focus, ParseError> {
    let Ok(table) = value.open_table() else { return value.number().map(Focus::Plane) };
    table.check_keys(&["foreground", "center", "radius", "root"])?;
    if let Some(depth) = table.get("foreground") {
        for key in ["center", "radius", "root"] {
            table.at_most_one(&["foreground", key])?;
        }
        return depth.number().map(Focus::Foreground);
    }
    Ok(Focus::Point {
        center: table.required("center")?.array(Value::number)?,
        radius: table.optional("radius", Value::number)?.unwrap_or(0.0),
        root: table.optional("root", Value::number)?.unwrap_or(2.0),
    })
}

/// A table, or just the name of its shape.
fn aperture(value: Value<'_>) -> Result<Aperture, ParseError> {
    let table = value.as_str().is_none().then(|| value.open_table()).transpose()?;
    let shape = table.as_ref().map_or(Ok(value), |table| table.required("shape"))?;
    let get = |key| table.as_ref().and_then(|table| table.get(key));
    let number = |key, default| get(key).map_or(Ok(default), Value::number);
    let aperture = match shape.string()? {
        "ring" => Aperture::Ring,
        "disc" => Aperture::Disc { power: number("power", 1.0)? },
        "rectangle" => Aperture::Rectangle { width: number("width", 1.0)? },
        "star" => Aperture::Star {
            tips: get("tips").map_or(Ok(5), Value::count)?,
            inner: number("inner", 0.4)?,
        },
        "heart" => {
            Aperture::Heart { lean: number("lean", 45.0)?, stretch: number("stretch", 1.5)? }
        }
        other => return Err(shape.error(unknown("shape", other, SHAPES))),
    };
    let keys: Vec<&str> = aperture_pairs(aperture)?.into_iter().map(|(key, _)| key).collect();
    table.map_or(Ok(()), |table| table.check_keys(&keys))?;
    Ok(aperture)
}

fn symmetry(section: Value<'_>) -> Result<Symmetry, ParseError> {
    let mut symmetry = Symmetry::default();
    for value in section.open_table()?.values() {
        match value.key {
            "center" => symmetry.center = value.point()?,
            "shift" => symmetry.shift = value.point()?,
            "rotate" => symmetry.rotate = value.number()?,
            "mirror_x" => symmetry.mirror_x = value.boolean()?,
            "mirror_y" => symmetry.mirror_y = value.boolean()?,
            "order" => symmetry.order = value.count()?,
            "doubles_original" => symmetry.doubles_original = value.boolean()?,
            _ => return Err(value.unknown_key(SYMMETRY_KEYS)),
        }
    }
    Ok(symmetry)
}

/// Ends the table `[camera]`, and adds those within it.
pub(super) fn write(out: &mut Document, camera: &Camera) -> Result<(), ParseError> {
    let Projection { pitch, yaw, bank, perspective, height, .. } = camera.projection;
    for (key, value) in KEYS.iter().zip([pitch, yaw, bank, perspective, height]) {
        out.set_changed(key, value, 0.0, exact);
    }
    out.set_changed("shift", camera.projection.shift, [0.0; 3], numbers);
    out.set_some("shows_behind", camera.projection.shows_behind.then_some(true));
    out.set_changed("haze", camera.projection.haze, Default::default(), paint::haze_text);
    write_blur(out, &camera.projection.blur)?;
    write_symmetry(out, &camera.symmetry);
    Ok(())
}

fn write_blur(out: &mut Document, blur: &Blur) -> Result<(), ParseError> {
    let default = Blur::default();
    if *blur == default {
        return Ok(());
    }
    out.table("[camera.blur]");
    out.set("amount", exact(blur.amount));
    match blur.focus {
        Focus::Plane(depth) => out.set_changed("focus", depth, 0.0, exact),
        Focus::Foreground(depth) => out.set("focus", inline_table([("foreground", exact(depth))])),
        Focus::Point { center, radius, root } => {
            let pairs =
                [("center", numbers(center)), ("radius", exact(radius)), ("root", exact(root))];
            out.set("focus", inline_table(pairs));
        }
        other => return Err(unwritable(other)),
    }
    out.set_some("ellipse", blur.ellipse.map(numbers));
    if blur.aperture != default.aperture {
        out.set("aperture", inline_table(aperture_pairs(blur.aperture)?));
    }
    out.set_changed("rotate", blur.rotate, default.rotate, exact);
    out.set_changed("fade", blur.fade, default.fade, exact);
    Ok(())
}

/// The keys of an aperture's table, with their values.
fn aperture_pairs(aperture: Aperture) -> Result<Vec<(&'static str, String)>, ParseError> {
    let shape = |name| ("shape", string(name));
    Ok(match aperture {
        Aperture::Ring => vec![shape("ring")],
        Aperture::Disc { power } => vec![shape("disc"), ("power", exact(power))],
        Aperture::Rectangle { width } => vec![shape("rectangle"), ("width", exact(width))],
        Aperture::Star { tips, inner } => {
            vec![shape("star"), ("tips", tips.to_string()), ("inner", exact(inner))]
        }
        Aperture::Heart { lean, stretch } => {
            vec![shape("heart"), ("lean", exact(lean)), ("stretch", exact(stretch))]
        }
        other => return Err(unwritable(other)),
    })
}

fn write_symmetry(out: &mut Document, symmetry: &Symmetry) {
    out.optional_table("[camera.symmetry]");
    for (key, point) in [("center", symmetry.center), ("shift", symmetry.shift)] {
        out.set_changed(key, [point.x, point.y], [0.0; 2], numbers);
    }
    out.set_changed("rotate", symmetry.rotate, 0.0, exact);
    out.set_some("mirror_x", symmetry.mirror_x.then_some(true));
    out.set_some("mirror_y", symmetry.mirror_y.then_some(true));
    out.set_changed("order", symmetry.order, 1, |order| order);
    out.set_some("doubles_original", symmetry.doubles_original.then_some(true));
}
