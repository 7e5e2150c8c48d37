//! A scene as a flame, in the strict form that flam3 reads.

use std::fmt::Display;

use fernery_core::scene::{
    Affine, BitDepth, Coloring, Curves, Filter, FilterShape, Flam3Tone, Interpolation, Layer, Map,
    Palette, Samples, Scene, Settings, Size, Tone,
};

use super::defaults::{FUSE, LOOKUPS};
use super::variation_writer::{self, DepthUse};
use super::{curves, mirror, own, palette_writer, space};
use crate::formats::number::{exact, tidy};
use crate::formats::{ParseError, Written};

const DEFAULT_SIZE: Size = Size::new(1024, 1024);
const DEFAULT_FRAME: [f64; 2] = [4.0, 4.0];

/// Writes `scene` as a flame that flam3 can render.
///
/// A flame has no automatic framing: a scene that leaves its view open gets 4 × 4 units about the
/// origin, at 1024 × 1024 pixels.
pub fn write(scene: &Scene) -> Result<Written, ParseError> {
    scene.validate().map_err(ParseError::new)?;
    element("flame", scene, |writer, area| {
        if let Some(name) = &scene.name {
            writer.attribute("name", escape(name));
        }
        writer.look(area);
        scene.look.curves.iter().for_each(|curves| writer.curves(curves));
    })
}

/// Writes `scene` as an element called `tag`. `more` adds the attributes that a flame and a layer do
/// not share, given the area of the plane that is shown.
fn element(
    tag: &str,
    scene: &Scene,
    more: impl FnOnce(&mut Writer, f64),
) -> Result<Written, ParseError> {
    let lost = beyond_flames(scene);
    let scene = &mut scene.clone();
    scene.system = scene.system.clone().without_formulas().map_err(|_| {
        ParseError::new("a flame cannot hold a nonlinear formula; write .toml instead")
    })?;
    let mut writer = Writer { scene, depth: DepthUse::of(scene), text: format!("<{tag}"), lost };
    let palette = scene.look.palette.clone().unwrap_or_default();
    // Without this, attributes that came from other programs would be taken for their signature.
    writer.attribute("version", "fernery");
    if writer.depth.has_rules {
        writer.attribute("new_linear", 1);
    }
    let states_depth = |map: &Map| map.depth_rule.is_some() || map.has_depth_terms();
    if scene.system.maps().iter().any(states_depth)
        && scene.system.has_depth()
        && !scene.camera.projection.shows_depth()
    {
        writer.attribute(super::depth::KEEP, 1);
    }
    let area = writer.view();
    writer.own_attributes("the haze", own::look::haze_attribute(scene.camera.projection.haze));
    more(&mut writer, area);
    writer.lookup(&palette);
    writer.text += ">\n";
    writer.xforms();
    let colors = palette_writer::elements(&palette, |part| writer.lose(part));
    writer.text += &colors;
    scene.layers.iter().try_for_each(|layer| writer.layer(layer))?;
    writer.text += &format!("</{tag}>\n");
    Ok(Written { text: writer.text, lost: writer.lost })
}

/// The parts of `scene` for which a flame has no place.
fn beyond_flames(Scene { system, look, settings, .. }: &Scene) -> Vec<String> {
    let parts = [
        (look.tone == Tone::Auto, "the automatic exposure"),
        (look.coloring == Coloring::Density, "the colouring by density"),
        (look.coloring == Coloring::StepLength, "the colouring by the length of a step"),
        (look.coloring == Coloring::StepDirection, "the colouring by the direction of a step"),
        (system.uses_formulas(), "the text and the parameters of the formulas"),
        (look.bits != BitDepth::Eight, "the bit depth"),
        (look.point_size.is_some(), "the point size"),
        (matches!(settings.samples, Some(Samples::Depth(_))), "the depth"),
        (settings.seed != Settings::default().seed, "the seed"),
        (!settings.more_runs.is_empty(), "the further runs"),
        (settings.region.is_some(), "the region"),
        (settings.start.is_some(), "the start point"),
        (settings.dpi.is_some(), "the dpi"),
        (!system.vertices().is_empty(), "the vertices"),
    ];
    parts.into_iter().filter(|(is_set, _)| *is_set).map(|(_, part)| part.into()).collect()
}

