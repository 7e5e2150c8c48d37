//! A camera's symmetry and projection, as one more map.
//!
//! Both take a walker to the point that is plotted, as a final map does. So they are written here
//! in the language of formulas, and the camera's numbers are its parameters. The compiler drops
//! every term that a zero or a one makes needless, and the result runs on full vectors, in the
//! scalar twin and in `f64` with no code of its own. A turn in any plane is a product with a complex
//! number of length 1.

use std::f64::consts::PI;

use super::blur::{Aperture, Blur, Focus};
use super::camera::Camera;
use super::map::Map;
use super::symmetry::Symmetry;
use crate::error::Result;
use crate::formula::{Formula, Number, Parameters, Part};
use crate::geometry::{Affine, Point};

impl Camera {
    /// The map that takes a walker to the plane of the picture, unless that moves nothing. A point
    /// that the camera cannot see becomes a NaN. In a haze, the depth becomes the share of the
    /// point's colour that comes through.
    ///
    /// Unless the system `has_depth`, the map never reads it. Without perspective or blur it is then
    /// affine, so a tilted affine attractor is still drawn in pieces.
    pub(super) fn map(&self, has_depth: bool) -> Result<Option<Map>> {
        if self.symmetry.is_plain() && self.projection.is_plain() {
            return Ok(None);
        }
        let mut text = Text::default();
        text.copy(&self.symmetry);
        text.turn(self, has_depth);
        text.scatter(&self.projection.blur, self.y_down);
        text.add(
            "distance = 1 - perspective*near
             gain = 1/distance if shows_behind > 0 else 1/distance if distance > 0 else 0/0",
            [
                ("perspective", self.projection.perspective),
                ("shows_behind", self.projection.shows_behind.into()),
            ],
        );
        let haze = self.projection.haze;
        text.add(
            "clarity = exp(-haze * max(haze_start - near, 0)^2)",
            [("haze", haze.density), ("haze_start", haze.start)],
        );
        let clarity = (haze.density > 0.0).then_some((Part::Depth, "clarity"));
        let parts = [(Part::Let, text.definitions.as_str()), (Part::Complex, "scattered * gain")];
        let formula =
            Formula::new(parts.into_iter().chain(clarity), &Parameters::new(text.parameters)?)?;
        Ok(Some(Map::from_formula(formula, 1.0)))
    }
}

