//! A `<flame>` as a scene: its camera, look and settings.

use fernery_core::scene::{
    Camera, Color, Coloring, Filter, FilterShape, Flam3Tone, Look, Point, Samples, Scene, Settings,
    Size, Tone,
};

use super::defaults::FUSE;
use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element, excerpt};
use super::library::Library;
use super::{curves, extensions, own, palette, ranges, space, xform};
use crate::formats::ParseError;

/// The attributes that are read, here or by `palette` and `xform`.
const ATTRIBUTES: &str = "name size center scale zoom cam_zoom rotate angle quality supersample \
    oversample fuse filter filter_shape filter_kernel brightness gamma gamma_threshold vibrancy \
    highlight_power background bg_transparency estimator_radius estimator_minimum estimator_curve \
    palette palette_mode fernery_lookup fernery_curves_spare_background hue soloxform";

/// The children that are read, followed by those that hold only history, notes or animation.
const CHILDREN: &str = "xform finalxform symmetry color colors palette full_palette \
    edit xdata flame_motion";

/// Walkers that plot fewer points than this before they start afresh leave visibly more stragglers.
const SHORT_WALK: f64 = 1000.0;

/// The validated scene of `flame`, less whatever it adds to `diagnostics`.
pub fn read(
    flame: &Element,
    library: &Library,
    diagnostics: &mut Diagnostics,
) -> Result<Scene, ParseError> {
    check_unread(flame, diagnostics)?;
    let size = flame.get("size").map_or(Ok(flame.conventions().size), Attribute::integers)?;
    let size = Size::new(size[0], size[1]);
    let zoom = libm::exp2(flame.number_or("zoom", 0.0)?);
    let zoom = if flame.conventions().only_zooms_in { zoom.max(1.0) } else { zoom };
    let camera = camera(flame, size, zoom, diagnostics)?;
    let settings = settings(flame, size, zoom, diagnostics)?;

    let mut scene = Scene::new(diagnostics.of_maps(|notes| xform::system(flame, notes))?);
    scene.name = flame.get("name").map(|name| name.value.to_string()).filter(|n| !n.is_empty());
    scene.camera = camera;
    scene.settings = settings;
    space::read(flame, &mut scene, diagnostics)?;
    scene.look = look(flame, diagnostics)?;
    scene.look.palette = palette::read(flame, library, diagnostics)?;
    scene.look.curves = curves::read(flame)?;
    fix_exposure(flame, &mut scene)?;
    own::look::read(flame, &mut scene)?;
    scene.validate().map_err(|error| flame.error(error))?;
    Ok(scene)
}

fn check_unread(flame: &Element, diagnostics: &mut Diagnostics) -> Result<(), ParseError> {
    let among = |list: &str, name: &str| list.split(' ').any(|known| known == name);
    let unread = flame
        .attributes
        .iter()
        .filter(|a| !among(ATTRIBUTES, &a.key) && !own::look::reads(&a.key))
        .collect();
    for attribute in extensions::check(flame, unread, extensions::FLAME, diagnostics) {
        if attribute.key == "flam3h_hsv" {
            // An editor's sliders, which no renderer of flames reads.
            let warning =
                format_args!("the palette is drawn as stored, without FLAM3H's {attribute}");
            diagnostics.warn(attribute.line, warning);
        } else if !attribute.is_off() {
            // flam3 ignores it too, and nothing says that it draws anything.
            diagnostics.warn(attribute.line, format_args!("ignored the unknown {attribute}"));
        }
    }
    if let Some(contrast) = flame.get("contrast").filter(|contrast| !contrast.is_near(1.0)) {
        diagnostics.warn(contrast.line, format_args!("ignored {contrast}, as flam3 does"));
    }
    for child in flame.children.iter().filter(|child| !among(CHILDREN, &child.name)) {
        if child.name == "layer" {
            return Err(child.error("cannot draw a flame made of <layer>s"));
        }
        diagnostics.unknown_element(child);
    }
    // This is a tag that has lost its "<", or an entity that stands for one.
    let text = flame.text.trim();
    if !text.is_empty() {
        diagnostics.unsupported(flame.line, format_args!("the stray text \"{}\"", excerpt(text)));
    }
    Ok(())
}

fn camera(
    flame: &Element,
    size: Size,
    zoom: f64,
    diagnostics: &mut Diagnostics,
) -> Result<Camera, ParseError> {
    let [x, y] = flame.get("center").map_or(Ok([0.0; 2]), Attribute::numbers)?;
    let signed_scale = flame.number_or("scale", flame.conventions().scale)?;
    if let Some(scale) = flame.get("scale").filter(|_| signed_scale == 0.0) {
        return Err(scale.invalid("above 0"));
    }
    let scale = signed_scale.abs() * flame.positive_or("cam_zoom", 1.0)? * zoom;
    let mut camera = Camera::default();
    camera.y_down = true;
    camera.center = Some(Point::new(x, y));
    camera.frame = Some([size.width, size.height].map(|side| f64::from(side) / scale));
    camera.rotate = flame.number_or("rotate", 0.0)?;
    // Apophysis states the rotation twice, and flam3 reads only `rotate`.
    if let Some(angle) = flame.get("angle").filter(|angle| !angle.is_near(0.0))
        && flame.get("rotate").is_none()
    {
        if flame.conventions().reads_angle {
            camera.rotate = -angle.number()?.to_degrees();
        } else {
            diagnostics.unsupported(angle.line, format_args!("a rotation given only as {angle}"));
        }
    }
    // A negative scale reverses both axes, which is half a turn.
    if signed_scale < 0.0 {
        camera.rotate += 180.0;
    }
    Ok(camera)
}

