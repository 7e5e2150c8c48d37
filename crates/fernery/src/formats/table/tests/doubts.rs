//! Tables that could mean two things, or that are faulty.

use super::*;

#[test]
fn what_could_be_misread_is_refused() {
    for (text, line, cause) in [
        ("2\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 0 .5", 1, "this has 1 number"),
        (".5 0 0 .5 0 0 .5\n.5 0 .5 1 0 .5", 2, "the first has 7"),
        (".5 0 0 .5 0 0 40\n.5 0 0 .5 1 0 100", 2, "may be cumulative"),
        ("1 .5 0 0 .5 0 0\n2 .5 0 0 .5 1 0", 1, "seems to number the rows"),
        (".5 0 0 0 .5 0\n.5 0 2 0 .5 0", 2, "a b e c d f"),
        ("O.5 O O O.5 1 0 .5 1\n.5 0 0 .5 0 0 .5", 1, "\"O.5\" is not a number"),
        ("0,5,0,0,0,5,0,0", 1, "decimal commas need semicolons"),
        ("0.5;0;0;0.5;0;0\n0.5;0;0;0.5;1,000;0", 2, "different decimal marks"),
        (".5,(.25),0,.5,0,0", 1, "accountant's negative"),
        ("a,b,c,d,e,f\n#DIV/0!,0,0,.5,0,0\n.5,0,0,.5,1,0", 2, "\"#DIV/0!\" is not a number"),
        (".5,0,,.5,0,0,1", 1, "a cell is empty"),
        ("a,b,c,d,e,f\n01/03/2024,0,0,.5,0,0", 2, "is a date"),
        ("a,b,c,d,e,f\n.5,0,0,.5,0", 2, "f is missing"),
        ("a,b,c,d,e,p\n.5,0,0,.5,0,1", 1, "no column for f"),
        ("a,b,c,d,e,f,a\n.5,0,0,.5,0,1,1", 1, "more than one column for a"),
        ("a,b,c,d,e,f,w\n.5,0,0,.5,0,0,.3", 2, "unknown column \"w\""),
        ("a,b,c,d,e,f\n.5,0,0,.5,0,0,1", 2, "a column without a name"),
        (".5 0 0 .5 0 0\nAnother\n.5 0 0 .5 1 0", 2, "maps follow it"),
        (".5 0 0 .5 0 0\na b c d e f", 2, "a second table"),
        (".4 .5 0 0 .5 0 0\n.6 .5 0 0 .5 1 0", 1, "p a b c d e f"),
        ("2 .5 0 0 .5 0 1\n3 .5 0 0 .5 1 2", 1, "p a b c d e f"),
        (".5 .5\n0 0\n0 0\n.5 .5\n0 1\n0 0", 1, "if each column is a map"),
        ("r,s,theta,phi,e,f\n.5,.5,0,0,0,0", 1, "\"theta\" does not fit"),
        ("p,xx,xy,yx,yy,x,y\n1,.5,0,0,.5,0,0", 1, "\"p\" does not fit"),
        (".5,0,0,.5,0,0,3-Jan\n.5,0,0,.5,1,0,3-Feb", 1, "\"3-Jan\" is not a number"),
        ("stem 0,0,0,.16,0,0,.01\nleaf .85,0,0,.85,0,1,.99", 1, "\"stem 0\" is not a number"),
        ("a b c d e f p\nx .5 0 .5 0 0 1", 2, "\"x\" is not a number"),
        (".5,0,0,.5,0,0,x,.3", 1, "numbers on both sides"),
        ("a .5 .5\nb 0 0\nc 0 0\nd .5 .5\ne 0\nf 0 0", 5, "the first has 2"),
        ("a .5 .5\nb 0 0\nc 0 0\nd .5 .5\ne 0 1\nf 0 0\nw .3 .7", 7, "none of the rows"),
        ("1.0e+03 *\n.5 0 0 .5 0 0", 1, "this has 1 number"),
        (".5 0 0 .5 0 0\n...\n.5 0 0 .5 1 0", 2, "left out"),
        (".5 0 0 .5 0 0\n# ℹ 3 more rows", 2, "left out"),
        ("[[.5, 0, 0, .5, 0, 0],\n ...,\n [.5, 0, 0, .5, 1, 0]]", 2, "left out"),
        ("[[.5, 0, 0, .5, 0, 0],\n [.5, 0, 0, .5, 1, 0],", 1, "this [ is never closed"),
        ("[[.5, 0, 0, .5, 0, 0],\n [r, s, t, u, v, w]]", 2, "0 numbers"),
        ("[[5, 0, 0, 5, 0, 0]] / 10", 1, "arithmetic"),
        ("0.1 * [5 0 0 5 0 0]", 1, "arithmetic"),
        ("-c(.5, 0, 0, .5, 0, 0)", 1, "arithmetic"),
        ("a=c(.5,.5); b=c(0,0); c=c(0,0); d=c(.5,.5); f=c(0,0)\ne=seq(0,2)", 2, "\"seq\" is not"),
        ("matrix(c(.5,0,0,.5,0,0,\n.5,0,0,.5,1,0), ncol = 6)", 1, "byrow = TRUE"),
        ("matrix(c(.5,0,0,.5,0,0,.5), ncol = 6)", 1, "do not fill"),
        ("{\"a\":.5,\"b\":0,\"c\":0,\"d\":.5,\"e\":0,\"f\":0,\"w\":2}", 1, "unknown column \"w\""),
        (&format!("{}.5{}", "[".repeat(33), "]".repeat(33)), 1, "more than 32 deep"),
        (&format!("[.5 0 0 .5 0 0]{}", " .T".repeat(100)), 1, "more than 32 deep"),
        (&".5 0 0 .5 0 0\n".repeat(5000), 4097, "over 4096 maps"),
        (&"title\n".repeat(30_000), 20_001, "over 20000 lines"),
    ] {
        let error = read(text).expect_err(text);
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}\n{text}");
    }
}

