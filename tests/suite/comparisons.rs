//! `fernery bench --compare`, on results that release 1 saved and on made-up machines.

use fernery::jobs::bench::{Benchmark, Comparison};
use serde_json::{Value, json};

use crate::support::{Folder, assert_near};

fn stored(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.text(name)).unwrap()
}

/// A machine with so many fast, physical and logical `cores`, which runs the suite on these
/// `counts` of threads. Its scenes run at 100, 200 and 400 million a second times the `speedup`.
fn made_up(folder: &Folder, cores: [u32; 3], counts: &[u32], speedup: fn(f64) -> f64) -> Value {
    let mut machine = stored(folder, "bench-suite-1.json");
    let mut runs = Vec::new();
    for (first, rate) in machine["runs"].as_array().unwrap().iter().zip([1e8, 2e8, 4e8]) {
        for &threads in counts {
            let (mut run, speedup) = (first.clone(), speedup(threads.into()));
            let seconds = run["iterations"].as_f64().unwrap() / (rate * speedup);
            run["threads"] = json!(threads);
            run["seconds"] = json!(seconds);
            run["repeats"] = json!([0.98 * seconds, seconds, 1.05 * seconds]);
            run["iterations_per_second"] = json!(rate * speedup);
            run["speedup"] = json!(speedup);
            runs.push(run);
        }
    }
    machine["runs"] = json!(runs);
    for (key, count) in ["fast_cores", "physical_cores", "cores"].into_iter().zip(cores) {
        machine[key] = json!(count);
    }
    machine
}

/// Six fast cores on which a twentieth of the work is serial, and then little more.
fn laptop(folder: &Folder) -> Value {
    made_up(folder, [6, 14, 20], &[1, 2, 4, 6, 8, 14, 16, 20, 24], |threads| {
        if threads <= 6.0 { 1.0 / (0.05 + 0.95 / threads) } else { 4.0 + threads / 4.0 }
    })
}

#[test]
fn a_hybrid_machine_is_marked_fitted_on_its_fast_cores_and_scored_on_them_all() {
    let folder = Folder::new();
    folder.write("laptop.json", laptop(&folder).to_string());
    let found = &folder.json("bench --compare laptop.json --svg chart.svg")["benchmarks"][0];
    let fit = &found["fits"][0];
    assert_eq!((&fit["threads"], &found["score"]["threads"]), (&json!(6), &json!(20)));
    assert_near(fit["amdahl"]["serial_share"].as_f64().unwrap(), 0.05, 1e-9, "Amdahl's share");
    assert_near(fit["universal"]["contention"].as_f64().unwrap(), 0.05, 1e-9, "the contention");
    assert_near(found["score"]["points"].as_f64().unwrap(), 200.0 * 9.0, 1e-6, "the score");

    let table = Benchmark::read(folder.path("laptop.json")).unwrap().to_string();
    let marked = table.lines().skip(4).take(9).map(|line| line[..7].trim());
    assert_eq!(Vec::from_iter(marked).join(" "), "1 2 4 6 8e 14e 16h 20h 24*");
    let chart = folder.text("chart.svg");
    for words in ["6 fast, 8 efficient", "serial share 5.00%", "score 1800 on 20 threads"] {
        assert!(table.contains(words) && chart.contains(words), "{words}");
    }
    assert!(chart.contains("with efficient cores") && chart.contains("with SMT"));
}

#[test]
fn machines_with_the_same_work_get_ratios() {
    let folder = Folder::new();
    folder.write("laptop.json", laptop(&folder).to_string());
    let server = made_up(&folder, [64, 64, 128], &[1, 2, 64, 128], |threads| threads.min(80.0));
    folder.write("server.json", server.to_string());
    let (table, _) = folder.run("bench --compare laptop.json server.json --csv all.csv");
    let ends = |start: &str| {
        let row = table.lines().find(|line| line.trim_start().starts_with(start)).unwrap();
        row.rsplit(' ').next().unwrap()
    };
    assert_eq!([ends("2 "), ends("64 "), ends("best ")], ["1.05", "-", "8.00"], "{table}");
    assert!(!table.contains("differs"), "{table}");
    let csv = folder.text("all.csv");
    assert_eq!(csv.lines().count(), 1 + 3 * (9 + 4));
    assert!(csv.ends_with(",server.json,false\n"), "{csv}");
}

#[test]
fn release_1s_results_have_a_score_only_for_the_whole_suite() {
    let found = Folder::new().json("bench --compare bench-suite-1.json bench-1.json");
    // The cube root of 262.68 × 197.16 × 24.831.
    let score = &found["benchmarks"][0]["score"];
    assert_near(score["points"].as_f64().unwrap(), 108.75, 0.01, "the score");
    assert_eq!((&score["suite"], &found["benchmarks"][1]["score"]), (&json!(1), &Value::Null));
}

