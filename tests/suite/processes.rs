//! Living in a shell or on a cluster: signals, limits, pipes and the Slurm script.

#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{BINARY, Folder, in_repository};

const ENDLESS: &str = "render fern --size 64x64 -n 1e14 -j 1";

/// The binary with the arguments `line`, in a shell that has first run `preparation`.
fn in_shell(folder: &Folder, preparation: &str, line: &str) -> Command {
    let mut shell = Command::new("sh");
    let script = format!("{preparation}\nexec \"$0\" {line}");
    shell.args(["-c", &script, BINARY]).current_dir(folder.path(""));
    shell
}

/// A process that is killed when the test ends, however it ends.
struct Running(Child);

impl Running {
    /// Starts `command`, and waits until the program catches its signals.
    fn start(command: &mut Command) -> Self {
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut running = Self(child.spawn().unwrap());
        let status = format!("/proc/{}/status", running.0.id());
        running.wait_until(|| {
            let status = fs::read_to_string(&status).unwrap();
            let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
            // SIGUSR2, number 12, is the last that it registers.
            status.contains("fernery")
                && u64::from_str_radix(caught.trim(), 16).unwrap() & 1 << 11 != 0
        });
        running
    }

    fn wait_until(&mut self, condition: impl Fn() -> bool) {
        while !condition() {
            assert!(self.0.try_wait().unwrap().is_none(), "it ended too early");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// The exit status after the signal `name`. The work is endless, so the limit on the wait only
    /// turns a hang into a failure.
    fn stop(mut self, name: &str) -> Option<i32> {
        self.signal(name);
        for _ in 0..3000 {
            if let Some(status) = self.0.try_wait().unwrap() {
                return status.code();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("it ignored SIG{name}")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn has_draft(folder: &Folder) -> bool {
    folder.names().iter().any(|name| name.ends_with(".tmp"))
}

#[test]
fn every_signal_of_a_scheduler_saves_the_checkpoint() {
    for signal in ["HUP", "XCPU", "USR1", "USR2"] {
        let folder = Folder::new();
        let line = format!("{ENDLESS} --checkpoint saved.hist --checkpoint-every 1d");
        let mut render = Running::start(&mut folder.command(&line));
        render.wait_until(|| folder.path("saved.hist.part").exists());
        assert_eq!(render.stop(signal), Some(130), "{signal}");
        folder.refuses("tone saved.hist", 1, "unfinished");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let line = format!("{ENDLESS} --checkpoint saved.hist --checkpoint-every 20ms");
    let mut render = Running::start(&mut in_shell(&folder, "trap '' INT HUP", &line));
    render.signal("INT");
    render.signal("HUP");
    // A render that had taken a signal would save once more, and no more than that.
    for _ in 0..3 {
        let saved = || fs::read(folder.path("saved.hist")).ok();
        let before = saved();
        render.wait_until(|| saved() != before);
    }
    assert_eq!(render.stop("TERM"), Some(130));
}

#[test]
fn every_long_stage_and_every_wait_stops_and_leaves_nothing() {
    let folder = Folder::new();
    assert!(Command::new("mkfifo").arg(folder.path("pipe.png")).status().unwrap().success());
    let before = folder.names();
    for line in [
        "render fern --size 64x64 --time 9d -j 1",
        "render fern --size 64x64 -n 1e5 -o pipe.png",
        "render -",
        "render dahlia --size 64x64 -n 1e14 --burn-in 1e6 --simd scalar -j 1",
        "points fern -n 1e14",
        "points fern -n 1e14 -o orbit.csv",
        "bench -n 1e14 -j 1 --csv runs.csv",
        "animate fern -n 1e14 --frames 2 -j 1",
    ] {
        let running = Running::start(&mut folder.command(line));
        std::thread::sleep(Duration::from_millis(100));
        assert_eq!(running.stop("TERM"), Some(130), "{line}");
        assert_eq!(folder.names(), before, "{line}");
    }
}

#[test]
fn the_next_render_clears_a_dead_runs_draft_and_spares_a_living_ones() {
    let folder = Folder::new();
    let quick = "render fern --size 9x9 -o out.png";
    let mut endless = Running::start(&mut folder.command(&format!("{ENDLESS} -o out.png")));
    // The first draft to appear may be the check's, which goes again at once.
    for _ in 0..20 {
        endless.wait_until(|| has_draft(&folder));
        folder.run(quick);
    }
    endless.wait_until(|| has_draft(&folder));
    assert_eq!(endless.stop("KILL"), None);
    assert!(has_draft(&folder));
    folder.run(quick);
    assert!(!has_draft(&folder));
}

#[test]
fn the_budget_is_the_least_of_all_limits() {
    let folder = Folder::new();
    let line =
        "render art.flame --size 1800x1800 --supersample 2 -n 1e6 -j 4 --memory 8G -q --json";
    let digest = folder.json(&format!("{line} -o out.npy"))["digest"].clone();
    for (preparation, mebibytes) in [
        ("ulimit -v 163840", 160),
        ("ulimit -d 163840", 160),
        ("export SLURM_MEM_PER_NODE=400 SLURM_STEP_TASKS_PER_NODE=4", 100),
    ] {
        let output =
            in_shell(&folder, preparation, &format!("{line} -o out.npy")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && message.contains("may hold only"),
            "{preparation}: {message}"
        );
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["digest"], digest);
        assert!(report["peak_memory"].as_u64().unwrap() <= mebibytes << 20, "{preparation}");
    }
}

#[test]
fn the_budget_covers_reading() {
    let folder = Folder::new();
    let flame = folder.text("art.flame") + &format!("<!--{}-->\n", "x".repeat(2000));
    folder.write("pack.flame", flame.repeat(16_000_000 / flame.len()));
    let line = "render pack.flame --entry 99 --size 40x40 -j 1";
    assert!(
        folder.json(&format!("{line} --memory 40M"))["peak_memory"].as_u64().unwrap() <= 40 << 20
    );
    folder.refuses(&format!("{line} --memory 20M"), 1, "memory");
}

#[test]
fn a_pipe_is_read_as_the_file_would_be() {
    let folder = Folder::new();
    for name in ["recipe-1.png", "histogram-1.hist", "scene-1.toml", "art.flame"] {
        let expected = folder.file(&format!("render {name} --size 120x100"));
        for input in ["-", "/dev/stdin"] {
            let line = format!("render {input} --size 120x100 -o piped.png");
            let script = format!("cat {name} | \"$0\" {line}; exit $?");
            assert!(in_shell(&folder, &script, "").output().unwrap().status.success(), "{name}");
            assert!(folder.read("piped.png") == expected, "{name} as {input}");
        }
        folder.write("misnamed.txt", folder.read(name));
        assert!(folder.file("render misnamed.txt --size 120x100") == expected, "{name}");
    }
}

/// Stands in for `sbatch`: it notes its arguments, and runs the job at once.
const SBATCH: &str = r#"#!/bin/sh
printf '%s\n' "$@" >>submitted
cat >job.sh
elements=1
while [ "$1" != /dev/stdin ]; do
    case $1 in --array=1-*) elements=${1#--array=1-} ;; esac
    shift
done
shift
for id in $(seq "$elements"); do SLURM_ARRAY_TASK_ID=$id sh job.sh "$@" >&2 || exit 1; done
echo '70;cluster'
"#;

#[test]
fn the_slurm_script_submits_jobs_that_make_the_picture() {
    let folder = Folder::new();
    // Another test may fork while this one has a file open for writing, and such a file cannot be run.
    folder.write("sbatch.txt", SBATCH);
    assert!(
        Command::new("cp")
            .args(["sbatch.txt", "sbatch"])
            .current_dir(folder.path(""))
            .status()
            .unwrap()
            .success()
    );
    fs::set_permissions(folder.path("sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
    let submit = |shards: &str, output: &str, program: &str| {
        let path = format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap());
        let mut script = Command::new(in_repository("scripts/slurm-render"));
        script.args([shards, output, "fern", "--size", "90x90", "-n", "1e6"]);
        script.current_dir(folder.path("")).env("PATH", path).env("FERNERY", program);
        script.output().unwrap().status.code()
    };
    for (shards, output, program) in [
        ("3", "a.jpg", BINARY),
        ("three", "a.png", BINARY),
        ("3", "a.png", "./missing"),
        ("3", "a\\b.png", BINARY),
    ] {
        assert_eq!(submit(shards, output, program), Some(2), "{shards} {output} {program}");
        assert!(!folder.path("submitted").exists());
    }
    assert_eq!(submit("3", "50%jade $HOME.png", BINARY), Some(0));
    assert!(folder.read("50%jade $HOME.png") == folder.file("render fern --size 90x90 -n 1e6"));
    let submitted = folder.text("submitted");
    assert!(submitted.contains("--output=50%%jade $HOME.png.parts/%a.log\n"), "{submitted}");
    assert!(submitted.contains("--dependency=afterok:70\n"), "{submitted}");
}
