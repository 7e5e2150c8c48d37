//! Writing a scene file. Defaults are left out, and every number keeps all of its bits.

use std::fmt::Debug;

use fernery_core::scene::{
    Affine, Camera, Coloring, Curves, Estimator, Flam3Tone, Formula, Interpolation, Layer, Look,
    Map, Mixer, Number, Palette, Point, Run, Samples, Scene, Settings, System, Tone, Variation,
};

use super::names::{BIT_DEPTHS, INTERPOLATIONS, VERSION, check_size, unwritable};
use super::syntax::{
    Document, color, hex, inline_table, integer, key, list, numbers, string, text_block, tuple,
};
use super::{affine, paint, projection};
use crate::formats::ParseError;
use crate::formats::number::exact;

pub(in crate::formats) fn write(scene: &Scene) -> Result<String, ParseError> {
    let system = &scene.system;
    let map_colors = map_colors(scene);
    let mut out = Document::default();
    out.set("version", VERSION);
    out.set_some("name", scene.name.as_deref().map(string));
    vertices(&mut out, system);
    definitions(&mut out, scene)?;
    maps(&mut out, system, map_colors.as_deref())?;
    camera(&mut out, &scene.camera);
    projection::write(&mut out, &scene.camera)?;
    look(&mut out, &scene.look, system.default_coloring(), map_colors.is_some())?;
    render(&mut out, &scene.settings)?;
    scene.layers.iter().try_for_each(|it| layer(&mut out, it))?;
    let text = out.finish();
    check_size(&text)?;
    Ok(text)
}

fn vertices(out: &mut Document, system: &System) {
    if !system.vertices().is_empty() {
        out.set("vertices", list(system.vertices().iter().copied().map(point)));
    }
}

/// The maps and the final maps, with a CSS colour for each map if there are `colors`.
fn maps(out: &mut Document, system: &System, colors: Option<&[String]>) -> Result<(), ParseError> {
    for (index, each) in system.maps().iter().enumerate() {
        out.table("[[map]]");
        map(out, each)?;
        out.set("weight", exact(each.weight));
        out.set_some("color", colors.map(|colors| &colors[index]));
        out.set_some(
            "xaos",
            system.xaos().map(|rows| list(rows[index].iter().copied().map(exact))),
        );
    }
    for last in system.final_maps() {
        out.table(if system.final_maps().len() > 1 { "[[final]]" } else { "[final]" });
        map(out, last)?;
        out.set_changed("weight", last.weight, 1.0, exact);
    }
    Ok(())
}

fn layer(out: &mut Document, layer: &Layer) -> Result<(), ParseError> {
    out.prefix = "";
    out.table("[[layer]]");
    out.prefix = "layer.";
    out.set_changed("brightness", layer.brightness, 1.0, exact);
    out.set_changed("placement", layer.placement, Affine::IDENTITY, |it| {
        inline_table(affine::pairs(it.into()))
    });
    layer.palette.iter().try_for_each(|it| palette(out, it))?;
    vertices(out, &layer.system);
    if let Some(own) = layer.projection {
        let mut camera = Camera::default();
        camera.projection = own;
        out.table("[camera]");
        projection::write(out, &camera)?;
    }
    maps(out, &layer.system, None)
}

/// The palette as a CSS colour for each map, if that says the same. It is easier to edit.
fn map_colors(scene: &Scene) -> Option<Vec<String>> {
    let (palette, maps) = (scene.look.palette.as_ref()?, scene.system.maps());
    let one_each = palette.colors().len() == maps.len()
        && palette.interpolation() == Interpolation::Smooth
        && maps.iter().all(|map| map.color.is_none());
    one_each.then(|| palette.colors().iter().copied().map(hex).collect())?
}

/// The parameters and the users' variations that the maps refer to.
fn definitions(out: &mut Document, scene: &Scene) -> Result<(), ParseError> {
    let (shared, variations) = scene.definitions().map_err(ParseError::new)?;
    out.optional_table("[parameters]");
    for (name, value) in shared.iter() {
        out.set(&key(name), number(value));
    }
    for definition in variations {
        out.table(&format!("[variation.{}]", key(definition.name())));
        if !definition.defaults().is_empty() {
            out.set("parameters", parameters(definition.defaults().iter()));
        }
        formula(out, definition.formula());
    }
    Ok(())
}

