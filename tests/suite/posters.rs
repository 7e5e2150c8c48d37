//! Print sizes, regions and bounded memory.

use crate::support::Folder;

/// The least memory in MiB that a render takes, as its refusal tells.
fn least_memory(folder: &Folder, render: &str) -> u64 {
    let output = folder.command(&format!("{render} --memory 1M")).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    message
        .split_once("needs ")
        .and_then(|(_, rest)| rest.split(' ').next()?.parse().ok())
        .expect(&message)
}

#[test]
fn memory_changes_no_byte_and_is_never_exceeded() {
    let folder = Folder::new();
    for (scene, has_passes) in [
        ("fern --size 1500x2500 --rotate 25 --transparent --supersample 3 -n 5e6", false),
        ("maple --size 1500x1500 --filter lanczos3,2 --point-size 3 -n 1e6", false),
        ("art.flame --size 1200x900 -n 3e5", true),
        ("dragon --depth 16 --size 1500x1500 --bits 16", true),
    ] {
        let render = format!("render {scene} -j 2");
        let expected = folder.file(&format!("{render} --memory 8G"));
        let least = least_memory(&folder, &render);
        let roomy = least + 25;
        for memory in [least, roomy] {
            let (json, notes) =
                folder.run(&format!("{render} --memory {memory}M --json -o cramped.png"));
            assert!(folder.read("cramped.png") == expected, "{scene} in {memory} MiB");
            let json: serde_json::Value = serde_json::from_str(&json).unwrap();
            let is_repeated = json["iterations_run"].as_u64() > json["iterations"].as_u64();
            assert_eq!(notes.contains("passes"), is_repeated, "{scene} in {memory} MiB: {notes}");
            // Pieces need further passes only while fewer than about ten strips fit.
            if has_passes || memory == roomy {
                assert_eq!(is_repeated, has_passes, "{scene} in {memory} MiB");
            }
            let peak = json["peak_memory"].as_u64();
            assert!(
                peak.map_or(!cfg!(target_os = "linux"), |peak| peak <= memory << 20),
                "{scene}: {peak:?} in {memory} MiB"
            );
        }
    }
}

#[test]
fn what_is_yet_to_be_written_fits_the_least_memory() {
    let folder = Folder::new();
    for name in ["out.npy", "out.hist"] {
        let render =
            format!("render dragon --size 3000x2000 --supersample 1 -n 2e7 -j 2 -o {name}");
        folder.run(&render);
        let (expected, least) = (folder.read(name), least_memory(&folder, &render));
        let peak = folder.json(&format!("{render} --memory {least}M"))["peak_memory"].as_u64();
        assert!(peak.is_none_or(|peak| peak <= least << 20), "{name}: {peak:?} in {least} MiB");
        assert!(folder.read(name) == expected, "{name}");
    }
}

#[test]
fn a_region_is_that_crop_of_the_whole() {
    let folder = Folder::new();
    for scene in [
        "fern --rotate 40 -n 4e6",
        "art.flame -n 5e5",
        "scene-1.toml --point-size 4 --supersample 3 --transparent",
    ] {
        let render = format!("render {scene} --size 700x500");
        let (picture, hits) = (folder.picture(&render), folder.hits(&render));
        for [x, y, width, height] in [[301, 203, 133, 97], [0, 0, 350, 251], [699, 100, 1, 400]] {
            let render = format!("{render} --region {x},{y},{width},{height}");
            let part = folder.picture(&render);
            assert_eq!(part.dim(), (height, width, picture.dim().2));
            assert!(
                part.indexed_iter()
                    .all(|((row, column, i), &level)| level == picture[(y + row, x + column, i)]),
                "{render}"
            );
            assert!(
                folder
                    .hits(&render)
                    .indexed_iter()
                    .all(|((row, column), &n)| n == hits[(y + row, x + column)]),
                "{render}"
            );
        }
    }
}

#[test]
fn a_region_walks_about_its_share() {
    let report = Folder::new()
        .json("render dragon --size 6000x4000 -n 1e8 --region 3000,2000,1000,1000 -o part.npy");
    let (hits, run) =
        (report["hits"].as_u64().unwrap(), report["iterations_run"].as_u64().unwrap());
    assert!(hits > 5_000_000 && (hits..hits * 3 / 2).contains(&run), "{hits} hits from {run}");
}

#[test]
fn paper_sets_the_pixels_and_the_size_in_print() {
    let folder = Folder::new();
    let small = folder.json("render fern --paper A8 --dpi 100 --landscape -o small.png");
    let reader = folder.png("small.png");
    let info = reader.info();
    assert_eq!((info.width, info.height, info.pixel_dims.unwrap().xppu), (291, 205, 3937));
    assert!(info.srgb.is_some());

    // A recipe on larger paper shows the same view, with as many iterations for each pixel.
    let large = folder.json("render small.png --paper A6 --landscape -o large.png");
    let quality = |json: &serde_json::Value| {
        json["iterations"].as_f64().unwrap()
            / (json["width"].as_f64().unwrap() * json["height"].as_f64().unwrap())
    };
    assert_eq!(large["width"], 583);
    crate::support::assert_near(quality(&large), quality(&small), 0.01, "the quality");
    assert_eq!(large["view"][1], small["view"][1]);
}