#[test]
fn seven_maps_are_not_taken_for_columns_nor_columns_for_maps() {
    let maps = (0..7).map(|index| format!(".3 0 0 .3 0.{index} 0 0.143\n")).collect::<String>();
    assert_eq!(system(&maps).maps()[6].affine.e, 0.6);
    let row = |cell: &str| format!("{cell} ").repeat(7) + "\n";
    let columns = [".3", "0", "0", ".3", ".1", ".2", "0.143"].map(row).concat();
    assert!(read(&columns).unwrap_err().to_string().contains("each column may be a map"));
}

#[test]
fn a_first_column_that_sums_to_one_is_no_doubt_beside_plain_weights() {
    assert_eq!(system(".5 -.5 .5 .5 0 0 1\n.5 .5 -.5 .5 .5 .5 1").maps()[0].affine.b, -0.5);
}

#[test]
fn what_is_skipped_or_assumed_is_pointed_out() {
    let pair = "left,.5,0,0,.5,0,0,.5\nright,.5,0,0,.5,1,0,.5\n";
    for (text, maps, warning) in [
        (format!("{pair}Yhteensä,1,0,0,1,1,0,1"), 2, "line 3 is skipped, since it holds the sums"),
        (format!("{pair},,,,,,,1"), 2, "line 3 is skipped, since it holds the sums"),
        (format!("{pair}Mean,.5,0,0,.5,.5,0,.5"), 2, "a row labelled \"Mean\""),
        (format!("#top,.5,0,0,.5,0,1,.5\n{pair}"), 2, "put its label in quotes"),
        (format!("n,xx,xy,yx,yy,x,y,q\n{pair}"), 2, "the names on line 1 are not known"),
        (".5 0 0 .5 0 0; .5 0 0 .5 1 0".into(), 1, "give each a line"),
        (".2 0 0 .2 0 0\n.2 0 0 .2 1 0\n.4 0 0 .4 1 0".into(), 3, "it is the sum of the others"),
    ] {
        let entry = read(&text).expect(&text);
        assert_eq!(entry.scene.unwrap().system.maps().len(), maps, "{text}");
        assert!(entry.warnings.concat().contains(warning), "{text}\n{:?}", entry.warnings);
    }
}

#[test]
fn a_map_that_is_commented_out_stays_out() {
    let kept = ".5 0 0 .5 0 0 1";
    for comment in
        ["#0 0 0 .16 0 0 1", "# .5 0 0 .5 1 0 1", "#\t.5\t0\t0\t.5\t1\t0\t1", "%1,0,0,1,0,0,1"]
    {
        assert_eq!(system(&format!("{comment}\n{kept}")), system(kept), "{comment}");
    }
}

#[test]
fn a_map_that_completes_the_odds_is_no_total() {
    let entry = read(".2 0 0 .2 0 0 .25\n.2 0 0 .2 1 0 .25\n.4 0 0 .4 1 0 .5").unwrap();
    assert_eq!((entry.scene.unwrap().system.maps().len(), entry.warnings.len()), (3, 0));
}
