//! The third axis: maps of space, the 3D camera and symmetry, against geometry that is known.

use fernery::Backend;
use fernery::ndarray::Array2;

use crate::support::{Folder, assert_near};

/// Sierpinski's tetrahedron, on four alternate corners of the cube from -1 to 1.
const TETRAHEDRON: &str = "map = [
    { scale = 0.5, shift = [0.5, 0.5, 0.5] }, { scale = 0.5, shift = [0.5, -0.5, -0.5] },
    { scale = 0.5, shift = [-0.5, 0.5, -0.5] }, { scale = 0.5, shift = [-0.5, -0.5, 0.5] }]";

/// The hits of the one point (0.4, 0.2, 0.6), through a `camera`, in the square from -2 to 2.
fn hits_of_a_point(camera: &str) -> Array2<u64> {
    let folder = Folder::new();
    let map = "[[map]]\nscale = 0\nshift = [0.4, 0.2, 0.6]\nweight = 1";
    folder.write("point.toml", format!("{map}\n[camera]\nview = [-2, -2, 2, 2]\n{camera}"));
    folder.hits("render point.toml --size 400x400 -n 1e5")
}

/// The mean of a function of x and y over such `hits`.
fn mean(hits: &Array2<u64>, of: impl Fn(f64, f64) -> f64) -> f64 {
    let place = |index: usize| (index as f64 + 0.5) / 100.0 - 2.0;
    let terms =
        hits.indexed_iter().map(|((row, column), &n)| n as f64 * of(place(column), -place(row)));
    terms.sum::<f64>() / hits.sum() as f64
}

#[test]
fn the_camera_takes_a_point_where_geometry_does() {
    let (sin, cos) = (0.5, 0.75_f64.sqrt());
    for (camera, [x, y]) in [
        ("pitch = 90", [0.4, 0.6]),
        ("pitch = 30", [0.4, 0.2 * cos + 0.6 * sin]),
        ("pitch = 90\nheight = 1", [0.4, -0.4]),
        ("yaw = 90", [0.2, -0.4]),
        ("bank = 90", [0.6, 0.2]),
        ("yaw = 90\nbank = 90\npitch = 90", [0.6, -0.2]),
        ("perspective = 1", [1.0, 0.5]),
        ("perspective = 1\nshift = [0.1, 0.2, -0.1]", [1.0, 0.8]),
        ("perspective = 2.5\nshows_behind = true", [-0.8, -0.4]),
    ] {
        let hits = hits_of_a_point(camera);
        assert_eq!(hits.sum(), 100_000, "{camera}");
        assert_near(mean(&hits, |x, _| x), x, 0.006, camera);
        assert_near(mean(&hits, |_, y| y), y, 0.006, camera);
    }
    assert_eq!(hits_of_a_point("perspective = 2.5").sum(), 0);
}

#[test]
fn the_library_projects_a_point_to_where_it_is_drawn() {
    let keys = "yaw = 25\nbank = -40\npitch = 55\nheight = 0.1\nperspective = 0.6\nshift = [0.1, 0.2, 0.3]";
    let (folder, hits) = (Folder::new(), hits_of_a_point(keys));
    folder.write("camera.toml", format!("{TETRAHEDRON}\n[camera]\n{keys}"));
    let camera = fernery::open(folder.path("camera.toml")).unwrap().camera;
    let point = camera.project([0.4, 0.2, 0.6]).unwrap();
    assert_near(mean(&hits, |x, _| x), point.x, 0.006, "x");
    assert_near(mean(&hits, |_, y| y), point.y, 0.006, "y");
}

#[test]
fn a_blur_has_the_moments_of_its_aperture() {
    // The point is 0.6 from the focus. These are the mean squares of its distance from its place.
    for (blur, expected) in [
        ("fade = 0", 0.36),
        ("fade = 1", 0.36 / 3.0),
        ("fade = 0.5", 0.36 * 2.0 / 3.0),
        ("fade = 0, focus = 0.9", 0.09),
        ("fade = 0, focus = { foreground = 0.9 }", 0.09),
        ("fade = 0, focus = { foreground = 0.3 }", 0.0),
        ("fade = 0, focus = { center = [0.4, 0.5, 0.2] }", 0.25),
        ("fade = 0, ellipse = [0.8, 0.4]", 0.09),
        ("fade = 0, aperture = { shape = 'rectangle', width = 2 }", 0.36 * 5.0 / 12.0),
        // With its corners on its edges, a star of four tips is a square of side √2.
        ("fade = 0, aperture = { shape = 'star', tips = 4, inner = 'sqrt(0.5)' }", 0.36 / 3.0),
    ] {
        let hits = hits_of_a_point(&format!("blur = {{ amount = 1, {blur} }}"));
        let found = mean(&hits, |x, y| (x - 0.4) * (x - 0.4) + (y - 0.2) * (y - 0.2));
        assert_near(found, expected, 0.003, blur);
    }
}

#[test]
fn a_symmetry_shares_the_points_among_its_copies() {
    let third = 1.0 / 3.0;
    for (symmetry, copies) in [
        ("mirror_x = true", vec![(0.4, 0.2, 0.5), (-0.4, 0.2, 0.5)]),
        ("mirror_y = true, center = [0, 0.5]", vec![(0.4, 0.2, 0.5), (0.4, 0.8, 0.5)]),
        ("order = 2, shift = [0.6, 0], rotate = 90", vec![(-0.2, 1.0, 0.5), (0.2, -1.0, 0.5)]),
        ("order = 2, doubles_original = true", vec![(0.4, 0.2, 2.0 * third), (-0.4, -0.2, third)]),
    ] {
        let hits = hits_of_a_point(&format!("symmetry = {{ {symmetry} }}"));
        for (at_x, at_y, share) in copies {
            let is_there = |x: f64, y: f64| f64::from((x - at_x).abs() + (y - at_y).abs() < 0.02);
            assert_near(mean(&hits, is_there), share, 0.01, symmetry);
        }
    }
}

