//! One system of two maps, as programs print it and as people paste it from their code.

use crate::formats::{Format, Pack, ReadOptions};

use super::system;

/// Checks that each of `texts` is known for a table, and gives the system without a warning. In a
/// text, `<1>` and `<2>` stand for the rows with commas, and `<1 >` and `<2 >` for them with spaces.
#[track_caller]
fn assert_all_read(texts: &[&str]) {
    let rows = [".5, -.25, 0, .125, 1, 2, .75", ".25, 0, .5, .5, -3, 1.5, .25"];
    let expected = system(&rows.join("\n"));
    for text in texts {
        let mut text = text.to_string();
        for (number, row) in (1..).zip(rows) {
            text = text.replace(&format!("<{number}>"), row);
            text = text.replace(&format!("<{number} >"), &row.replace(',', ""));
        }
        for hint in [None, Some(Format::Table)] {
            let pack = Pack::new(text.clone().into(), hint, &ReadOptions::default());
            let entry = pack.expect(&text).entry(0);
            assert_eq!(entry.warnings, [""; 0], "{text}");
            assert_eq!(entry.scene.expect(&text).system, expected, "{text}");
        }
    }
}

#[test]
fn labels_may_hold_anything() {
    assert_all_read(&[
        "name,a,b,c,d,e,f,p\n#1,<1>\nstem,<2>",
        "#1,<1>\n#2,<2>",
        "name,a,b,c,d,e,f,p\n\"#top; or \"\"tip\"\"\",<1>\n\"two\nlines\",<2>",
        "name,a,b,c,d,e,f,p\nleaf #1; big,<1>\nhttp://leaf's,<2>",
        "name,a,b,c,d,e,f,p\n\"stray,<1>\n5\",<2>",
        "Map 1 <1 > Top leaf\nMap 2 <2 > 2nd leaf (small)",
        "f1: <1>\nf2: <2>",
        "1. <1 >\n2. <2 >",
        "part a b c d e f p\ntop left leaf <1 >\nstem <2 >",
        "name,a,b,c,d,e,f,p\ntop,<1>\nstem,<2>\nTotal,.75,-.25,.5,.625,-2,3.5,1",
        "a,b,c,d,e,f,p,cumulative\n<1>,.75\n<2>,1",
        "\"<1>\"\n\"<2>\"",
    ]);
}

#[test]
fn r_is_read() {
    assert_all_read(&[
        "a <- c(.5, .25) # note\nb <- c(-.25, 0)\nc <- c(0, .5); d = c(.125, .5)\n\
         e <- c(1L,\n -3L)\nf <- c(2, 3 / 2)\np <- c(.75, .25)\nn <- 1e5\nm <- cbind(a, b, c, d, e, f, p)",
        "data.frame(name = c(\"top\", \"stem\"), p = c(.75, .25), a = c(.5, .25), b = c(-.25, 0),\n\
         c = c(0, .5), d = c(.125, .5), e = c(1, -3), f = c(2, 1.5))",
        "m <- matrix(c(<1>, <2>), nrow = 2, byrow = TRUE)",
        "> m <- matrix(c(<1>,\n+ <2>), 2, 7, T)",
        "matrix(c(.5, .25, -.25, 0, 0, .5, .125, .5, 1, -3, 2, 1.5, .75, .25), ncol = 7)",
        "matrix(c(<1>, <2>), nrow = 7)",
        "m <- rbind(c(.75, .5, -.25, 0, .125, 1, 2), c(.25, .25, 0, .5, .5, -3, 1.5))\n\
         colnames(m) <- c('p', 'a', 'b', 'c', 'd', 'e', 'f')",
        "rbind(top = c(<1>), stem = c(<2>))",
        "m[1, ] <- c(<1>)\nm[2,] <- c(<2>)",
        "tribble(\n~a, ~b, ~c, ~d, ~e, ~f, ~p,\n<1>,\n<2>\n)",
        "list(list(matrix(c(.5, 0, -.25, .125), 2), c(1, 2), .75),\n\
         list(matrix(c(.25, .5, 0, .5), 2), c(-3, 1.5), .25))",
        "     [,1] [,2] [,3] [,4] [,5] [,6] [,7]\n[1,] <1 >\n[2,] <2 >",
        "## a b c d e f p\n## 7 <1 >\n## 3 <2 >",
        "# A tibble: 2 × 8\n name a b c d e f p\n <chr> <dbl> <dbl> <dbl> <dbl> <dbl> <dbl> <dbl>\n\
         1 top leaf <1 >\n2 stem <2 >",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\",\"V6\",\"V7\"\n\"1\",<1>\n\"2\",<2>",
        "\"a\" \"b\" \"c\" \"d\" \"e\" \"f\" \"p\"\n\"1\" <1 >\n\"2\" <2 >",
    ]);
}

#[test]
fn a_repeated_value_fills_its_column() {
    let columns = "a = c(.5, .5), b = 0, c = rep(0, 2), d = .5, e = c(0, 1), f = 0";
    assert_eq!(system(&format!("data.frame({columns})")), system(".5 0 0 .5 0 0\n.5 0 0 .5 1 0"));
}

