//! A recipe holds every field of its scene.
//!
//! The scene's types are open to new fields, so the writer cannot be made to name them all by the
//! compiler. These tests do that instead: the first fails for any field that `full_scene` leaves at
//! its default, and the second for any field of `full_scene` that a recipe loses.

use std::collections::BTreeMap;
use std::fmt::Debug;

use fernery::formats::{self, Format, ReadOptions};
use fernery::{
    Affine, Aperture, Backdrop, BitDepth, Blur, Camera, Color, Coloring, Curves, DepthTerms,
    Estimator, Filter, FilterShape, Flam3Tone, Focus, Formula, Haze, Interpolation, Jitter, Layer,
    Look, Map, Mixer, Paint, Palette, Parameters, Point, Projection, Region, Run, Samples, Scene,
    Settings, Size, Symmetry, System, Tone, Variation,
};

fn plain_map() -> Map {
    Map::new(Affine::IDENTITY, 1.0)
}

fn full_map() -> Map {
    let mut map = Map::new(Affine::new([0.5, 0.1, 0.2, 0.4, 0.3, 0.6]), 0.7);
    let parameters = Parameters::new([("a", 1.5)]).unwrap();
    map.formula = Formula::real("sin(a*y)", "x", &parameters).ok();
    map.variations = vec![Variation::new("julian", 0.9).unwrap().with("power", 3.0).unwrap()];
    map.post = Affine::rotation(30.0);
    map.color = Some(0.25);
    map.color_speed = 0.75;
    map.paint = Paint::Toward { color: Some(Color::new(0.1, 0.2, 0.3)), share: 0.4 };
    map.opacity = 0.5;
    map.depth_rule = Some(fernery::DepthRule::All);
    map.direct_color_mix = 0.4;
    map.depth_terms = DepthTerms { to_point: [0.1, 0.2], row: [0.3, 0.4, 0.5, 0.6] };
    map.post_depth_terms = DepthTerms { to_point: [0.6, 0.5], row: [0.4, 0.3, 0.2, 0.1] };
    map
}

fn full_tone() -> Flam3Tone {
    let mut tone = Flam3Tone::default();
    tone.gamma_threshold = 0.02;
    tone.vibrancy = 0.5;
    tone.highlight_power = 1.0;
    tone.estimator.radius = 4.0;
    tone.estimator.minimum = 1.0;
    tone.estimator.curve = 0.6;
    tone.contrast = 1.5;
    tone.glow = 0.2;
    tone.balance = [0.9, 1.0, 1.1];
    tone.cover = 0.8;
    tone.saturation = -0.25;
    tone.matte = true;
    tone
}

fn full_symmetry() -> Symmetry {
    let mut symmetry = Symmetry::default();
    (symmetry.center, symmetry.shift) = (Point::new(0.1, 0.2), Point::new(0.3, 0.4));
    (symmetry.mirror_x, symmetry.mirror_y, symmetry.doubles_original) = (true, true, true);
    (symmetry.rotate, symmetry.order) = (15.0, 5);
    symmetry
}

fn full_projection() -> Projection {
    let mut projection = Projection::default();
    (projection.pitch, projection.yaw, projection.bank) = (50.0, 20.0, -10.0);
    (projection.height, projection.shift) = (0.25, [0.1, 0.2, 0.3]);
    (projection.perspective, projection.shows_behind) = (0.2, true);
    let haze = &mut projection.haze;
    (haze.density, haze.start, haze.color) = (0.5, -0.25, Color::WHITE);
    let blur = &mut projection.blur;
    (blur.amount, blur.ellipse, blur.rotate, blur.fade) = (0.05, Some([2.0, 1.0]), 12.0, 0.5);
    blur.focus = Focus::Point { center: [0.1, 0.2, 0.3], radius: 0.5, root: 3.0 };
    blur.aperture = Aperture::Star { tips: 6, inner: 0.3 };
    projection
}

fn full_layer() -> Layer {
    let mut maps = [Paint::Keep, Paint::Cycle(0.3), Paint::Distance(2.0)].map(|paint| {
        let mut map = plain_map();
        map.paint = paint;
        map
    });
    maps[0].variations =
        vec![Variation::new("pre_swirl", 0.5).and_then(Variation::adding).unwrap()];
    let system = System::new(maps.to_vec()).and_then(|it| it.with_final_maps(maps.to_vec()));
    let mut layer = Layer::new(system.unwrap());
    layer.palette = Palette::new(vec![Color::BLACK, Color::WHITE], Interpolation::Linear).ok();
    (layer.brightness, layer.placement) = (0.5, Affine::rotation(10.0));
    layer.projection = Some(full_projection());
    layer
}

