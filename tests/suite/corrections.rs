//! Pictures that the first sampler would draw wrongly come out right, and their recipes repeat
//! them.

use std::ops::Range;

use fernery::ndarray::{Array3, ArrayView3, Axis};

use crate::support::Folder;

const CANTOR: &str = "[[map]]\nscale = '1/3'\n[[map]]\nscale = '1/3'\nshift = ['2/3', 0]\n";
const ON_EDGE: &str = "--view 0,0,1,1 --size 81x81 -n 1e5";

fn crop(picture: &Array3<f64>, columns: Range<usize>, rows: Range<usize>) -> ArrayView3<'_, f64> {
    picture.slice_axis(Axis(0), rows.into()).slice_axis_move(Axis(1), columns.into())
}

#[test]
fn a_cantor_set_on_the_bottom_edge_fills_its_sixteen_pixels() {
    let folder = Folder::new();
    folder.write("cantor.toml", CANTOR);
    let hits = folder.hits(&format!("render cantor.toml {ON_EDGE}"));
    let has_no_ternary_one = |column: usize| (0..4).all(|i| column / 3usize.pow(i) % 3 != 1);
    let in_set = (0..81).filter(|&column| has_no_ternary_one(column));
    let found: u64 = in_set.map(|column| hits[[80, column]]).sum();
    assert!(found > 99_800, "{found}");

    // A scene that states its sampler, as a stored recipe does, is drawn as it always was.
    folder.write("pinned.toml", format!("{CANTOR}[render]\nsampler = 1\n"));
    assert_eq!(folder.hits(&format!("render pinned.toml {ON_EDGE}")).sum(), 0);
}

#[test]
fn corrected_histograms_of_several_seeds_merge() {
    let folder = Folder::new();
    folder.write("cantor.toml", CANTOR);
    folder.run(&format!("render cantor.toml {ON_EDGE} --seed 1 -o 1.hist"));
    folder.run("render cantor.toml --view 0,0,1,1 --size 81x81 -n 500 --seed 2 -o 2.hist");
    assert!(folder.hits("merge 1.hist 2.hist").sum() > 100_300);
}

#[test]
fn each_corrected_picture_is_right_and_repeats_from_its_recipe() {
    let folder = Folder::new();
    let checked = |arguments: &str| {
        folder.run(&format!("render {arguments} -o first.png"));
        let picture = folder.decode("first.png");
        assert!(folder.picture("render first.png") == picture, "{arguments}");
        let region = folder.picture(&format!("render {arguments} --region 10,0,40,9"));
        assert!(region == crop(&picture, 10..50, 0..9), "{arguments}");
        picture
    };

    let dots = checked("sierpinski --size 128x128 -n 1e5 --point-size 30");
    assert_eq!(dots.sum(), crop(&dots, 1..127, 1..127).sum());
    assert!(crop(&dots, 0..5, 0..128).sum() > 0.0, "the dots still fill the picture");

    folder.write(
        "line.toml",
        "[[map]]\nscale = 0.5\ncolor = 0\n[[map]]\nscale = 0.5\nshift = [0.5, 0]\ncolor = 0\n",
    );
    let look = "--color blend --palette red,lime,blue --transparent --supersample 1";
    let line = checked(&format!("line.toml {look} --size 65x9 -n 1e5"));
    assert_eq!([0, 1, 2].map(|channel| line[[4, 32, channel]]), [255.0, 0.0, 0.0]);

    let turned = checked("line.toml --view 0,0,1,1 --rotate 90 --size 50x50 --depth 6");
    assert!(crop(&turned, 49..50, 0..9).sum() > 0.0);
}

#[test]
fn a_power_of_zero_is_named() {
    let folder = Folder::new();
    let xform = r#"<xform weight="1" julian="1" julian_power="0" coefs="1 0 0 1 0 0"/>"#;
    let color = r#"<color index="0" rgb="255 255 255"/>"#;
    folder.write("zero.flame", format!(r#"<flame size="32 32" scale="8">{xform}{color}</flame>"#));
    let (_, messages) = folder.run("render zero.flame -n 1e4 -o out.png");
    assert!(messages.contains("julian_power is 0 in map 1"), "{messages}");
}

#[test]
fn an_orbit_that_closes_is_named_after_its_points() {
    let folder = Folder::new();
    let xform = r#"<xform weight="1" pdj="1" pdj_a="-2.7" pdj_b="-0.1" pdj_c="-0.9" pdj_d="-2.2" coefs="1 0 0 1 0 0"/>"#;
    let color = r#"<color index="0" rgb="255 255 255"/>"#;
    folder.write("jong.flame", format!(r#"<flame size="64 64" scale="15">{xform}{color}</flame>"#));
    assert_eq!(folder.run("points jong.flame -n 1e4").1, "");
    let (_, messages) = folder.run("points jong.flame -n 2e5");
    assert!(messages.starts_with("warning: the orbit closes into a cycle"), "{messages}");
}
