//! Tables as people type and save them.

mod doubts;
mod pastes;

use fernery_core::scene::{Affine, Map, System};

use super::write;
use crate::formats::memory::Budget;
use crate::formats::{Entry, ParseError};

fn read(text: &str) -> Result<Entry, ParseError> {
    super::read(text, Budget::UNLIMITED)
}

fn system(text: &str) -> System {
    read(text).and_then(|entry| entry.scene).unwrap_or_else(|e| panic!("{e}\n{text}")).system
}

#[test]
fn every_spelling_gives_the_same_system() {
    let expected = System::new(vec![
        Map::new(Affine::new([0.5, -0.25, 0.0, 0.125, 1.0, 2.0]), 0.75),
        Map::new(Affine::new([0.25, 0.0, 0.5, 0.5, -3.0, 1.5]), 0.25),
    ]);
    for text in [
        ".5 -.25 0 .125 1 2 .75\n.25 0 .5 .5 -3 1.5 .25",
        "Table 3.8, 1988\n\n.5, -.25, 0, .125, 1, 2, .75 # top\n,,,\n.25,0,.5,.5,-3,1.5,.25,,",
        "; note\n1/2 −1/4 0 1/8 1 2 75% ; top\n// gap\n1/4\t\t0 1/2 1/2 −3 3/2 25%",
        "sep=;\n;0,5;-0,25;0;0,125;1;2;75 %\n;;;\n;0,25;0;0,5;0,5;-3;1,5;25 %",
        "0,5\t-0,25\t0\t0,125\t1\t2\t0,75\n0,25 0 0,5 0,5 -3 1,5 0,25",
        "\"0,5\",\"-0,25\",0,\"0,125\",1,2,\"0,75\"\n\"0,25\",0,\"0,5\",\"0,5\",-3,\"1,5\",\"0,25\"",
        "A,B,E,C,D,F,P (%)\n.5,-.25,1,0,.125,2,.75\n.25,0,-3,.5,.5,1.5,.25",
        "# a b e c d f\n.5 -.25 1 0 .125 2 .75\n.25 0 -3 .5 .5 1.5 .25",
        ",p,a,b,c,d,e,f\n0,.75,.5,-.25,0,.125,1,2\n1,.25,.25,0,.5,.5,-3,1.5",
        "#,a,b,c,d,e,f,p,note\n1,.5,-.25,0,.125,1,2,.75,\"top, left\"\n2,.25,0,.5,.5,-3,1.5,.25",
        "w a b c d e f p Part\nf1 .5 -.25 0 .125 1 2 .75 Top leaf\nf2 .25 0 .5 .5 -3 1.5 .25 Stem",
        "a\tb\tc\td\te\tf\tp\n.5\t\t-.25\t0\t.125\t1\t2\t.75\n\t.25\t0\t.5\t.5\t-3\t1.5\t.25",
        "|a|b|c|d|e|f|p|\n|-|-|\n|.5|-.25|0|.125|1|2|.75|\n|.25|0|.5|.5|-3|1.5|.25|",
        "a b c d e f cumulative\n.5 -.25 0 .125 1 2 .75\n.25 0 .5 .5 -3 1.5 1",
    ] {
        assert_eq!(Ok(system(text)), expected, "{text}");
    }
}

#[test]
fn a_percentage_is_the_same_number_as_its_decimal() {
    assert_eq!(system(".5 0 0 .5 0 0 0.7%"), system(".5 0 0 .5 0 0 0.007"));
}

#[test]
fn text_below_the_rows_is_pointed_out() {
    let entry = read(".5 0 0 .5 0 0\n\nSource: a book, page 86").unwrap();
    assert_eq!(entry.warnings, ["the text from line 3 on is skipped"]);
}

#[test]
fn the_writer_keeps_rising_weights_from_looking_cumulative() {
    let text = "a,b,c,d,e,f,weight\n0.5,0,0,0.5,0,0,0.5\n0.5,0,0,0.5,1,0,1\n";
    let mut scene = read(text).unwrap().scene.unwrap();
    scene.name = Some("=1+1".into());
    let written = write(&scene).unwrap();
    assert_eq!((written.text.as_str(), written.lost), (text, vec!["the name".to_owned()]));
}
