//! The variations against mathematics, and every back end against the twin.

use std::f64::consts::{PI, TAU};

use super::stage::PRE_BLUR;
use super::*;
use crate::error::Result;
use crate::game::{Scratch, Transform, Walkers};
use crate::geometry::Affine;
use crate::geometry::Point;
use crate::random::{Noise, Seeder, Streams};
use crate::scene::Map;
use crate::simd::{Dispatch, Isa, Kernel, LANES};

pub(super) const SKEW: Affine = Affine::new([0.8, -0.3, 0.35, 0.75, -0.6, 0.4]);

pub(super) fn variation(name: &str, weight: f64, parameters: &[(&str, f64)]) -> Variation {
    let plain = Variation::new(name, weight).unwrap();
    parameters.iter().fold(plain, |variation, &(name, value)| variation.with(name, value).unwrap())
}

pub(super) fn plain(name: &str) -> Variation {
    variation(name, 1.0, &[])
}

/// The variation with every parameter off its default, where many do nothing.
pub(super) fn lively(name: &str) -> Variation {
    let defaults = plain(name);
    let parameters = defaults.parameters().zip([2.3, 0.6, -0.7, 1.4, 0.3, 0.9, -1.2, 0.5]);
    variation(name, 0.8, &parameters.map(|((name, _), value)| (name, value)).collect::<Vec<_>>())
}

pub(super) fn map(variations: impl IntoIterator<Item = Variation>) -> Map {
    Map { variations: variations.into_iter().collect(), ..Map::new(Affine::IDENTITY, 1.0) }
}

fn compiled() -> impl Iterator<Item = &'static str> {
    Variation::catalog().filter(|info| info.is_compiled).map(|info| info.name)
}

/// Points spread over the square within ±`reach`.
fn points(count: usize, reach: f32) -> Vec<[f32; 2]> {
    let mut stream = Seeder::new(1, [0, 0]).stream();
    (0..count).map(|_| [(); 2].map(|()| (stream.uniform() * 2.0 - 1.0) * reach)).collect()
}

fn widen([x, y]: [f32; 2]) -> Point {
    Point::new(x.into(), y.into())
}

fn images(map: &Map, points: &[[f32; 2]]) -> Vec<Point> {
    let transform = Transform::new(map);
    let mut streams = Seeder::new(2, [0, 0]).lanes();
    points.iter().map(|&point| widen(twin_image(&transform, point, &mut streams))).collect()
}

fn image(variation: Variation, point: [f32; 2]) -> Point {
    images(&map([variation]), &[point])[0]
}

fn length(p: Point) -> f64 {
    libm::hypot(p.x, p.y)
}

fn polar(radius: f64, angle: f64) -> Point {
    Point::new(radius * libm::cos(angle), radius * libm::sin(angle))
}

fn times(a: Point, b: Point) -> Point {
    Point::new(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x)
}

fn over(a: Point, b: Point) -> Point {
    times(a, Point::new(b.x / b.dot(b), -b.y / b.dot(b)))
}

/// `a` + `factor` × `b`
fn plus(a: Point, factor: f64, b: Point) -> Point {
    Point::new(a.x + factor * b.x, a.y + factor * b.y)
}

#[track_caller]
fn assert_near(found: Point, expected: Point) {
    let tolerance = 2e-5 * (1.0 + length(expected));
    assert!(found.distance(expected) < tolerance, "{found:?} is not {expected:?}");
}

/// Checks a claim about each of many points and its image: that two expressions are equal.
#[track_caller]
fn assert_identity(map: &Map, sides: impl Fn(Point, Point) -> (Point, Point)) {
    let points = points(500, 2.0);
    for (&point, image) in points.iter().zip(images(map, &points)) {
        let (found, expected) = sides(widen(point), image);
        assert_near(found, expected);
    }
}

#[track_caller]
fn assert_formula(map: &Map, formula: impl Fn(Point) -> Point) {
    assert_identity(map, |point, image| (image, formula(point)));
}

