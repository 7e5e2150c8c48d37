//! fernery's own attributes, for the parts of a camera that Apophysis has no word for.
//!
//! They state the scene's properties as they are, with angles in degrees. Other programs pass over
//! them.

use fernery_core::scene::{Aperture, Camera, Focus, Point};

use crate::formats::ParseError;
use crate::formats::flame::element::{Attribute, Element};
use crate::formats::number::exact;

/// The attributes that are read here.
pub const KEYS: &str = "fernery_bank fernery_shift fernery_height fernery_behind fernery_focus \
    fernery_ellipse fernery_aperture fernery_aperture_turn fernery_fade fernery_symmetry";

/// Lays these attributes of `flame` over `camera`.
pub fn read(flame: &Element, camera: &mut Camera) -> Result<(), ParseError> {
    let projection = &mut camera.projection;
    let blur = &mut projection.blur;
    for attribute in &flame.attributes {
        match attribute.key.strip_prefix("fernery_").unwrap_or_default() {
            "bank" => projection.bank = attribute.number()?,
            "shift" => projection.shift = attribute.numbers()?,
            "height" => projection.height = attribute.number()?,
            "behind" => projection.shows_behind = !attribute.is_off(),
            "focus" => blur.focus = focus(attribute)?,
            "ellipse" => blur.ellipse = Some(attribute.numbers()?),
            "aperture" => blur.aperture = aperture(attribute)?,
            "aperture_turn" => blur.rotate = attribute.number()?,
            "fade" => blur.fade = attribute.number()?,
            "symmetry" => {
                let [x, y, dx, dy, rotate, mirror_x, mirror_y, order, doubles] =
                    attribute.numbers()?;
                let symmetry = &mut camera.symmetry;
                (symmetry.center, symmetry.shift) = (Point::new(x, y), Point::new(dx, dy));
                (symmetry.mirror_x, symmetry.mirror_y) = (mirror_x != 0.0, mirror_y != 0.0);
                (symmetry.rotate, symmetry.doubles_original) = (rotate, doubles != 0.0);
                symmetry.order =
                    whole(order).ok_or_else(|| attribute.invalid("of a whole order"))?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn whole(number: f64) -> Option<u32> {
    Some(number as u32).filter(|&whole| f64::from(whole) == number)
}

/// The first word of `attribute`, and the numbers after it if that is all that follows.
fn word_and_numbers<'a>(attribute: &'a Attribute) -> (&'a str, Option<Vec<f64>>) {
    let mut words = attribute.value.split_whitespace();
    (words.next().unwrap_or_default(), words.map(|word| word.parse().ok()).collect())
}

fn focus(attribute: &Attribute) -> Result<Focus, ParseError> {
    let (kind, numbers) = word_and_numbers(attribute);
    Ok(match (kind, numbers.as_deref()) {
        ("plane", Some(&[depth])) => Focus::Plane(depth),
        ("foreground", Some(&[depth])) => Focus::Foreground(depth),
        ("point", Some(&[x, y, depth, radius, root])) => {
            Focus::Point { center: [x, y, depth], radius, root }
        }
        _ => return Err(attribute.invalid("plane, foreground or point, with its numbers")),
    })
}

fn aperture(attribute: &Attribute) -> Result<Aperture, ParseError> {
    let (shape, numbers) = word_and_numbers(attribute);
    let aperture = match (shape, numbers.as_deref()) {
        ("disc", Some(&[power])) => Some(Aperture::Disc { power }),
        ("rectangle", Some(&[width])) => Some(Aperture::Rectangle { width }),
        ("star", Some(&[tips, inner])) => whole(tips).map(|tips| Aperture::Star { tips, inner }),
        ("heart", Some(&[lean, stretch])) => Some(Aperture::Heart { lean, stretch }),
        _ => None,
    };
    aperture.ok_or_else(|| attribute.invalid("disc, rectangle, star or heart, with its numbers"))
}

/// The attributes that turn the camera that the `usual` ones give into the one that is `wanted`.
pub fn attributes(wanted: &Camera, usual: &Camera) -> Vec<(&'static str, String)> {
    let pairs = values(wanted).into_iter().zip(values(usual));
    let changed = KEYS.split(' ').zip(pairs).filter(|(_, (wanted, usual))| wanted != usual);
    changed.map(|(key, (value, _))| (key, value)).collect()
}

/// The value of each of the [`KEYS`].
fn values(Camera { projection, symmetry, .. }: &Camera) -> [String; 10] {
    let blur = &projection.blur;
    let focus = match blur.focus {
        Focus::Plane(depth) => spaced("plane", &[depth]),
        Focus::Foreground(depth) => spaced("foreground", &[depth]),
        Focus::Point { center: [x, y, depth], radius, root } => {
            spaced("point", &[x, y, depth, radius, root])
        }
        _ => String::new(),
    };
    let aperture = match blur.aperture {
        Aperture::Disc { power } => spaced("disc", &[power]),
        Aperture::Rectangle { width } => spaced("rectangle", &[width]),
        Aperture::Star { tips, inner } => spaced("star", &[tips.into(), inner]),
        Aperture::Heart { lean, stretch } => spaced("heart", &[lean, stretch]),
        _ => String::new(),
    };
    let (center, shift) = (symmetry.center, symmetry.shift);
    let placing = [center.x, center.y, shift.x, shift.y, symmetry.rotate];
    let copying: [f64; 4] = [
        symmetry.mirror_x.into(),
        symmetry.mirror_y.into(),
        symmetry.order.into(),
        symmetry.doubles_original.into(),
    ];
    let plain = |numbers: &[f64]| spaced("", numbers);
    [
        plain(&[projection.bank]),
        plain(&projection.shift),
        plain(&[projection.height]),
        plain(&[(projection.shows_behind && projection.perspective != 0.0).into()]),
        focus,
        blur.ellipse.map_or_else(String::new, |half_axes| plain(&half_axes)),
        aperture,
        plain(&[blur.rotate]),
        plain(&[blur.fade]),
        plain(&[&placing[..], &copying].concat()),
    ]
}

fn spaced(word: &str, numbers: &[f64]) -> String {
    // Adding zero turns the -0 of a mirrored camera into 0.
    let text =
        numbers.iter().fold(word.to_owned(), |text, number| text + " " + &exact(number + 0.0));
    text.trim_start().into()
}