struct Writer<'a> {
    scene: &'a Scene,
    depth: DepthUse,
    text: String,
    lost: Vec<String>,
}

impl Writer<'_> {
    /// Writes the camera and the sampling, and returns the area of the plane that is shown.
    fn view(&mut self) -> f64 {
        let Scene { camera, settings, .. } = self.scene;
        let size = settings.size.unwrap_or(DEFAULT_SIZE);
        let sides = [size.width, size.height].map(f64::from);
        let frame = camera.frame.unwrap_or(DEFAULT_FRAME).map(|extent| extent / camera.zoom);
        let scale = (sides[0] / frame[0]).min(sides[1] / frame[1]);
        let center = camera.center.unwrap_or_default();
        let down = if camera.y_down { 1.0 } else { -1.0 };
        self.numbers("size", sides);
        self.numbers("center", [center.x, center.y * down]);
        self.numbers("scale", [tidy(scale, |scale| sides.map(|side| side / scale) == frame)]);
        self.numbers("rotate", [camera.rotate * down]);
        for (name, value) in space::attributes(camera, size, scale, &mut self.lost) {
            self.attribute(name, value);
        }
        self.attribute("supersample", settings.supersample);
        let quality = match settings.samples {
            Some(Samples::Quality(quality)) => quality,
            Some(Samples::Iterations(count)) => count as f64 / size.area() as f64,
            _ => Settings::DEFAULT_QUALITY,
        };
        self.numbers("quality", [quality]);
        if let Some(steps) = settings.burn_in.filter(|&steps| steps != FUSE) {
            self.attribute("fuse", steps);
        }
        if settings.start_range != 1.0 {
            self.numbers("rand_range", [settings.start_range]);
            self.lose("the range of the starts (for flam3; fernery reads it)".into());
        }
        size.area() as f64 / (scale * scale)
    }

    fn look(&mut self, area: f64) {
        let look = &self.scene.look;
        let mut brightness = look.brightness_or_default();
        let tone = if let Tone::Flam3(tone) = look.tone {
            tone
        } else {
            // flam3's exposure follows the density per unit of area. This exposes an attractor
            // that covers a quarter of any view as flam3's default does in a view of 4 × 4.
            brightness *= 4.0 * libm::log1p(4.0 / 16.0) / libm::log1p(4.0 / area);
            brightness = brightness.clamp(1e-6, 1e6);
            let mut tone = Flam3Tone::default();
            tone.estimator.radius = 0.0;
            tone
        };
        let filter = look.filter.unwrap_or(Filter::new(FilterShape::Gaussian, 0.5));
        for (name, value) in [
            ("brightness", brightness),
            ("gamma", look.gamma_or_default()),
            ("gamma_threshold", tone.gamma_threshold),
            ("vibrancy", tone.vibrancy),
            ("highlight_power", tone.highlight_power),
            ("estimator_radius", tone.estimator.radius),
            ("estimator_minimum", tone.estimator.minimum),
            ("estimator_curve", tone.estimator.curve),
            ("filter", filter.radius),
        ] {
            self.numbers(name, [value]);
        }
        self.attribute("filter_shape", filter.shape.name());
        self.numbers("background", look.background.channels());
        if look.transparent {
            self.attribute("bg_transparency", 1);
        }
        self.own_attributes("part of the look", own::look::attributes(look));
    }

    fn lookup(&mut self, palette: &Palette) {
        let lookup = palette.interpolation();
        let is_step =
            matches!(lookup, Interpolation::Step | Interpolation::Floor | Interpolation::Nearest);
        self.attribute("palette_mode", if is_step { "step" } else { "linear" });
        if let Some((name, _)) = LOOKUPS.into_iter().find(|&(_, way)| way == lookup) {
            self.attribute("fernery_lookup", name);
        }
    }

    /// Writes colour curves as Fractorium does.
    fn curves(&mut self, all: &Curves) {
        for (points, name) in all.points.iter().zip(Curves::NAMES) {
            let key = format!("{name}_curve");
            if points.is_empty() {
                self.attribute(&key, "0 0 0.25 0.25 0.5 0.5 0.75 0.75 1 1");
            } else {
                self.numbers(&key, points.iter().flat_map(|point| [point.x, point.y]));
            }
        }
        if all.spare_background {
            self.attribute(curves::SPARE_BACKGROUND, 1);
        }
        self.lose("the colour curves (for flam3; fernery reads them)".into());
    }

    fn xforms(&mut self) {
        let Scene { system, camera, look, .. } = self.scene;
        let (maps, finals) = if camera.y_down {
            (system.maps().to_vec(), system.final_maps().to_vec())
        } else {
            mirror::mirrored(system, &mut self.lost)
        };
        // A blend that goes all the way at each step is the colour of the last map.
        let by_map = look.coloring == Coloring::Map;
        for (index, map) in maps.iter().enumerate() {
            self.text += "  <xform";
            self.numbers("weight", [map.weight]);
            self.map(map, system.color(index), if by_map { 1.0 } else { map.color_speed });
            if let Some(xaos) = system.xaos() {
                self.numbers("chaos", xaos[index].iter().copied());
            }
            self.text += "/>\n";
        }
        if finals.len() > 1 {
            self.lose("the further final maps (for flam3; fernery reads them)".into());
        }
        for map in &finals {
            self.text += "  <finalxform";
            let color = map.color.filter(|_| !by_map);
            self.map(map, color.unwrap_or(0.0), color.map_or(0.0, |_| map.color_speed));
            self.text += "/>\n";
        }
    }

    fn map(&mut self, map: &Map, color: f64, color_speed: f64) {
        self.numbers("color", [color]);
        self.numbers("color_speed", [color_speed]);
        self.numbers("opacity", [map.opacity]);
        let paint =
            own::paint::value(map.paint).filter(|_| self.scene.look.coloring == Coloring::Blend);
        self.own_attributes("the maps' paint", paint.map(|value| (own::paint::KEY.into(), value)));
        for (name, value) in variation_writer::attributes(map, self.depth, |part| self.lose(part)) {
            self.attribute(&name, value);
        }
        for (name, coefficients) in space::affine::attributes(map, |part| self.lose(part)) {
            self.numbers(name, coefficients);
        }
    }

    fn layer(&mut self, layer: &Layer) -> Result<(), ParseError> {
        let flipped = mirror::FLIP.after(&layer.placement).after(&mirror::FLIP);
        let placement = if self.scene.camera.y_down { layer.placement } else { flipped };
        let written = element(own::layers::ELEMENT, &self.scene.of_layer(layer), |writer, _| {
            writer.numbers(own::layers::BRIGHTNESS, [layer.brightness]);
            writer.numbers(own::layers::PLACEMENT, by_columns(placement));
        })?;
        self.text.extend(written.text.lines().map(|line| format!("  {line}\n")));
        self.lose("the layers (for flam3; fernery reads them)".into());
        written.lost.into_iter().for_each(|part| self.lose(part));
        Ok(())
    }

    /// Writes `attributes` that only fernery reads, and which state `what`.
    fn own_attributes(
        &mut self,
        what: &str,
        attributes: impl IntoIterator<Item = (String, String)>,
    ) {
        for (name, value) in attributes {
            self.attribute(&name, value);
            self.lose(format!("{what} (for flam3; fernery reads it)"));
        }
    }

    fn attribute(&mut self, name: &str, value: impl Display) {
        self.text += &format!(" {name}=\"{value}\"");
    }

    fn numbers(&mut self, name: &str, numbers: impl IntoIterator<Item = f64>) {
        // Adding zero turns the -0 of mirrored maps into 0.
        let words: Vec<String> = numbers.into_iter().map(|number| exact(number + 0.0)).collect();
        self.attribute(name, words.join(" "));
    }

    fn lose(&mut self, part: String) {
        if !self.lost.contains(&part) {
            self.lost.push(part);
        }
    }
}

fn by_columns(Affine { a, b, c, d, e, f }: Affine) -> [f64; 6] {
    [a, c, b, d, e, f]
}

fn escape(text: &str) -> String {
    let escaped = |character| match character {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        // XML has no way to write these.
        '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
            char::REPLACEMENT_CHARACTER.to_string()
        }
        ' '..='~' => character.to_string(),
        // Plain ASCII reads alike whichever encoding a program assumes.
        _ => format!("&#{};", u32::from(character)),
    };
    text.chars().map(escaped).collect()
}
