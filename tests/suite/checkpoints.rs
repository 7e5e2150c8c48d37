//! Interrupted renders end with the pixels of unbroken ones.

use std::ops::ControlFlow;
use std::time::Duration;

use fernery::{Error, Plan, Renderer, Samples, Size, Stage, presets};

use crate::support::Folder;

#[test]
fn a_render_that_is_cancelled_again_and_again_still_ends_the_same() {
    let folder = Folder::new();
    for (preset, side) in [("fern", 1500), ("dahlia", 200)] {
        let mut scene = presets::load(preset).unwrap();
        scene.settings.size = Some(Size::new(side, side));
        scene.settings.samples = Some(Samples::Iterations(30_000_000));
        let (plan, output) = (Plan::new(&scene).unwrap(), folder.path("resumed.png"));
        Renderer::new().render(&plan, folder.path("unbroken.png")).unwrap();

        let renderer = Renderer::new()
            .with_checkpoint(folder.path(&format!("{preset}.hist")), Duration::from_secs(3600));
        let renderer = renderer.with_progress(|progress| {
            let is_enough = progress.stage == Stage::Iterating && progress.done > 4_000_000;
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let mut stops = 0;
        while let Err(error) = renderer.clone().with_threads(1 + stops % 2).render(&plan, &output) {
            assert!(matches!(error, Error::Cancelled) && stops < 20, "{error}");
            stops += 1;
        }
        assert!(
            stops >= 3 && folder.read("resumed.png") == folder.read("unbroken.png"),
            "{preset}, {stops} stops"
        );
    }
}

#[test]
fn a_checkpoint_of_something_else_is_refused_and_left_alone() {
    let folder = Folder::new();
    let render = "render fern --size 80x80 -n 1e5 --checkpoint saved.hist";
    folder.run(render);
    let saved = folder.read("saved.hist");
    for other in ["--seed 2", "-n 2e5", "--gamma 3", "--shard 1/2"] {
        folder.refuses(&format!("{render} {other}"), 1, "another recipe");
    }
    assert!(folder.read("saved.hist") == saved);
    folder.refuses("render fern --checkpoint art.flame", 1, "not a fernery histogram");
    assert_eq!(folder.json(render)["iterations_run"], 0);
}

#[test]
fn a_resumed_render_keeps_its_random_seed_and_its_timed_iterations() {
    let folder = Folder::new();
    let render = "render fern --size 80x80 --time 200ms --seed random --checkpoint saved.hist";
    assert!(folder.file(render) == folder.file(render));
}

#[cfg(unix)]
mod signals {
    use std::process::{Command, Stdio};

    use super::*;

    /// Runs `line` until a new checkpoint is there, sends `signal`, and returns the exit status.
    fn interrupt(folder: &Folder, line: &str, awaited: &str, signal: &str) -> Option<i32> {
        let state = || folder.path(awaited).metadata().and_then(|file| file.modified()).ok();
        let before = state();
        let mut child = folder.command(line).stderr(Stdio::null()).spawn().unwrap();
        while state() == before {
            assert!(child.try_wait().unwrap().is_none(), "it ended before the signal");
            std::thread::sleep(Duration::from_millis(2));
        }
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        child.wait().unwrap().code()
    }

    #[test]
    fn a_killed_render_resumes() {
        let folder = Folder::new();
        let render = "render maple --size 900x900 -n 1.5e9 -j 1";
        let line =
            format!("{render} --checkpoint saved.hist --checkpoint-every 30ms -o resumed.png");
        for _ in 0..3 {
            assert_eq!(interrupt(&folder, &line, "saved.hist", "KILL"), None);
        }
        folder.refuses("tone saved.hist", 1, "unfinished");
        assert!(
            folder.json(&format!("{line} -j 2 --checkpoint-every 9s"))["iterations_run"]
                .as_u64()
                .unwrap()
                < 1_500_000_000
        );
        assert!(folder.read("resumed.png") == folder.file(&format!("{render} -j 2")));
        assert!(
            folder.names().iter().all(|name| !name.ends_with(".part") && !name.ends_with(".tmp"))
        );
    }

    #[test]
    fn a_signal_saves_and_exits() {
        for signal in ["INT", "TERM"] {
            let folder = Folder::new();
            let line =
                "render fern --size 200x200 -n 1e14 --checkpoint saved.hist --checkpoint-every 1d";
            assert_eq!(interrupt(&folder, line, "saved.hist.part", signal), Some(130));
            folder.refuses("tone saved.hist", 1, "unfinished");
            assert!(!folder.path("fern.png").exists() && !folder.path("saved.hist.part").exists());
        }
    }
}
