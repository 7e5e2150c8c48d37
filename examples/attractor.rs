//! Tries several parameters of a Clifford attractor, and renders the most chaotic to `attractor.png`.

use fernery::{Formula, Parameters, Plan, Renderer, Scene, Size, System};

fn main() -> fernery::Result<()> {
    let parameters = Parameters::new([("a", -1.4), ("b", 1.6), ("c", 1.0), ("d", 0.7)])?;
    let formula = Formula::real("sin(a*y) + c*cos(a*x)", "sin(b*x) + d*cos(b*y)", &parameters)?;
    let mut best = System::from_formula(formula)?;
    let mut highest = f64::NEG_INFINITY;
    for a in [-1.3, -1.5, -1.7, -1.9] {
        let system = best.clone().with_parameter("a", a)?;
        let dynamics = system.dynamics(None)?.expect("the system has one map");
        let exponent = dynamics.lyapunov_exponent;
        println!("a = {a}: {}, with an exponent of {exponent:.3}", dynamics.behavior.name());
        if exponent > highest {
            highest = exponent;
            best = system;
        }
    }
    let mut scene = Scene::new(best);
    scene.settings.size = Some(Size::new(800, 800));
    Renderer::new().render(&Plan::new(&scene)?, "attractor.png")?;
    Ok(())
}