/// The definitions of a formula, and the parameters that they name.
#[derive(Default)]
struct Text {
    definitions: String,
    parameters: Vec<(&'static str, Number)>,
}

impl Text {
    fn add<V: Into<Number>, const N: usize>(
        &mut self,
        definitions: &str,
        parameters: [(&'static str, V); N],
    ) {
        self.definitions += definitions;
        self.definitions.push('\n');
        self.parameters.extend(parameters.map(|(name, value)| (name, value.into())));
    }

    /// Defines `copy`, which is one of the point's copies at random.
    fn copy(&mut self, symmetry: &Symmetry) {
        self.add(
            "placed = (z - center + offset) * tilt
             mirrored = complex(±re(placed) if mirror_x > 0 else re(placed),
                                ±im(placed) if mirror_y > 0 else im(placed))
             copy = center + mirrored * (polar(1, randint(turns) * (tau/order)) if order > 1 else 1)",
            [
                ("center", complex(symmetry.center)),
                ("offset", complex(symmetry.shift)),
                ("tilt", turn_by(symmetry.rotate)),
                ("mirror_x", f64::from(symmetry.mirror_x).into()),
                ("mirror_y", f64::from(symmetry.mirror_y).into()),
                ("order", f64::from(symmetry.order).into()),
                // One turn more than the order comes round to the original.
                ("turns", f64::from(symmetry.order + u32::from(symmetry.doubles_original)).into()),
            ],
        );
    }

    /// Defines the camera's coordinates: `across` the line of sight, and `near` along it.
    fn turn(&mut self, Camera { projection, y_down, .. }: &Camera, has_depth: bool) {
        let [x, y, depth] = projection.shift;
        self.add(
            "yawed = copy * yaw
             banked = complex((depth if has_depth > 0 else 0) - height, re(yawed)) * bank
             pitched = complex(im(yawed), re(banked)) * pitch
             across = complex(im(banked), re(pitched)) + shift_across
             near = im(pitched) + shift_near",
            [
                ("has_depth", f64::from(has_depth).into()),
                ("height", projection.height.into()),
                ("yaw", turn_by(-projection.yaw)),
                ("bank", turn_by(projection.bank)),
                ("pitch", turn_by(if *y_down { projection.pitch } else { -projection.pitch })),
                ("shift_across", Number { re: x, im: y }),
                ("shift_near", depth.into()),
            ],
        );
    }

    /// Defines `scattered`, which is `across` moved by the depth of field.
    fn scatter(&mut self, blur: &Blur, y_down: bool) {
        self.defocus(blur.focus);
        self.spot(blur.aperture);
        let [a, b] = blur.ellipse.unwrap_or([1.0; 2]);
        self.add(
            "widening = (re(across)*per_a)^2 + (im(across)*per_b)^2 if has_ellipse > 0 else 1
             shrinking = random() if fade == 1 else 1 if fade == 0 else random() if random() < fade else 1
             scattered = across + (spot if y_down > 0 else conj(spot)) * twist * (amount * defocus * widening * shrinking)",
            [
                ("amount", blur.amount.into()),
("y_down", f64::from(y_down).into()),
("fade", blur.fade.into()),
                ("twist", turn_by(blur.rotate)),
                ("has_ellipse", f64::from(blur.ellipse.is_some()).into()),
                ("per_a", a.recip().into()),
                ("per_b", b.recip().into()),
            ],
        );
    }

    /// Defines `defocus`, the distance from the focus.
    fn defocus(&mut self, focus: Focus) {
        match focus {
            Focus::Plane(depth) => self.add("defocus = abs(focus - near)", [("focus", depth)]),
            Focus::Foreground(depth) => {
                self.add("defocus = max(focus - near, 0)", [("focus", depth)]);
            }
            Focus::Point { center: [x, y, depth], radius, root } => self.add(
                "away = ((re(across) - focus_x)^2 + (im(across) - focus_y)^2 + (near - focus)^2)^(1/root)
                 t = clamp(away*(2.25/sharp) - 1.25, 0, 1) if sharp > 0 else 1
                 defocus = away * t^3 * (10 - 15*t + 6*t^2)",
                [("focus_x", x), ("focus_y", y), ("focus", depth), ("sharp", radius), ("root", root)],
            ),
        }
    }

    /// Defines `spot`, a random place in the aperture, with y pointing down the picture.
    fn spot(&mut self, aperture: Aperture) {
        match aperture {
            Aperture::Ring => self.add::<f64, 0>("spot = polar(1, random(0, tau))", []),
            Aperture::Disc { power } => self.add(
                "spot = polar(acos(2*random()^power - 1) / pi, random(0, tau))",
                [("power", power)],
            ),
            Aperture::Rectangle { width } => self.add(
                "spot = complex(width*random(-0.5, 0.5), random(-0.5, 0.5))",
                [("width", width)],
            ),
            Aperture::Star { tips, inner } => {
                let (sin, cos) = libm::sincos(PI / f64::from(tips));
                self.add(
                    "along = random()
                     edge = complex(mix(1, corner_x, along), ±along*corner_y)
                     spot = edge * polar(sqrt(random()), randint(tips)*(tau/tips) - pi/2)",
                    [("tips", tips.into()), ("corner_x", inner * cos), ("corner_y", inner * sin)],
                );
            }
            Aperture::Heart { lean, stretch } => self.add(
                "u = random(-1, 1); v = random(-1, 1)
                 lobe = complex(u, stretch*v) * (2 / (1 + u^2 + v^2)) * lean
                 spot = lobe if re(lobe) > 0 else conj(lobe)",
                [("lean", turn_by(lean)), ("stretch", stretch.into())],
            ),
        }
    }
}

fn complex(point: Point) -> Number {
    Number { re: point.x, im: point.y }
}

/// The complex number that turns by so many `degrees`.
fn turn_by(degrees: f64) -> Number {
    complex(Affine::rotation(degrees).apply(Point::new(1.0, 0.0)))
}