#[test]
fn the_tetrahedron_is_an_even_square_along_each_axis() {
    let folder = Folder::new();
    folder.write("solid.toml", TETRAHEDRON);
    for turn in ["", "--pitch 90", "--bank 90"] {
        let hits =
            folder.hits(&format!("render solid.toml {turn} --view -1,-1,1,1 --size 8x8 -n 64e4"));
        hits.iter().for_each(|&count| assert_near(count as f64, 1e4, 500.0, turn));
    }
}

#[test]
fn info_and_points_know_the_depth() {
    let folder = Folder::new();
    folder.write("solid.toml", TETRAHEDRON);
    let info = folder.json("info solid.toml");
    let number = |path: &str| info.pointer(path).and_then(|it| it.as_f64()).expect(path);
    assert_near(number("/dimension"), 2.0, 1e-6, "the dimension");
    assert_near(number("/depths/0"), -1.0, 0.01, "the least depth");
    assert_near(number("/maps/1/fixed_depth"), -1.0, 1e-12, "a corner");
    assert_near(number("/maps/1/determinant"), 0.125, 1e-12, "a volume");

    let (text, _) = folder.run("points solid.toml -n 100");
    assert_eq!(text.lines().next(), Some("x,y,map,depth"));
    for line in text.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|word| word.parse().unwrap()).collect();
        // Each map's image lies in the octant of its corner.
        assert!(row[0] * row[1] * row[3] >= 0.0 && row[3] != 0.0, "{line}");
    }
}

#[test]
fn automatic_framing_follows_the_camera() {
    let folder = Folder::new();
    folder.write("solid.toml", TETRAHEDRON);
    let report =
        folder.json("render solid.toml --pitch 40 --yaw 25 --perspective 0.3 -n 1e5 --size 80x80");
    assert_eq!(report["hits"], 100_000);
    folder.run("animate solid.toml --pitch 40 --frames 3 --size 40x40 -n 1e4");
}

#[test]
fn a_tilted_flat_attractor_still_zooms_deep() {
    let folder = Folder::new();
    let view = "--center 0.5,0 --zoom 1e9 --size 60x60 -n 1e5";
    assert!(folder.hits(&format!("render sierpinski --pitch 60 {view}")).sum() > 10_000);
}

#[test]
fn what_cannot_be_drawn_is_named() {
    let folder = Folder::new();
    folder.write("solid.toml", TETRAHEDRON);
    folder.refuses("render solid.toml --depth 3", 2, "3D");
    folder.refuses("convert solid.toml -o solid.csv", 1, "3D");
    folder.write("growing.toml", "[[map]]\nscale = [0.5, 0.5, 2]\nshift = [0, 0, 1]");
    folder.refuses("render growing.toml", 1, "scale lengths by 2.0000");
    folder.write("mixed.toml", "[[map]]\nmatrix = [[1, 0], [0, 1]]\noffset = [0, 0, 1]");
    folder.refuses("render mixed.toml", 1, "line 2");
    assert!(folder.run("render fern --focus 1 --size 20x20").1.contains("nothing is blurred"));
}

#[test]
fn a_flag_shows_the_depth_that_a_flames_own_camera_hides() {
    let folder = Folder::new();
    let flame = |camera| {
        let xform = r#"<xform weight="1" blur="1" ztranslate="0.5" coefs="1 0 0 1 0 0"/>"#;
        let palette = r#"<palette count="1" format="RGB">FFFFFF</palette>"#;
        format!(r#"<flame size="40 40" scale="10" quality="9" {camera}>{xform}{palette}</flame>"#)
    };
    folder.write("level.flame", flame(""));
    folder.write("tilted.flame", flame(r#"cam_pitch="0.7853981633974483""#));
    assert!(folder.hits("render level.flame --pitch 45") == folder.hits("render tilted.flame"));
}

#[test]
fn threads_and_back_ends_change_no_byte() {
    let folder = Folder::new();
    for scene in ["space-1.toml", "space.flame --entry planes"] {
        let expected = folder.file(&format!("render {scene} -j 1"));
        for backend in Backend::available() {
            let found = folder.file(&format!("render {scene} -j 3 --simd {backend}"));
            assert!(found == expected, "{scene} on {backend}");
        }
    }
}

#[test]
fn conversions_keep_the_picture() {
    let folder = Folder::new();
    for scene in ["space-1.toml", "space.flame --entry tilted", "space.flame --entry planes"] {
        let hits = |system: &str| folder.hits(&format!("render {system} --size 16x12 -n 2e5"));
        let expected = hits(scene);
        folder.run(&format!("convert {scene} -o a.toml"));
        assert!(hits("a.toml") == expected, "{scene}");
        // A flame may be mirrored, and then agrees only in the long run.
        folder.run(&format!("convert {scene} -o a.flame"));
        let apart: u64 = hits("a.flame").iter().zip(&expected).map(|(a, b)| a.abs_diff(*b)).sum();
        assert!(apart < expected.sum() / 25, "{scene}: {apart} of {}", expected.sum());
    }
}
