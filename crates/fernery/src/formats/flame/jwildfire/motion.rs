//! Motion curves, and what they make of a flame at one moment.
//!
//! A curve that is switched on replaces the number that it animates, even in a still picture. It is
//! settled here by rewriting that number's attribute, so the rest of the reader sees no animation.

use fernery_core::scene::Point;

use super::curves::{self, Curves};
use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;
use crate::formats::number::spaced;

/// The most points of a curve's outline, and the most curves that are added into one.
const MAX_POINTS: usize = 2048;
const MAX_TERMS: usize = 16;

/// The curves whose attributes have other names, each as `curve=attribute`. The ending `Curve` is
/// left out.
const RENAMED: &str = "camperspective=cam_persp camroll=rotate camzoom=cam_zoom camz=cam_zpos \
    camposx=cam_pos_x camposy=cam_pos_y camposz=cam_pos_z focusx=cam_xfocus focusy=cam_yfocus \
    focusz=cam_zfocus dimishz=cam_zdimish dimzdistance=cam_zdimdist camdof=cam_dof \
    camdofscale=cam_dof_scale camdofangle=cam_dof_rotate camdoffade=cam_dof_fade \
    camdofexponent=cam_dof_exponent camdofarea=cam_dof_area camdofparam1=cam_dof_param1 \
    camdofparam2=cam_dof_param2 camdofparam3=cam_dof_param3 camdofparam4=cam_dof_param4 \
    camdofparam5=cam_dof_param5 camdofparam6=cam_dof_param6 pixelsperunit=scale \
    foregroundopacity=fg_opacity gammathreshold=gamma_threshold whitelevel=white_level \
    lowdensitybrightness=low_density_brightness balancered=balancing_red \
    balancegreen=balancing_green balanceblue=balancing_blue colorsymmetry=symmetry \
    postsymmetrycentrex=post_symmetry_centre_x postsymmetrycentrey=post_symmetry_centre_y \
    postsymmetrydistance=post_symmetry_distance postsymmetryrotation=post_symmetry_rotation \
    palette_modshift=palette_shift";

/// The curves that have their attributes' names.
const PLAIN: &str = "gamma brightness contrast saturation vibrancy weight density color opacity";

/// The attributes of an xform's six affine maps, by how their curves' names start.
const AFFINES: [(&str, &str); 6] = [
    ("xypost", "post"),
    ("yzpost", "yzpost"),
    ("zxpost", "zxpost"),
    ("xy", "coefs"),
    ("yz", "yzcoefs"),
    ("zx", "zxcoefs"),
];

/// What a curve's value does to the numbers of an attribute, in the order in which it is done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// It replaces the number at this index.
    Set(usize),
    SetWhole,
    /// The curve is in degrees, and the attribute in radians.
    SetAngle,
    /// It turns the linear part of an affine map by so many degrees.
    Turn,
    Scale,
}

struct Track {
    key: String,
    change: Change,
    /// The outlines whose heights add up to the value.
    terms: Vec<Vec<Point>>,
}

/// The motion of an element, and that of each of its children.
pub struct Motion {
    tracks: Vec<Track>,
    children: Vec<Motion>,
}

