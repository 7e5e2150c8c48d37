//! JWildfire's affine maps of space, read and written.
//!
//! An xform states one as three maps of planes: xy, yz and zx. Their matrices apply in that order,
//! and all their offsets are added at the end.

use fernery_core::scene::{Affine, Affine3, DepthTerms, Map};

use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;

/// The attributes of the three planes, for the first map and for the post map.
const KEYS: [[&str; 3]; 2] = [["coefs", "yzCoefs", "zxCoefs"], ["post", "yzPost", "zxPost"]];

/// The coordinates that each plane's map acts on. In spite of its name, zx has x first.
const PLANES: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

/// The variations that take their parameters from the xy coefficients.
const READERS: [&str; 4] = ["waves", "popcorn", "rings", "fan"];

type Vector = [f64; 3];

/// Completes the affine maps of `map`, which are those that `xform` gives for the xy plane.
pub fn read(
    xform: &Element,
    map: &mut Map,
    diagnostics: &mut Diagnostics,
) -> Result<(), ParseError> {
    let in_space = |xy: Affine, [_, yz, zx]: [&str; 3]| {
        let plane = |key: &str| match xform.get(&key.to_lowercase()) {
            Some(given) => {
                given.numbers().map(|[a, c, b, d, e, f]| Affine::new([a, b, c, d, e, f]))
            }
            None => Ok(Affine::IDENTITY),
        };
        Ok::<_, ParseError>(match [plane(yz)?, plane(zx)?] {
            [Affine::IDENTITY, Affine::IDENTITY] => (xy, DepthTerms::NONE),
            [yz, zx] => join([xy, yz, zx]).parts(),
        })
    };
    let stated = map.affine;
    (map.affine, map.depth_terms) = in_space(map.affine, KEYS[0])?;
    (map.post, map.post_depth_terms) = in_space(map.post, KEYS[1])?;
    if let Some(reader) = reader(map).filter(|_| map.affine != stated) {
        diagnostics.unsupported(xform.line, format_args!("\"{reader}\" after a 3D transform"));
    }
    Ok(())
}

fn reader(map: &Map) -> Option<&'static str> {
    let lists = |name| map.variations.iter().any(|variation| variation.name().ends_with(name));
    READERS.into_iter().find(|&name| lists(name))
}

/// The attributes for the affine maps of `map`, each with its six numbers. What they cannot say is
/// passed to `lose`.
pub fn attributes(map: &Map, mut lose: impl FnMut(String)) -> Vec<(&'static str, [f64; 6])> {
    let mut all = Vec::new();
    for (keys, whole) in KEYS.into_iter().zip([map.affine3(), map.post3()]) {
        let planes = split(whole).unwrap_or_else(|| {
            lose("a 3D affine map that is no product of maps of the xy, yz and zx planes".into());
            [whole.parts().0, Affine::IDENTITY, Affine::IDENTITY]
        });
        let needed = keys.into_iter().zip(planes);
        let needed = needed.filter(|&(key, plane)| key == "coefs" || plane != Affine::IDENTITY);
        all.extend(needed.map(|(key, Affine { a, b, c, d, e, f })| (key, [a, c, b, d, e, f])));
    }
    if let Some(reader) = reader(map).filter(|_| map.depth_terms != DepthTerms::NONE) {
        lose(format!("the coefficients that \"{reader}\" takes from a 3D affine map"));
    }
    all
}

fn join(planes: [Affine; 3]) -> Affine3 {
    let (mut product, mut offset) = (Affine3::IDENTITY, [0.0; 3]);
    for (plane, axes) in planes.into_iter().zip(PLANES) {
        product = Affine3::in_plane(plane, axes).after(&product);
        offset[axes[0]] += plane.e;
        offset[axes[1]] += plane.f;
    }
    Affine3::new(product.matrix(), offset)
}

