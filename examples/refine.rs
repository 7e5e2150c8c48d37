//! A histogram in memory: doubling its iterations until the picture stops changing, and then saving
//! it with two looks.

use fernery::{Color, Plan, Renderer, Samples, Size, presets};

fn main() -> fernery::Result<()> {
    let mut scene = presets::load("maple")?;
    scene.settings.size = Some(Size::new(800, 800));
    scene.settings.samples = Some(Samples::Quality(1.0));
    let renderer = Renderer::new();
    let mut histogram = renderer.accumulate(&Plan::new(&scene)?)?;

    let mut pixels = renderer.pixels_as::<f32>(&histogram)?;
    loop {
        let iterations = histogram.plan().iterations();
        renderer.refine(&mut histogram, iterations)?;
        let finer = renderer.pixels_as::<f32>(&histogram)?;
        let change = (&finer - &pixels).mapv(f32::abs).mean().unwrap_or(0.0);
        println!("{} iterations: a change of {:.2} levels", 2 * iterations, 255.0 * change);
        if change < 0.5 / 255.0 {
            break;
        }
        pixels = finer;
    }

    renderer.save(&histogram, "maple-dark.png")?;
    let mut on_white = histogram.plan().scene().clone();
    on_white.look.background = Color::WHITE;
    histogram.set_scene(&on_white)?;
    renderer.save(&histogram, "maple-light.png")?;
    Ok(())
}
