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

#[test]
fn a_changed_suite_has_no_score_and_still_draws_release_1s_histograms() {
    let folder = Folder::new();
    let line = "bench --suite --size 60x60 -n 1e5 -j 2 --repeats 1 --warm-up 0 --json";
    let (json, messages) = folder.run(line);
    assert!(messages.contains("gives no score") && json.contains(r#""score":null"#), "{messages}");
    folder.write("now.json", json);
    let comparison = folder.json("bench --compare bench-1.json now.json");
    assert_eq!(comparison["differences"], serde_json::json!([]));
}

#[test]
fn release_1s_keys_and_columns_stay() {
    let folder = Folder::new();
    let now = folder.json("bench fern --size 60x60 -n 1e5 -j 1 --repeats 1 --csv runs.csv");
    let then: serde_json::Value = serde_json::from_str(&folder.text("bench-1.json")).unwrap();
    for place in ["", "/runs/0", "/runs/0/stages"] {
        for key in then.pointer(place).unwrap().as_object().unwrap().keys() {
            assert!(now.pointer(place).unwrap().get(key).is_some(), "{place}/{key}");
        }
    }
    assert!(folder.text("runs.csv").starts_with(
        "scene,scaling,width,height,threads,oversubscribed,iterations,seconds,spread,\
         iterations_per_second,speedup,efficiency,serial_share,digest,plan_seconds,iterate_seconds,\
         store_seconds,count_seconds,tone_seconds,encode_seconds,version,processor,cores,simd,"
    ));
}

#[test]
fn the_chart_names_what_was_measured_and_comes_as_a_png_for_print() {
    let folder = Folder::new();
    let report = folder.json("bench fern --size 60x40 -n 1e5 -j 2 --svg a.svg --png a.png");
    let svg = folder.text("a.svg");
    let host = ["processor", "simd", "version"].map(|key| report[key].as_str().unwrap());
    for words in
        ["fern: 60 × 40 pixels, 100k", "iterations a second", "speed-up"].iter().chain(&host)
    {
        assert!(svg.contains(words), "{words}");
    }
    assert_eq!(folder.png("a.png").info().pixel_dims.unwrap().xppu, 11811);
    let picture = folder.decode("a.png");
    assert_eq!(picture.dim().1, 2100);
    // The top of the page has only the heading, so what is dark there is text.
    let heading = picture.iter().take(100 * 2100 * 3);
    assert!(heading.filter(|&&level| level < 100.0).count() > 1500);

    folder.refuses("bench -n 1e14 --png chart.svg", 2, "a .png file");
    folder.refuses("bench -n 1e14 --png chart --svg ./chart", 2, "the same file");
    folder.refuses("bench recipe-1.png -n 1e14 --png recipe-1.png", 2, "it is an input");
}

#[test]
fn pinned_threads_draw_the_same_histogram() {
    let (folder, scene) = (Folder::new(), "fern --size 60x60 -n 1e5");
    let line = format!("bench {scene} -j 5 --repeats 1 --pin");
    if !cfg!(target_os = "linux") {
        return folder.refuses(&line, 1, "cannot pin threads");
    }
    let report = folder.json(&line);
    assert_eq!(report["pinned"], true);
    assert_eq!(report["runs"][4]["digest"], folder.json(&format!("render {scene}"))["digest"]);
    let cores = ["fast_cores", "physical_cores", "cores"].map(|key| report[key].as_u64());
    assert!(cores.is_sorted(), "{cores:?}");
}
