//! What the library offers beyond the command line, and that its jobs are the commands.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fernery::jobs::{Job, RenderOptions, Seed};
use fernery::{
    BitDepth, Error, Histogram, Plan, Progress, Renderer, Samples, Scene, Size, Source, Stage,
    Warning, presets,
};

use crate::support::Folder;

fn small(preset: &str, iterations: u64) -> Scene {
    let mut scene = presets::load(preset).unwrap();
    scene.settings.size = Some(Size::new(150, 110));
    scene.settings.samples = Some(Samples::Iterations(iterations));
    scene
}

/// A job that collects its warnings.
fn listening_job() -> (Job, Arc<Mutex<Vec<Warning>>>) {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&warnings);
    (Job::default().with_warnings(move |warning| heard.lock().unwrap().push(warning)), warnings)
}

#[test]
fn a_refined_histogram_is_the_render_of_its_own_recipe() {
    let (folder, renderer) = (Folder::new(), Renderer::new());
    for preset in ["fern", "dahlia"] {
        let mut histogram =
            renderer.accumulate(&Plan::new(&small(preset, 20_000)).unwrap()).unwrap();
        let before = renderer.hits_of(&histogram).unwrap();
        for more in [50_000, 300_000] {
            assert_eq!(renderer.refine(&mut histogram, more).unwrap().iterations_run, more);
        }
        let after = renderer.hits_of(&histogram).unwrap();
        assert!(after.iter().zip(&before).all(|(after, before)| after >= before));
        assert_eq!(histogram.plan().iterations(), 370_000);
        assert_eq!(after, renderer.hits(histogram.plan()).unwrap());

        let mut lighter = histogram.plan().scene().clone();
        lighter.look.gamma = Some(3.5);
        histogram.set_scene(&lighter).unwrap();
        assert_eq!(renderer.save(&histogram, folder.path("toned.png")).unwrap().iterations_run, 0);
        assert!(folder.file("render toned.png") == folder.read("toned.png"), "{preset}");
        lighter.camera.zoom = 2.0;
        assert!(histogram.set_scene(&lighter).is_err());
    }
}

