//! One thread's two limits, walkers with no histogram and histogram writes with no walkers, beside
//! the batch that does both.

use std::time::Duration;

use criterion::{Criterion, Throughput};
use fernery::{Backend, Plan, Samples};
use fernery_core::kernels::Halves;

fn main() {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1));
    let mut criterion = quick.configure_from_args();
    for name in ["fern-2k", "dragon-2k", "swirl-2k"] {
        let path = format!("{}/benches/scenes/{name}.flame", env!("CARGO_MANIFEST_DIR"));
        let mut scene = fernery::open(path).expect("a flame");
        scene.settings.samples = Some(Samples::Iterations(10_000_000_000));
        let plan = Plan::new(&scene).expect("a plan");
        for backend in Backend::available().filter(|&backend| backend != Backend::Scalar) {
            let mut halves = Halves::new(&plan, backend).expect("the back end is available");
            let mut group = criterion.benchmark_group(format!("{name}/{backend}"));
            group
                .throughput(Throughput::Elements(halves.iterations()))
                .sampling_mode(criterion::SamplingMode::Flat);
            group.bench_function("walkers", |bencher| bencher.iter(|| halves.walkers()));
            group.bench_function("writes", |bencher| bencher.iter(|| halves.writes()));
            group.bench_function("both", |bencher| bencher.iter(|| halves.both()));
            group.finish();
        }
    }
    criterion.final_summary();
}
