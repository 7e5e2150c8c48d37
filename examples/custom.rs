//! A system of your own, to a PNG: Lévy's C curve.

use fernery::{Affine, Coloring, Map, Palette, Plan, Renderer, Scene, Size, System};

fn main() -> fernery::Result<()> {
    let left = Map::new(Affine::new([0.5, -0.5, 0.5, 0.5, 0.0, 0.0]), 1.0);
    let right = Map::new(Affine::new([0.5, 0.5, -0.5, 0.5, 0.5, 0.5]), 1.0);
    let mut scene = Scene::new(System::new(vec![left, right])?);
    scene.look.coloring = Coloring::Blend;
    scene.look.palette = Palette::named("sunset");
    scene.settings.size = Some(Size::new(1600, 1000));
    let report = Renderer::new().render(&Plan::new(&scene)?, "levy.png")?;
    println!("levy.png has {} hits", report.hits);
    Ok(())
}