#[test]
fn python_is_read() {
    assert_all_read(&[
        "import numpy as np\nmaps = [\n (<1>),  # top (big\n (<2>),\n]",
        "maps = np.array([[<1>],\n [<2>]], dtype=np.float64)",
        "[[.5 -.25 0 .125\n 1 2 .75]\n [.25 0 .5 .5\n -3 1.5 .25]]",
        "np.array([<1>, <2>]).reshape(-1, 7)",
        "[[np.float64(.5), -1/4, 0, .5**3, math.sqrt(1), 2, .75], [<2>]]",
        "maps = [[.5, -.25, 0, .125, 1, 2], [.25, 0, .5, .5, -3, 1.5]]\nprobs = [.75, .25]",
        "[([.5, -.25, 0, .125, 1, 2], .75), ([.25, 0, .5, .5, -3, 1.5], .25)]",
        "{'a': [.5, .25], 'b': [-.25, 0], 'c': [0, .5], 'd': [.125, .5],\n\
         'e': [1, -3], 'f': [2, 1.5], 'p': [.75, .25]}",
        "[dict(a=.5, b=-.25, c=0, d=.125, e=1, f=2, p=.75),\n\
         dict(p=.25, a=.25, b=0, c=.5, d=.5, e=-3, f=1.5, name='stem')]",
        "pd.DataFrame([[<1>], [<2>]], columns=['a', 'b', 'c', 'd', 'e', 'f', 'p'])",
        "0,1,2,3,4,5,6\n<1>\n<2>",
        "  0 1 2 3 4 5 6\n0 <1 >\n1 <2 >",
        "  a b c d e f p\npart\ntop <1 >\nstem <2 >",
    ]);
}

#[test]
fn other_languages_are_read() {
    assert_all_read(&[
        "A = [<1 >; <2 >];",
        "A = [ % a b c d e f p\n.5 -.25 0 ...\n .125 1 2 .75 % top\n<2 >\n];",
        "[.5 .25; -.25 0; 0 .5; .125 .5; 1 -3; 2 1.5; .75 .25]'",
        "2×7 Matrix{Float64}:\n <1 >\n <2 >",
        "static const float maps[2][7] = {\n /* top */ {.5f, -.25f, 0, .125f, 1, 2, .75f},\n {<2>} // stem\n};",
        "double[][] maps = new double[][] {{<1>}, {<2>}};",
        "{<1>},\n{<2>},",
        "(* two maps *) maps = {{1/2, -1/4, 0, 1/8, 1, Sqrt[4], 3/4}, {<2>}}",
        "{\"version\": 1, \"maps\": [\n{\"matrix\": [[.5, -.25], [0, .125]], \"offset\": [1, 2], \"p\": .75},\n\
         {\"weight\": .25, \"matrix\": [[.25, 0], [.5, .5]], \"offset\": [-3, 1.5]}]}",
        "maps:\n- [<1>]\n- [<2>]",
        "a=.5, b=-.25, c=0, d=.125, e=1, f=2, p=.75\na=.25, b=0, c=.5, d=.5, e=-3, f=1.5, p=.25",
    ]);
}

#[test]
fn markup_is_read() {
    assert_all_read(&[
        "| | *a* | *b* | *c* | *d* | *e* | *f* | *p* |\n|:-|-:|\n\
         | **top** | .5 | $-.25$ | 0 | .125 | 1 | 2 | `.75` |\n| stem |.25|0|.5|.5|-3|1.5|.25|",
        r"\begin{table}[h]\caption{Two maps}
          \begin{tabular}{c|*{7}{r}} \hline
          $w$ & $a$ & $b$ & $c$ & $d$ & $e$ & $f$ & \textbf{p} \\ \hline % names
          $w_{1}$ & $\frac{1}{2}$ & $-.25$ & 0 & .125 &
            1 & $\sqrt{4}$ & 75\% \\[2pt] $w_2$ & .25 & \phantom{-}0 & .5 & .5 & -3 & 1.5 & 25\%
          \end{tabular}\end{table}",
        "{| class=\"wikitable\"\n! w !! a !! b !! c !! d !! e !! f !! p\n|-\n\
         | ''f''<sub>1</sub> || .5 || &minus;.25 || 0 || .125 || 1 || 2 || .75\n|-\n\
         | {{math|f2}}\n| align=right | .25\n| 0\n| .5\n| .5\n| −3\n| 1.5\n| .25\n|}",
        "<table><tr><td>.5</td><td>-.25<td>0<td>.125<td>1<td>2<td>.75</tr>\n\
         <tr>\n<td>.25\n<td>0<td>.5<td>.5<td>-3<td><b>1.5</b><td>.25</table>",
    ]);
}

#[test]
fn a_map_in_each_column_is_read() {
    assert_all_read(&[
        ",top,stem\np,.75,.25\na,.5,.25\nb,-.25,0\nc,0,.5\nd,.125,.5\ne,1,-3\nf,2,1.5",
        "map 1 2\na = .5 .25\nb = -.25 0\nc = 0 .5\nd = .125 .5\ne = 1 -3\nf = 2 1.5\np = .75 .25",
        ".5 .25\n-.25 0\n0 .5\n.125 .5\n1 -3\n2 1.5\n.75 .25",
    ]);
}
