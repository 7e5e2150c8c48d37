//! `.hist` files: tone, shards and merging.

use fernery::{Histogram, Renderer};

use crate::support::Folder;

const FERN: &str = "render fern --size 300x400 -n 3e6";

#[test]
fn tone_equals_the_direct_render() {
    let folder = Folder::new();
    for render in [FERN, "render art.flame", "render dragon --depth 8 --size 99x77"] {
        folder.run(&format!("{render} -o stored.hist"));
        for look in
            ["", "--gamma 3 --brightness 2 --background ivory --bits 16", "--transparent --dpi 150"]
        {
            assert!(
                folder.file(&format!("tone stored.hist {look}"))
                    == folder.file(&format!("{render} {look}")),
                "{render} {look}"
            );
        }
        assert_eq!(folder.hits("tone stored.hist"), folder.hits(render));
    }
}

#[test]
fn tone_refuses_what_needs_new_iterations() {
    let folder = Folder::new();
    folder.run(&format!("{FERN} -o stored.hist"));
    for flag in [
        "--size 30x40",
        "-n 5",
        "--seed 2",
        "--zoom 2",
        "--palette ocean",
        "--color blend",
        "--supersample 1",
        "--maps 1",
        "--time 1s",
    ] {
        folder.refuses(&format!("tone stored.hist {flag}"), 2, "needs new iterations");
    }
}

#[test]
fn shards_merge_in_any_order_to_the_whole() {
    let folder = Folder::new();
    for render in [FERN, "render art.flame -n 1.2e7", "render scene-1.toml"] {
        let shard = |number| {
            folder.json(&format!("{render} --shard {number}/3 -o part-{{shard}}.hist"))["iterations"].as_u64().unwrap()
        };
        let whole = folder.json(&format!("{render} -o whole.hist"));
        assert_eq!(whole["iterations"], (1..=3).map(shard).sum::<u64>());
        assert!(
            folder.file("merge part-3.hist part-1.hist part-2.hist") == folder.file(render),
            "{render}"
        );
        folder.run("merge part-2.hist part-3.hist part-1.hist -o merged.hist");
        assert!(folder.read("merged.hist") == folder.read("whole.hist"), "{render}");
    }
}

#[test]
fn a_scheduler_numbers_the_shards() {
    let folder = Folder::new();
    let mut command = folder.command(&format!("{FERN} --shard auto"));
    assert!(
        command
            .env("OMPI_COMM_WORLD_RANK", "1")
            .env("OMPI_COMM_WORLD_SIZE", "4")
            .output()
            .unwrap()
            .status
            .success()
    );
    folder.run(&format!("{FERN} --shard 2/4 -o by-hand.hist"));
    assert!(folder.read("fern-2.hist") == folder.read("by-hand.hist"));
}

#[test]
fn merge_names_a_missing_repeated_or_foreign_shard() {
    let folder = Folder::new();
    for (name, flags) in [
        ("a", "1/2"),
        ("b", "2/2"),
        ("third", "2/3"),
        ("longer", "2/2 -n 4e6"),
        ("turned", "2/2 --rotate 1"),
        ("seeded", "2/2 --seed 5"),
    ] {
        folder.run(&format!("{FERN} --shard {flags} -o {name}.hist"));
    }
    folder.refuses("merge a.hist -o x.png", 1, "missing shards: 2/2");
    folder.refuses("merge a.hist b.hist a.hist -o x.png", 1, "a.hist is repeated");
    for foreign in ["third", "longer", "turned", "seeded"] {
        folder.refuses(
            &format!("merge a.hist {foreign}.hist -o x.png"),
            1,
            &format!("{foreign}.hist is foreign"),
        );
    }
}

#[test]
fn seeds_add_up_and_their_recipe_repeats_the_sum() {
    let folder = Folder::new();
    for render in [FERN, "render scene-1.toml"] {
        let runs = [("a", "--seed 9"), ("b", "--seed 2 -n 1e5")];
        let [a, b] = runs.map(|(name, flags)| {
            folder.run(&format!("{render} {flags} -o {name}.hist"));
            folder.hits(&format!("tone {name}.hist"))
        });
        assert_eq!(folder.hits("merge a.hist b.hist"), a + b);
        folder.run("merge b.hist a.hist -o both.png");
        assert!(folder.file("merge a.hist b.hist") == folder.read("both.png"));
        assert!(folder.file("render both.png") == folder.read("both.png"));
        folder.run("merge a.hist b.hist -o both.hist");
        folder.refuses("merge both.hist a.hist -o x.png", 1, "repeated");
    }
}

#[test]
fn every_damaged_byte_and_every_truncation_is_noticed() {
    let folder = Folder::new();
    // Two strips of two tiles, some of them blank, in a file short enough to damage everywhere.
    folder.run("render dragon --size 140x40 -n 3 -o sound.hist");
    let (sound, renderer) = (folder.read("sound.hist"), Renderer::new().with_threads(1));
    let develop = |bytes: &[u8]| {
        folder.write("x.hist", bytes);
        Histogram::open([folder.path("x.hist")])
            .and_then(|histogram| renderer.develop(&histogram, folder.path("x.npy")))
    };
    for at in 0..sound.len() {
        let mut damaged = sound.clone();
        damaged[at] ^= 1 << (at % 8);
        assert!(develop(&damaged).is_err(), "damaged at byte {at}");
        assert!(develop(&sound[..at]).is_err(), "cut at byte {at}");
    }
    assert!(!folder.path("x.npy").exists());
    assert_eq!(develop(&sound).unwrap().hits, 3);

    folder.write("x.hist", [&sound[..8], &[2], &sound[9..]].concat());
    folder.refuses("tone x.hist", 1, "version 2, which needs a newer fernery");
    folder.write("x.hist", &sound[..sound.len() / 2]);
    folder.refuses("tone x.hist", 1, "truncated");
    folder.write("x.hist", "x,y\n1,2\n");
    folder.refuses("tone x.hist", 1, "not a fernery histogram");
}
