//! Progress and cancellation: a render far too long to wait for, given up after two seconds.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fernery::{Error, Plan, Renderer, Samples, presets};

fn main() -> fernery::Result<()> {
    let mut scene = presets::load("maple")?;
    scene.settings.samples = Some(Samples::Iterations(1_000_000_000_000));
    let deadline = Instant::now() + Duration::from_secs(2);
    let renderer = Renderer::new().with_progress(move |progress| {
        eprint!(
            "\r{}: {:.3}%",
            progress.stage,
            100.0 * progress.done as f64 / progress.total as f64
        );
        if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    match renderer.render(&Plan::new(&scene)?, "maple.png") {
        Err(Error::Cancelled) => eprintln!("\ncancelled, and no file was written"),
        finished => eprintln!("\nfinished with {} hits", finished?.hits),
    }
    Ok(())
}
