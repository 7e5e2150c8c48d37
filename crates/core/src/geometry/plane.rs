//! Points, rectangles and affine maps of the plane.

use crate::error::{Error, Result, brief};

/// A point of the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Rightwards.
    pub x: f64,
    /// Upwards, unless the camera says otherwise.
    pub y: f64,
}

impl Point {
    /// The point (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        libm::hypot(self.x - other.x, self.y - other.y)
    }
}

/// A rectangle with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The corner with the least coordinates.
    pub min: Point,
    /// The corner with the greatest.
    pub max: Point,
}

impl Bounds {
    /// The smallest rectangle that holds all the `points`. With none, it is inside out.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let far = f64::INFINITY;
        let none = Self { min: Point::new(far, far), max: Point::new(-far, -far) };
        points.into_iter().fold(none, |Self { min, max }, p| Self {
            min: Point::new(min.x.min(p.x), min.y.min(p.y)),
            max: Point::new(max.x.max(p.x), max.y.max(p.y)),
        })
    }

    /// The rectangle from (`x0`, `y0`) to (`x1`, `y1`), unless it is empty or inside out.
    pub fn from_corners([x0, y0, x1, y1]: [f64; 4]) -> Result<Self> {
        if x0 < x1 && y0 < y1 {
            return Ok(Self { min: Point::new(x0, y0), max: Point::new(x1, y1) });
        }
        let given = [x0, y0, x1, y1].map(brief).join(",");
        Err(Error::invalid("the view", given, "x0,y0,x1,y1 with x0 below x1 and y0 below y1"))
    }

    /// The corners, as [`Self::from_corners`] takes them.
    pub fn corners(&self) -> [f64; 4] {
        [self.min.x, self.min.y, self.max.x, self.max.y]
    }

    /// The extent along x.
    pub fn width(&self) -> f64 {
        self.max.x - self.min.x
    }

    /// The extent along y.
    pub fn height(&self) -> f64 {
        self.max.y - self.min.y
    }

    /// The middle.
    pub fn center(&self) -> Point {
        Point::new(self.min.x.midpoint(self.max.x), self.min.y.midpoint(self.max.y))
    }

    /// The longer of the two extents.
    pub(crate) fn span(&self) -> f64 {
        self.width().max(self.height())
    }

    /// The greatest absolute coordinate, which sets the spacing of floating-point numbers here.
    pub(crate) fn magnitude(&self) -> f64 {
        self.max.x.max(self.max.y).max(-self.min.x).max(-self.min.y)
    }
}

/// The map x' = a x + b y + e, y' = c x + d y + f.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the formula above names every field")]
pub struct Affine {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub e: f64,
    pub f: f64,
}

impl Affine {
    /// The map that moves nothing.
    pub const IDENTITY: Self = Self::new([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);

    /// The map with these coefficients, in Barnsley's order.
    pub const fn new([a, b, c, d, e, f]: [f64; 6]) -> Self {
        Self { a, b, c, d, e, f }
    }

    /// The coefficients, as [`Self::new`] takes them.
    pub const fn coefficients(&self) -> [f64; 6] {
        [self.a, self.b, self.c, self.d, self.e, self.f]
    }

    /// Scaling along the axes, about the origin.
    pub const fn scaling(x: f64, y: f64) -> Self {
        Self::new([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    /// A shift.
    pub const fn translation(x: f64, y: f64) -> Self {
        Self::new([1.0, 0.0, 0.0, 1.0, x, y])
    }

    /// A turn about the origin, from the x axis towards the y axis. Right angles are exact.
    pub fn rotation(degrees: f64) -> Self {
        let degrees = degrees % 360.0;
        let (mut sin, mut cos) = libm::sincos(degrees.to_radians());
        if degrees % 90.0 == 0.0 {
            // Adding zero turns -0 into 0.
            (sin, cos) = (sin.round() + 0.0, cos.round() + 0.0);
        }
        Self::new([cos, 0.0 - sin, sin, cos, 0.0, 0.0])
    }

    /// The image of `p`.
    pub fn apply(&self, p: Point) -> Point {
        Point::new(self.a * p.x + self.b * p.y + self.e, self.c * p.x + self.d * p.y + self.f)
    }

    /// The map that applies `inner` first and then `self`.
    pub fn after(&self, inner: &Self) -> Self {
        let shift = self.apply(Point::new(inner.e, inner.f));
        Self {
            a: self.a * inner.a + self.b * inner.c,
            b: self.a * inner.b + self.b * inner.d,
            c: self.c * inner.a + self.d * inner.c,
            d: self.c * inner.b + self.d * inner.d,
            e: shift.x,
            f: shift.y,
        }
    }

    /// The factor by which areas change; negative for a reflection.
    pub fn determinant(&self) -> f64 {
        self.a * self.d - self.b * self.c
    }

    /// The greatest and the least factor by which lengths change: the singular values.
    pub fn stretches(&self) -> (f64, f64) {
        let turning = libm::hypot(self.a + self.d, self.c - self.b);
        let mirroring = libm::hypot(self.a - self.d, self.c + self.b);
        ((turning + mirroring) / 2.0, (turning - mirroring).abs() / 2.0)
    }

    /// The greatest factor by which lengths change. The map contracts if this is below 1.
    pub fn contraction(&self) -> f64 {
        self.stretches().0
    }

    /// The point that the map leaves in place, if there is exactly one.
    pub fn fixed_point(&self) -> Option<Point> {
        let (a, d) = (1.0 - self.a, 1.0 - self.d);
        let determinant = a * d - self.b * self.c;
        let p = Point::new(
            (d * self.e + self.b * self.f) / determinant,
            (self.c * self.e + a * self.f) / determinant,
        );
        (p.x.is_finite() && p.y.is_finite()).then_some(p)
    }
}
