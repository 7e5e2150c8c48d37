//! Scene files, read and written.

use fernery_core::scene::{Color, Point, Samples, Scene};

use super::{read, write};
use crate::presets;

fn scene(text: &str) -> Scene {
    read(text).unwrap_or_else(|error| panic!("{error}"))
}

fn affine(map: &str) -> [f64; 6] {
    scene(&format!("[[map]]\n{map}")).system.maps()[0].affine.coefficients()
}

#[test]
fn the_three_forms_of_a_map_agree() {
    let turn = [0.0, -0.5, 0.5, 0.0, 1.0, 2.0];
    assert_eq!(affine("matrix = [[0, '-1/2'], [0.5, 0]]\noffset = [1, 2]"), turn);
    assert_eq!(affine("scale = 0.5\nrotate = 90\nshift = [1, 2]"), turn);
    assert_eq!(affine("complex = { a = [0, 0.5], b = [1, 2] }"), turn);

    let mirror = [0.0, 0.5, 0.5, 0.0, 1.0, 0.0];
    assert_eq!(affine("scale = [0.5, -0.5]\nrotate = 90\nshift = [1, 0]"), mirror);
    assert_eq!(affine("complex = { a = [0, 0.5], b = 1, conjugate = true }"), mirror);
}

#[test]
fn a_colour_is_a_place_or_builds_the_palette() {
    let places = scene("map = [{ color = '1/4' }, {}]");
    assert_eq!((places.system.color(0), places.look.palette), (0.25, None));

    let css = scene("map = [{ color = 'tan' }, { color = '#0000ff' }]");
    assert_eq!([css.system.color(0), css.system.color(1)], [0.0, 1.0]);
    assert_eq!(css.look.palette.unwrap().colors(), [0xd2b48c, 0x0000ff].map(Color::from_hex));
}

#[test]
fn a_jump_goes_its_ratio_of_the_way_to_a_vertex() {
    let system = scene("[game]\nvertices = [[0, 0], [4, 8]]\nratio = 0.75").system;
    assert_eq!(system.maps()[1].affine.apply(Point::new(0.0, 4.0)), Point::new(3.0, 7.0));
    assert_eq!(system.vertices()[1], Point::new(4.0, 8.0));
}

#[test]
fn a_polygon_stands_on_a_side_and_runs_anticlockwise() {
    let system = scene("game.polygon = 3").system;
    let half_side = 3_f64.sqrt() / 2.0;
    let corners = [(half_side, -0.5), (0.0, 1.0), (-half_side, -0.5)];
    for (vertex, (x, y)) in system.vertices().iter().zip(corners) {
        assert!((vertex.x - x).abs() + (vertex.y - y).abs() < 1e-15, "{vertex:?}");
    }
}

#[test]
fn rules_become_xaos() {
    for (sides, rules, after_the_second) in [
        (4, "'no-repeat'", &[1.0, 0.0, 1.0, 1.0][..]),
        (4, "'no-neighbour'", &[0.0, 1.0, 0.0, 1.0]),
        (4, "'no-opposite'", &[1.0, 1.0, 1.0, 0.0]),
        (5, "'no-opposite'", &[1.0, 1.0, 1.0, 0.0, 0.0]),
        (4, "'no-previous'", &[0.0, 1.0, 1.0, 1.0]),
        (4, "['no-next', 'no-repeat']", &[1.0, 0.0, 0.0, 1.0]),
    ] {
        let system = scene(&format!("[game]\npolygon = {sides}\nrules = {rules}")).system;
        assert_eq!(system.xaos().unwrap()[1], after_the_second, "{rules}");
    }
}

#[test]
fn settings_take_the_spellings_that_people_use() {
    let scene = scene(
        "map = [{}]\n[camera]\nzoom = 2\nview = [3, 1, -1, 2]\n\
         [render]\niterations = '2.5G'\nseed = 0xff\nsize = [1e3, 2_000]",
    );
    assert_eq!(scene.camera.center, Some(Point::new(1.0, 1.5)));
    assert_eq!((scene.camera.frame, scene.camera.zoom), (Some([4.0, 1.0]), 2.0));
    assert_eq!(scene.settings.samples, Some(Samples::Iterations(2_500_000_000)));
    assert_eq!((scene.settings.seed, scene.settings.size.unwrap().area()), (255, 2_000_000));
}

#[test]
fn faults_come_with_their_line_and_cause() {
    let deep = format!("x = {}", "[".repeat(100_000));
    for (text, line, cause) in [
        ("shiny = 1\nversion = 2", 2, "needs a newer fernery"),
        ("[[maps]]", 1, "did you mean \"map\"?"),
        ("[map]", 1, "double brackets"),
        ("[[map]]\nwieght = 1", 2, "did you mean \"weight\"?"),
        ("[[map]]\nweight = 1/3", 2, "an expression goes in quotes"),
        ("version =\u{a0}1", 1, "non-breaking space"),
        ("[[map]]\nweight = nan", 2, "not a number"),
        ("[[map]]\ncolor = “red”", 2, "straight quotes"),
        ("[[map]]\n\n[[map]]\nweight = -1", 3, "the weight of map 2 is -1"),
        ("[[map]]\nscale = 1\nmatrix = 1", 3, "give scale or matrix, not both"),
        ("[[map]]\nmatrix = [\n[1, 0],\n[1]]", 4, "a list of 2 here, not a list of 1"),
        ("[[map]]\nvariations = ['linaer']", 2, "did you mean \"linear\"?"),
        ("[[map]]\nxaos = [1, 1]", 2, "one for each map"),
        ("[[map]]\nxaos = [1, 1]\n[[map]]\nxaos = [0, 0]", 4, "could follow map 2"),
        ("[[map]]\ncolor = 'red'\n[[map]]", 3, "needs a CSS colour too"),
        ("[[map]]\ncolor = 'red'\n[look]\npalette = 'ice'", 4, "not both"),
        ("[[map]]\n[look]\nbits = 8\ngamma = 0", 4, "gamma is 0"),
        ("[[map]]\n[look.flam3]\n\nvibrancy = 1e9", 4, "the vibrancy"),
        ("[[map]]\n[render]\ndepth = 3\nquality = 9", 4, "not both"),
        ("[[map]]\n[render]\nburn_in = 5e9", 3, "too large"),
        ("[game]\npolygon = 1e18", 2, "from 3 to 4096 sides"),
        ("[game]\npolygon = 3\nrules = ['no-repeat', 'no-neighbor']", 3, "no vertex to jump to"),
        (&deep, 1, "recurs"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
    assert!(read(&" ".repeat(9 << 20)).unwrap_err().to_string().contains("8 MiB"));
}

#[test]
fn the_written_file_is_tidy() {
    let mut scene = scene("map = [{ scale = 0.5, color = 'red', weight = 1 }]");
    scene.name = Some("\"a\"\nb".into());
    scene.settings.seed = u64::MAX;
    let expected = r##"version = 1
name = "\"a\"\u000Ab"

[[map]]
matrix = [[0.5, 0], [0, 0.5]]
offset = [0, 0]
weight = 1
color = "#ff0000"

[render]
seed = "18446744073709551615"
"##;
    assert_eq!(write(&scene).unwrap(), expected);
}

#[test]
fn presets_survive_being_written() {
    for name in presets::names() {
        let preset = presets::load(name).unwrap();
        assert_eq!(scene(&write(&preset).unwrap()), preset);
    }
}

#[test]
fn the_manuals_examples_are_valid() {
    let manual = include_str!("../../../../../docs/formats.md");
    let examples: Vec<_> = manual.split("```toml").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        scene(example.split("```").next().unwrap());
    }
}