fn formula(out: &mut Document, formula: &Formula) {
    for (part, text) in formula.parts() {
        out.set(part.key(), text_block(text));
    }
}

fn parameters<'a>(values: impl IntoIterator<Item = (&'a str, Number)>) -> String {
    inline_table(values.into_iter().map(|(name, value)| (key(name), number(value))))
}

fn number(value: Number) -> String {
    value.as_real().map_or_else(|| numbers([value.re, value.im]), exact)
}

fn map(out: &mut Document, map: &Map) -> Result<(), ParseError> {
    let default = Map::new(Affine::IDENTITY, 1.0);
    if map.formula.is_none() || affine::pairs(map.affine3()) != affine::pairs(default.affine3()) {
        for (key, value) in affine::pairs(map.affine3()) {
            out.set(key, value);
        }
    }
    if let Some(own) = &map.formula {
        formula(out, own);
    }
    if !map.variations.is_empty() {
        out.set("variations", list(map.variations.iter().map(variation)));
    }
    out.set_changed("post", map.post3(), default.post3(), |post| inline_table(affine::pairs(post)));
    out.set_some("color", map.color.map(exact));
    out.set_changed("color_speed", map.color_speed, default.color_speed, exact);
    out.set_changed("opacity", map.opacity, default.opacity, exact);
    out.set_some("paint", paint::text(map.paint)?);
    out.set_some("depth_rule", map.depth_rule.map(|rule| string(rule.name())));
    out.set_changed("direct_color_mix", map.direct_color_mix, default.direct_color_mix, exact);
    Ok(())
}

/// Every parameter is written, which shows what there is to change.
fn variation(variation: &Variation) -> String {
    let mut pairs =
        vec![("name", string(&variation.name())), ("weight", exact(variation.weight()))];
    pairs.extend(variation.adds().then(|| ("adds", "true".into())));
    let values = variation.values();
    if !values.is_empty() {
        pairs.push(("parameters", parameters(values)));
    }
    inline_table(pairs)
}

fn camera(out: &mut Document, camera: &Camera) {
    let default = Camera::default();
    out.optional_table("[camera]");
    out.set_some("center", camera.center.map(point));
    out.set_some("frame", camera.frame.map(numbers));
    out.set_changed("zoom", camera.zoom, default.zoom, exact);
    out.set_changed("rotate", camera.rotate, default.rotate, exact);
    out.set_some("y_down", camera.y_down.then_some(true));
}

fn look(
    out: &mut Document,
    look: &Look,
    default_coloring: Coloring,
    maps_have_colors: bool,
) -> Result<(), ParseError> {
    let default = Look::default();
    out.optional_table("[look]");
    out.set_changed("color", look.coloring, default_coloring, |it| string(it.name()));
    out.set_some("gamma", look.gamma.map(exact));
    out.set_some("brightness", look.brightness.map(exact));
    out.set_changed("background", look.background, default.background, color);
    out.set_some("transparent", look.transparent.then_some(true));
    out.set_some("bits", choice(BIT_DEPTHS, look.bits)?);
    if let Some(filter) = look.filter {
        let pairs = [("shape", string(filter.shape.name())), ("radius", exact(filter.radius))];
        let radial = filter.radial.then(|| ("radial", "true".into()));
        out.set("filter", inline_table(pairs.into_iter().chain(radial)));
    }
    if let Some(jitter) = look.jitter {
        out.set(
            "jitter",
            inline_table([("share", exact(jitter.share)), ("radius", exact(jitter.radius))]),
        );
    }
    if let Some(backdrop) = look.backdrop {
        let corners = [("corners", tuple(backdrop.corners, color))];
        let center = backdrop.center.map(|center| ("center", color(center)));
        out.set("backdrop", inline_table(corners.into_iter().chain(center)));
    }
    out.set_some("point_size", look.point_size.map(exact));
    out.set_some("mark_vertices", look.mark_vertices.then_some(true));
    // A built-in palette is spelled out too, so that a recipe outlives any change to it.
    look.palette.iter().filter(|_| !maps_have_colors).try_for_each(|it| palette(out, it))?;
    match look.tone {
        Tone::Auto => {}
        Tone::Flam3(tone) => flam3(out, &tone),
        other => return Err(unwritable(other)),
    }
    if let Some(curves) = &look.curves {
        out.table("[look.curves]");
        for (points, name) in curves.points.iter().zip(Curves::NAMES) {
            out.set_some(
                name,
                (!points.is_empty()).then(|| list(points.iter().copied().map(point))),
            );
        }
        out.set_some("spare_background", curves.spare_background.then_some(true));
    }
    look.mixer.iter().try_for_each(|it| mixer(out, it))
}

