//! Libraries as Fractint and its kin write them.

use fernery_core::scene::Scene;

use super::*;

const PLAIN: &str = "pair {\n.5 0 0 .5 0 0 .25\n.5 0 0 .5 1 -2 .75\n}";

fn read(text: &str) -> Result<Vec<Entry>, ParseError> {
    super::read(text, Budget::UNLIMITED)
}

fn scene(text: &str) -> Result<Scene, ParseError> {
    read(text)?.remove(0).scene
}

#[test]
fn a_row_is_in_barnsleys_order() {
    let scene = scene("x { 1 2 3 4 5 6 7 }").unwrap();
    let map = &scene.system.maps()[0];
    assert_eq!((map.affine, map.weight), (Affine::new([1., 2., 3., 4., 5., 6.]), 7.0));
    assert!(!scene.camera.y_down);
}

#[test]
fn layout_does_not_matter() {
    for text in [
        "; a {note}\npair{ ; }\n.5 0 0 .5 0 0 .25 ; stem\n\n.5\t0 0 .5 1 −2 3/4}\n[Settings]\nX=1",
        "comment { any words }\npair\n{ .5 0 0 .5 0 0 .25 .5 0 0 .5 1 -2 .75 }",
        "pair {\n.5,0,0,.5\n0, 0, .25\n.5 0 0 .5 1 -2\n.75\n}",
    ] {
        assert!(has_entry(text));
        assert_eq!(scene(text), scene(PLAIN), "{text}");
    }
}

#[test]
fn a_faulty_entry_spares_the_others() {
    for (faulty, cause) in [
        ("cube (3D) {\n1 2 3\n}", "line 2: a 3D row is a matrix of 9"),
        ("cube {\n1 0 0 0 1 0 0 0 1 0 0 0\n}", "line 1: \"cube\" has 12 numbers"),
        ("open {\n1 0 0 1 0 0 1", "line 1: this { is never closed"),
        ("1 0 0 1 0 0 1\n}", "line 2: this } has no {"),
        ("empty {}", "line 1: \"empty\" has no maps"),
        ("slip {\n1 0 0 1 0 0 1 1\n0 0 1 0 0 1\n}", "line 2: a row is a b c d e f [p]"),
        ("comma {\n0,5 0 0 0,5 0 0\n}", "line 2: \"0,5\" is not a number"),
    ] {
        let entries = read(&format!("{faulty}\n{PLAIN}")).unwrap();
        let message = entries[0].scene.clone().unwrap_err().to_string();
        assert!(message.starts_with(cause), "{message}");
        assert_eq!(entries[1].scene, scene(PLAIN));
    }
}

#[test]
fn a_lone_missing_probability_is_pointed_out() {
    let entries = read("two words {\n.5 0 0 .5 0 0 .3\n.5 0 0 .5 1 0\n}").unwrap();
    assert_eq!(entries[0].name, "two words");
    assert!(entries[0].warnings[0].starts_with("line 3 has no probability"));
}

#[test]
fn limits_are_kept() {
    let many_maps = format!("x {{\n{}}}", ".5 0 0 .5 0 0 1\n".repeat(System::MAX_MAPS + 1));
    assert!(scene(&many_maps).unwrap_err().to_string().contains("over 4096 maps"));
    assert!(read(&"x {}".repeat(10_001)).unwrap_err().to_string().contains("10000 entries"));
}

#[test]
fn the_writer_scales_the_odds_and_names_its_losses() {
    let mut scene = scene("x {\n.5 0 0 .5 0 0 1\n.5 0 0 .5 1 -2 3\n}").unwrap();
    scene.name = Some("a}\nb {".into());
    scene.camera.zoom = 2.0;
    let written = write(&scene).unwrap();
    assert_eq!(written.text, "a__b _ {\n  0.5 0 0 0.5 0 0 0.25\n  0.5 0 0 0.5 1 -2 0.75\n}\n");
    assert_eq!(written.lost, ["the camera", "the exact name"]);
}

#[test]
fn odds_that_were_rounded_below_zero_switch_their_map_off() {
    let entry = read("x {\n.5 0 0 .5 0 0 1.002\n.5 0 0 .5 1 0 -.002\n}").unwrap().remove(0);
    assert_eq!(entry.scene.unwrap().system.probabilities(None), [1.0, 0.0]);
    assert!(entry.warnings[0].starts_with("line 3 has a probability below 0"));
    assert_eq!(scene("x {\n.5 0 0 .5 0 0 1\n.5 0 0 .5 1 0 -.5\n}").unwrap_err().line(), Some(3));
}

#[test]
fn the_writer_says_when_fractint_cannot_load_so_many_maps() {
    let lost = |maps| {
        write(&scene(&format!("x {{\n{}}}", ".1 0 0 .1 0 0 1\n".repeat(maps))).unwrap())
            .unwrap()
            .lost
    };
    assert!(!lost(63).concat().contains("Fractint") && lost(64).concat().contains("Fractint"));
}

#[test]
fn a_3d_row_is_a_matrix_by_rows_and_then_the_offsets() {
    let text = "x (3D) {\n  1 2 3 4 5 6 7 8 9 10 11 12 1\n}\n";
    let read = scene(text).unwrap();
    let rows = [[1., 2., 3., 10.], [4., 5., 6., 11.], [7., 8., 9., 12.]];
    assert_eq!(read.system.maps()[0].as_affine3(), Some(Affine3 { rows }));
    assert!(read.camera.projection.shows_depth());
    for other in ["x {\n1 2 3 4 5 6 7 8 9 10 11 12 1}", "x(3d){1 2 3\n4 5 6\n7 8 9\n10 11 12 1}"] {
        assert_eq!(scene(other).unwrap(), read);
    }
    let written = write(&read).unwrap();
    assert_eq!((&*written.text, written.lost), (text, Vec::new()));
}
