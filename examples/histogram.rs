//! A histogram as an `ndarray`: the box-counting dimension of Sierpinski's triangle.

use fernery::{Plan, Renderer, Samples, Size, presets};

fn main() -> fernery::Result<()> {
    let mut scene = presets::load("sierpinski")?;
    scene.settings.size = Some(Size::new(2048, 2048));
    scene.settings.samples = Some(Samples::Iterations(100_000_000));
    let hits = Renderer::new().hits(&Plan::new(&scene)?)?;

    let boxes = |side: usize| {
        hits.exact_chunks((side, side)).into_iter().filter(|square| square.sum() > 0).count() as f64
    };
    let dimension = libm::log2(boxes(1) / boxes(16)) / 4.0;
    println!("measured {dimension:.3}, exact {:.3}", libm::log2(3.0));
    Ok(())
}