fn settings(
    flame: &Element,
    size: Size,
    zoom: f64,
    diagnostics: &mut Diagnostics,
) -> Result<Settings, ParseError> {
    if size.area() == 0 {
        return Err(flame.error(format_args!("the size is {size}, which has no pixels")));
    }
    let supersample =
        flame.attributes.iter().rfind(|a| matches!(&*a.key, "supersample" | "oversample"));
    let mut settings = Settings::default();
    settings.size = Some(size);
    settings.supersample = supersample.map_or(Ok(1), |given| ranges::count(given, diagnostics))?;
    let quality = flame.positive_or("quality", flame.conventions().quality)?;
    settings.samples = Some(Samples::Quality(quality * zoom * zoom));
    let fuse = flame.get("fuse").map_or(Ok(FUSE), |given| ranges::count(given, diagnostics))?;
    settings.burn_in = Some(fuse);
    settings.start_range = ranges::number_or(flame, "rand_range", 1.0, diagnostics)?;
    let is_short = |walk: &&Attribute| walk.number().is_ok_and(|points| points < SHORT_WALK);
    if let Some(walk) = flame.get("sub_batch_size").filter(is_short) {
        let warning = format_args!("ignored {walk}: each walker plots 10,000 points");
        diagnostics.warn(walk.line, warning);
    }
    Ok(settings)
}

fn look(flame: &Element, diagnostics: &mut Diagnostics) -> Result<Look, ParseError> {
    let conventions = flame.conventions();
    let mut tone = Flam3Tone::default();
    tone.gamma_threshold = conventions.gamma_threshold;
    tone.highlight_power = conventions.highlight_power;
    for (key, value) in [
        ("gamma_threshold", &mut tone.gamma_threshold),
        ("vibrancy", &mut tone.vibrancy),
        ("highlight_power", &mut tone.highlight_power),
        ("estimator_radius", &mut tone.estimator.radius),
        ("estimator_minimum", &mut tone.estimator.minimum),
        ("estimator_curve", &mut tone.estimator.curve),
    ] {
        *value = ranges::number_or(flame, key, *value, diagnostics)?;
    }
    let estimator = &mut tone.estimator;
    if conventions.estimation_has_switch && flame.get("enable_de").is_none_or(Attribute::is_off) {
        estimator.radius = 0.0;
    }
    let minimum = estimator.minimum.clamp(0.0, estimator.radius);
    let curve = estimator.curve.clamp(0.001, 100.0);
    let is_on = estimator.radius > 0.0 && estimator.radius != estimator.minimum;
    if is_on && (minimum, curve) != (estimator.minimum, estimator.curve) {
        let what = "density estimation with its minimum or its curve out of range";
        diagnostics.replaced(flame.line, what, "the nearest that can be drawn");
        estimator.minimum = minimum;
        estimator.curve = curve;
    }
    let [r, g, b] = match flame.get("background") {
        Some(given) => given.numbers()?.map(|channel| ranges::limit(given, channel, diagnostics)),
        None => [0.0; 3],
    };
    let mut look = Look::default();
    look.coloring = Coloring::Blend;
    look.tone = Tone::Flam3(tone);
    look.gamma = Some(ranges::number_or(flame, "gamma", 4.0, diagnostics)?);
    let brightness = ranges::number_or(flame, "brightness", 4.0, diagnostics)?;
    look.brightness = Some((brightness * conventions.brightness).max(1e-6));
    look.background = Color::new(r, g, b);
    look.transparent = flame.number_or("bg_transparency", 0.0)? != 0.0;
    let radius = ranges::number_or(flame, "filter", 0.5, diagnostics)?;
    // A filter of no width has no shape to speak of.
    let diagnostics = if radius > 0.0 { diagnostics } else { &mut Diagnostics::default() };
    look.filter = Some(Filter::new(filter_shape(flame, diagnostics), radius));
    Ok(look)
}

/// Applies Fractorium's `logscale_k2`, which states what a hit adds inside the logarithm. It is taken
/// at the flame's own size and quality, so that other ones keep the exposure.
fn fix_exposure(flame: &Element, scene: &mut Scene) -> Result<(), ParseError> {
    let Some(stated) = flame.get("logscale_k2").filter(|stated| !stated.is_off()) else {
        return Ok(());
    };
    let Scene { camera, look, settings, .. } = scene;
    if let (Some([width, height]), Some(Samples::Quality(quality)), Tone::Flam3(tone)) =
        (camera.frame, settings.samples, &mut look.tone)
    {
        let usual = f64::from(settings.supersample.pow(2)) / (width * height * quality);
        let ratio = flame.positive_or(&stated.key, usual)? / usual;
        tone.contrast /= ratio;
        look.brightness = look.brightness.map(|brightness| brightness * ratio);
    }
    Ok(())
}

fn filter_shape(flame: &Element, diagnostics: &mut Diagnostics) -> FilterShape {
    match flame.get("filter_shape").or(flame.get("filter_kernel")) {
        None => FilterShape::Gaussian,
        // JWildfire's default, of which this is the nearest kin.
        Some(shape) if shape.is("mitchell_smooth") => FilterShape::Mitchell,
        Some(shape) => shape.value.trim().parse().unwrap_or_else(|_| {
            diagnostics.unsupported(shape.line, format_args!("the filter ({shape})"));
            FilterShape::Gaussian
        }),
    }
}
