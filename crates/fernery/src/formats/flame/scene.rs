//! A `<flame>` as a scene: its camera, look and settings.

use fernery_core::scene::{
    Camera, Color, Coloring, Filter, FilterShape, Flam3Tone, Look, Point, Samples, Scene, Settings,
    Size, Tone,
};

use super::defaults::FUSE;
use super::element::{Attribute, Element, excerpt};
use super::findings::Findings;
use super::library::Library;
use super::{foreign, palette, xform};
use crate::formats::ParseError;

/// The attributes that are read, here or by `palette` and `xform`.
const ATTRIBUTES: &str = "name size center scale zoom cam_zoom rotate angle quality supersample \
    oversample fuse filter filter_shape filter_kernel brightness gamma gamma_threshold vibrancy \
    highlight_power background bg_transparency estimator_radius estimator_minimum estimator_curve \
    palette palette_mode hue soloxform";

/// The children that are read, followed by those that hold only history, notes or animation.
const CHILDREN: &str = "xform finalxform symmetry color colors palette full_palette \
    edit xdata flame_motion";

/// The validated scene of `flame`, less whatever it adds to `findings`.
pub fn read(
    flame: &Element,
    library: &Library,
    findings: &mut Findings,
) -> Result<Scene, ParseError> {
    judge_unread(flame, findings)?;
    let size = flame.get("size").map_or(Ok([100, 100]), Attribute::integers)?;
    let size = Size::new(size[0], size[1]);
    let zoom = libm::exp2(flame.number_or("zoom", 0.0)?);
    let camera = camera(flame, size, zoom, findings)?;
    let settings = settings(flame, size, zoom)?;

    let mut scene = Scene::new(xform::system(flame, findings)?);
    scene.name = flame.get("name").map(|name| name.value.to_string()).filter(|n| !n.is_empty());
    scene.camera = camera;
    scene.settings = settings;
    scene.look = look(flame, findings)?;
    scene.look.palette = palette::read(flame, library, findings)?;
    scene.validate().map_err(|error| flame.error(error))?;
    Ok(scene)
}

fn judge_unread(flame: &Element, findings: &mut Findings) -> Result<(), ParseError> {
    let among = |list: &str, name: &str| list.split(' ').any(|known| known == name);
    let unread = flame.attributes.iter().filter(|a| !among(ATTRIBUTES, &a.key)).collect();
    for attribute in foreign::sift(flame, unread, foreign::FLAME, findings) {
        if attribute.key == "flam3h_hsv" {
            // An editor's sliders, which no renderer of flames reads.
            let remark =
                format_args!("the palette is drawn as stored, without FLAM3H's {attribute}");
            findings.remark(attribute.line, remark);
        } else if !(attribute.is_near(0.0) || attribute.is("") || attribute.is("false")) {
            // flam3 ignores it too, and nothing says that it draws anything.
            findings.remark(attribute.line, format_args!("ignored the unknown {attribute}"));
        }
    }
    for child in flame.children.iter().filter(|child| !among(CHILDREN, &child.name)) {
        if child.name == "layer" {
            return Err(child.error("cannot draw a flame made of <layer>s"));
        }
        findings.unknown_element(child);
    }
    // This is a tag that has lost its "<", or an entity that stands for one.
    let text = flame.text.trim();
    if !text.is_empty() {
        findings.obstacle(flame.line, format_args!("the stray text \"{}\"", excerpt(text)));
    }
    Ok(())
}

fn camera(
    flame: &Element,
    size: Size,
    zoom: f64,
    findings: &mut Findings,
) -> Result<Camera, ParseError> {
    let [x, y] = flame.get("center").map_or(Ok([0.0; 2]), Attribute::numbers)?;
    let scale = positive(flame, "scale", 50.0)? * positive(flame, "cam_zoom", 1.0)? * zoom;
    // Apophysis states the rotation twice, and flam3 reads only `rotate`.
    if let Some(angle) = flame.get("angle").filter(|angle| !angle.is_near(0.0))
        && flame.get("rotate").is_none()
    {
        findings.obstacle(angle.line, format_args!("a rotation given only as {angle}"));
    }
    let mut camera = Camera::default();
    camera.y_down = true;
    camera.center = Some(Point::new(x, y));
    camera.frame = Some([size.width, size.height].map(|side| f64::from(side) / scale));
    camera.rotate = flame.number_or("rotate", 0.0)?;
    Ok(camera)
}

fn settings(flame: &Element, size: Size, zoom: f64) -> Result<Settings, ParseError> {
    if size.area() == 0 {
        return Err(flame.error(format_args!("the size is {size}, which has no pixels")));
    }
    let supersample =
        flame.attributes.iter().rfind(|a| matches!(&*a.key, "supersample" | "oversample"));
    let mut settings = Settings::default();
    settings.size = Some(size);
    settings.supersample = supersample.map_or(Ok(1), Attribute::integer)?;
    settings.samples = Some(Samples::Quality(positive(flame, "quality", 1.0)? * zoom * zoom));
    settings.burn_in = Some(flame.get("fuse").map_or(Ok(FUSE), Attribute::integer)?);
    Ok(settings)
}

fn look(flame: &Element, findings: &mut Findings) -> Result<Look, ParseError> {
    let mut tone = Flam3Tone::default();
    for (key, value) in [
        ("gamma_threshold", &mut tone.gamma_threshold),
        ("vibrancy", &mut tone.vibrancy),
        ("highlight_power", &mut tone.highlight_power),
        ("estimator_radius", &mut tone.estimator.radius),
        ("estimator_minimum", &mut tone.estimator.minimum),
        ("estimator_curve", &mut tone.estimator.curve),
    ] {
        *value = flame.number_or(key, *value)?;
    }
    let [r, g, b] = flame.get("background").map_or(Ok([0.0; 3]), Attribute::numbers)?;
    let mut look = Look::default();
    look.coloring = Coloring::Blend;
    look.tone = Tone::Flam3(tone);
    look.gamma = Some(flame.number_or("gamma", 4.0)?);
    look.brightness = Some(flame.number_or("brightness", 4.0)?);
    look.background = Color::new(r, g, b);
    look.transparent = flame.number_or("bg_transparency", 0.0)? != 0.0;
    look.filter = Some(Filter::new(filter_shape(flame, findings), flame.number_or("filter", 0.5)?));
    Ok(look)
}

fn filter_shape(flame: &Element, findings: &mut Findings) -> FilterShape {
    match flame.get("filter_shape").or(flame.get("filter_kernel")) {
        None => FilterShape::Gaussian,
        // JWildfire's default, of which this is the nearest kin.
        Some(shape) if shape.is("mitchell_smooth") => FilterShape::Mitchell,
        Some(shape) => shape.value.trim().parse().unwrap_or_else(|_| {
            findings.obstacle(shape.line, format_args!("the filter ({shape})"));
            FilterShape::Gaussian
        }),
    }
}

fn positive(flame: &Element, key: &str, default: f64) -> Result<f64, ParseError> {
    let Some(attribute) = flame.get(key) else { return Ok(default) };
    let number = attribute.number()?;
    if number > 0.0 { Ok(number) } else { Err(attribute.invalid("above 0")) }
}
