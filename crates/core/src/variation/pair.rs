//! Points of the plane in lanes, which double as complex numbers.

use std::ops::{Add, Mul, Sub};

use crate::simd::Real;
use crate::simd::math::{atan2, sin_cos};

/// One point in each lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<V> {
    pub x: V,
    pub y: V,
}

#[inline(always)]
pub(crate) fn xy<V>(x: V, y: V) -> Pair<V> {
    Pair { x, y }
}

/// The unit vector at `angle` from the x axis.
#[inline(always)]
pub(super) fn direction<V: Real>(angle: V) -> Pair<V> {
    let (sin, cos) = sin_cos(angle);
    xy(cos, sin)
}

impl<V: Real> Pair<V> {
    #[inline(always)]
    pub fn select(mask: V::Mask, yes: Self, no: Self) -> Self {
        xy(V::select(mask, yes.x, no.x), V::select(mask, yes.y, no.y))
    }

    /// The square of the distance from the origin.
    #[inline(always)]
    pub fn norm(self) -> V {
        self.x.mul_add(self.x, self.y * self.y)
    }

    /// The distance from the origin.
    #[inline(always)]
    pub fn radius(self) -> V {
        self.norm().sqrt()
    }

    /// The angle from the x axis.
    #[inline(always)]
    pub fn angle(self) -> V {
        atan2(self.y, self.x)
    }

    /// The angle from the y axis, which is what the older variations measure.
    #[inline(always)]
    pub fn bearing(self) -> V {
        atan2(self.x, self.y)
    }

    #[inline(always)]
    pub fn swapped(self) -> Self {
        xy(self.y, self.x)
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        xy(self.x, -self.y)
    }

    /// The complex product.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        xy(self.x.mul_add(other.x, -(self.y * other.y)), self.x.mul_add(other.y, self.y * other.x))
    }

    /// Turned about the origin, from the x axis towards the y axis.
    #[inline(always)]
    pub fn turned(self, angle: V) -> Self {
        self.times(direction(angle))
    }
}

impl<V: Real> Add for Pair<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        xy(self.x + other.x, self.y + other.y)
    }
}

impl<V: Real> Sub for Pair<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        xy(self.x - other.x, self.y - other.y)
    }
}

impl<V: Real> Mul<V> for Pair<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: V) -> Self {
        xy(self.x * factor, self.y * factor)
    }
}