fn palette(out: &mut Document, palette: &Palette) -> Result<(), ParseError> {
    out.set_some("interpolation", choice(INTERPOLATIONS, palette.interpolation())?.map(string));
    out.set("palette", list(palette.colors().iter().copied().map(color)));
    Ok(())
}

fn mixer(out: &mut Document, mixer: &Mixer) -> Result<(), ParseError> {
    let curve = |points: &[Point]| list(points.iter().copied().map(point));
    match mixer {
        Mixer::Luma(points) => {
            out.table("[look.mixer]");
            out.set("luma", curve(points));
        }
        Mixer::Channels(rows) => {
            for (row, name) in rows.iter().zip(Mixer::CHANNELS) {
                out.table(&format!("[look.mixer.{name}]"));
                for (points, source) in row.iter().zip(Mixer::CHANNELS) {
                    out.set_some(source, (!points.is_empty()).then(|| curve(points)));
                }
            }
        }
        other => return Err(unwritable(other)),
    }
    Ok(())
}

fn flam3(out: &mut Document, tone: &Flam3Tone) {
    let Estimator { radius, minimum, curve, .. } = tone.estimator;
    let estimator = [("radius", radius), ("minimum", minimum), ("curve", curve)];
    out.table("[look.flam3]");
    out.set("gamma_threshold", exact(tone.gamma_threshold));
    out.set("vibrancy", exact(tone.vibrancy));
    out.set("highlight_power", exact(tone.highlight_power));
    out.set("estimator", inline_table(estimator.map(|(key, value)| (key, exact(value)))));
    let default = Flam3Tone::default();
    out.set_changed("contrast", tone.contrast, default.contrast, exact);
    out.set_changed("glow", tone.glow, default.glow, exact);
    out.set_changed("balance", tone.balance, default.balance, numbers);
    out.set_changed("cover", tone.cover, default.cover, exact);
    out.set_changed("saturation", tone.saturation, default.saturation, exact);
    out.set_some("matte", tone.matte.then_some(true));
}

fn render(out: &mut Document, settings: &Settings) -> Result<(), ParseError> {
    let default = Settings::default();
    let pixels = |count: u32| count.to_string();
    out.optional_table("[render]");
    out.set_some("size", settings.size.map(|size| tuple([size.width, size.height], pixels)));
    out.set_some("dpi", settings.dpi.map(exact));
    out.set_changed("supersample", settings.supersample, default.supersample, pixels);
    match settings.samples {
        None => {}
        Some(Samples::Iterations(count)) => out.set("iterations", count),
        Some(Samples::Quality(quality)) => out.set("quality", exact(quality)),
        Some(Samples::Depth(depth)) => out.set("depth", depth),
        Some(other) => return Err(unwritable(other)),
    }
    out.set_changed("seed", settings.seed, default.seed, integer);
    if !settings.more_runs.is_empty() {
        out.set("more_runs", list(settings.more_runs.iter().map(run)));
    }
    out.set_some("region", settings.region.map(|r| tuple([r.x, r.y, r.width, r.height], pixels)));
    out.set_some("start", settings.start.map(point));
    out.set_some("burn_in", settings.burn_in);
    out.set_changed("start_range", settings.start_range, 1.0, exact);
    out.set_some("sampler", settings.sampler);
    Ok(())
}

fn run(run: &Run) -> String {
    inline_table([("seed", integer(run.seed)), ("iterations", integer(run.iterations))])
}

fn point(point: Point) -> String {
    numbers([point.x, point.y])
}

/// The name of `value`, unless it is the default.
fn choice<T: Debug + Default + PartialEq>(
    choices: &[(&'static str, T)],
    value: T,
) -> Result<Option<&'static str>, ParseError> {
    let found = choices.iter().find(|(_, choice)| *choice == value);
    let (name, _) = found.ok_or_else(|| unwritable(&value))?;
    Ok((value != T::default()).then_some(name))
}