/// Three maps of planes that [`join`] to `whole`. Only special matrices have none.
///
/// The zx map leaves y alone, so the row of y settles the second row of xy and the first of yz. The
/// zx map then mixes the rows of x and of the depth from two others. One is the first row of xy,
/// which has no depth. The other comes from yz, so it is upright over the row of y. Both must lie in
/// the plane of the rows that they give. Where that leaves them open, an axis will do.
fn split(whole: Affine3) -> Option<[Affine; 3]> {
    let (plane, terms) = whole.parts();
    if terms == DepthTerms::NONE {
        return Some([plane, Affine::IDENTITY, Affine::IDENTITY]);
    }
    let ([x, y, depth], [e, f, g]) = (whole.matrix(), whole.offset());
    let up = [0.0, 0.0, 1.0];
    let has_y = [y[0], y[1]] != [0.0; 2];
    let levels = [x, depth, cross(cross(x, depth), up), [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let bases = if has_y { vec![y] } else { vec![depth, x, [0.0, 1.0, 0.0]] };
    let size = whole.matrix().iter().flatten().fold(0.0, |most: f64, entry| most.max(entry.abs()));
    for base @ [c, d, _] in bases {
        let base = [base[0], base[1], 0.0];
        let uprights = [depth, x, up, cross(cross(x, depth), cross(base, up)), base];
        for ([a, b, _], upright) in levels.iter().flat_map(|&level| uprights.map(|it| (level, it)))
        {
            let share = ratio(dot(upright, base), dot(base, base));
            let rows = [[a, b, 0.0], [share * c, share * d, upright[2]]];
            let ([p, q], [r, s]) = (mixture(x, rows), mixture(depth, rows));
            let planes = [
                Affine::new([a, b, c, d, e, f]),
                Affine::new([has_y.into(), y[2], share, upright[2], 0.0, g]),
                Affine::new([p, q, r, s, 0.0, 0.0]),
            ];
            let found = join(planes).rows;
            let mut pairs = found.iter().flatten().zip(whole.rows.iter().flatten());
            if pairs.all(|(found, wanted)| (found - wanted).abs() <= 1e-12 * size) {
                return Some(planes);
            }
        }
    }
    None
}

/// The multiples of two `rows` whose sum is nearest to `wanted`.
fn mixture(wanted: Vector, [first, second]: [Vector; 2]) -> [f64; 2] {
    if wanted == first || wanted == second {
        return [wanted == first, wanted != first].map(f64::from);
    }
    let normal = cross(first, second);
    [cross(wanted, second), cross(first, wanted)]
        .map(|it| ratio(dot(it, normal), dot(normal, normal)))
}

fn ratio(above: f64, below: f64) -> f64 {
    if below == 0.0 { 0.0 } else { above / below }
}

fn dot(left: Vector, right: Vector) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn cross([a, b, c]: Vector, [x, y, z]: Vector) -> Vector {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_planes_apply_in_turn_and_their_offsets_last() {
        let quarter = |e, f| Affine { e, f, ..Affine::rotation(90.0) };
        let whole = join([quarter(10.0, 20.0), quarter(100.0, 200.0), quarter(1000.0, 2000.0)]);
        // (1, 2, 3) becomes (-2, 1, 3), then (-2, -3, 1), then (-1, -3, -2).
        assert_eq!(whole.apply([1.0, 2.0, 3.0]), [1009.0, 117.0, 2198.0]);
    }

    #[test]
    fn general_and_singular_maps_are_split() {
        for matrix in [
            [[0.3, -0.2, 0.5], [0.1, 0.7, -0.4], [0.6, 0.25, 0.15]],
            [[0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.5]],
            [[0.0, 0.0, 0.0], [0.0, 0.18, 0.0], [0.0, 0.0, 0.0]],
            [[0.85, 0.0, 0.0], [0.0, 0.85, 0.1], [0.0, -0.1, 0.85]],
            [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]],
            [[0.2, 0.3, 0.4], [0.0, 0.0, 0.5], [0.1, -0.6, 0.7]],
            [[0.0; 3]; 3],
        ] {
            let whole = Affine3::new(matrix, [1.0, 2.0, 3.0]);
            let again = join(split(whole).unwrap_or_else(|| panic!("{matrix:?}")));
            let [found, wanted] = [again, whole].map(|map| map.apply([0.3, -0.7, 1.1]));
            assert!((0..3).all(|i| (found[i] - wanted[i]).abs() < 1e-11), "{matrix:?}");
        }
    }
}
