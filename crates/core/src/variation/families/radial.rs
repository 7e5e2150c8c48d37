//! Variations that move a point along its ray from the origin, as a lens does.

use super::prelude::*;

family! {
    // These three never run: `Variation::gain` folds them into the affines.
    /// Leaves the point as it is.
    linear() passing depth { |p, w| p * w }
    /// Leaves the point and its depth as they are.
    linear3D() { |p, w| p * w }
    /// Sets the depth to 0.
    flatten() { |p, w| p * w.splat(0.0) }

    /// Inverts the plane in the unit circle.
    spherical() passing depth { |p, w| p * (w / (p.norm() + EPS)) }

    /// Inverts space in the unit sphere.
    spherical3D() { |p, w| p * (w / (p.norm() + EPS)) }

    /// Wraps the plane around a sphere.
    bubble() { |p, w| p * (w / (p.norm() * 0.25 + 1.0)) }

    /// Projects the plane onto half a sphere.
    hemisphere() { |p, w| p * (w / (p.norm() + 1.0).sqrt()) }

    /// Shrinks the plane into a disc, as a wide lens does.
    eyefish() passing depth { |p, w| p * (w * 2.0 / (p.radius() + 1.0)) }

    /// The same as `eyefish`, with the axes swapped.
    fisheye() { |p, w| p.swapped() * (w * 2.0 / (p.radius() + 1.0)) }

    // Turns the disc of radius |w| inside out.
    /// Turns the disc whose radius is its weight inside out.
    loonie() passing depth {
        |p, w| {
            let (norm, limit) = (p.norm(), w * w);
            p * V::select(norm.less(limit), w * ((limit - norm) / norm).sqrt(), w)
        }
    }

    /// Inverts the plane, and keeps it within a disc.
    scry() {
        const softness = 1.0 / (w + f64::from(EPS));
        |p, w| p * recip(p.radius() * (p.norm() + softness))
    }

    /// Stretches the plane along its diagonals.
    cross() passing depth {
        |p, w| {
            // Factored, because x² - y² cancels along the diagonals.
            let difference = (p.x - p.y) * (p.x + p.y);
            p * (w / (difference * difference + EPS).sqrt())
        }
    }

    /// Scales the radius into four wings.
    butterfly() {
        const scale = w * 4.0 / (3.0 * PI).sqrt();
        |p, w| {
            let tall = xy(p.x, p.y * 2.0);
            tall * (scale * ((p.x * p.y).abs() / (tall.norm() + EPS)).sqrt())
        }
    }

    /// Folds the radius into rings, whose width comes from the map's affine.
    rings() reading affine {
        const width = nonzero_square(affine.e);
        const frequency = 0.5 / width;
        |p, w| rings(p, width, frequency).swapped() * w
    }

    /// Folds the radius into rings.
    rings2(val = 0.0) passing depth {
        const width = nonzero_square(val);
        const frequency = 0.5 / width;
        |p, w| rings(p, width, frequency) * w
    }

    /// Ripples the radius with the angle.
    blob(low = 0.0, high = 1.0, waves = 1.0) {
        const middle = w * (high + low) / 2.0;
        const swing = w * (high - low) / 2.0;
        |p, w| p * sin(waves * p.bearing()).mul_add(swing, middle)
    }

    /// Inverts the plane in a regular polygon.
    ngon(sides = 5.0, power = 3.0, circle = 1.0, corners = 2.0) passing depth {
        const sector = TAU / sides;
        const per_radian = sides / TAU;
        |p, w| {
            let sectors = p.angle() * per_radian;
            let within = (sectors - sectors.floor()) * sector;
            let off_axis = V::select((sector * 0.5).less(within), within - sector, within);
            let outline = corners * (recip(cos(off_axis) + EPS) - 1.0) + circle;
            p * (w * outline / (pow(p.norm(), power * 0.5) + EPS))
        }
    }

    // Gielis's superformula.
    /// Scales the radius by Gielis's superformula.
    super_shape(rnd = 0.0, m = 0.0, n1 = 1.0, n2 = 1.0, n3 = 1.0, holes = 0.0) {
        const exponent = -1.0 / n1;
        |p, w, noise| {
            let (sin, cos) = sin_cos(p.angle() * (m * 0.25) + PI / 4.0);
            // |cos|^n2 + |sin|^n3 is summed in logarithms, because high powers underflow.
            let (a, b) = (log2(cos.abs() + TINY) * n2, log2(sin.abs() + TINY) * n3);
            let log_of_sum = a.greater(b) + log2(exp2(-(a - b).abs()) + 1.0);
            let radius = p.radius();
            let reach = rnd * noise.uniform() + (-rnd + 1.0) * radius - holes;
            p * (w * reach * exp2(log_of_sum * exponent) / radius)
        }
    }

    /// Fills the petals of a rose curve.
    flower(petals = 0.0, holes = 0.0) {
        |p, w, noise| p * (w * (noise.uniform() - holes) * cos(petals * p.angle()) / p.radius())
    }

    /// Fills a conic section about its focus.
    conic(eccentricity = 1.0, holes = 0.0) {
        |p, w, noise| {
            let reach = w * eccentricity * (noise.uniform() - holes);
            p * (reach / eccentricity.mul_add(p.x, p.radius()))
        }
    }

    /// Tilts the plane away from the eye.
    perspective(angle = 0.0, dist = 0.0) {
        const recession = libm::sin(angle * PI / 2.0);
        const foreshortening = libm::cos(angle * PI / 2.0);
        |p, w| xy(p.x, p.y * foreshortening) * (w * dist / p.y.mul_add(-recession, dist))
    }
}

/// Cuts the plane into rings, each twice `width` wide, and pulls them inwards.
#[inline(always)]
fn rings<V: Real>(p: Pair<V>, width: V, frequency: V) -> Pair<V> {
    let radius = p.radius();
    let ring = (radius * frequency + 0.5).trunc();
    let offset = ring.mul_add(width * -2.0, radius);
    p * (offset / radius + (-width + 1.0))
}