/// A scene in which no field has its default.
fn full_scene() -> Scene {
    let mut last = full_map();
    last.opacity = 1.0;
    let system = System::new(vec![full_map(), plain_map()])
        .and_then(|system| system.with_xaos(vec![vec![1.0, 2.0], vec![3.0, 0.0]]))
        .and_then(|system| system.with_final_map(last))
        .and_then(|system| system.with_vertices(vec![Point::new(1.0, 2.0)]));
    let mut scene = Scene::new(system.unwrap());
    scene.name = Some("full".into());
    scene.layers = vec![full_layer(), Layer::new(scene.system.clone())];

    let camera = &mut scene.camera;
    camera.center = Some(Point::new(0.5, -0.5));
    camera.frame = Some([3.0, 2.0]);
    camera.zoom = 1.5;
    camera.rotate = 10.0;
    camera.y_down = true;
    camera.symmetry = full_symmetry();
    camera.projection = full_projection();

    let look = &mut scene.look;
    look.coloring = Coloring::Blend;
    look.palette =
        Palette::new(vec![Color::WHITE, Color::new(0.1, 0.2, 0.3)], Interpolation::Step).ok();
    look.tone = Tone::Flam3(full_tone());
    look.gamma = Some(3.0);
    look.brightness = Some(2.0);
    look.background = Color::from_hex(0x102030);
    look.transparent = true;
    look.bits = BitDepth::Sixteen;
    look.filter = Some(Filter::new(FilterShape::Mitchell, 0.8));
    look.filter.as_mut().unwrap().radial = true;
    look.jitter = Some(Jitter::new(0.25, 0.5));
    look.backdrop = Some(Backdrop::new([0x102030, 0x405060, 0, 0xffffff].map(Color::from_hex)));
    look.backdrop.as_mut().unwrap().center = Some(Color::new(0.1, 0.2, 0.3));
    let mut curves: [[Vec<Point>; 3]; 3] = Default::default();
    curves[0][2] = vec![Point::new(0.0, 0.1), Point::new(0.7, 0.9)];
    look.mixer = Some(Mixer::Channels(curves.into()));
    let curves = look.curves.insert(Curves::default());
    curves.points[1] = vec![Point::new(0.0, 0.1), Point::new(0.4, 0.3), Point::new(1.0, 0.9)];
    curves.spare_background = true;
    look.point_size = Some(2.5);
    look.mark_vertices = true;

    let settings = &mut scene.settings;
    settings.size = Some(Size::new(40, 30));
    settings.dpi = Some(150.0);
    settings.supersample = 3;
    settings.samples = Some(Samples::Iterations(1000));
    settings.seed = 7;
    settings.more_runs = vec![Run { seed: 8, iterations: 500 }];
    settings.region = Some(Region { x: 1, y: 2, width: 20, height: 10 });
    settings.start = Some(Point::new(0.1, 0.2));
    settings.burn_in = Some(9);
    settings.start_range = 2.5;
    settings.sampler = Some(1);
    scene
}

/// Each field of a struct, private ones too, with its value as `Debug` prints it.
fn fields(value: &dyn Debug) -> BTreeMap<String, String> {
    let (mut fields, mut name) = (BTreeMap::<String, String>::new(), String::new());
    for line in format!("{value:#?}").lines().filter_map(|line| line.strip_prefix("    ")) {
        if line.starts_with(char::is_alphabetic) {
            name = line.split(':').next().unwrap().into();
        }
        *fields.entry(name.clone()).or_default() += line;
    }
    fields
}

#[test]
fn the_full_scene_leaves_no_field_at_its_default() {
    let (full, plain) = (full_scene(), Scene::new(System::new(vec![plain_map()]).unwrap()));
    let pairs: [(&dyn Debug, &dyn Debug); 13] = [
        (&full, &plain),
        (&full.system, &plain.system),
        (&full_map(), &plain_map()),
        (&full_layer(), &Layer::new(plain.system.clone())),
        (&full_projection().haze, &Haze::default()),
        (&full.camera, &Camera::default()),
        (&full_symmetry(), &Symmetry::default()),
        (&full_projection(), &Projection::default()),
        (&full_projection().blur, &Blur::default()),
        (&full.look, &Look::default()),
        (&full_tone(), &Flam3Tone::default()),
        (&full_tone().estimator, &Estimator::default()),
        (&full.settings, &Settings::default()),
    ];
    for (full, plain) in pairs {
        let (full, plain) = (fields(full), fields(plain));
        assert!(full.len() >= 3, "{full:?}");
        // Only a plan's own copy of a system has a viewer.
        for (name, value) in full.iter().filter(|field| field.0 != "viewer") {
            assert_ne!(*value, plain[name], "give the field `{name}` a value in this file");
        }
    }
}

#[test]
fn a_scene_file_keeps_every_field() {
    let scene = full_scene();
    let text = formats::write(&scene, Format::Toml).unwrap().text;
    let read = formats::read(&text, Format::Toml, &ReadOptions::default()).unwrap().remove(0);
    assert_eq!(fields(&read.scene.unwrap()), fields(&scene), "{text}");
}
