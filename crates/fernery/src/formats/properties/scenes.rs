//! Valid scenes in which every field varies.

use fernery_core::scene::*;
use proptest::collection::vec;
use proptest::option::of as maybe;
use proptest::prelude::*;
use proptest::sample::select;

/// Numbers up to `most` in size: round ones, ones with every digit, both zeros and tiny ones.
fn number(most: f64) -> BoxedStrategy<f64> {
    let any_bits = any::<u64>().prop_map(f64::from_bits);
    let within = any_bits.prop_map(move |x| if x.abs() <= most { x } else { most });
    prop_oneof![-most..most, within, select(&[0.0, -0.0, 1.0, 0.5][..])].boxed()
}

fn positive() -> impl Strategy<Value = f64> {
    prop_oneof![Just(1.0), 1.0..9.0]
}

fn point() -> impl Strategy<Value = Point> {
    (number(1e18), number(1e18)).prop_map(|(x, y)| Point::new(x, y))
}

fn affine() -> impl Strategy<Value = Affine> {
    prop::array::uniform6(number(1e18)).prop_map(Affine::new)
}

fn color() -> impl Strategy<Value = Color> {
    let fine = prop::array::uniform3(0.0..=1.0).prop_map(|[r, g, b]| Color::new(r, g, b));
    prop_oneof![4 => any::<[u8; 3]>().prop_map(Color::from_bytes), 1 => fine]
}

/// Any text, rich in what some format takes for syntax.
pub fn name() -> impl Strategy<Value = String> {
    "(?s)(.|[{};\"'\\\\#=\n\r\0\x1a\u{85}\u{2028}\u{feff} ]|comment|\\(3D\\)){0,6}"
}

fn variation() -> impl Strategy<Value = Variation> {
    let names = select(Variation::names().collect::<Vec<_>>());
    (names, select(&["", "pre_", "post_"][..]), number(9.0), positive()).prop_filter_map(
        "no such variation",
        |(name, prefix, weight, value)| {
            let plain = Variation::new(&format!("{prefix}{name}"), weight).ok()?;
            let parameters: Vec<_> = plain.parameters().collect();
            parameters.iter().try_fold(plain, |so_far, (name, _)| so_far.with(name, value)).ok()
        },
    )
}

fn plain_map() -> impl Strategy<Value = Map> {
    (affine(), positive()).prop_map(|(affine, weight)| Map::new(affine, weight))
}

pub fn plain_system() -> impl Strategy<Value = System> {
    vec(plain_map(), 1..5).prop_map(|maps| System::new(maps).unwrap())
}

prop_compose! {
    fn map()(
        mut map in plain_map(),
        variations in vec(variation(), 0..4),
        post in maybe(affine()),
        shade in (maybe(number(1.0)), number(1.0), positive()),
    ) -> Map {
        map.variations = variations;
        map.post = post.unwrap_or(Affine::IDENTITY);
        (map.color, map.color_speed, map.opacity) = shade;
        map
    }
}

prop_compose! {
    fn system()(
        maps in vec(map(), 1..4),
        xaos in maybe(vec(positive(), 9)),
        last in maybe(map()),
        vertices in vec(point(), 0..4),
    ) -> System {
        let count = maps.len();
        let mut system = System::new(maps).unwrap().with_vertices(vertices).unwrap();
        if let Some(xaos) = xaos {
            system = system.with_xaos(xaos.chunks(count).take(count).map(Vec::from).collect()).unwrap();
        }
        last.into_iter().fold(system, |system, map| system.with_final_map(map).unwrap())
    }
}

prop_compose! {
    fn camera()(
        fields in (maybe(point()), maybe([positive(), positive()]), positive(), number(1e9)),
        y_down: bool,
    ) -> Camera {
        let mut camera = Camera::default();
        (camera.center, camera.frame, camera.zoom, camera.rotate) = fields;
        camera.y_down = y_down;
        camera
    }
}

prop_compose! {
    fn flam3()(
        curve in (positive(), number(9.0), number(9.0)),
        blur in (10.0..20.0, positive(), positive()),
    ) -> Tone {
        let mut tone = Flam3Tone::default();
        (tone.gamma_threshold, tone.vibrancy, tone.highlight_power) = curve;
        (tone.estimator.radius, tone.estimator.minimum, tone.estimator.curve) = blur;
        Tone::Flam3(tone)
    }
}

fn palette() -> impl Strategy<Value = Palette> {
    let modes = select(&[Interpolation::Smooth, Interpolation::Step, Interpolation::Linear][..]);
    let colors = prop_oneof![vec(color(), 1..3), vec(color(), 30)];
    (colors, modes).prop_map(|(colors, mode)| Palette::new(colors, mode).unwrap())
}

prop_compose! {
    fn look()(
        coloring in select(&[Coloring::Map, Coloring::Blend, Coloring::Density][..]),
        colors in (maybe(palette()), color(), any::<bool>()),
        tone in maybe(flam3()),
        levels in (maybe(positive()), maybe(positive()), maybe(0.1..8.0)),
        bits in select(&[BitDepth::Eight, BitDepth::Sixteen][..]),
        filter in maybe((select(&[FilterShape::Box, FilterShape::BSpline][..]), positive())),
    ) -> Look {
        let mut look = Look::default();
        (look.coloring, look.tone, look.bits) = (coloring, tone.unwrap_or_default(), bits);
        (look.palette, look.background, look.transparent) = colors;
        (look.gamma, look.brightness, look.point_size) = levels;
        look.filter = filter.map(|(shape, radius)| Filter::new(shape, radius));
        look
    }
}

prop_compose! {
    fn settings()(
        size in maybe((1..9999_u32, 1..9999_u32)),
        samples in maybe(prop_oneof![
            (1..=Settings::MAX_ITERATIONS).prop_map(Samples::Iterations),
            positive().prop_map(Samples::Quality),
            (1..99_u32).prop_map(Samples::Depth),
        ]),
        runs in vec((any::<u64>(), 1..=Settings::MAX_ITERATIONS), 0..4),
        region in maybe(any::<[u32; 4]>()),
        picture in (maybe(positive()), 1..=16_u32, any::<u64>()),
        walk in (maybe(point()), maybe(0..99_u32), maybe(Just(Settings::SAMPLER))),
    ) -> Settings {
        let mut settings = Settings::default();
        settings.size = size.map(|(width, height)| Size::new(width, height));
        settings.samples = samples;
        settings.more_runs = runs.iter().map(|&(seed, iterations)| Run { seed, iterations }).collect();
        settings.region = region.map(|[x, y, width, height]| Region { x, y, width, height });
        (settings.dpi, settings.supersample, settings.seed) = picture;
        (settings.start, settings.burn_in, settings.sampler) = walk;
        settings
    }
}

prop_compose! {
    pub fn scene()(
        system in system().boxed(),
        rest in (maybe(name()), camera().boxed(), look().boxed(), settings().boxed()),
    ) -> Scene {
        let mut scene = Scene::new(system);
        (scene.name, scene.camera, scene.look, scene.settings) = rest;
        scene
    }
}
