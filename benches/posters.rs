//! Time and memory of large pictures, zooms, regions, many maps, many threads and timed renders.

mod common;

use common::{Render, report};

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let run = |system: &str, flags: &str| Render::run(scratch.path(), system, flags);
    let peak = |render: &Render| render.number("/peak_memory") / f64::from(1 << 20);
    let compare = |case: &str, system: &str, first: &str, second: &str| {
        report(case, || {
            let (first, second) = (run(system, first), run(system, second));
            [
                ("first, seconds", first.seconds),
                ("first, peak MiB", peak(&first)),
                ("second, seconds", second.seconds),
                ("second, peak MiB", peak(&second)),
                ("ratio of the times", first.seconds / second.seconds),
            ]
        });
    };
    let a0 = "--paper A0 --dpi 300 -n 1e10";
    compare(
        "a0: 1G against 16G",
        "fern",
        &format!("{a0} --memory 1G"),
        &format!("{a0} --memory 16G"),
    );
    compare(
        "gigapixel: against a tenth of the pixels",
        "dragon",
        "--size 40000x25000 --quality 20 --memory 1G",
        "--size 12649x7906 --quality 20 --memory 1G",
    );
    let square = "--size 2000x2000 -n 4e9";
    compare(
        "zoom: 1e9 against none",
        "sierpinski",
        &format!("{square} --center 0.5,0 --zoom 1e9"),
        square,
    );
    let poster = "--size 8000x8000 -n 1e10";
    report("region: 8000 x 1500 against the whole", || {
        let (part, whole) =
            (run("dragon", &format!("{poster} --region 0,3000,8000,1500")), run("dragon", poster));
        [
            ("share of the hits", part.number("/hits") / whole.number("/hits")),
            ("share of the time", part.seconds / whole.seconds),
        ]
    });
    for (system, work) in
        [("fern", "-n 5e9"), ("nautilus", "--size 2000x2000 --supersample 1 -n 1e9")]
    {
        compare(&format!("threads, {system}: 1 against 2"), system, &format!("{work} -j 1"), work);
        compare(
            &format!("threads, {system}: 64 against 2"),
            system,
            &format!("{work} -j 64 --memory 512M"),
            &format!("{work} --memory 512M"),
        );
    }

    let checkpoint = scratch.path().join("checkpoint.hist");
    for system in ["fern", "nautilus"] {
        report(&format!("timed, {system}: 30 seconds"), || {
            let corrected = run(system, "--time 30s");
            let fixed = run(system, &format!("--time 30s --checkpoint {}", checkpoint.display()));
            std::fs::remove_file(&checkpoint).expect("the checkpoint was kept");
            [("seconds", corrected.seconds), ("seconds with a checkpoint", fixed.seconds)]
        });
    }

    report("dragon at 8000 x 8000, by default", || {
        let render = run("dragon", "--size 8000x8000");
        [("seconds", render.seconds), ("peak MiB", peak(&render))]
    });
    report("a1: 300 dpi, 1e10 iterations", || {
        let share = |system| {
            let render = run(system, "--paper A1 --dpi 300 -n 1e10");
            100.0 * (1.0 - render.number("/stages/iterate") / render.seconds)
        };
        [("fern, % not iterating", share("fern")), ("dragon, % not iterating", share("dragon"))]
    });
    let a1 = "--paper A1 --dpi 300 -n 1e10";
    for (system, work, extension) in [
        ("fern", a1, "png"),
        ("dragon", a1, "png"),
        ("nautilus", "--paper A1 --dpi 300 -n 2e9", "png"),
        ("fern", a1, "npy"),
        ("fern", a1, "hist"),
        ("fern", "", "png"),
        ("nautilus", "", "png"),
    ] {
        let size = if work.is_empty() { "by default" } else { "at A1" };
        report(&format!("serial share: {system} {size} to .{extension}"), || {
            let output = scratch.path().join("serial").with_extension(extension);
            let [one, two] = [1, 2].map(|threads| {
                let render = run(system, &format!("{work} -j {threads} -o {}", output.display()));
                std::fs::remove_file(&output).expect("the output was written");
                render
            });
            // The waits are those of two threads, which leave the disk less time to keep up.
            let (serial, plan) = (two.number("/serial_seconds"), two.number("/stages/plan"));
            [
                ("plan, ms", 1e3 * plan),
                ("waiting for the file, ms", 1e3 * (serial - plan)),
                ("% of one thread's time", 100.0 * serial / one.number("/seconds")),
                ("speed-up on two threads", one.seconds / two.seconds),
            ]
        });
    }
    report("maps: a file of 100 against a preset", || {
        let table = scratch.path().join("hundred.csv");
        let row = |i: u32| {
            format!(
                "0.09,0.01,-0.01,0.09,{},{},1\n",
                f64::from(i % 10) / 10.0,
                f64::from(i / 10) / 10.0
            )
        };
        std::fs::write(&table, (0..100).map(row).collect::<String>()).expect("a temporary file");
        let (file, preset) = (Render::run(scratch.path(), &table, square), run("dragon", square));
        [
            ("file, seconds", file.seconds),
            ("preset, seconds", preset.seconds),
            ("ratio", file.seconds / preset.seconds),
        ]
    });
}
