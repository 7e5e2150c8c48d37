//! Variations that cut the plane along straight lines, and move the pieces or tiles.

use super::prelude::*;

family! {
    /// Doubles a negative x, and halves a negative y.
    bent() { |p, w| xy(bend(p.x, w.splat(2.0)), bend(p.y, w.splat(0.5))) * w }

    /// Scales the negative coordinates.
    bent2(x = 1.0, y = 1.0) { |p, w| xy(bend(p.x, x), bend(p.y, y)) * w }

    /// Moves the four quadrants apart.
    splits(x = 0.0, y = 0.0) passing depth {
        |p, w| (p + xy(negate_if(is_negative(p.x), x), negate_if(is_negative(p.y), y))) * w
    }

    // Each coordinate's stripes mirror the other coordinate.
    /// Mirrors alternate bands.
    split(xsize = 0.0, ysize = 0.0) {
        |p, w| {
            let mirror_x = is_negative(cos(p.y * (ysize * PI)));
            let mirror_y = is_negative(cos(p.x * (xsize * PI)));
            xy(negate_if(mirror_x, p.x), negate_if(mirror_y, p.y)) * w
        }
    }

    /// Opens a gap along each axis.
    separation(x = 0.0, xinside = 0.0, y = 0.0, yinside = 0.0) passing depth {
        |p, w| xy(separate(p.x, x, xinside), separate(p.y, y, yinside)) * w
    }

    /// Squeezes and bends upright stripes.
    stripes(space = 0.0, warp = 0.0) {
        |p, w| {
            let offset = p.x - (p.x + 0.5).floor();
            (p + xy(-space, offset * warp) * offset) * w
        }
    }

    /// Mirrors each cell of a grid in itself.
    rectangles(x = 1.0, y = 1.0) passing depth { |p, w| xy(mirror_tiles(p.x, x), mirror_tiles(p.y, y)) * w }

    /// Wraps the plane into a rectangle.
    modulus(x = 0.0, y = 0.0) { |p, w| xy(wrap(p.x, x), wrap(p.y, y)) * w }

    /// Interleaves the cells of the four quadrants.
    cell(size = 1.0) { |p, w| xy(interleave(p.x, size), -interleave(p.y, size)) * w }

    // Halves each unit tile, and pushes three points in four out into the frame that this frees.
    /// Shrinks each unit square, and gives it a border.
    boarders() {
        |p, w, noise| {
            let center = xy(p.x.round_ties_even(), p.y.round_ties_even());
            let offset = p - center;
            let push = w.splat(0.25) / (offset.x.abs().greater(offset.y.abs()) + TINY);
            let push = V::select(noise.uniform().less(w.splat(0.75)), push, w.splat(0.0));
            (center + offset * (push + 0.5)) * w
        }
    }

    // A twisted bubble in every tile of a grid.
    /// Blows a twisted bubble in each cell of a grid.
    bwraps(cellsize = 1.0, space = 0.0, gain = 1.0, inner_twist = 0.0, outer_twist = 0.0) passing depth {
        const radius = cellsize / (2.0 + 2.0 * space * space);
        const zoom = gain * gain + 1e-6;
        const rim = zoom * radius;
        // Chosen so that the bubble just fills its circle.
        const fit = if rim > 2.0 { rim } else { 1.0 + rim * rim / 4.0 };
        const curvature = zoom * zoom / 4.0;
        const twist_rate = (outer_twist - inner_twist) / (radius * radius);
        |p, w| {
            let tile = xy((p.x / cellsize).floor(), (p.y / cellsize).floor());
            let center = xy(tile.x + 0.5, tile.y + 0.5) * cellsize;
            let offset = p - center;
            let bulged = offset * (fit / (offset.norm() * curvature + 1.0));
            let twisted = bulged.turned(-bulged.norm().mul_add(twist_rate, inner_twist));
            // A size of zero makes the offset a NaN, which is inside no circle.
            Pair::select(offset.norm().at_most(radius * radius), center + twisted, p) * w
        }
    }

    // Brings what lies outside a rectangle to its edge, or to the origin if `zero` is set.
    /// Confines the plane to a rectangle.
    crop(left = -1.0, top = -1.0, right = 1.0, bottom = 1.0, scatter_area = 0.0, zero = 0.0) passing depth {
        |p, w, noise| {
            let (x, beyond_x) = confine(p.x, left, right, scatter_area * noise.uniform());
            let (y, beyond_y) = confine(p.y, top, bottom, scatter_area * noise.uniform());
            let discarded = (beyond_x | beyond_y) & is_positive(zero.abs());
            Pair::select(discarded, xy(w.splat(0.0), w.splat(0.0)), xy(x, y) * w)
        }
    }
}

/// Scales the negative half of an axis.
#[inline(always)]
fn bend<V: Real>(t: V, factor: V) -> V {
    V::select(is_negative(t), t * factor, t)
}

/// Opens a gap of twice `gap` about zero.
#[inline(always)]
fn separate<V: Real>(t: V, gap: V, inside: V) -> V {
    negate_if(!is_positive(t), xy(t, gap).radius()) - t * inside
}

/// Reverses every interval of length `size` in place. A size of zero leaves the axis alone.
#[inline(always)]
fn mirror_tiles<V: Real>(t: V, size: V) -> V {
    let mirrored = ((t / size).floor() * 2.0 + 1.0).mul_add(size, -t);
    V::select(size.equals(t.splat(0.0)), t, mirrored)
}

/// Wraps an axis onto [-`limit`, `limit`].
#[inline(always)]
fn wrap<V: Real>(t: V, limit: V) -> V {
    let above = limit.less(t);
    let periods = (negate_if(!above, t) + limit) / (limit * 2.0);
    let wrapped = negate_if(!above, (fract(periods) * 2.0 - 1.0) * limit);
    V::select(above | t.less(-limit), wrapped, t)
}

/// Moves the intervals numbered 0, -1, 1, -2, 2, ... to places 0, 1, 2, 3, 4, ...
#[inline(always)]
fn interleave<V: Real>(t: V, size: V) -> V {
    let index = (t / size).floor();
    let place = V::select(is_negative(index), index * -2.0 - 1.0, index * 2.0);
    (place - index).mul_add(size, t)
}

/// Moves a `t` from beyond the edges to `depth` of the way from the nearer edge to the middle, and
/// says whether it did.
#[inline(always)]
fn confine<V: Real>(t: V, edge: V, other_edge: V, depth: V) -> (V, V::Mask) {
    let (least, most) = (edge.lesser(other_edge), edge.greater(other_edge));
    let inset = (most - least) * 0.5 * depth;
    let (below, above) = (t.less(least), most.less(t));
    (V::select(below, least + inset, V::select(above, most - inset, t)), below | above)
}
