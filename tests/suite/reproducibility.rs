//! The picture is a function of its recipe.

use fernery::Backend;

use crate::support::Folder;

const SCENES: [&str; 4] = [
    "fern --size 300x500 -n 2e7",
    "maple --size 700x700 -n 3e6 --color blend --rotate 30 --transparent --bits 16",
    "scene-1.toml --size 600x500 -n 1.1e7",
    "art.flame -n 6e6",
];

#[test]
fn threads_change_no_byte() {
    let folder = Folder::new();
    for scene in SCENES {
        let expected = folder.file(&format!("render {scene} -j 1"));
        for threads in [2, 7, 64] {
            assert!(
                folder.file(&format!("render {scene} -j {threads}")) == expected,
                "{scene} on {threads}"
            );
        }
    }
}

#[test]
fn back_ends_change_no_byte_but_a_seed_does() {
    let folder = Folder::new();
    for scene in SCENES.map(|scene| format!("render {scene} -n 1e6")) {
        let expected = folder.file(&scene);
        let pixels = folder.decode("out.png");
        for backend in Backend::available() {
            assert!(
                folder.file(&format!("{scene} --simd {backend}")) == expected,
                "{scene} on {backend}"
            );
        }
        assert!(folder.picture(&format!("{scene} --seed 2")) != pixels, "{scene}");
    }
}

#[test]
fn a_picture_repeats_from_its_own_recipe() {
    let folder = Folder::new();
    let others = [
        "dragon --depth 9 --size 200x150",
        "fern --time 0.3s --size 90x90 --seed random",
        "spiral --paper A10 -n 1e5 --region 5,9,70,40",
    ];
    for scene in SCENES.into_iter().chain(others) {
        folder.run(&format!("render {scene} -o first.png"));
        folder.run("render first.png");
        assert!(folder.read("first-again.png") == folder.read("first.png"), "{scene}");
    }
}

#[test]
fn a_recipe_survives_any_name() {
    let folder = Folder::new();
    let name = "Färn \"葉\"\n[render]\u{0}\u{1b}[2J";
    let mut scene = fernery::open(folder.path("scene-1.toml")).unwrap();
    scene.name = Some(name.into());
    fernery::Renderer::new()
        .render(&fernery::Plan::new(&scene).unwrap(), folder.path("named.png"))
        .unwrap();
    assert_eq!(folder.json("info named.png")["name"], name);
    assert!(!folder.run("info named.png").0.contains('\u{1b}'));
}

#[test]
fn a_round_trip_keeps_all_that_its_formats_can_hold() {
    let folder = Folder::new();
    let picture = |system: &str| folder.picture(&format!("render {system} --size 200x200 -n 1e6"));
    let hits = |system: &str| folder.hits(&format!("render {system} --size 200x200 -n 1e6"));
    for preset in ["fern", "dragon", "sierpinski-game"] {
        // A changed scene goes through the writer, where a preset's own text would be copied.
        folder.run(&format!("convert {preset} --seed 3 -o a.toml"));
        assert!(picture("a.toml") == picture(&format!("{preset} --seed 3")), "{preset}");
        let (_, lost) = folder.run("convert a.toml -o b.ifs");
        assert!(lost.contains("cannot hold") && lost.contains("palette"), "{lost}");
        folder.run("convert b.ifs -o c.csv");
        folder.run("convert c.csv -o d.toml");
        let expected = hits(&format!("{preset} --color density"));
        for name in ["b.ifs", "c.csv", "d.toml"] {
            assert!(hits(&format!("{name} --color density")) == expected, "{preset} as {name}");
        }
    }
    folder.run("convert art.flame -o art.toml");
    assert_eq!(folder.run("convert art.toml -o again.flame").1, "");
    for name in ["art.toml", "again.flame"] {
        assert!(picture(name) == picture("art.flame"), "{name}");
    }
}
