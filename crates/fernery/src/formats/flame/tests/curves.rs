//! Colour curves in each program's spelling.

use fernery_core::scene::{Curves, Point};

use super::*;
use crate::formats::flame::write;

const UNUSED: &str = "0 0 1 0 0 1 1 1 1 1 1 1 ";

fn curves(attributes: &str) -> Option<Curves> {
    scene(&flame(attributes, XFORM)).look.curves
}

fn points(list: &[[f64; 2]]) -> Vec<Point> {
    list.iter().map(|&[x, y]| Point::new(x, y)).collect()
}

#[test]
fn every_spelling_of_the_identity_is_no_curve() {
    for version in ["flam3", "Apophysis 7x", "EMBER-1"] {
        for spelling in [
            format!(r#"curves="{}""#, UNUSED.repeat(4)),
            format!(r#"curves="{}""#, "0 0 1 0.25 0.25 1 0.5 0.5 1 0.75 0.75 1 ".repeat(4)),
            r#"red_curve="0 0 0.25 0.25 1 1 0.75 0.75 " curves="""#.into(),
            r#"overall_curve="0 0 0 0 1 1 1 1" blue_curve="""#.into(),
        ] {
            assert_eq!(curves(&format!(r#"version="{version}" {spelling}"#)), None, "{spelling}");
        }
    }
}

#[test]
fn fractoriums_curves_pass_through_their_points() {
    let joint = format!(r#"curves="0 0 1 0.6 0.7 5 0.3 0.1 1 1 1 1 {}""#, UNUSED.repeat(3));
    let found = curves(&format!(r#"version="EMBER-1" green_curve="1 0 0 2" {joint}"#)).unwrap();
    let overall = points(&[[0.0, 0.0], [0.3, 0.1], [0.6, 0.7], [1.0, 1.0]]);
    assert_eq!(found.points, [overall, vec![], points(&[[0.0, 1.0], [1.0, 0.0]]), vec![]]);
    assert!(!found.spare_background);

    let short = r#"red_curve="0.2 0.2 1 1""#;
    assert!(curves(&format!(r#"version="EMBER-1" {short}"#)).is_some());
    assert_eq!(curves(short), None);
}

#[test]
fn apophysis_has_bezier_curves() {
    let edited = "0 0 1 0.9 0.5 2 0.1 0.5 2 1 1 1 ";
    let text = format!(r#"version="Apophysis 7x" curves="{edited}{}""#, UNUSED.repeat(3));
    let found = curves(&text).unwrap();
    let at_a_quarter = |curve: usize| found.points[curve].iter().find(|p| p.x == 0.25).unwrap().y;
    // The Bernstein polynomials there are 27, 27, 9 and 1 sixty-fourths.
    assert!((at_a_quarter(0) - 37.0 / 100.0).abs() < 1e-12);
    assert_eq!(at_a_quarter(2), 10.0 / 64.0);
    assert!(found.spare_background);
}

#[test]
fn curves_survive_writing() {
    for attributes in [
        r#"version="EMBER-1" overall_curve="0 0.1 0.5 0.4 1 1" red_curve="0.2 0.2 1 1""#.into(),
        format!(r#"curves="0 0 1 0.2 0.5 1 0.7 0.6 3 1 1 1 {}""#, UNUSED.repeat(3)),
    ] {
        let original = scene(&flame(&attributes, XFORM));
        assert!(original.look.curves.is_some());
        assert_eq!(scene(&write(&original).unwrap().text), original);
    }
}

#[test]
fn a_broken_curve_is_named() {
    for (attribute, words) in [
        (r#"red_curve="0 0.1 1""#.to_string(), "the x and y of"),
        (r#"curves="0 0.1 1""#.into(), "48 numbers"),
        (format!(r#"curves="0 0.1 -1 0 0 1 1 1 1 1 1 1 {}""#, UNUSED.repeat(3)), "weights"),
    ] {
        assert!(refusal(&flame(&attribute, XFORM)).contains(words), "{attribute}");
    }
}
