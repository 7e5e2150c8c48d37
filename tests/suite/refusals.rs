//! Bad input gets one line that names its cause, and nothing is lost.

use crate::support::Folder;

#[test]
fn bad_flags_are_usage_errors() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("fren", "did you mean \"fern\""),
        ("fern --size 0x10", "0x10"),
        ("fern --size 9000000x10", "250000"),
        ("fern --size big", "WxH"),
        ("fern -n 0", "from 1 to 1e15"),
        ("fern -n -5", "-5"),
        ("fern -n 1e30", "1e30"),
        ("fern -n 5 --quality 2", "cannot be used with"),
        ("fern --gamma nan", "nan"),
        ("fern --zoom 0", "the zoom is 0"),
        ("fern --view 1,1,1,2", "X0 below X1"),
        ("fern --weights 1,-1,1,1", "weight of map 2 is -1"),
        ("fern --weights 0,0,0,0", "every weight"),
        ("fern --weights 1,2", "one for each map"),
        ("fern --maps 5", "from 1 to 4"),
        ("fern -j 0", "threads is 0"),
        ("fern --simd sse", "avx2"),
        ("fern -o fern.jpg", ".png, .npy or .hist"),
        ("fern --size 10x10 --region 5,5,6,1", "inside the 10x10 picture"),
        ("fern --palette ocaen", "did you mean \"ocean\""),
        ("fern --background blurple", "blurple"),
        ("fern --paper A11", "A0 to A10"),
        ("fern --shard 3/2", "I from 1 to N"),
        ("fern --shard 1/2 -o part.png", ".hist"),
        ("fern --depth 21", "at most 20"),
        ("fern --sise 10x10", "--size"),
        ("notes.doc", ".toml"),
    ] {
        folder.refuses(&format!("render {arguments}"), 2, words);
    }
}

#[test]
fn what_cannot_be_done_fails_before_iterating() {
    let folder = Folder::new();
    folder.write("growing.csv", "2,0,0,2,0,0\n1.5,0,0,1.5,1,0\n");
    folder.write("typo.toml", "[[map]]\nscale = 0.5\nwieght = 1\n");
    folder.write("plain.png", "not a picture");
    std::fs::create_dir(folder.path("taken.png")).unwrap();
    for (arguments, words) in [
        ("growing.csv", "runs off to infinity"),
        ("typo.toml", "line 3"),
        ("absent.toml", "cannot read absent.toml"),
        ("plain.png", "not a whole PNG"),
        ("fern -o nowhere/fern.png", "no folder nowhere"),
        ("fern -o taken.png", "cannot write taken.png"),
        ("fern --checkpoint nowhere/saved.hist", "cannot write nowhere"),
        ("fern --paper A0 --memory 20M", "needs"),
        ("sierpinski --center 0.5,0 --zoom 1e15", "too deep"),
        ("art.flame --center 1,1 --zoom 1e6", "f32"),
    ] {
        folder.refuses(&format!("render {arguments} -n 1e14"), 1, words);
    }
    folder.refuses("points growing.csv --burn-in 0 -o orbit.csv", 1, "escaped at step");
    folder.refuses("convert art.flame -o art.ifs", 1, "map 1");
}

#[test]
fn points_lines_and_empty_views_still_render() {
    let folder = Folder::new();
    for (flags, hits) in [
        ("fern --maps 4", 10_000),
        ("sierpinski --maps 1,2", 10_000),
        ("fern --view 50,50,51,51", 0),
    ] {
        assert_eq!(
            folder.json(&format!("render {flags} -n 1e4 --size 300x200"))["hits"],
            hits,
            "{flags}"
        );
    }
    assert!(folder.run("render art.flame --center 1e3,1e3").1.contains("check the view"));
    assert!(!folder.run("render fern -n 1e5 --size 300x200").1.contains("warning"));
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    for name in ["old.png", "old.npy", "old.hist"] {
        folder.write(name, "precious");
        let before = folder.names();
        let script =
            format!("ulimit -f 8; exec \"$0\" render maple --size 400x400 -n 1e6 -o {name}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, crate::support::BINARY])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(&format!("cannot write {name}")));
        assert_eq!((folder.text(name).as_str(), folder.names()), ("precious", before));
    }
}

#[cfg(unix)]
#[test]
fn an_output_has_the_permissions_of_any_new_file() {
    let folder = Folder::new();
    folder.write("usual", "");
    folder.run("render fern --size 9x9");
    let [usual, ours] =
        ["usual", "fern.png"].map(|name| folder.path(name).metadata().unwrap().permissions());
    assert_eq!(ours, usual);
}