#[test]
fn different_work_is_named_in_every_report() {
    let folder = Folder::new();
    let save = |name: &str, scene: &str| {
        let line = format!("bench --size 60x60 -n 1e5 -j 1 --repeats 1 --warm-up 0 {scene}");
        folder.write(name, folder.json(&line).to_string());
    };
    save("a.json", "fern");
    for (scene, words) in [
        ("fern --size 60x50", "60x50 pixels, and not 60x60"),
        ("fern -n 2e5", "200000 iterations, and not 100000"),
        ("fern --seed 2", "another histogram"),
        ("fern --bits 16", "another recipe"),
        ("dragon", "it was not run"),
    ] {
        save("b.json", scene);
        let (table, _) = folder.run("bench --compare a.json b.json --svg c.svg --csv c.csv");
        assert!(table.contains(words) && folder.text("c.svg").contains(words), "{table}");
        let has_ratio =
            table.lines().any(|row| row.split_whitespace().count() == 9 && row.ends_with("1.00"));
        assert!(!has_ratio, "{table}");
        assert_eq!(folder.text("c.csv").ends_with("true\n"), scene != "dragon");
    }

    // A first file that names no recipe must not hide that the others' recipes differ.
    save("b.json", "fern --bits 16");
    folder.write("old.json", folder.text("a.json").replace("recipe", "unknown_key"));
    let found = &folder.json("bench --compare old.json a.json b.json")["differences"];
    assert_eq!((&found[0]["letter"], &found[0]["reference"]), (&json!("C"), &json!("B")));
    save("b.json", "fern --weak --simd scalar");
    assert_eq!(folder.json("bench --compare a.json b.json")["differences"], json!([]));
}

#[test]
fn names_from_a_file_stay_text() {
    let folder = Folder::new();
    let mut machine = stored(&folder, "bench-1.json");
    machine["processor"] = json!("=<b>R&D</b>\u{1b}[2J\u{ffff} 蕨");
    machine["version"] = json!("@1");
    folder.write("+a.json", machine.to_string());
    let (table, _) = folder.run("bench --compare +a.json bench-1.json --svg c.svg --csv c.csv");
    assert!(!table.contains('\u{1b}'));
    assert!(folder.text("c.svg").contains("=&lt;b&gt;R&amp;D&lt;/b&gt; [2J  蕨"));
    let csv = folder.text("c.csv");
    assert!(csv.contains(",'@1,'=<b>R&D") && csv.contains(",'+a.json,"), "{csv}");
}

#[test]
fn bad_files_are_refused_by_name() {
    let folder = Folder::new();
    let refuses = |words: &str| {
        for part in ["bad.json", words] {
            folder.refuses("bench --compare bench-1.json bad.json --svg c.svg", 1, part);
        }
    };
    refuses("cannot read");
    let good = folder.text("bench-1.json");
    for (text, words) in [("fern", "line 1"), (&good[..200], "EOF"), ("{}", "missing field")] {
        folder.write("bad.json", text);
        refuses(words);
    }
    for (place, value, words) in [
        ("/runs", json!([]), "no runs"),
        ("/cores", json!(0), "cores are impossible"),
        ("/simd", json!("auto"), "unknown back end"),
        ("/reproducible", json!(false), "faulty"),
        ("/runs/0/threads", json!(2), "run 1 does not follow"),
        ("/runs/1/scene", json!("poster"), "run 2 does not follow"),
        ("/runs/1/threads", json!(5000), "too many threads"),
        ("/runs/2/scene", json!("in-cache"), "twice"),
        ("/runs/1/seconds", json!(-1), "impossible time"),
        ("/runs/1/iterations", json!(7), "has a rate"),
        ("/runs/1/speedup", json!(1e9), "has a speed-up"),
        ("/runs/1/digest", json!("xyz"), "hexadecimal"),
    ] {
        let mut machine = stored(&folder, "bench-1.json");
        *machine.pointer_mut(place).unwrap() = value;
        folder.write("bad.json", machine.to_string());
        refuses(words);
    }
    folder.write("results", good);
    folder.refuses("bench --compare results --png results", 2, "it is an input");
    folder.refuses("bench --compare results --size 9x9", 2, "cannot be used with");
    folder.refuses(&format!("bench --compare{}", " results".repeat(27)), 2, "from 1 to 26");
}

#[test]
fn any_number_in_a_file_is_refused_or_drawn_on_the_page() {
    let folder = Folder::new();
    let good = made_up(&folder, [2, 3, 4], &[1, 2, 4], |threads| threads);
    let keys = ["threads", "width", "iterations", "seconds", "spread", "speedup", "repeats/0"];
    let places = keys.iter().flat_map(|key| [0, 2].map(|run| format!("/runs/{run}/{key}")));
    let mut drawn = 0;
    for place in places.chain(["/cores", "/fast_cores", "/physical_cores"].map(String::from)) {
        for number in [json!(0), json!(-1), json!(2e-9), json!(1024), json!(u64::MAX), json!(1e300)]
        {
            let mut machine = good.clone();
            *machine.pointer_mut(&place).unwrap() = number;
            folder.write("odd.json", machine.to_string());
            let Ok(odd) = Benchmark::read(folder.path("odd.json")) else { continue };
            let usual = Benchmark::read(folder.path("bench-1.json")).unwrap();
            let both = Comparison::new([("a".into(), odd.clone()), ("b".into(), usual)]).unwrap();
            assert!(!both.to_string().contains("NaN"), "{place}");
            for svg in [odd.to_svg().unwrap(), both.to_svg().unwrap()] {
                let lists = svg.split("points=\"").skip(1).flat_map(|rest| rest.split('"').next());
                let mut numbers = lists.flat_map(|list| list.split([' ', ',']));
                let is_on_page = |text: &str| (0.0..2000.0).contains(&text.parse::<f64>().unwrap());
                assert!(numbers.all(is_on_page), "{place}");
            }
            drawn += 1;
        }
    }
    assert!(drawn > 10, "{drawn}");
}
