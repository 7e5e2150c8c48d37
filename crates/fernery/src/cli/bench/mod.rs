//! `fernery bench`: iterations a second by thread count.

mod chart;
mod measure;
mod report;

use fernery::{Samples, Scene, Size, presets};

pub use measure::stages;

use crate::commands::{create, fill};
use crate::failure::{Failure, Outcome};
use crate::flags::Bench;
use crate::resolve::{self, Source};
use crate::terminal;
use measure::{Runner, Scaling};
use report::Host;

/// The standard scenes: a label, a preset, its size, its supersampling and its iterations.
const SUITE: [(&str, &str, Size, u32, u64); 3] = [
    ("in-cache", "dragon", Size::new(512, 512), 1, 2_000_000_000),
    ("poster", "fern", Size::new(7016, 9933), 2, 10_000_000_000),
    ("nonlinear", "nautilus", Size::new(2000, 2000), 1, 1_000_000_000),
];

pub fn run(flags: &Bench) -> Outcome {
    let renderer = flags.hardware.renderer();
    let host = Host::new(&renderer);
    let counts = thread_counts(flags.threads.as_ref().map_or(&[host.cores][..], |list| &list.0));
    let scenes = scenes(flags)?;
    let scalings = &[Scaling::Strong, Scaling::Weak][..1 + usize::from(flags.weak)];
    // The files are started now, so that a bad path does not cost a benchmark.
    let [csv, svg] = [&flags.csv, &flags.svg]
        .map(|path| path.as_ref().map(|path| Ok::<_, Failure>((create(path)?, path))));
    let (csv, svg) = (csv.transpose()?, svg.transpose()?);

    let each = flags.warm_up as usize + flags.repeats as usize * counts.len() * scalings.len();
    let bar =
        terminal::bar((scenes.len() * each) as u64, flags.messages.quiet).with_message("measuring");
    let runner =
        Runner { renderer: terminal::interruptible(renderer), counts, repeats: flags.repeats, bar };
    let mut series = Vec::new();
    for (label, scene) in &scenes {
        runner.warm_up(scene, flags.warm_up)?;
        for &scaling in scalings {
            series.push(runner.series(label, scene, scaling)?);
        }
    }
    drop(runner);

    if flags.messages.json {
        terminal::print(report::json(&host, &series, flags.repeats))?;
    } else {
        terminal::print(report::table(&host, &series, flags.repeats))?;
    }
    if let Some(odd) = series.iter().find(|series| !series.is_reproducible) {
        return Err(Failure::other(format_args!(
            "the runs of {} gave different histograms, so this machine or this build is faulty",
            odd.label
        )));
    }
    if let Some((file, path)) = csv {
        fill(file, path, &report::csv(&host, &series).map_err(Failure::other)?)?;
    }
    if let Some((file, path)) = svg {
        fill(file, path, chart::svg(&host, &series).map_err(Failure::other)?.as_bytes())?;
    }
    Ok(())
}

/// A list is taken as it is, with 1 as the baseline. A single count is the top of a ladder.
fn thread_counts(given: &[usize]) -> Vec<usize> {
    let mut counts = given.to_vec();
    if let &[most] = given {
        counts.extend(
            (0..11).flat_map(|power| [2 << power, 3 << power]).filter(|&count| count < most),
        );
    }
    counts.push(1);
    counts.sort_unstable();
    counts.dedup();
    counts
}

fn scenes(flags: &Bench) -> Outcome<Vec<(String, Scene)>> {
    if !flags.suite {
        let source = Source::with_flags(&flags.system, &flags.source)?;
        let mut scene = source.chosen(&flags.source)?;
        resolve::apply(&mut scene, &flags.scene, source.is_recipe())?;
        return Ok(vec![(terminal::plain(source.stem(&flags.source)), scene)]);
    }
    let standard = |(label, preset, size, supersample, iterations): (&str, _, _, _, _)| {
        let mut scene = presets::load(preset)?;
        (scene.settings.size, scene.settings.supersample) = (Some(size), supersample);
        scene.settings.samples = Some(Samples::Iterations(iterations));
        resolve::apply(&mut scene, &flags.scene, false)?;
        Ok((label.into(), scene))
    };
    SUITE.into_iter().map(standard).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_count_becomes_a_ladder_and_a_list_gains_its_baseline() {
        assert_eq!(super::thread_counts(&[20]), [1, 2, 3, 4, 6, 8, 12, 16, 20]);
        assert_eq!(super::thread_counts(&[64, 2]), [1, 2, 64]);
        assert_eq!(super::thread_counts(&[1]), [1]);
    }
}