#[test]
fn a_cancelled_refinement_changes_nothing() {
    let renderer = Renderer::new();
    let mut histogram = renderer.accumulate(&Plan::new(&small("dragon", 1000)).unwrap()).unwrap();
    let stopping = renderer.clone().with_progress(|progress| {
        if progress.done > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(matches!(stopping.refine(&mut histogram, 1 << 40), Err(Error::Cancelled)));
    assert_eq!(histogram.plan().iterations(), 1000);
    assert_eq!(renderer.hits_of(&histogram).unwrap().sum(), 1000);
}

#[test]
fn a_stored_histogram_can_be_loaded_and_refined_but_a_depth_cannot_be() {
    let (folder, renderer) = (Folder::new(), Renderer::new());
    let stored = Histogram::open([folder.path("histogram-1.hist")]).unwrap();
    let mut histogram = renderer.accumulate(&stored).unwrap();
    let pixels = renderer.pixels_as::<u8>(&histogram).unwrap();
    assert_eq!(pixels.mapv(f64::from), folder.decode("recipe-1.png"));
    renderer.refine(&mut histogram, 1000).unwrap();
    assert_eq!(histogram.plan().iterations(), stored.plan().iterations() + 1000);

    let mut words = small("dragon", 1);
    words.settings.samples = Some(Samples::Depth(5));
    let mut histogram = renderer.accumulate(&Plan::new(&words).unwrap()).unwrap();
    assert!(renderer.refine(&mut histogram, 1000).unwrap_err().to_string().contains("depth"));
}

#[test]
fn pixels_are_the_same_picture_at_every_depth() {
    let (folder, renderer) = (Folder::new(), Renderer::new());
    let mut scene = small("sierpinski-game", 200_000);
    scene.look.transparent = true;
    scene.look.mark_vertices = true;
    let plan = Plan::new(&scene).unwrap();
    let floats = renderer.pixels_as::<f32>(&plan).unwrap();
    let deep = renderer.pixels_as::<u16>(&plan).unwrap();
    assert_eq!(renderer.pixels_as::<u8>(&plan).unwrap(), renderer.pixels(&plan).unwrap());

    scene.look.bits = BitDepth::Sixteen;
    renderer.render(&Plan::new(&scene).unwrap(), folder.path("deep.png")).unwrap();
    assert_eq!(deep.mapv(|level| f64::from(level) / 257.0), folder.decode("deep.png"));
    // Under a faint ring, the rounding of the alpha is magnified in the colour.
    let errors =
        floats.iter().zip(&deep).map(|(float, &level)| (float * 65535.0 - f32::from(level)).abs());
    let errors: Vec<f32> = errors.collect();
    assert!(errors.iter().filter(|&&error| error > 0.51).count() < errors.len() / 200);
    assert!(errors.iter().all(|&error| error < 64.0));
}

#[test]
fn a_job_makes_the_file_that_the_command_does() {
    let folder = Folder::new();
    let (mut job, warnings) = listening_job();
    job.overrides.size = Some(Size::new(192, 160));
    job.overrides.seed = Some(Seed::Given(5));
    job.overrides.palette = Some("ocean".into());
    let mut options = RenderOptions::default();
    options.output = Some(folder.path("job.png"));
    let summary = job.render(job.open(folder.path("recipe-1.png")).unwrap(), &options).unwrap();

    let command = "render recipe-1.png --size 192x160 --seed 5 --palette ocean";
    assert!(folder.file(command) == folder.read("job.png"));
    let stored = Histogram::scene_of(folder.path("histogram-1.hist")).unwrap();
    assert_eq!(summary.iterations, 4 * stored.settings.runs()[0].iterations);
    assert_eq!(*warnings.lock().unwrap(), []);
}

#[test]
fn warnings_and_errors_are_values_that_name_no_flag() {
    let folder = Folder::new();
    let odd = folder.text("art.flame").replace("swirl", "no_such_variation");
    folder.write("pack.flame", odd.repeat(2));
    let (mut job, warnings) = listening_job();
    let refusal = job.scene(&job.open(folder.path("pack.flame")).unwrap()).unwrap_err();
    assert_eq!(refusal.remedy(), Some(fernery::formats::Remedy::Lenient));

    job.selection.lenient = true;
    job.scene(&job.open(folder.path("pack.flame")).unwrap()).unwrap();
    let warnings = warnings.lock().unwrap();
    assert!(matches!(
        warnings[..],
        [Warning::FirstEntry { count: 2, .. }, Warning::Reading { .. }]
    ));
    let texts = warnings.iter().map(Warning::to_string).chain([refusal.to_string()]);
    texts.for_each(|text| assert!(!text.contains("--"), "{text}"));
}

#[test]
fn a_timed_render_is_the_render_of_its_count() {
    let (folder, renderer) = (Folder::new(), Renderer::new());
    let mut region = small("dragon", 1);
    region.settings.region = Some(fernery::Region { x: 20, y: 10, width: 70, height: 60 });
    for scene in [small("fern", 1), small("dahlia", 1), region] {
        let time = Duration::from_millis(400);
        let (plan, timed) = renderer.render_within(&scene, time, folder.path("timed.png")).unwrap();
        let counted = renderer.render(&plan, folder.path("counted.png")).unwrap();
        assert_eq!((timed.digest, timed.iterations_run), (counted.digest, counted.iterations_run));
        assert!(folder.read("timed.png") == folder.read("counted.png"));
    }
}

#[test]
fn progress_covers_tone_mapping_which_can_be_cancelled() {
    let folder = Folder::new();
    let mut scene =
        Source::read(folder.path("art.flame"), &Default::default()).unwrap().scene(None).unwrap().0;
    scene.settings.size = Some(Size::new(900, 700));
    scene.settings.samples = Some(Samples::Iterations(200_000));
    let plan = Plan::new(&scene).unwrap();

    let reports = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let heard = Arc::clone(&reports);
    let watching = Renderer::new().with_progress(move |progress| {
        heard.lock().unwrap().push(progress);
        ControlFlow::Continue(())
    });
    watching.render(&plan, folder.path("whole.png")).unwrap();
    let reports = reports.lock().unwrap();
    let toning = reports.iter().position(|progress| progress.stage == Stage::Toning).unwrap();
    assert!(reports[toning].done == 200_000 && reports[toning].fraction() <= 0.9);
    assert!(reports.is_sorted_by(|a, b| a.fraction() <= b.fraction()));
    assert_eq!(reports.last().unwrap().fraction(), 1.0);

    let stopping = Renderer::new().with_progress(|progress| {
        let is_under_way = progress.stage == Stage::Toning && progress.time_left.is_some();
        if is_under_way { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(matches!(stopping.render(&plan, folder.path("part.png")), Err(Error::Cancelled)));
    assert!(!folder.path("part.png").exists());
}
