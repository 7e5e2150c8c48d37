//! The controls of a look that flam3 lacks, and the haze.

use fernery_core::scene::{
    Backdrop, Color, Flam3Tone, Haze, Jitter, Look, Mixer, Point, Scene, Tone,
};

use crate::formats::ParseError;
use crate::formats::flame::element::{Attribute, Element};
use crate::formats::number::spaced;

const PREFIX: &str = "fernery_";

/// The names of the attributes, less their prefix. The mixer has one more for each pair of channels.
const NAMES: &str =
    "contrast glow balance cover saturation matte radial_filter jitter backdrop mixer_luma haze";

/// Whether `key` is read here.
pub fn reads(key: &str) -> bool {
    key.strip_prefix(PREFIX).is_some_and(|name| {
        NAMES.split(' ').any(|known| known == name) || mixer_names().any(|known| known.2 == name)
    })
}

/// The channel that each curve of the mixer gives, the one that it reads, and its name.
fn mixer_names() -> impl Iterator<Item = (usize, usize, String)> {
    (0..9).map(|index| (index / 3, index % 3)).map(|(to, from)| {
        (to, from, format!("mixer_{}_from_{}", Mixer::CHANNELS[to], Mixer::CHANNELS[from]))
    })
}

/// Adds what these attributes of `flame` say to `scene`, whose look and camera have been read.
pub fn read(flame: &Element, scene: &mut Scene) -> Result<(), ParseError> {
    let get = |name: &str| flame.get(&format!("{PREFIX}{name}"));
    let is_on = |name| get(name).is_some_and(|flag| !flag.is_off());
    let look = &mut scene.look;
    if let Tone::Flam3(tone) = &mut look.tone {
        for (name, value) in [
            ("contrast", &mut tone.contrast),
            ("glow", &mut tone.glow),
            ("cover", &mut tone.cover),
            ("saturation", &mut tone.saturation),
        ] {
            *value = get(name).map_or(Ok(*value), Attribute::number)?;
        }
        tone.balance = get("balance").map_or(Ok(tone.balance), Attribute::numbers)?;
        tone.matte |= is_on("matte");
    }
    if let Some(filter) = &mut look.filter {
        filter.radial = is_on("radial_filter");
        // In a flame of flam3's, the name of JWildfire's default stands for its nearest kin.
        let named = flame.get("filter_shape").and_then(|name| name.value.parse().ok());
        filter.shape = named.filter(|_| filter.radial).unwrap_or(filter.shape);
    }
    if let Some([share, radius]) = get("jitter").map(Attribute::numbers).transpose()? {
        look.jitter = Some(Jitter::new(share, radius));
    }
    look.backdrop = get("backdrop").map(backdrop).transpose()?;
    look.mixer = get("mixer_luma").map(curve).transpose()?.map(Mixer::Luma);
    if mixer_names().any(|(.., name)| get(&name).is_some()) {
        let mut rows: [[Vec<Point>; 3]; 3] = Default::default();
        for (to, from, name) in mixer_names() {
            rows[to][from] = get(&name).map_or(Ok(Vec::new()), curve)?;
        }
        look.mixer = Some(Mixer::Channels(rows.into()));
    }
    if let Some([density, start, r, g, b]) = get("haze").map(Attribute::numbers).transpose()? {
        let haze = &mut scene.camera.projection.haze;
        (haze.density, haze.start, haze.color) = (density, start, Color::new(r, g, b));
    }
    Ok(())
}

/// The four corners, and then the centre if there is one.
fn backdrop(attribute: &Attribute) -> Result<Backdrop, ParseError> {
    let channels = attribute.list()?;
    if ![12, 15].contains(&channels.len()) {
        return Err(attribute.invalid("the red, green and blue of four or five colours"));
    }
    let mut colors = channels.as_chunks().0.iter().map(|&[r, g, b]| Color::new(r, g, b));
    let mut backdrop = Backdrop::new([(); 4].map(|()| colors.next().unwrap_or(Color::BLACK)));
    backdrop.center = colors.next();
    Ok(backdrop)
}

fn curve(attribute: &Attribute) -> Result<Vec<Point>, ParseError> {
    match attribute.list()?.as_chunks() {
        (points, []) => Ok(points.iter().map(|&[x, y]| Point::new(x, y)).collect()),
        _ => Err(attribute.invalid("pairs of x and y")),
    }
}

/// The attributes that `look` needs, with their values.
pub fn attributes(look: &Look) -> Vec<(String, String)> {
    let mut all = Vec::new();
    let mut add =
        |name: &str, numbers: Vec<f64>| all.push((format!("{PREFIX}{name}"), spaced(numbers)));
    if let Tone::Flam3(tone) = look.tone {
        let controls = |tone: Flam3Tone| {
            [
                ("contrast", vec![tone.contrast]),
                ("glow", vec![tone.glow]),
                ("balance", tone.balance.to_vec()),
                ("cover", vec![tone.cover]),
                ("saturation", vec![tone.saturation]),
                ("matte", vec![tone.matte.into()]),
            ]
        };
        let pairs = controls(tone).into_iter().zip(controls(Flam3Tone::default()));
        pairs.filter(|(own, usual)| own != usual).for_each(|((name, own), _)| add(name, own));
    }
    if look.filter.is_some_and(|filter| filter.radial) {
        add("radial_filter", vec![1.0]);
    }
    if let Some(jitter) = look.jitter {
        add("jitter", vec![jitter.share, jitter.radius]);
    }
    if let Some(Backdrop { corners, center, .. }) = look.backdrop {
        add("backdrop", corners.into_iter().chain(center).flat_map(Color::channels).collect());
    }
    let flat = |points: &[Point]| points.iter().flat_map(|point| [point.x, point.y]).collect();
    match &look.mixer {
        Some(Mixer::Luma(points)) => add("mixer_luma", flat(points)),
        Some(Mixer::Channels(rows)) => {
            mixer_names().for_each(|(to, from, name)| add(&name, flat(&rows[to][from])));
        }
        _ => {}
    }
    all
}

/// The attribute for `haze`, unless there is none.
pub fn haze_attribute(haze: Haze) -> Option<(String, String)> {
    let numbers = [haze.density, haze.start].into_iter().chain(haze.color.channels());
    (haze.density > 0.0).then(|| (format!("{PREFIX}haze"), spaced(numbers)))
}
