//! No command destroys a file that the user did not mean to replace.

use crate::support::Folder;

const SMALL: &str = "--size 40x40 -n 1e4";
const TABLE: &str = "a,b,c,d,e,f\n.5,0,0,.5,0,0\n.5,0,0,.5,1,1\n";

/// Checks that a command is refused with these `words`, and leaves the file `name` as it was.
fn spares(folder: &Folder, name: &str, line: &str, words: &str) {
    let before = folder.read(name);
    folder.refuses(line, 2, words);
    assert!(folder.read(name) == before, "{line}");
}

#[test]
fn an_output_is_never_an_input_of_another_kind() {
    let folder = Folder::new();
    folder.write("maps.csv", TABLE);
    folder.write("maps.png", TABLE);
    folder.write("run.png", folder.read("histogram-1.hist"));
    std::fs::hard_link(folder.path("maps.csv"), folder.path("alias.csv")).unwrap();
    for (name, line) in [
        ("maps.csv", "bench maps.csv -n 1e14 --csv ./maps.csv"),
        ("maps.csv", "convert maps.csv -o maps.csv"),
        ("maps.csv", "points maps.csv -o maps.csv"),
        ("maps.png", "render maps.png -n 1e14 -o maps.png"),
        ("maps.png", "animate maps.png -o maps.png"),
        ("run.png", "tone run.png -o run.png"),
        ("run.png", "render run.png -o run.png"),
        ("scene-1.toml", "convert fern --flam3-palettes scene-1.toml -o scene-1.toml"),
        ("histogram-1.hist", "render histogram-1.hist --seed 99 -o histogram-1.hist"),
    ] {
        let before = folder.read(name);
        let output = folder.command(line).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains("input"), "{line}: {message}");
        assert!(folder.read(name) == before, "{line}");
    }
    if cfg!(unix) {
        spares(&folder, "maps.csv", "convert maps.csv -o alias.csv", "it is an input");
        let piped = std::fs::File::open(folder.path("maps.csv")).unwrap();
        let output = folder.command("points - -o maps.csv").stdin(piped).output().unwrap();
        assert_eq!((output.status.code(), folder.text("maps.csv")), (Some(2), TABLE.into()));
    }
    folder.run("tone run.png");
    assert_eq!(folder.decode("run-again.png"), folder.decode("recipe-1.png"));
}

#[test]
fn a_file_of_fernerys_can_be_updated_in_place_with_a_warning() {
    let folder = Folder::new();
    let expected = folder.file("render recipe-1.png --gamma 3");
    assert!(
        folder.run("render recipe-1.png --gamma 3 -o recipe-1.png").1.contains("also an input")
    );
    assert!(folder.read("recipe-1.png") == expected);

    for seed in [1, 2] {
        folder.run(&format!("render fern {SMALL} --seed {seed} -o {seed}.hist"));
    }
    assert!(folder.run("merge 1.hist 2.hist -o 1.hist").1.contains("also an input"));
    assert_eq!(folder.hits("tone 1.hist").sum(), 20_000);
}

#[test]
fn two_outputs_are_never_one_file_and_a_name_must_fit_its_content() {
    let folder = Folder::new();
    folder.refuses("bench -n 1e14 --csv results --svg ./results", 2, "the same file");
    folder.refuses("render fern -n 1e14 --checkpoint a.png -o ./a.png", 2, "different files");
    folder.refuses("bench -n 1e14 --svg chart.png", 2, "a .svg file");
    folder.refuses("bench -n 1e14 --csv results/", 1, "names a folder");
}

#[test]
fn a_chosen_name_replaces_only_fernerys_own_files() {
    let folder = Folder::new();
    for name in ["frames", "art", "pages"] {
        std::fs::create_dir(folder.path(name)).unwrap();
    }
    for (name, line) in [
        ("fern.png", "render fern"),
        ("fern-2.hist", "render fern --shard 2/3"),
        ("histogram-1.png", "tone histogram-1.hist"),
        ("fern-animation.png", "animate fern"),
        ("frames/3.png", "animate fern --frames 3 -o frames/%d.png"),
        ("pages/fernery-tone.1", "man -o pages"),
    ] {
        let is_render = line.starts_with("render") || line.starts_with("animate");
        let line = if is_render { format!("{line} {SMALL}") } else { line.into() };
        folder.write(name, "a stranger's");
        spares(&folder, name, &line, "fernery did not make");
        std::fs::remove_file(folder.path(name)).unwrap();
        folder.run(&line);
        folder.run(&line);
    }
    folder.write("art/1-art.png", "a stranger's");
    assert!(!folder.command("render art.flame --all").output().unwrap().status.success());
    assert_eq!(folder.text("art/1-art.png"), "a stranger's");

    folder.write("saved.hist.part", "a stranger's");
    folder.refuses(&format!("render fern {SMALL} --checkpoint saved.hist"), 1, "saved.hist.part");
    assert_eq!(folder.text("saved.hist.part"), "a stranger's");
}

#[test]
fn a_shard_never_replaces_a_different_shard() {
    let folder = Folder::new();
    let render = format!("render fern {SMALL} -o part.hist");
    folder.run(&format!("{render} --shard 1/4"));
    for other in ["--shard 2/4", "--shard 1/2", "--shard 1/1", ""] {
        spares(&folder, "part.hist", &format!("{render} {other}"), "it is shard 1/4");
    }
    assert!(!folder.run(&format!("{render} --shard 1/4")).1.contains("warning"));
    assert!(folder.run(&format!("{render} --shard 1/4 --seed 2")).1.contains("another render"));
}

#[test]
fn a_shard_whose_name_is_taken_while_it_runs_is_kept_beside_it() {
    use fernery::{Histogram, Plan, Renderer, Shard};

    let folder = Folder::new();
    let plan = || Plan::new(&fernery::open(folder.path("scene-1.toml")).unwrap()).unwrap();
    let shard = |number| Renderer::new().with_shard(Shard::new(number, 2).unwrap());
    let (first, first_plan, path) = (shard(1), plan(), folder.path("part.hist"));
    let overtaken = shard(2).with_progress(move |_| {
        if !path.exists() {
            first.render(&first_plan, &path).unwrap();
        }
        std::ops::ControlFlow::Continue(())
    });
    let error = overtaken.render(&plan(), folder.path("part.hist")).unwrap_err();
    assert!(error.to_string().contains("part.hist.2-of-2.hist"), "{error}");
    Histogram::open(["part.hist", "part.hist.2-of-2.hist"].map(|name| folder.path(name))).unwrap();
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    fs::create_dir(folder.path("store")).unwrap();
    for (name, line) in [
        ("a.png", format!("render fern {SMALL} -o a.png")),
        ("b.hist", format!("render fern {SMALL} --checkpoint b.hist")),
        ("c.toml", "convert fern -o c.toml".into()),
        ("d.csv", format!("bench {SMALL} -j 1 --csv d.csv")),
        ("fernery.1", "man -o .".into()),
    ] {
        let stored = folder.path("store").join(name);
        symlink(format!("store/{name}"), folder.path(name)).unwrap();
        folder.run(&line);
        fs::set_permissions(&stored, Permissions::from_mode(0o640)).unwrap();
        folder.run(&line);
        assert!(folder.path(name).is_symlink(), "{line}");
        assert_eq!(stored.metadata().unwrap().permissions().mode() & 0o777, 0o640, "{line}");
    }
    assert_eq!(folder.path("store").read_dir().unwrap().count(), 5);
    symlink("loop.png", folder.path("loop.png")).unwrap();
    folder.refuses("render fern -n 1e14 -o loop.png", 1, "loop");
}
