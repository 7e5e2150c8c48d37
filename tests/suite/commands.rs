//! `list`, `info`, `animate`, `--all`, standard input and the manual.

use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, assert_near};

const LIBRARY: &str = "two halves {\r\n.5 0 0 .5 0 0 .5\r\n.5 0 0 .5 1 1 .5\r\n}\r\nsolid (3D) {\r\n.5 0 0 0 .5 0 0 0 .5 0 0 0 1\r\n}\r\n\u{1a}";

#[test]
fn list_names_the_presets_and_a_files_entries() {
    let folder = Folder::new();
    assert_eq!(folder.json("list"), json!(fernery::presets::names().collect::<Vec<_>>()));
    folder.write("OLD.IFS", LIBRARY);
    assert_eq!(folder.json("list OLD.IFS")[0], "two halves");
    assert!(folder.run("render OLD.IFS --size 50x50").1.contains("has 2 entries"));
    assert_eq!(folder.json("info OLD.IFS --entry 2")["name"], "solid");
}

#[test]
fn info_knows_dimensions_and_warns_of_weak_maps() {
    let folder = Folder::new();
    assert_near(
        folder.json("info sierpinski")["dimension"].as_f64().unwrap(),
        libm::log2(3.0),
        1e-9,
        "the triangle",
    );
    let dragon = folder.json("info dragon");
    assert_near(dragon["dimension"].as_f64().unwrap(), 2.0, 1e-9, "the dragon");
    for (index, exact) in [-1.0 / 3.0, -1.0 / 3.0, 7.0 / 6.0, 2.0 / 3.0].into_iter().enumerate() {
        assert_near(dragon["bounds"][index].as_f64().unwrap(), exact, 1e-4, "a side of the dragon");
    }
    assert_eq!(dragon["maps"][1]["fixed_point"], json!([0.6, 0.2]));
    assert_eq!(folder.run("info fern").1, "");
    assert!(folder.run("info fern-unit").1.contains("map 1 is starved"));
    assert_eq!(folder.run("info fern-unit --weights auto").1, "");
    folder.write("stiff.csv", "a,b,c,d,e,f\n0,-1,1,0,0,0\n.3,0,0,.3,1,0\n");
    assert!(folder.run("info stiff.csv").1.contains("map 1 does not contract"));
}

#[test]
fn an_animation_builds_up_to_the_render() {
    let folder = Folder::new();
    let scene = "maple --size 120x100 -n 1e6";
    folder.run(&format!("animate {scene} --frames 7 -o moving.png"));
    folder.run(&format!("animate {scene} --frames 7 -o frames/{{frame}}.png"));
    let mut reader = folder.png("moving.png");
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 7);
    let mut lit = Vec::new();
    for number in 1..=7 {
        let mut bytes = vec![0; 120 * 100 * 3];
        reader.next_frame(&mut bytes).unwrap();
        assert!(
            folder
                .decode(&format!("frames/{number:04}.png"))
                .into_iter()
                .eq(bytes.iter().map(|&b| f64::from(b)))
        );
        lit.push(bytes.iter().filter(|&&byte| byte > 0).count());
    }
    assert!(lit[0] > 0 && lit.is_sorted(), "{lit:?}");
    assert_eq!(folder.decode("frames/0007.png"), folder.picture(&format!("render {scene}")));
    assert_eq!(folder.json("animate dragon --depth 6 --size 60x40")["frames"], 6);
}

#[test]
fn a_vertex_games_first_frame_shows_its_vertices() {
    let folder = Folder::new();
    folder.run("animate sierpinski-game --size 200x200 -n 2 --palette red -o f%d.png");
    let first = folder.decode("f1.png");
    let is_white = |(row, column, channel): (usize, usize, usize)| {
        channel == 1 && first[(row, column, 1)] > 150.0
    };
    for (rows, columns) in [(0..40, 90..110), (160..200, 0..20), (160..200, 180..200)] {
        assert!(
            first
                .indexed_iter()
                .any(|(at, _)| is_white(at) && rows.contains(&at.0) && columns.contains(&at.1))
        );
    }
}

#[test]
fn all_keeps_every_name_inside_the_folder_and_goes_on_after_a_failure() {
    let folder = Folder::new();
    let flame = |name: &str| folder.text("art.flame").replace("\"art\"", &format!("\"{name}\""));
    let unknown = flame("odd").replace("swirl", "no_such_variation");
    folder.write("pack.flame", [flame("../../up"), unknown, flame("C:\\con"), flame("")].concat());
    let output =
        folder.command("render pack.flame --all --size 20x20 -o pictures").output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("no_such_variation")
    );
    assert!(
        ["1-up", "3-C-con", "4"]
            .iter()
            .all(|name| folder.path(&format!("pictures/{name}.png")).exists())
    );
    assert!(
        folder
            .run("render pack.flame --all --lenient --size 20x20 -o pictures")
            .1
            .contains("warning")
    );
    assert_eq!(folder.path("pictures").read_dir().unwrap().count(), 4);
}

#[test]
fn standard_input_takes_every_format() {
    let folder = Folder::new();
    folder.write("old.ifs", LIBRARY);
    folder.write("table.csv", "a;b;c;d;e;f\n0,5;0;0;0,5;0;0\n0,5;0;0;0,5;1;1\n");
    for name in
        ["scene-1.toml", "old.ifs", "table.csv", "art.flame", "recipe-1.png", "histogram-1.hist"]
    {
        let input = std::fs::File::open(folder.path(name)).unwrap();
        assert!(
            folder
                .command("render - --size 50x40 -o piped.png")
                .stdin(input)
                .output()
                .unwrap()
                .status
                .success()
        );
        assert!(
            folder.read("piped.png") == folder.file(&format!("render {name} --size 50x40")),
            "{name}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    let mut child = folder
        .command("points fern -n 1e12")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn completions_and_the_manual_know_the_flags() {
    let folder = Folder::new();
    assert!(folder.run("completions bash").0.contains("--checkpoint-every"));
    assert!(folder.run("man").0.contains(".TH fernery 1"));
    folder.run("man -o pages");
    assert!(folder.text("pages/fernery-render.1").contains("supersample"));
}
