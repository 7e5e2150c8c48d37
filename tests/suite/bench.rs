//! What `fernery bench` reports. Its timings are not judged here.

use crate::support::{Folder, assert_near};

#[test]
fn runs_agree_with_a_render_and_with_each_other() {
    let folder = Folder::new();
    let scene = "fern --size 60x60 -n 1e6";
    let digest = folder.json(&format!("render {scene}"))["digest"].clone();
    let report = folder.json(&format!("bench {scene} -j 3 --weak"));
    let runs = report["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 6);
    for (run, threads) in runs.iter().zip([1, 2, 3, 1, 2, 3]) {
        let work = if run["scaling"] == "weak" { threads } else { 1 };
        assert_eq!(
            (&run["threads"], &run["iterations"]),
            (&threads.into(), &(work * 1_000_000).into())
        );
        assert_eq!(run["digest"] == digest, work == 1);
        assert_eq!(run["seconds"], run["repeats"][1]);
    }
    let rate = |index: usize| runs[index]["iterations_per_second"].as_f64().unwrap();
    assert_near(
        runs[2]["efficiency"].as_f64().unwrap(),
        rate(2) / rate(0) / 3.0,
        1e-9,
        "the efficiency",
    );
}

#[test]
fn a_scenes_name_stays_text_in_every_report() {
    let folder = Folder::new();
    folder.write("=A1&B,1.toml", folder.read("scene-1.toml"));
    let (table, _) = folder.run("bench =A1&B,1.toml -j 1,1000 --repeats 1 --warm-up 0 --memory 4G --csv runs.csv --svg chart.svg");
    assert!(table.contains("1000*") && table.contains("* more threads than cores"), "{table}");
    assert!(
        folder
            .text("runs.csv")
            .lines()
            .nth(2)
            .unwrap()
            .starts_with("\"'=A1&B,1\",strong,96,80,1000,true,")
    );
    assert!(folder.text("chart.svg").contains("=A1&amp;B,1, strong"));
}

#[test]
fn the_suite_has_its_three_scenes() {
    let report = Folder::new().json("bench --suite --size 40x40 -n 1e5 -j 1 --repeats 1");
    let scenes: Vec<_> =
        report["runs"].as_array().unwrap().iter().map(|run| run["scene"].clone()).collect();
    assert_eq!(scenes, ["in-cache", "poster", "nonlinear"]);
}
