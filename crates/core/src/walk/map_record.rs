//! Affine maps as the tuned walkers hold and apply them.
//!
//! Each lane of a vector may need a different map, so a map is kept as a record of eight floats
//! that can be looked up lane by lane. The order of the multiply-adds here decides the rounding,
//! and so is part of what a recipe promises.

use crate::game::ColorBlend;
use crate::geometry::Affine;
use crate::simd::Real;

/// The image of (`x`, `y`) under one affine map, which is the same for every lane.
#[inline(always)]
pub(super) fn apply_affine<V: Real>(&[a, b, c, d, e, f]: &[f32; 6], x: V, y: V) -> (V, V) {
    (
        x.splat(a).mul_add(x, x.splat(b).mul_add(y, x.splat(e))),
        x.splat(c).mul_add(x, x.splat(d).mul_add(y, x.splat(f))),
    )
}

/// A map as walkers look it up: its coefficients a to f, and its colour blend.
pub(super) fn record(affine: &Affine, ColorBlend { keep, add }: ColorBlend) -> [f32; 8] {
    let [a, b, c, d, e, f] = affine.coefficients();
    [a, b, c, d, e, f, keep, add].map(|value| value as f32)
}

/// A point and its colour, after the map in each lane's [`record`].
#[inline(always)]
pub(super) fn apply_record<V: Real>(
    [a, b, c, d, e, f, keep, add]: [V; 8],
    x: V,
    y: V,
    color: V,
) -> (V, V, V) {
    (a.mul_add(x, b.mul_add(y, e)), c.mul_add(x, d.mul_add(y, f)), keep.mul_add(color, add))
}