#[test]
fn every_name_has_its_forms_and_reads_back() {
    assert_eq!(compiled().count(), 105);
    for name in Variation::names().filter(|&name| name != PRE_BLUR) {
        for form in Stage::ALL.map(|stage| format!("{}{name}", stage.prefix())) {
            assert_eq!(plain(&form).name(), form);
        }
    }
}

#[test]
fn mistakes_are_named() {
    let refusal = |result: Result<Variation>| result.unwrap_err().to_string();
    assert!(refusal(Variation::new("post_crul", 1.0)).ends_with(r#"mean "post_curl"?"#));
    assert!(refusal(Variation::new("pre_pre_blur", 1.0)).starts_with("unknown variation"));
    assert!(refusal(plain("julian").with("powr", 2.0)).ends_with(r#"mean "power"?"#));
    assert_eq!(
        refusal(Variation::new("swirl", f64::NAN)),
        "the weight of swirl is NaN, but must be finite"
    );
    assert_eq!(
        refusal(plain("julian").with("dist", f64::INFINITY)),
        "julian_dist is inf, but must be finite"
    );
}

#[test]
fn linear_variations_fold_into_a_gain() {
    let gain = |terms: &[(&str, f64)]| {
        let variations = terms.iter().map(|&(name, weight)| variation(name, weight, &[]));
        linear_gain(&variations.collect::<Vec<_>>())
    };
    assert_eq!(gain(&[]), Some(1.0));
    assert_eq!(gain(&[("swirl", 0.0)]), Some(0.0));
    assert_eq!(gain(&[("linear", 0.5), ("linear3D", 0.25), ("flatten", 1.0)]), Some(0.75));
    assert_eq!(gain(&[("pre_linear", 3.0), ("linear", 0.5), ("post_flatten", 2.0)]), Some(1.5));
    assert_eq!(gain(&[("linear", 0.5), ("pre_blur", 0.0)]), Some(0.5));
    assert_eq!(gain(&[("linear", 0.5), ("pre_blur", 0.1)]), None);
}

#[test]
fn stages_run_in_order() {
    let terms = [
        ("post_cylinder", 1.5),
        ("linear", 0.3),
        ("pre_sinusoidal", 2.0),
        ("bubble", 0.7),
        ("pre_linear", 0.9),
        ("cylinder", -0.4),
        ("post_linear", 2.0),
    ];
    let post = Affine::new([0.0, 1.0, -2.0, 0.5, 0.1, 0.2]);
    let variations = terms.map(|(name, weight)| variation(name, weight, &[]));
    assert_formula(&Map { affine: SKEW, post, ..map(variations) }, |p| {
        let cylinder = |p: Point| Point::new(libm::sin(p.x), p.y);
        let p = SKEW.apply(p);
        let p = Point::new(1.8 * libm::sin(p.x), 1.8 * libm::sin(p.y));
        let sum = plus(Point::default(), 0.3 + 0.7 / (p.dot(p) / 4.0 + 1.0), p);
        post.apply(plus(Point::default(), 3.0, cylinder(plus(sum, -0.4, cylinder(p)))))
    });
}

#[test]
fn a_sum_without_terms_follows_the_dialect_of_its_pre_form() {
    assert_formula(&map([plain("pre_blur")]), |_| Point::default());
    assert_formula(&map([plain("pre_cylinder")]), |p| Point::new(libm::sin(p.x), p.y));
}

#[test]
fn circular_and_hyperbolic_functions_follow_from_the_exponential() {
    type Function<'a> = &'a dyn Fn(Point) -> Point;
    let (one, i) = (Point::new(1.0, 0.0), Point::new(0.0, 1.0));
    let exp = |z: Point, sign: f64| polar(libm::exp(sign * z.x) / 2.0, sign * z.y);
    let sinh = |z| plus(exp(z, 1.0), -1.0, exp(z, -1.0));
    let cosh = |z| plus(exp(z, 1.0), 1.0, exp(z, -1.0));
    let (sin, cos) = (|z| over(sinh(times(i, z)), i), |z| cosh(times(i, z)));
    let coth = |z: Point, scale: f64| {
        let z = Point::new(z.x * scale, -z.y * scale);
        over(cosh(z), sinh(z))
    };
    let functions: [(&str, Function); 17] = [
        ("exp", &|z| plus(cosh(z), 1.0, sinh(z))),
        ("exponential", &|z| polar(libm::exp(z.x - 1.0), PI * z.y)),
        ("log", &|z| Point::new(libm::log(length(z)), libm::atan2(z.y, z.x))),
        ("sin", &sin),
        ("cos", &cos),
        ("cosine", &|z| cos(Point::new(PI * z.x, z.y))),
        ("tan", &|z| over(sin(z), cos(z))),
        ("cot", &|z| over(cos(z), sin(z))),
        ("sec", &|z| over(one, cos(z))),
        ("csc", &|z| over(one, sin(z))),
        ("sinh", &sinh),
        ("cosh", &cosh),
        ("tanh", &|z| over(sinh(z), cosh(z))),
        ("sech", &|z| over(one, cosh(z))),
        ("csch", &|z| over(one, sinh(z))),
        ("coth", &|z| coth(z, 1.0)),
        ("foci", &|z| coth(z, 0.5)),
    ];
    for (name, function) in functions {
        println!("{name}");
        assert_formula(&map([plain(name)]), function);
    }
}

#[test]
fn rational_variations_are_complex_quotients() {
    let c = Point::new;
    assert_formula(&map([plain("spherical")]), |z| over(c(1.0, 0.0), c(z.x, -z.y)));
    assert_formula(&map([lively("curl")]), |z| {
        over(times(c(0.8, 0.0), z), plus(plus(c(1.0, 0.0), 2.3, z), 0.6, times(z, z)))
    });
    assert_formula(&map([lively("mobius")]), |z| {
        let above = plus(times(c(2.3, 0.6), z), 1.0, c(-0.7, 1.4));
        over(times(c(0.8, 0.0), above), plus(times(c(0.3, 0.9), z), 1.0, c(-1.2, 0.5)))
    });
}

#[test]
fn powers_undo_roots() {
    let cube = |z| times(z, times(z, z));
    assert_identity(&map([plain("julia")]), |z, root| (times(root, root), Point::new(z.y, z.x)));
    for name in ["julian", "cpow"] {
        assert_identity(&map([variation(name, 1.0, &[("power", 3.0)])]), |z, root| (cube(root), z));
    }
}

#[test]
fn every_branch_of_a_root_is_as_likely() {
    let fifth = |name| (variation(name, 1.0, &[("power", 5.0)]), 5);
    for (roots, count) in [(plain("julia"), 2), fifth("julian"), fifth("juliascope"), fifth("cpow")]
    {
        let mut hits = std::collections::BTreeMap::new();
        for root in images(&map([roots]), &[[0.6, 0.3]; 10_000]) {
            *hits.entry([root.x.to_bits(), root.y.to_bits()]).or_insert(0_usize) += 1;
        }
        assert_eq!(hits.len(), count);
        assert!(hits.values().all(|hits| hits.abs_diff(10_000 / count) < 200), "{hits:?}");
    }
}

#[test]
fn twists_keep_the_radius() {
    for name in ["swirl", "horseshoe", "heart", "fan2", "whorl"] {
        let radius = |p, scale| Point::new(length(p) * scale, 0.0);
        assert_identity(&map([lively(name)]), |p, image| (radius(image, 1.0), radius(p, 0.8)));
    }
}

#[test]
fn older_variations_measure_the_angle_from_the_y_axis() {
    let bearing = |p: Point| libm::atan2(p.x, p.y);
    assert_formula(&map([plain("polar")]), |p| Point::new(bearing(p) / PI, length(p) - 1.0));
    assert_formula(&map([plain("disc")]), |p| polar(bearing(p) / PI, TAU / 4.0 - PI * length(p)));
    assert_formula(&map([plain("power")]), |p| {
        polar(libm::pow(length(p), libm::sin(bearing(p))), bearing(p))
    });
}

#[test]
fn waves_reads_the_maps_own_coefficients() {
    assert_formula(&Map { affine: SKEW, ..map([plain("waves")]) }, |p| {
        let Point { x, y } = SKEW.apply(p);
        Point::new(x - 0.3 * libm::sin(y / 0.36), y + 0.75 * libm::sin(x / 0.16))
    });
}

#[test]
fn blurs_have_their_spread_and_add_to_the_point_before_or_after_the_sum() {
    // The mean square of a uniform number is 1/3, and its variance 1/12.
    for (name, spread) in
        [("pre_blur", 1.0 / 3.0), ("post_blur", 1.0 / 3.0), ("pre_square", 1.0 / 6.0)]
    {
        let cloud = images(&map([plain("linear"), plain(name)]), &[[3.0, -2.0]; 40_000]);
        let offsets = cloud.iter().map(|&p| plus(p, -1.0, Point::new(3.0, -2.0)));
        let mean = offsets.clone().fold(Point::default(), |sum, p| plus(sum, 1.0 / 40_000.0, p));
        let mean_square = offsets.map(|p| p.dot(p)).sum::<f64>() / 40_000.0;
        assert!(length(mean) < 0.01 && (mean_square / spread - 1.0).abs() < 0.03, "{name}");
    }
}

#[test]
fn crop_confines_scatters_or_discards() {
    assert_formula(&map([plain("crop")]), |p| {
        Point::new(p.x.clamp(-1.0, 1.0), p.y.clamp(-1.0, 1.0))
    });
    assert_formula(&map([variation("crop", 1.0, &[("zero", 1.0)])]), |p| {
        if p.x.abs().max(p.y.abs()) > 1.0 { Point::default() } else { p }
    });
    let scattered =
        images(&map([variation("crop", 1.0, &[("scatter_area", 0.5)])]), &[[4.0, 0.25]; 999]);
    assert!(scattered.iter().all(|p| (0.5..=1.0).contains(&p.x) && p.y == 0.25));
    assert!(scattered.iter().any(|p| p.x < 0.51));
}

#[test]
fn bwraps_fills_its_circles_and_leaves_the_rest() {
    let bubbles = || variation("bwraps", 1.0, &[("outer_twist", PI / 2.0)]);
    assert_near(image(bubbles(), [0.999_999, 0.5]), Point::new(0.5, 0.0));
    assert_near(image(bubbles(), [0.95, 0.95]), Point::new(0.95, 0.95));
    assert_formula(&map([variation("bwraps", 1.0, &[("cellsize", 0.0)])]), |p| p);
}

#[test]
fn rearranged_formulas_survive_where_f32_overflows_or_cancels() {
    assert_near(image(plain("tan"), [0.3, 200.0]), Point::new(0.0, 1.0));
    assert_near(image(plain("foci"), [-600.0, 0.3]), Point::new(-1.0, 0.0));
    assert_near(image(plain("sech"), [600.0, 0.3]), Point::default());
    assert!(image(plain("tan"), [0.3, 400.0]).y.is_nan(), "flam3 has a bad value here");
    assert_near(image(plain("cot"), [1e-4, 0.0]), Point::new(1e4, 0.0));

    // On the y axis the semi-major axis is √(1 + y²), so the height is close to y/√2.
    let height = 1e-4 / 2f64.sqrt() * 2.0 / PI;
    assert_near(image(plain("elliptic"), [0.0, 1e-4]), Point::new(0.0, height));

    // With equal exponents n the outline is at 2^(1/2 - 1/n) on the x axis.
    let square = variation("super_shape", 1.0, &[("n1", 400.0), ("n2", 400.0), ("n3", 400.0)]);
    assert_near(image(square, [1.0, 0.0]), Point::new(libm::exp2(0.5 - 1.0 / 400.0), 0.0));

    let wrapped = images(&map([lively("modulus")]), &points(500, 1e9));
    assert!(wrapped.iter().all(|p| p.x.abs() < 2.31 * 0.8 && p.y.abs() < 0.61 * 0.8));
}

/// Applies a transform to the walkers in two calls, so that the streams have to carry on.
struct ApplyAll<'a>(&'a Transform, &'a [[f32; 4]], Vec<Streams>);

impl Kernel for ApplyAll<'_> {
    type Output = Vec<[f32; 4]>;

    #[inline(always)]
    fn run<I: Isa>(mut self, isa: I) -> Self::Output {
        let mut channels: [Vec<f32>; 4] =
            std::array::from_fn(|channel| self.1.iter().map(|walker| walker[channel]).collect());
        let mut scratch = Scratch::default();
        for part in [0..LANES, LANES..self.1.len()] {
            let [xs, ys, depths, colors] = channels.each_mut().map(|all| &mut all[part.clone()]);
            self.0.apply_all(isa, Walkers { xs, ys, depths, colors }, &mut scratch, &mut self.2);
        }
        (0..self.1.len()).map(|i| channels.each_ref().map(|all| all[i])).collect()
    }
}

pub(super) fn assert_back_ends_equal_the_twin(map: &Map) {
    let edges = [0.0, -0.0, 1e-40, 0.5, 1.0, -1.0, 3e38, f32::NEG_INFINITY, f32::NAN];
    let mut points = [1e-20, 1e-4, 1.0, 3.0, 500.0, 1e10].map(|reach| points(160, reach)).concat();
    points.splice(..81, edges.iter().flat_map(|&x| edges.map(|y| [x, y])));
    let walker = |(&[x, y], i): (&[f32; 2], u16)| {
        [x, y, f32::from(i % 7) * 0.3 - 0.9, f32::from(i % 11) * 0.1]
    };
    let walkers: Vec<_> = points.iter().zip(0..).map(walker).collect();

    let transform = Transform::new(map);
    let mut seeder = Seeder::new(3, [0, 0]);
    let generators: Vec<_> = (0..transform.streams()).map(|_| seeder.lanes()).collect();
    let mut by_lane: [Vec<_>; LANES] =
        std::array::from_fn(|lane| generators.iter().map(|lanes| lanes[lane].clone()).collect());
    let twin =
        walkers.iter().enumerate().map(|(i, &it)| transform.apply(it, &mut by_lane[i % LANES]));
    let bits = |walker: [f32; 4]| walker.map(|x| (!x.is_nan()).then_some(x.to_bits()));
    let expected: Vec<_> = twin.map(bits).collect();

    let names: Vec<_> = map.variations.iter().map(Variation::name).collect();
    for dispatch in Dispatch::all() {
        let streams = generators.iter().map(Streams::new).collect();
        let found = dispatch.run(ApplyAll(&transform, &walkers, streams));
        for ((walker, found), &expected) in walkers.iter().zip(found).zip(&expected) {
            assert_eq!(bits(found), expected, "{dispatch:?}, {names:?} at {walker:?}");
        }
    }
}

#[test]
fn every_variation_is_the_same_on_every_back_end() {
    for name in compiled() {
        // On its own, `pre_blur` would feed an empty sum.
        let partner = (name == PRE_BLUR).then(|| plain("linear"));
        assert_back_ends_equal_the_twin(&map(partner.clone().into_iter().chain([plain(name)])));
        let variations = partner.into_iter().chain([lively(name)]);
        assert_back_ends_equal_the_twin(&Map { affine: SKEW, ..map(variations) });
    }
}

#[test]
fn a_map_with_every_stage_is_the_same_on_every_back_end() {
    let names =
        ["pre_blur", "pre_disc", "linear", "julian", "swirl", "pie", "post_crop", "post_curl"];
    let map = Map { affine: SKEW, post: SKEW, ..map(names.map(lively)) };
    assert_eq!(Transform::new(&map).streams(), 4);
    assert_back_ends_equal_the_twin(&map);
}

/// The twin's image of one point.
fn twin_image(
    transform: &Transform,
    [x, y]: [f32; 2],
    streams: &mut [rand_xoshiro::Xoshiro128Plus],
) -> [f32; 2] {
    let [x, y, ..] = transform.apply([x, y, 0.0, 0.0], streams);
    [x, y]
}