impl Motion {
    /// The motion of `element`, whose own `curves` have been taken. Its children lose theirs.
    pub fn take(
        element: &mut Element,
        curves: &Curves,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, ParseError> {
        let mut tracks = Vec::new();
        for (name, curve) in curves {
            let Some(switch) = curve.switch().filter(|_| !is_idle(name, element)) else { continue };
            let Some((key, change)) = target(name, element) else {
                diagnostics.unsupported(switch.line, format_args!("the motion curve ({switch})"));
                continue;
            };
            let terms = std::iter::successors(Some(curve), |curve| curves.get(&curve.parent()?));
            let terms = terms.take(MAX_TERMS).map(|curve| curve.outline(MAX_POINTS));
            tracks.push(Track { key: key.into(), change, terms: terms.collect::<Result<_, _>>()? });
        }
        tracks.sort_by_key(|track| track.change);
        let of_child = |child: &mut Element| {
            let curves = curves::take(child);
            Self::take(child, &curves, diagnostics)
        };
        let children = element.children.iter_mut().map(of_child).collect::<Result<_, _>>()?;
        Ok(Self { tracks, children })
    }

    /// Whether no curve is switched on.
    pub fn is_still(&self) -> bool {
        self.tracks.is_empty() && self.children.iter().all(Self::is_still)
    }

    /// Gives `element` and its children their numbers at this `time`, in frames.
    pub fn apply(&self, element: &mut Element, time: f64) -> Result<(), ParseError> {
        for Track { key, change, terms } in &self.tracks {
            let value: f64 = terms.iter().map(|outline| curves::height(outline, time)).sum();
            let mut numbers = match &**key {
                "center" => vec![0.0; 2],
                _ if AFFINES.iter().any(|(_, affine)| affine == key) => {
                    vec![1.0, 0.0, 0.0, 1.0, 0.0, 0.0]
                }
                _ => vec![0.0],
            };
            for (number, given) in
                numbers.iter_mut().zip(element.get(key).map_or(Ok(Vec::new()), |it| it.list())?)
            {
                *number = given;
            }
            change.apply(value, &mut numbers);
            element.set(key, spaced(numbers));
        }
        let mut children = self.children.iter().zip(&mut element.children);
        children.try_for_each(|(motion, child)| motion.apply(child, time))
    }
}

impl Change {
    fn apply(self, value: f64, numbers: &mut [f64]) {
        match self {
            Self::Set(index) => numbers[index] = value,
            Self::SetWhole => numbers[0] = value.round(),
            Self::SetAngle => numbers[0] = value.to_radians(),
            Self::Turn => {
                let (sin, cos) = libm::sincos(value.to_radians());
                for [x, y] in numbers[..4].as_chunks_mut().0 {
                    (*x, *y) = (*x * cos + *y * sin, *y * cos - *x * sin);
                }
            }
            Self::Scale => numbers[..4].iter_mut().for_each(|number| *number *= value),
        }
    }
}

/// Whether the curve `name` of `element` moves nothing of its own in a picture that can be drawn.
fn is_idle(name: &str, element: &Element) -> bool {
    const OTHERS: &str = "mixer_ grad_edit_ parent material weightingfield sld_render_";
    // An xform that is hidden or wholly shown stays so.
    let is_partly_shown =
        || element.get("opacity").is_some_and(|it| !it.is_off() && !it.is_near(1.0));
    OTHERS.split(' ').any(|start| name.starts_with(start))
        || (name == "opacitycurve" && !is_partly_shown())
}

/// The attribute that the curve `name` of `element` animates, and how.
fn target<'n>(name: &'n str, element: &Element) -> Option<(&'n str, Change)> {
    // A variation's weight, and then a parameter.
    let key = name.strip_suffix("_amountcurve").unwrap_or(name);
    if element.get(key).is_some() {
        return Some((key, Change::Set(0)));
    }
    let name = name.strip_suffix("curve")?;
    if let Some((key, rest)) =
        AFFINES.iter().find_map(|(start, key)| Some((key, name.strip_prefix(start)?)))
    {
        let mut coefficients = ["00", "01", "10", "11", "20", "21"].into_iter();
        let change = match rest {
            "rotate" => Change::Turn,
            "scale" => Change::Scale,
            _ => Change::Set(coefficients.position(|it| rest.strip_prefix("coeff") == Some(it))?),
        };
        return Some((key, change));
    }
    Some(match name {
        "centrex" => ("center", Change::Set(0)),
        "centrey" => ("center", Change::Set(1)),
        "campitch" => ("cam_pitch", Change::SetAngle),
        "camyaw" => ("cam_yaw", Change::SetAngle),
        "cambank" => ("cam_roll", Change::SetAngle),
        "postsymmetryorder" => ("post_symmetry_order", Change::SetWhole),
        _ if PLAIN.split(' ').any(|plain| plain == name) => (name, Change::Set(0)),
        _ => {
            let mut pairs = RENAMED.split(' ').filter_map(|pair| pair.split_once('='));
            (pairs.find(|&(curve, _)| curve == name)?.1, Change::Set(0))
        }
    })
}
