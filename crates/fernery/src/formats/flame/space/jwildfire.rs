//! JWildfire's camera.
//!
//! Once it looks at depth, it applies `rotate` about the origin, as the last of its turns. Our
//! camera turns the finished plane about the picture's centre. So all that JWildfire places after
//! that turn is turned back here: the centre, the camera's position, the focus and the aperture.

use fernery_core::scene::{Affine, Aperture, Blur, Camera, Focus, Point, Projection};

use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;

/// Gives `camera`, whose view has been read, the projection of `flame`.
pub fn read(
    flame: &Element,
    camera: &mut Camera,
    diagnostics: &mut Diagnostics,
) -> Result<(), ParseError> {
    let mut projection = Projection::default();
    projection.pitch = flame.number_or("cam_pitch", 0.0)?.to_degrees();
    projection.yaw = flame.number_or("cam_yaw", 0.0)?.to_degrees();
    projection.bank = flame.number_or("cam_roll", 0.0)?.to_degrees();
    projection.perspective =
        flame.number_or("cam_perspective", flame.number_or("cam_persp", 0.0)?)?;
    projection.shift = place(flame, ["cam_pos_x", "cam_pos_y", "cam_pos_z"])?;
    let has_blur = flame.number_or("cam_dof", 0.0)? != 0.0;
    let has_haze = flame.number_or("cam_zdimish", 0.0)? != 0.0;
    if projection == Projection::default() && !has_blur && !has_haze {
        return Ok(());
    }
    if has_blur {
        projection.blur = blur(flame, diagnostics)?;
    }
    // The position's depth is also added to the divisor of the perspective. Taken out as a common
    // factor, that only widens the view.
    let mut widening = 1.0 + projection.shift[2];
    if let Some(position) = flame.get("cam_pos_z").filter(|_| widening <= 0.0) {
        diagnostics
            .unsupported(position.line, format_args!("a camera past the origin ({position})"));
        (projection.shift[2], widening) = (0.0, 1.0);
    }
    projection.perspective /= widening;
    let to_center = Affine::scaling(widening, widening).after(&turn_back(flame)?);
    camera.center = camera.center.map(|center| to_center.apply(center));
    camera.frame = camera.frame.map(|frame| frame.map(|side| side * widening));
    camera.projection = projection;
    Ok(())
}

fn turn_back(flame: &Element) -> Result<Affine, ParseError> {
    Ok(Affine::rotation(-flame.number_or("rotate", 0.0)?))
}

/// The point that the attributes with these `keys` give, in our camera's coordinates.
fn place(flame: &Element, keys: [&str; 3]) -> Result<[f64; 3], ParseError> {
    let [x, y, depth] = keys.map(|key| flame.number_or(key, 0.0));
    let Point { x, y } = turn_back(flame)?.apply(Point::new(x?, y?));
    Ok([x, y, depth?])
}

fn blur(flame: &Element, diagnostics: &mut Diagnostics) -> Result<Blur, ParseError> {
    let mut blur = Blur::default();
    let amount = flame.number_or("cam_dof", 0.0)? * flame.number_or("cam_dof_scale", 1.0)?;
    blur.amount = amount.abs() / 10.0;
    blur.fade = flame.number_or("cam_dof_fade", 1.0)?.clamp(0.0, 1.0);
    blur.focus = if flame.get("new_dof").is_some_and(|flag| flag.is("1")) {
        Focus::Point {
            center: place(flame, ["cam_xfocus", "cam_yfocus", "cam_zfocus"])?,
            radius: flame.number_or("cam_dof_area", 0.5)?.max(0.0),
            root: flame.number_or("cam_dof_exponent", 2.0)?,
        }
    } else {
        Focus::Foreground(flame.number_or("cam_zpos", 0.0)?)
    };
    let Some(shape) = flame.get("cam_dof_shape").filter(|shape| !shape.is("bubble")) else {
        return Ok(blur);
    };
    let [first, second] = ["cam_dof_param1", "cam_dof_param2"].map(|key| flame.number_or(key, 0.0));
    let (first, second) = (first?, second?);
    blur.aperture = match &*shape.value.trim().to_lowercase() {
        "sineblur" => Aperture::Disc { power: first.max(0.0) },
        "rect" => Aperture::Rectangle { width: first },
        "starblur" => Aperture::Star { tips: first as u32, inner: second },
        "heart" => Aperture::Heart { lean: 45.0 + 22.5 * first, stretch: 1.5 + 0.5 * second },
        _ => {
            diagnostics.replaced(shape.line, format_args!("the bokeh ({shape})"), "a round one");
            return Ok(blur);
        }
    };
    blur.rotate = flame.number_or("cam_dof_rotate", 0.0)? - flame.number_or("rotate", 0.0)?;
    Ok(blur)
}
